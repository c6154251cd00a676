#pragma once

#include "dice.h"
#include "scenario/scenario.h"

namespace ns3::fever
{

/// Adds restarts to a scenario whose faults and windows are settled. At most t nodes stay faulty.
void DrawRestarts(Dice& dice, Scenario& scenario);

} // namespace ns3::fever
