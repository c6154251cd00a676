#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ns3::fever
{

/// What a file puts before decimals. It decides whether "1,234" is about one or about a thousand.
enum class DecimalMark
{
    UNKNOWN,
    POINT,
    COMMA
};

/// A number as a person or a spreadsheet writes it: "12", "12,5 ms", "1,234.5", "1e-3s".
struct CellNumber
{
    double value = 0; ///< Finite.
    std::string unit; ///< What follows the number, trimmed.
};

/// Nothing if the cell does not begin with a number, or if `mark` leaves its value in doubt.
std::optional<CellNumber> ParseCellNumber(std::string_view cell, DecimalMark mark);

/// The mark that this cell proves its file to use: "1,5" proves a comma, "1,500" nothing.
DecimalMark ProvenDecimalMark(std::string_view cell);

/// Whether the cell is a number with nothing after it, under either decimal mark.
bool IsBareNumber(std::string_view cell);

/// Whether the cell says that there is no value: empty, "-", "N/A", "null".
bool IsBlankCell(std::string_view cell);

} // namespace ns3::fever
