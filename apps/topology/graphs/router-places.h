#pragma once

#include "connectivity.h"
#include "topology/topology.h"

#include <optional>
#include <vector>

namespace ns3::fever
{

/// Puts each router without coordinates at the centre of its neighbours, so that a chain of them
/// spreads evenly between its known ends. The graph is connected, and some router is placed.
std::vector<Coordinates> PlaceAmongNeighbours(const std::vector<std::optional<Coordinates>>& known,
                                              const std::vector<RouterPair>& links);

} // namespace ns3::fever
