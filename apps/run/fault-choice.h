#pragma once

#include "simulation.h"

#include "ns3/fever-fault.h"

namespace ns3::fever
{

/// Settles which nodes each [[fault]] means. That may take simulated rehearsals of the run, of
/// which `observer` is given only the ticks.
std::vector<Fault> ChooseFaults(const Scenario& scenario, const Observer& observer);

} // namespace ns3::fever
