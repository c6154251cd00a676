#pragma once

#include "support/tables/delimited-text.h"
#include "topology/topology.h"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ns3::fever
{

/// Rows or columns: those of the sites, and some for notes.
constexpr std::size_t MAX_GRID_LINES = MAX_SITES + 200;

/// A square table with its names in place, whether or not the file had them all.
struct Grid
{
    TextRow header;            ///< The corner, then a name for each column.
    std::vector<TextRow> rows; ///< Each a name, then its cells.
    std::size_t titleRows = 0;
    std::string assumption; ///< What had to be assumed to find it, if anything.
};

/// The square table among these rows, if there is one.
std::optional<Grid> FindGrid(std::span<const TextRow> rows);

} // namespace ns3::fever
