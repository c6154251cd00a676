#pragma once

#include "topology.h"

namespace ns3::fever
{

/// Warns of delays that light in fibre could not achieve between the places of their sites.
void WarnOfFasterThanLight(Topology& topology, const TextFile& file);

} // namespace ns3::fever
