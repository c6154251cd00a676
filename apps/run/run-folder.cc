#include "run-folder.h"

#include "capture.h"
#include "scenario/scenario-file.h"
#include "stored/summary-json.h"
#include "support/files/output-file.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "trace-writer.h"

#include <algorithm>
#include <chrono>

namespace ns3::fever
{

void
RefuseToOverwrite(const std::filesystem::path& folder)
{
    std::vector<std::filesystem::path> files;
    for (const char* name :
         {"summary.json", "runs.csv", "trace.jsonl", "run.json", "scenario.toml"})
    {
        files.push_back(folder / name);
    }
    std::ranges::copy(Capture::FilesIn(folder), std::back_inserter(files));
    for (const std::filesystem::path& file : files)
    {
        if (std::filesystem::exists(file))
        {
            throw InputError(Quoted(folder.string()) + " already holds a " +
                             file.filename().string() +
                             "; name another folder with --out, or add --force to replace it");
        }
    }
}

Summary
RunIntoFolder(const Scenario& scenario,
              const std::filesystem::path& folder,
              const std::function<void(GlobalTime)>& onTick)
{
    const auto start = std::chrono::steady_clock::now();
    OutputFile scenarioFile(folder / "scenario.toml");
    scenarioFile.Write(WriteScenario(scenario));
    scenarioFile.Close();

    OutputFile traceFile(folder / "trace.jsonl");
    TraceWriter trace(traceFile, scenario);
    const bool traced = scenario.trace != "none";
    Capture capture(scenario, folder);
    Observer observer{nullptr, onTick, [&capture](const auto& /*leaders*/) { capture.Finish(); }};
    if (traced || capture.IsWanted())
    {
        // The capture starts at the first event. That comes at time 0, before any message, and
        // after any rehearsal of the run.
        observer.onEvent = [&](const Event& event) {
            capture.Start();
            if (traced)
            {
                trace.Write(event);
            }
        };
    }
    Summary summary = Simulate(scenario, observer);
    traceFile.Close();

    OutputFile summaryFile(folder / "summary.json");
    summaryFile.Write(SummaryJson(summary));
    summaryFile.Close();
    OutputFile runFile(folder / "run.json");
    runFile.Write(
        RunJson(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
    runFile.Close();

    std::filesystem::remove(folder / "summary.json");
    std::filesystem::remove(folder / "trace.jsonl");
    for (const std::filesystem::path& file : Capture::FilesIn(folder))
    {
        std::filesystem::remove(file);
    }
    capture.Publish();
    scenarioFile.Publish();
    if (traced)
    {
        traceFile.Publish();
    }
    runFile.Publish();
    summaryFile.Publish();
    return summary;
}

} // namespace ns3::fever
