#pragma once

#include "grid.h"
#include "matrix-shape.h"
#include "number-block.h"
#include "topology/topology-options.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

/// One way to read a block of numbers that the lengths of its rows allow.
struct NumberReading
{
    TableLayout layout;
    std::string description; ///< "a matrix of 4 sites, numbered from 0"
    /// Whether the numbers themselves are as this layout would have them.
    bool fits = false;
    /// Whether names in the file leave nothing to assume.
    bool certain = false;
    /// The delays and the names of their sites; or else `grid`, if the block has its own names.
    std::optional<MatrixShape> matrix;
    std::vector<std::string> names;
    std::optional<Grid> grid;

    /// Nothing for pairs and sites.
    std::optional<Grid> MakeGrid(const NumberBlock& block);
};

/// `spaced`: whether spaces part the cells, so that the words of a title pass for cells too.
std::vector<NumberReading> ReadingsOf(const NumberBlock& block, bool spaced);

/// Whether the row above may be headings for columns that hold different things.
bool IsUnderHeadings(const NumberBlock& block, bool spaced);

} // namespace ns3::fever
