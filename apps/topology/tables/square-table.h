#pragma once

#include "grid.h"
#include "records.h"
#include "topology/topology.h"

namespace ns3::fever
{

/// What was measured; zero where the table has gaps. `notation` is what its titles state.
Topology ReadSquareTable(const TextFile& file,
                         Grid grid,
                         DelayNotation notation,
                         const TopologyOptions& options);

/// The same for records known to be one: the first column names the rows.
Topology ReadSquareRecords(const TextFile& file, Records records, const TopologyOptions& options);

} // namespace ns3::fever
