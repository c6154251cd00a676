#include "cloud-regions.h"

#include "site-names.h"
#include "support/text/words.h"
#include "topology/tables/records.h"

namespace ns3::fever
{
namespace
{

struct CloudRegion
{
    std::string code;
    std::vector<std::string> placeWords;
    std::optional<Coordinates> coordinates;
};

std::vector<CloudRegion>
CloudRegions()
{
    std::vector<CloudRegion> regions;
    for (const char* cloud : {"aws", "gcp"})
    {
        const TextFile file = BuiltInTopology(cloud).value_or(TextFile());
        // Their columns are name, place, latitude and longitude.
        for (const TextRow& row : ToRecords(file, ParseDelimitedText(file)).rows)
        {
            regions.push_back(
                {row.cells[0], HeadingWords(row.Cell(1)), ReadCoordinates(file, row, 2, 3)});
        }
    }
    return regions;
}

} // namespace

void
PlaceCloudRegions(Topology& topology)
{
    const std::vector<CloudRegion> regions = CloudRegions();
    for (std::size_t i = 0; i < topology.sites.size(); ++i)
    {
        const std::string name = FoldName(topology.sites[i]);
        for (const CloudRegion& region : regions)
        {
            if (!topology.coordinates[i] && HasWholeWord(name, region.code))
            {
                topology.coordinates[i] = region.coordinates;
            }
        }
    }
}

std::vector<std::optional<Coordinates>>
LikelyPlaces(const Topology& topology)
{
    std::vector<std::optional<Coordinates>> places = topology.coordinates;
    if (!topology.tabulated)
    {
        return places;
    }
    const std::vector<CloudRegion> regions = CloudRegions();
    for (std::size_t i = 0; i < places.size(); ++i)
    {
        const std::vector<std::string> words = HeadingWords(topology.sites[i]);
        for (const CloudRegion& region : regions)
        {
            if (!places[i] && words == region.placeWords)
            {
                places[i] = region.coordinates;
            }
        }
    }
    return places;
}

} // namespace ns3::fever
