#pragma once

#include "lag-meter.h"
#include "scenario/scenario.h"

namespace ns3::fever
{

/// A tenth of the mean delay between nodes, but no less than 2 ms, which is about what an ordinary
/// kernel can promise.
Duration LagLimitOf(const Scenario& scenario);

/// The assumption `real_time`. `overflowed` counts the packets that the emulator lost.
Verdict JudgeRealTime(const LagMeter& network, const LagMeter& replicas, uint64_t overflowed);

/// Adds the verdict after the other assumptions. Every guarantee that is about time needs it.
void AddRealTimeCheck(const Verdict& verdict, Summary& summary);

} // namespace ns3::fever
