#pragma once

#include <optional>
#include <string>

namespace ns3::fever
{

/// The number that `text` is, if it is a finite number and nothing else.
std::optional<double> NumberIn(const std::string& text);

/// The shortest text that reads back as the same number.
std::string FormatNumber(double number);

/// The same for a cell of a table: a whole number has no exponent, and null is "".
std::string NumberCell(std::optional<double> number);

} // namespace ns3::fever
