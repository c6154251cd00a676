#include "router-places.h"

#include "topology/geography.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// Each pass spreads a router's position one link further. This many passes settle a chain of some
/// dozens of routers to within metres.
constexpr int PLACEMENT_SWEEPS = 2000;

/// A point in space, in which averages also work across the 180th meridian.
using EarthVector = std::array<double, 3>;

EarthVector
ToEarthVector(Coordinates place)
{
    const double north = place.latitude * RADIANS_PER_DEGREE;
    const double east = place.longitude * RADIANS_PER_DEGREE;
    return {std::cos(north) * std::cos(east), std::cos(north) * std::sin(east), std::sin(north)};
}

Coordinates
ToCoordinates(const EarthVector& v)
{
    return {std::atan2(v[2], std::hypot(v[0], v[1])) / RADIANS_PER_DEGREE,
            std::atan2(v[1], v[0]) / RADIANS_PER_DEGREE};
}

} // namespace

std::vector<Coordinates>
PlaceAmongNeighbours(const std::vector<std::optional<Coordinates>>& known,
                     const std::vector<RouterPair>& links)
{
    std::vector<std::vector<std::size_t>> neighbours(known.size());
    for (const auto& [a, b] : links)
    {
        neighbours[a].push_back(b);
        neighbours[b].push_back(a);
    }
    // The unplaced start at the centre of the Earth, where they pull no neighbour sideways.
    std::vector<EarthVector> points(known.size());
    for (std::size_t i = 0; i < known.size(); ++i)
    {
        std::ranges::sort(neighbours[i]);
        neighbours[i].erase(std::unique(neighbours[i].begin(), neighbours[i].end()),
                            neighbours[i].end());
        std::erase(neighbours[i], i);
        if (const std::optional<Coordinates>& place = known[i])
        {
            points[i] = ToEarthVector(*place);
            neighbours[i].clear();
        }
    }
    for (int sweep = 0; sweep < PLACEMENT_SWEEPS; ++sweep)
    {
        for (std::size_t i = 0; i < known.size(); ++i)
        {
            EarthVector mean{};
            for (const std::size_t other : neighbours[i])
            {
                for (std::size_t axis = 0; axis < mean.size(); ++axis)
                {
                    mean[axis] += points[other][axis] / static_cast<double>(neighbours[i].size());
                }
            }
            points[i] = known[i] ? points[i] : mean;
        }
    }
    std::vector<Coordinates> places(known.size());
    std::ranges::transform(points, places.begin(), ToCoordinates);
    return places;
}

} // namespace ns3::fever
