#pragma once

#include "dice.h"
#include "scenario/scenario.h"

namespace ns3::fever
{

/**
 * For a pacemaker that claims to get out of any gap: replaces the clocks with some that are far
 * beyond the paper's assumptions. If `mayAddOutage`, it may add a long blackout too. Faults and
 * windows must be settled.
 */
void DrawGaps(Dice& dice, Scenario& scenario, bool mayAddOutage);

} // namespace ns3::fever
