#pragma once

#include "scenario.h"

namespace ns3::fever
{

/// Throws InputError, with the reason and the remedy, if the run could never be waited for.
void RefuseIfOutOfReach(const Scenario& scenario);

} // namespace ns3::fever
