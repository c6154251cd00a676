#pragma once

#include "scenario/scenario.h"

#include "ns3/node-container.h"

namespace ns3::fever
{

/// Gives the clocks, which are otherwise ready, the daemons of [clocks.ntp], if there is one.
/// `fast` marks the nodes that are ahead in the worst case.
void InstallDaemons(const Scenario& scenario,
                    const std::vector<bool>& fast,
                    const NodeContainer& nodes);

} // namespace ns3::fever
