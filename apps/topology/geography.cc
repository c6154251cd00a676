#include "geography.h"

#include "support/text/words.h"
#include "support/units/cell-number.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr double EARTH_RADIUS_KM = 6371;

// Half of a round trip of 6 ms and 0.0152 ms a kilometre; topologies/README.md gives its error.
constexpr double MODEL_BASE_NS = 3e6;
constexpr double MODEL_NS_PER_KM = 7600;

constexpr double FIBRE_NS_PER_KM = 5000;

} // namespace

bool
NamesAxis(std::string_view heading, MapAxis axis)
{
    return axis == MapAxis::LATITUDE ? HeadingHas(heading, {"lat", "latitude"})
                                     : HeadingHas(heading, {"lon", "lng", "long", "longitude"});
}

std::optional<double>
ParseDegrees(std::string_view text, MapAxis axis)
{
    // No coordinate reaches a thousand, so whichever mark it has is the decimal one.
    const auto mark =
        text.find(',') == std::string_view::npos ? DecimalMark::POINT : DecimalMark::COMMA;
    const auto number = ParseCellNumber(text, mark);
    const bool isLatitude = axis == MapAxis::LATITUDE;
    if (!number || std::abs(number->value) > (isLatitude ? 90 : 180))
    {
        return std::nullopt;
    }
    std::string_view suffix = number->unit;
    if (constexpr std::string_view DEGREE = "°"; suffix.starts_with(DEGREE))
    {
        suffix.remove_prefix(DEGREE.size());
    }
    const std::string side = FoldName(suffix);
    if (side.empty() || (side == (isLatitude ? "n" : "e") && number->value >= 0))
    {
        return number->value;
    }
    if (side == (isLatitude ? "s" : "w") && number->value >= 0)
    {
        return -number->value;
    }
    return std::nullopt;
}

double
GreatCircleKm(Coordinates a, Coordinates b)
{
    const auto haversine = [](double degrees) {
        return std::pow(std::sin(degrees * RADIANS_PER_DEGREE / 2), 2);
    };
    const double h =
        haversine(a.latitude - b.latitude) + std::cos(a.latitude * RADIANS_PER_DEGREE) *
                                                 std::cos(b.latitude * RADIANS_PER_DEGREE) *
                                                 haversine(a.longitude - b.longitude);
    return 2 * EARTH_RADIUS_KM * std::asin(std::sqrt(std::min(h, 1.0)));
}

Duration
ModelledDelay(Coordinates a, Coordinates b)
{
    return Duration::Nanos(std::llround(MODEL_BASE_NS + MODEL_NS_PER_KM * GreatCircleKm(a, b)));
}

Duration
FibreDelay(double km)
{
    return Duration::Nanos(std::llround(FIBRE_NS_PER_KM * km));
}

} // namespace ns3::fever
