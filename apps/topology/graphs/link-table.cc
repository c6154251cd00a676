#include "link-table.h"

#include "support/input-error.h"
#include "support/text/words.h"
#include "support/units/cell-number.h"
#include "topology/text-lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{

GraphFile
GraphOfLinks(const TextFile& file, const Topology& table)
{
    GraphFile graph{table.format};
    const std::size_t count = table.sites.size();
    for (std::size_t i = 0; i < count; ++i)
    {
        GraphItem node{0, {{"id", std::to_string(i)}, {"label", table.sites[i]}}};
        if (const std::optional<Coordinates>& place = table.coordinates[i])
        {
            node.attributes.push_back({"latitude", fmt::format("{:.9f}", place->latitude)});
            node.attributes.push_back({"longitude", fmt::format("{:.9f}", place->longitude)});
        }
        graph.Add(file, true, std::move(node));
        for (std::size_t j = 0; j < count; ++j)
        {
            const Duration delay = table.delay[i][j];
            const Duration back = table.delay[j][i];
            const bool differs = back.ns > 0 && back != delay;
            if (delay.ns > 0 && (i <= j || back != delay))
            {
                graph.Add(file,
                          false,
                          {0,
                           {{"source", std::to_string(i)},
                            {"target", std::to_string(j)},
                            {"latency", ToString(delay.ns) + " ns"},
                            {"directed", differs ? "1" : "0"}}});
            }
        }
    }
    return graph;
}

bool
IsRocketfuelLinkList(const TextFile& file)
{
    // A router is named as in "San+Jose,+CA471". Each link stands twice, once from each end.
    if (std::string_view(file.text).substr(0, 1 << 16).find(",+") == std::string_view::npos)
    {
        return false;
    }
    std::set<std::string_view> routers;
    std::set<std::pair<std::string_view, std::string_view>> links;
    for (const TextLine& line : LinesOf(file, 2 * MAX_LINKS))
    {
        const std::vector<std::string_view> words = line.Words();
        if (words.size() != 3 || !IsBareNumber(words[2]))
        {
            return false;
        }
        routers.insert(words[0]);
        links.emplace(words[0], words[1]);
    }
    // With a figure for every pair, it is a table of measured paths.
    if (links.size() >= routers.size() * (routers.size() - 1) ||
        !std::ranges::all_of(links, [&](const auto& link) {
            return links.contains({link.second, link.first});
        }))
    {
        return false;
    }
    if (HeadingHas(std::filesystem::path(file.name).filename().string(), {"weight", "weights"}))
    {
        throw InputError(MessagePrefix(file) +
                         "is Rocketfuel's list of routing weights, which are not delays; give the "
                         "latencies.intra of the same network, or set network.values = \"links\" "
                         "to take the numbers as milliseconds");
    }
    return true;
}

} // namespace ns3::fever
