#pragma once

#include "ns3/fever-parameters.h"

#include <filesystem>
#include <functional>
#include <vector>

namespace ns3::fever
{

struct TracedFault
{
    GlobalTime start;
    GlobalTime end = GlobalTime::Never();
    bool down = false; ///< Whether the node is silent meanwhile.
};

/// One line of trace.jsonl, with exact times. Only the fields that its event has are meaningful.
struct TraceLine
{
    GlobalTime time;
    std::string event;
    NodeId node = NO_NODE;
    NodeId peer = NO_NODE;
    View view = 0;
    int64_t height = 0;
    int64_t words = 0;
    int64_t bytes = 0;
    int64_t serial = 0;
    Duration clock;
    Duration from;
    Duration to;
    Duration sent;
    Duration step;
    double drift = 0;
    bool flag = false; ///< Its `faulty`, `open` or `dropped`.
    std::string text;  ///< Its `site`, `cause`, `kind` or `type`.
    std::string phase;
    std::vector<TracedFault> faults;
};

/**
 * Calls `onLine` for each line in turn, until that returns false. With `events`, lines of other
 * events are passed over quickly. Throws InputError at a line that is damaged.
 */
void ReadTrace(const std::filesystem::path& path,
               const std::function<bool(const TraceLine&)>& onLine,
               const std::vector<std::string>& events = {});

} // namespace ns3::fever
