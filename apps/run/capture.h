#pragma once

#include "scenario/scenario.h"
#include "support/files/output-file.h"

#include <list>
#include <memory>

namespace ns3
{
class FlowMonitorHelper;
} // namespace ns3

namespace ns3::fever
{

/// A run's packet captures and FlowMonitor file. None takes its name before Publish().
class Capture
{
  public:
    Capture(const Scenario& scenario, const std::filesystem::path& folder);
    ~Capture();
    Capture(const Capture&) = delete;
    Capture& operator=(const Capture&) = delete;

    /// The files in `folder` that have the names which a capture gives.
    static std::vector<std::filesystem::path> FilesIn(const std::filesystem::path& folder);

    bool IsWanted() const;
    /// Begins to listen to the simulation that is running.
    void Start();
    /// Ends the writing. FlowMonitor's file needs the first call while the simulation still exists.
    void Finish();
    void Publish();

  private:
    const Scenario& m_scenario;
    std::list<OutputFile> m_pcaps; ///< In the order of the scenario's list.
    std::optional<OutputFile> m_flowFile;
    std::unique_ptr<FlowMonitorHelper> m_flows;
};

} // namespace ns3::fever
