#pragma once

#include "topology.h"

#include <numbers>
#include <optional>
#include <string_view>

namespace ns3::fever
{

constexpr double RADIANS_PER_DEGREE = std::numbers::pi / 180;

enum class MapAxis
{
    LATITUDE,
    LONGITUDE
};

/// Whether a heading names this axis: "lat", "Longitude (deg)".
bool NamesAxis(std::string_view heading, MapAxis axis);

/// Decimal degrees, signed or as in "33.9° S". Nothing if the text is not that, or out of range.
std::optional<double> ParseDegrees(std::string_view text, MapAxis axis);

double GreatCircleKm(Coordinates a, Coordinates b);

/// One way over the Internet, detours and equipment included.
Duration ModelledDelay(Coordinates a, Coordinates b);

/// One way through this length of optical fibre.
Duration FibreDelay(double km);

} // namespace ns3::fever
