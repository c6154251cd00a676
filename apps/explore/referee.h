#pragma once

#include "trial-outcome.h"
#include "trial-scenario.h"

namespace ns3::fever
{

/// Simulates the trial in this process, until it has shown enough.
Outcome Judge(const Trial& trial);

} // namespace ns3::fever
