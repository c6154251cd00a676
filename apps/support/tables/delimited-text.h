#pragma once

#include "support/files/text-file.h"
#include "support/units/cell-number.h"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

constexpr std::size_t MAX_TABLE_CELLS = 16'000'000;

struct TextRow
{
    std::size_t line = 0;           ///< Where it begins.
    std::vector<std::string> cells; ///< Unquoted and trimmed.

    /// Empty beyond the end of the row.
    std::string_view Cell(std::size_t column) const;
    /// The number of cells up to the last one that is not empty.
    std::size_t Width() const;
};

/// A table of text. Titles and headings are rows like any other.
struct DelimitedText
{
    std::vector<TextRow> rows;
    DecimalMark decimalMark = DecimalMark::UNKNOWN;
    std::string preamble; ///< The comment lines above the first row.
    char separator = ',';
};

/// Splits CSV and its kin at commas, semicolons, tabs, bars or spaces, whichever the file uses.
/// Leaves out blank rows, lines that begin with "# ", and empty columns at the left.
DelimitedText ParseDelimitedText(const TextFile& file);

/// The same at a given separator.
DelimitedText ParseDelimitedText(const TextFile& file, char separator);

} // namespace ns3::fever
