#include "light-check.h"

#include "cloud-regions.h"
#include "geography.h"
#include "site-names.h"
#include "support/text/lists.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

/// Coordinates are those of a city, not a building, and some fibre is a little faster.
constexpr double PLACE_TOLERANCE_KM = 50;
constexpr double FIBRE_TOLERANCE = 0.95;

} // namespace

void
WarnOfFasterThanLight(Topology& topology, const TextFile& file)
{
    const std::vector<std::optional<Coordinates>> places = LikelyPlaces(topology);
    std::vector<std::string> pairs;
    for (std::size_t i = 0; i < places.size(); ++i)
    {
        const std::optional<Coordinates>& here = places[i];
        for (std::size_t j = i + 1; j < places.size(); ++j)
        {
            const std::optional<Coordinates>& there = places[j];
            if (!here || !there)
            {
                continue;
            }
            const double km = GreatCircleKm(*here, *there);
            const bool forward = topology.delay[i][j] <= topology.delay[j][i];
            const Duration delay = forward ? topology.delay[i][j] : topology.delay[j][i];
            if (delay < FibreDelay(FIBRE_TOLERANCE * (km - PLACE_TOLERANCE_KM)))
            {
                pairs.push_back(
                    pairs.size() >= PAIRS_NAMED
                        ? ""
                        : fmt::format("{} ({}, not {})",
                                      PairName(topology, forward ? i : j, forward ? j : i),
                                      Describe(delay),
                                      Describe(FibreDelay(km))));
            }
        }
    }
    if (!pairs.empty())
    {
        const bool halved = topology.basis.find("halved") != std::string::npos;
        topology.warnings.push_back(
            MessagePrefix(file) + "one way, the delay is less than light needs in fibre for " +
            CountOf(pairs.size(), "pair") + ": " + Abridged(pairs, PAIRS_NAMED) +
            (halved ? "; if the table holds one-way delays, set network.values = \"one-way\""
                    : "; check the units and the places"));
    }
}

} // namespace ns3::fever
