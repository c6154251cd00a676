#pragma once

#include "topology.h"

namespace ns3::fever
{

/// Gives coordinates to the sites of a table whose names hold the code of a built-in cloud region.
void PlaceCloudRegions(Topology& topology);

/// The sites' coordinates, and for a table those of the regions in cities that its sites are named
/// after. A name such as "London" is too unsure to keep as a site's place, but will do for a
/// warning.
std::vector<std::optional<Coordinates>> LikelyPlaces(const Topology& topology);

} // namespace ns3::fever
