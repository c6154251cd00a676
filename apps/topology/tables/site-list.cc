#include "site-list.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/geography.h"
#include "topology/missing-pairs.h"
#include "topology/site-names.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// The one column whose heading names this axis; a table of pairs has two.
std::optional<std::size_t>
AxisColumn(const Records& records, MapAxis axis)
{
    const auto names = [&](const std::string& heading) { return NamesAxis(heading, axis); };
    if (std::ranges::count_if(records.headings, names) != 1)
    {
        return std::nullopt;
    }
    return std::ranges::find_if(records.headings, names) - records.headings.begin();
}

/// The first column that tells all sites apart, preferring one that is headed "name" or holds text.
std::size_t
SiteNameColumn(const TextFile& file,
               const Records& records,
               std::size_t latitude,
               std::size_t longitude)
{
    std::optional<std::size_t> best;
    int bestRank = -1;
    for (std::size_t column = 0; column < records.headings.size(); ++column)
    {
        std::set<std::string> names{""};
        const bool distinct = std::ranges::all_of(records.rows, [&](const TextRow& row) {
            return names.insert(FoldName(row.Cell(column))).second;
        });
        const std::string heading = FoldName(records.headings[column]);
        const bool saysName = IsOneOf(heading, {"name", "site", "label"});
        const bool text = !IsNumericColumn(records, column);
        const int rank =
            (saysName ? 4 : 0) + (distinct && (text || heading == "id") ? 2 : 0) + (text ? 1 : 0);
        if (column != latitude && column != longitude && rank > bestRank)
        {
            best = column;
            bestRank = rank;
        }
    }
    if (!best)
    {
        throw InputError(MessagePrefix(file) + "has coordinates but no names; add a name to each");
    }
    return *best;
}

} // namespace

std::optional<Topology>
ReadSiteList(const TextFile& file, const Records& records, const TopologyOptions& options)
{
    const auto column = [&](const std::string& role, MapAxis axis) {
        const auto named = NamedColumn(file, records, options, role);
        return named ? named : AxisColumn(records, axis);
    };
    const auto latitude = column("latitude", MapAxis::LATITUDE);
    const auto longitude = column("longitude", MapAxis::LONGITUDE);
    if (!latitude || !longitude || records.rows.empty())
    {
        return std::nullopt;
    }
    if (*latitude == *longitude)
    {
        throw InputError(MessagePrefix(file) + "the column " + Quoted(records.headings[*latitude]) +
                         " cannot be both latitude and longitude; give each its own");
    }
    const auto named = NamedColumn(file, records, options, "name");
    const std::size_t nameColumn =
        named ? *named : SiteNameColumn(file, records, *latitude, *longitude);

    Topology topology;
    topology.basis = "distance model";
    topology.format =
        "list of sites with coordinates, named by " + Quoted(records.headings[nameColumn]);
    std::vector<Coordinates> places;
    std::vector<std::string> unplaced;
    std::set<std::string> seen;
    for (const TextRow& row : records.rows)
    {
        std::string name = CheckedSiteName(file, row.line, row.Cell(nameColumn), seen.size());
        if (!seen.insert(FoldName(name)).second)
        {
            throw InputError(MessagePrefix(file, row.line) + "two sites are named " + Quoted(name) +
                             "; rename one, or take the names from another column with "
                             "network.columns = {name = \"...\"}");
        }
        if (const auto place = ReadCoordinates(file, row, *latitude, *longitude))
        {
            topology.sites.push_back(std::move(name));
            places.push_back(*place);
        }
        else
        {
            unplaced.push_back(std::move(name));
        }
    }
    if (places.empty())
    {
        throw InputError(MessagePrefix(file) + "no site has coordinates; fill them in");
    }
    if (const auto delays = std::ranges::find_if(records.headings, NamesDelay);
        delays != records.headings.end())
    {
        topology.warnings.push_back(MessagePrefix(file) + "delays come from the coordinates, and " +
                                    Quoted(*delays) +
                                    " is not used; if rows are pairs of sites, set network.columns "
                                    "= {source = \"...\", target = \"...\"}");
    }
    if (!unplaced.empty())
    {
        topology.warnings.push_back(MessagePrefix(file) + "left out " +
                                    CountOf(unplaced.size(), "site") +
                                    " without coordinates: " + QuotedList(unplaced));
    }

    topology.coordinates.assign(places.begin(), places.end());
    topology.delay.assign(places.size(), std::vector<Duration>(places.size()));
    for (std::size_t i = 0; i < places.size(); ++i)
    {
        for (std::size_t j = 0; j < i; ++j)
        {
            topology.delay[i][j] = topology.delay[j][i] = ModelledDelay(places[i], places[j]);
        }
    }
    FillLocalDelays(topology);
    return topology;
}

} // namespace ns3::fever
