#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-event.h"
#include "ns3/fever-fault.h"
#include "ns3/fever-leaders.h"
#include "ns3/fever-summary.h"

#include <functional>

namespace ns3::fever
{

/// Watches a run. Any function may be empty, and any may throw to abandon the run.
struct Observer
{
    std::function<void(const Event&)> onEvent;
    /// Called often, with the simulated time: for progress, and for stopping.
    std::function<void(GlobalTime)> onTick;
    /// Called once the run is over, with who led each turn.
    std::function<void(const LeaderSchedule&)> onEnd{};
    /// Asked after each onEvent. Once it is true, the run ends as if that were its last instant.
    std::function<bool()> hasSeenEnough{};
    /// Called at time 0, before any message is sent, when the network exists.
    std::function<void()> onStart{};
    /// Called before any event, with the faults once their nodes are picked.
    std::function<void(const std::vector<Fault>&)> onFaults{};
};

/// Runs the scenario on ns-3. A process runs one simulation at a time, and any number in turn.
Summary Simulate(const Scenario& scenario, const Observer& observer = {});

} // namespace ns3::fever
