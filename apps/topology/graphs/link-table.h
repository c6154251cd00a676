#pragma once

#include "graph-file.h"
#include "topology/topology.h"

namespace ns3::fever
{

/// A graph with an edge for each delay in `table`, which has zero for each pair that it lacks.
GraphFile GraphOfLinks(const TextFile& file, const Topology& table);

/// Whether the file is one of Rocketfuel's lists of links. Throws InputError for its list of
/// routing weights, which are no delays.
bool IsRocketfuelLinkList(const TextFile& file);

} // namespace ns3::fever
