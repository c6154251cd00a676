#pragma once

#include "scenario/scenario.h"

namespace ns3::fever
{

/// Throws InputError unless every [[process]] can be started here. Adds a warning to the scenario
/// for each that will not have its node's clock. It starts nothing.
void CheckPrograms(Scenario& scenario);

/// Changes whenever the file of a program that the scenario starts does.
std::string HashOfPrograms(const Scenario& scenario);

} // namespace ns3::fever
