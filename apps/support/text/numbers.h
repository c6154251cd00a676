#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::fever
{

/// The number that `text` is, if it is a finite number and nothing else.
std::optional<double> NumberIn(const std::string& text);

/// The shortest text that reads back as the same number.
std::string FormatNumber(double number);

/// The same for a cell of a table: a whole number has no exponent, and null is "".
std::string NumberCell(std::optional<double> number);

/// To about four digits, for people.
std::string Rounded(double number);

/// The whole number that `text` is, if it is nothing else and fits the type.
template <typename Integer>
std::optional<Integer>
IntegerIn(std::string_view text)
{
    Integer value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

} // namespace ns3::fever
