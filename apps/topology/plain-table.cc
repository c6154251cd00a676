#include "plain-table.h"

#include "support/tables/csv.h"
#include "support/tables/delimited-text.h"
#include "support/text/numbers.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Exact to the nanosecond, and with no exponent.
std::string
MillisCell(Duration delay)
{
    std::string text = fmt::format("{:.6f}", static_cast<double>(delay.ns) / 1e6);
    text.erase(text.find_last_not_of('0') + 1);
    text.erase(text.find_last_not_of('.') + 1);
    return text;
}

} // namespace

PlainTable
WritePlainTable(const Topology& topology)
{
    const std::size_t count = topology.sites.size();
    const bool hasJitter = !topology.jitter.empty();
    const bool hasPlaces = std::ranges::any_of(topology.coordinates,
                                               [](const auto& place) { return place.has_value(); });
    std::vector<std::string> headings{"from", "to", std::string(PLAIN_DELAY_HEADING)};
    if (hasJitter)
    {
        headings.emplace_back(PLAIN_P90_HEADING);
    }
    if (hasPlaces)
    {
        headings.insert(headings.end(), {"from_latitude", "from_longitude"});
    }
    PlainTable table{CsvLine(headings)};
    const auto write = [&](std::size_t from, std::size_t to) {
        std::vector<std::string> cells{topology.sites[from], topology.sites[to]};
        // A delay that was assumed stays empty, so that a run still says so.
        if (from != to || !topology.assumedLocalDelay[from] || count == 1)
        {
            cells.push_back(MillisCell(topology.delay[from][to]));
            if (hasJitter)
            {
                cells.push_back(MillisCell(topology.delay[from][to] + topology.jitter[from][to]));
            }
        }
        cells.resize(headings.size());
        if (const std::optional<Coordinates>& place = topology.coordinates[from];
            place && from == to)
        {
            cells[cells.size() - 2] = FormatNumber(place->latitude);
            cells[cells.size() - 1] = FormatNumber(place->longitude);
        }
        table.text += CsvLine(cells);
    };
    // The first site's rows name all sites, and so fix their order.
    for (std::size_t from = 0; from < count; ++from)
    {
        for (std::size_t to = 0; to < count; ++to)
        {
            write(from, to);
        }
    }
    if (topology.backbone)
    {
        table.warnings.emplace_back(
            "the table has the delay of each route, but not the graph's links, capacities or loss; "
            "to route packets over shared links, give the run the graph itself");
    }
    if (table.text.size() > MAX_TOPOLOGY_BYTES ||
        (count * count + 1) * headings.size() > MAX_TABLE_CELLS)
    {
        table.warnings.emplace_back("the table is too large to be read back; give the run the "
                                    "original file, or keep only the sites that it needs");
    }
    return table;
}

} // namespace ns3::fever
