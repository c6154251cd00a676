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

/// Throws InputError if `options` state another layout than the file's, or name a column that it
/// has no use for. A graph has no `layout`.
void RefuseOtherOptions(const TextFile& file,
                        const TopologyOptions& options,
                        const std::string& format,
                        std::optional<TableLayout> layout);

} // namespace ns3::fever
