#pragma once

#include "graph-file.h"
#include "topology/topology.h"

namespace ns3::fever
{

/// The largest connected part of a graph, with a delay for each link and for each route.
Topology ReadBackbone(const TextFile& file, const GraphFile& graph, const TopologyOptions& options);

} // namespace ns3::fever
