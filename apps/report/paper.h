#pragma once

#include <optional>
#include <string>

namespace ns3::fever
{

/// How figures are printed. Lengths are in points, and a figure chooses any that is missing.
struct Paper
{
    std::optional<double> width;
    std::optional<double> height;
    double fontSize = 8;
};

constexpr double POINTS_IN_CM = 72 / 2.54;

/// From a size such as "8.5cm" or "3.3inx2in", and a font size such as "9pt". Throws InputError.
Paper ParsePaper(const std::optional<std::string>& size, const std::optional<std::string>& font);

} // namespace ns3::fever
