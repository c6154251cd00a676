#pragma once

#include "emulate/emulation-plan.h"
#include "emulate/network/arrival-board.h"
#include "isolation.h"
#include "keeper-line.h"

namespace ns3::fever
{

/**
 * Is the keeper: the first process of an emulation's own namespace of processes. When it ends, in
 * any way, Linux kills all the others, and the nodes' namespaces and devices go with them.
 *
 * It makes the nodes' namespaces and sends their devices down `line`. Once it has been sent the
 * clock, it starts and kills replicas and programs on time. Its last news is DONE, or a failure.
 */
void RunKeeper(const EmulationPlan& plan,
               const ArrivalBoard& board,
               const Isolation& isolation,
               const KeeperLine& line);

} // namespace ns3::fever
