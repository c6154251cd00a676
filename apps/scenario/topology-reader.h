#pragma once

#include "network-settings.h"
#include "setting.h"
#include "topology/topology.h"

namespace ns3::fever
{

// The values of `network.reader`. A stored run keeps its reader, so that it can be repeated.
constexpr int FIRST_READER = 1;
constexpr int LATEST_READER = 2;

/// Sets `network.reader` to the latest if it has no value, or if the topology was replaced since.
void ResolveReader(const Setting& table, NetworkSettings& network);

/// Reads with `network.reader`. If the latest reader would differ, a warning says how.
Topology ReadTopology(const NetworkSettings& network,
                      const TextFile& file,
                      const std::optional<TextFile>& p90,
                      const TopologyOptions& options);

} // namespace ns3::fever
