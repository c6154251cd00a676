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
    std::vector<std::string> notes; ///< The first cells of rows that were left out.
    std::string assumption;         ///< What had to be assumed to find it, if anything.
};

/// The grid under this row, if it is a header: most of its names also head a row.
std::optional<Grid> GridUnder(TextRow header,
                              std::span<const TextRow> body,
                              bool firstReader = false);

/// The same, but the names of the rows may also stand in a later column than the first.
std::optional<Grid> GridWithNamesAnywhere(const TextRow& header,
                                          std::span<const TextRow> body,
                                          bool firstReader = false);

/// The square table among these rows, if a header with text in it names the same sites as the rows.
std::optional<Grid> FindNamedGrid(std::span<const TextRow> rows);

/// The tables in a grid that has further headers among its rows, or else the grid alone.
std::vector<Grid> SplitAtLaterHeaders(Grid grid);

} // namespace ns3::fever
