#pragma once

#include "grid.h"
#include "topology/topology.h"

#include <optional>

namespace ns3::fever
{

/// How a table is to be read.
struct ChosenLayout
{
    /// Nothing for rows under headings, which then say whether the rows are pairs or sites.
    std::optional<TableLayout> layout;
    /// For the layouts that have a row and a column for each site.
    std::optional<Grid> grid;
};

/**
 * Decides how a table is laid out. A layout in `options` is followed. Otherwise names settle it, if
 * the same ones head the rows and the columns. A table of bare numbers is tried in every layout,
 * and one alone must fit. Throws InputError if none fits, or several do.
 */
ChosenLayout ChooseLayout(const TextFile& file,
                          const DelimitedText& table,
                          const TopologyOptions& options);

} // namespace ns3::fever
