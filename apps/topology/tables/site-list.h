#pragma once

#include "records.h"
#include "topology/topology.h"

#include <optional>

namespace ns3::fever
{

/// The sites with modelled delays between them, if each record is a site with coordinates.
std::optional<Topology> ReadSiteList(const TextFile& file,
                                     const Records& records,
                                     const TopologyOptions& options);

} // namespace ns3::fever
