#pragma once

#include "dice.h"
#include "scenario/scenario.h"

#include "ns3/fever-catalogue.h"

namespace ns3::fever
{

// What only Fever's rivals are put through. None draws anything under Fever.

/// Keys and their values, for those rules of deployed systems that the pacemaker can follow.
std::vector<std::pair<std::string, std::string>> DrawDeployedRules(Dice& dice,
                                                                   const PacemakerEntry& pacemaker);

/// Where epochs outlast a run's windows, moves those to anywhere in the first.
void PostponeWindows(Dice& dice, Scenario& scenario);

/// Steps some clocks forward while a window is open: the rivals assume nothing of clocks then.
void StaggerClocks(Dice& dice, Scenario& scenario);

} // namespace ns3::fever
