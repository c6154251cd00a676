#pragma once

#include "arrival-board.h"
#include "emulate/emulation-plan.h"
#include "emulate/hosts/keeper-process.h"
#include "emulate/judge/lag-meter.h"
#include "run/simulation.h"

namespace ns3::fever
{

/**
 * Carries the nodes' IP packets through the scenario's network, on ns-3 and in real time, from
 * before time 0 to the end of the run. It starts the keeper's clock, and adds its figures to `lag`
 * and `record`.
 *
 * `observer` is told of the start and of the time. Without replicas, it is also given the events of
 * windows and restarts.
 */
void CarryPackets(const EmulationPlan& plan,
                  KeeperProcess& keeper,
                  ArrivalBoard& board,
                  const Observer& observer,
                  LagMeter& lag,
                  EmulationRecord& record);

} // namespace ns3::fever
