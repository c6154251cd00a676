#include "run-files.h"

#include "scenario/scenario-file.h"
#include "stored/summary-json.h"
#include "support/json/own-json.h"

namespace ns3::fever
{

RunFiles::RunFiles(const Scenario& scenario, std::filesystem::path folder)
    : m_folder(std::move(folder)),
      m_traced(scenario.trace != "none"),
      m_scenarioFile(m_folder / "scenario.toml"),
      m_traceFile(m_folder / "trace.jsonl"),
      m_trace(m_traceFile, scenario),
      m_capture(scenario, m_folder)
{
    m_scenarioFile.Write(WriteScenario(scenario));
    m_scenarioFile.Close();
}

Observer
RunFiles::Watch(const std::function<void(GlobalTime)>& onTick)
{
    Observer observer{nullptr, onTick, [this](const auto& /*leaders*/) { m_capture.Finish(); }};
    if (m_traced)
    {
        observer.onEvent = [this](const Event& event) { m_trace.Write(event); };
        observer.onFaults = [this](const std::vector<Fault>& faults) { m_trace.SetFaults(faults); };
    }
    if (m_capture.IsWanted())
    {
        observer.onStart = [this] { m_capture.Start(); };
    }
    return observer;
}

void
RunFiles::Publish(const std::string& summaryJson, const std::function<void()>& publishMore)
{
    m_traceFile.Close();
    m_capture.Finish();
    OutputFile summaryFile(m_folder / "summary.json");
    summaryFile.Write(summaryJson);
    summaryFile.Close();
    OutputFile runFile(m_folder / "run.json");
    runFile.Write(
        RunJson(std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count()));
    runFile.Close();

    const bool wasEmulated = HoldsEmulatedRun(m_folder);
    std::filesystem::remove(m_folder / "summary.json");
    std::filesystem::remove(m_folder / "trace.jsonl");
    for (const std::filesystem::path& file : Capture::FilesIn(m_folder))
    {
        std::filesystem::remove(file);
    }
    if (wasEmulated)
    {
        std::filesystem::remove_all(m_folder / PROCESS_LOGS);
        std::filesystem::remove_all(m_folder / NODE_FOLDERS);
    }
    m_capture.Publish();
    m_scenarioFile.Publish();
    if (m_traced)
    {
        m_traceFile.Publish();
    }
    if (publishMore)
    {
        publishMore();
    }
    runFile.Publish();
    summaryFile.Publish();
}

bool
HoldsEmulatedRun(const std::filesystem::path& folder)
{
    bool emulated = false;
    ReadOwnJson(folder / "summary.json",
                [&emulated](const Json& summary) { emulated = summary.value("emulated", false); });
    return emulated;
}

} // namespace ns3::fever
