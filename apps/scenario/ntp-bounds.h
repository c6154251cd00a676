#pragma once

#include "scenario.h"

namespace ns3::fever
{

// What a scenario's time daemons may have to do, worked out without running it. Each bound is zero
// for a scenario with no [clocks.ntp].

/// The largest rate error of a clock in holdover.
double LargestHoldoverRate(const ClockSettings& clocks);

/// The largest error that one outage, step, pause or wrong source leaves for a daemon to find.
Duration LargestErrorOfOneCause(const Scenario& scenario);

/// When a time source last fails, goes wrong or comes right, before `end`.
GlobalTime LastSourceEvent(const ClockSettings& clocks, GlobalTime end);

/// Bounds on what daemons still do after the last disturbance.
struct LastCorrections
{
    Duration untilStep;   ///< From the disturbance to the last step; zero if there can be none.
    Duration largestStep; ///< Either way.
    Duration untilSlewed; ///< From the disturbance to the end of the last slew.
};

/// A window that repeats with no `until` counts only within the duration of the run.
LastCorrections LastCorrectionsOf(const Scenario& scenario);

} // namespace ns3::fever
