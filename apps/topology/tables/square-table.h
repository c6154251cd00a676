#pragma once

#include "records.h"
#include "support/tables/delimited-text.h"
#include "topology/topology.h"

#include <optional>

namespace ns3::fever
{

/// What was measured, if the table has a row and a column for each site; zero where it has gaps.
std::optional<Topology> ReadSquareTable(const TextFile& file,
                                        const DelimitedText& table,
                                        const TopologyOptions& options);

/// The same for records known to be one: the first column names the rows.
Topology ReadSquareRecords(const TextFile& file, Records records, const TopologyOptions& options);

} // namespace ns3::fever
