#pragma once

#include "emulate/emulation-plan.h"
#include "lag-meter.h"
#include "run/simulation.h"

namespace ns3::fever
{

/**
 * Judges what the replicas did, once they have all stopped. Their journals are played back into a
 * simulation that has their clocks, windows and restarts, so the events and the checks are a
 * simulation's. Their lags go to `lag`, and the journals are then deleted.
 */
Summary PlayBackJournals(const EmulationPlan& plan, const Observer& observer, LagMeter& lag);

} // namespace ns3::fever
