#pragma once

#include "long-table.h"
#include "support/json/json-tree.h"
#include "topology/topology.h"

namespace ns3::fever
{

/// A list of sites, or a table of delays of any shape, with zero for each pair that it lacks.
/// `json` is the file parsed, or null if it is delimited text.
Topology ReadTableFile(const TextFile& file,
                       const JsonNode* json,
                       const TopologyOptions& options,
                       DelayStatistic statistic);

/// Throws InputError if `network.columns` has a role other than those that `format` has.
void RefuseOtherRoles(const TextFile& file,
                      const TopologyOptions& options,
                      const std::string& format,
                      std::initializer_list<std::string_view> roles);

} // namespace ns3::fever
