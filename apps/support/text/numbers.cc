#include "numbers.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace ns3::fever
{

std::optional<double>
NumberIn(const std::string& text)
{
    double number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    return error == std::errc() && stop == end && std::isfinite(number) ? std::optional(number)
                                                                        : std::nullopt;
}

std::string
FormatNumber(double number)
{
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

std::string
NumberCell(std::optional<double> number)
{
    if (!number)
    {
        return "";
    }
    const bool whole = std::abs(*number) < 1e15 && std::floor(*number) == *number;
    return whole ? std::to_string(static_cast<int64_t>(*number)) : FormatNumber(*number);
}

std::string
Rounded(double number)
{
    const bool plain = std::abs(number) >= 1e4 && std::abs(number) < 1e7;
    return plain ? fmt::format("{:.0f}", number) : fmt::format("{:.4g}", number);
}

} // namespace ns3::fever
