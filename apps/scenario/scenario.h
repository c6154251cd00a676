#pragma once

#include "clock-settings.h"
#include "fault-settings.h"
#include "network-settings.h"
#include "process-settings.h"
#include "protocol-settings.h"
#include "restart-settings.h"

#include "ns3/fever-arrivals.h"
#include "ns3/fever-window.h"

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::fever
{

// A scenario file, read and resolved. The initial values are the defaults; doc/scenarios.md says
// what each means.

struct WorkloadSettings
{
    std::optional<double> rate = 1000; ///< Null fills every block.
    uint64_t txSize = 512;
    uint32_t blockTxs = 400;
    bool digests = false; ///< Whether blocks hold only the digests of batches. That needs a rate.
    Batching batching;

    /// For a committee of `n`: null if every block is full.
    std::optional<Arrivals> ArrivalsFor(uint32_t n) const;
    /// Parameters::batchTxs for a committee of `n`.
    uint32_t BatchTxsFor(uint32_t n) const;
};

struct Scenario
{
    uint64_t seed = 1;
    Duration duration = Duration::Secs(60);
    std::string trace = "protocol";
    bool skip = true;
    ProtocolSettings protocol;
    NetworkSettings network;
    CpuSettings cpu;
    std::vector<CpuOverride> cpuOverrides;
    CaptureSettings capture;
    /// Defaults of ns-3 attributes, named as the user named them. Later ones win.
    std::vector<std::pair<std::string, std::string>> attributes;
    ClockSettings clocks;
    WorkloadSettings workload;
    std::vector<Window> windows;
    std::vector<FaultSettings> faults;
    std::vector<RestartSettings> restarts;
    std::vector<ProcessSettings> processes;
    /// The text of every file that the settings name, so that a saved scenario needs no other.
    std::map<std::string, std::string> files;

    bool emulated = false; ///< Whether it was read for an emulation. That is not in the file.

    // What follows from the settings.
    std::shared_ptr<const Placement> placement;
    std::vector<std::string> warnings;
};

/// One for each time that a node goes down.
std::vector<Restart> RestartsOf(const Scenario& scenario);
/// The nodes that are faulty for losing their disks.
std::set<NodeId> DiskLosersOf(const Scenario& scenario);

} // namespace ns3::fever
