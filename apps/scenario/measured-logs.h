#pragma once

#include "scenario.h"
#include "setting.h"

#include <map>

namespace ns3::fever
{

/// Reads the logs that a scenario's [[clocks.override]] tables name, each of them once.
class MeasuredLogs
{
  public:
    /// Gives `clock` the log that its `measured` names, if any. `table` holds its keys.
    void Load(const Setting& root, const Setting& table, Scenario& scenario, ClockOverride& clock);

  private:
    struct NamedFile
    {
        TextFile file;
        std::string savedName; ///< Its key in Scenario::files.
    };

    /// By their paths, and whether those were given on the command line.
    std::map<std::pair<std::string, bool>, NamedFile> m_files;
};

} // namespace ns3::fever
