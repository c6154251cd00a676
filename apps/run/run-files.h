#pragma once

#include "capture.h"
#include "simulation.h"
#include "trace-writer.h"

#include <chrono>

namespace ns3::fever
{

/**
 * The files of a run's folder, while they are written.
 *
 * Nothing takes its final name until all is written, and summary.json comes last. So a run that
 * fails leaves the folder as it was, and a folder with a summary.json is complete.
 */
class RunFiles
{
  public:
    /// `scenario` must outlive this.
    RunFiles(const Scenario& scenario, std::filesystem::path folder);

    /// What writes the trace and the captures as the run goes.
    Observer Watch(const std::function<void(GlobalTime)>& onTick);

    /// Replaces any run in the folder. `publishMore`, if given, is called before the summary
    /// appears.
    void Publish(const std::string& summaryJson,
                 const std::function<void()>& publishMore = nullptr);

  private:
    std::chrono::steady_clock::time_point m_start = std::chrono::steady_clock::now();
    std::filesystem::path m_folder;
    bool m_traced;
    OutputFile m_scenarioFile;
    OutputFile m_traceFile;
    TraceWriter m_trace;
    Capture m_capture;
};

/// Whether the folder's summary.json is an emulation's. Only then are its subfolders a run's.
bool HoldsEmulatedRun(const std::filesystem::path& folder);

} // namespace ns3::fever
