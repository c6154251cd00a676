#include "topology-summary.h"

#include "support/json/own-json.h"
#include "support/text/lists.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr std::size_t SITES_SHOWN = 60;
constexpr std::size_t LINKS_SHOWN = 40;

struct PairDelay
{
    Duration delay;
    std::size_t from;
    std::size_t to;
};

/// The entries of some rows of a matrix that are off its diagonal, least first.
std::vector<PairDelay>
SortedPairs(const std::vector<std::vector<Duration>>& matrix, std::size_t first, std::size_t end)
{
    std::vector<PairDelay> pairs;
    for (std::size_t i = first; i < end; ++i)
    {
        for (std::size_t j = 0; j < matrix.size(); ++j)
        {
            if (i != j)
            {
                pairs.push_back({matrix[i][j], i, j});
            }
        }
    }
    std::ranges::stable_sort(pairs, {}, [](const PairDelay& pair) { return pair.delay.ns; });
    return pairs;
}

/// A header and the first of `total` rows: the first column flush left, the others flush right.
std::string
ColumnsText(const std::vector<std::vector<std::string>>& rows, std::size_t total)
{
    std::vector<std::size_t> widths(rows[0].size());
    for (const auto& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], CharacterCount(row[i]));
        }
    }
    std::string text = "\n";
    for (const auto& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            const std::string padding(widths[i] - CharacterCount(row[i]), ' ');
            text += "  ";
            text += i == 0 ? row[i] + padding : padding + row[i];
        }
        text += '\n';
    }
    if (total >= rows.size())
    {
        text += fmt::format("  and {} more; --json lists all\n", total + 1 - rows.size());
    }
    return text;
}

std::string
SitesText(const Topology& topology)
{
    const std::size_t count = topology.sites.size();
    std::vector<std::vector<std::string>> rows{{"site", "within", "nearest", "median", "farthest"}};
    for (std::size_t i = 0; i < std::min(count, SITES_SHOWN); ++i)
    {
        rows.push_back(
            {topology.sites[i],
             Describe(topology.delay[i][i]) + (topology.assumedLocalDelay[i] ? "*" : " ")});
        if (const auto pairs = SortedPairs(topology.delay, i, i + 1); !pairs.empty())
        {
            for (const PairDelay& pair : {pairs.front(), pairs[pairs.size() / 2], pairs.back()})
            {
                rows.back().push_back(Describe(pair.delay));
            }
        }
    }
    const bool anyAssumed = std::ranges::count(topology.assumedLocalDelay, true) > 0;
    return ColumnsText(rows, count) +
           (anyAssumed ? "  * assumed, as the file gives no delay within the site\n" : "");
}

std::string
LinksText(const std::vector<BackboneLink>& links)
{
    std::vector<std::vector<std::string>> rows{{"link", "delay", "capacity"}};
    for (std::size_t i = 0; i < std::min(links.size(), LINKS_SHOWN); ++i)
    {
        const LinkDirection& forward = links[i].forward;
        const std::string capacity =
            forward.capacity ? fmt::format("{:g} Gbit/s", *forward.capacity / 1e9) : "not given";
        rows.push_back({links[i].name, Describe(forward.delay), capacity});
    }
    return ColumnsText(rows, links.size());
}

/// As a scenario file writes it: "500ms".
std::string
ScenarioTime(Duration time)
{
    for (const auto& [unit, name] :
         {std::pair{Duration::Secs(1), "s"}, {Duration::Millis(1), "ms"}})
    {
        if (time >= unit)
        {
            return ToString(time / unit) + name;
        }
    }
    return ToString(time / Duration::Micros(1)) + "us";
}

Json
SecondsMatrix(const std::vector<std::vector<Duration>>& matrix)
{
    Json rows = Json::array();
    for (const std::vector<Duration>& row : matrix)
    {
        std::vector<double> seconds(row.size());
        std::ranges::transform(row, seconds.begin(), [](Duration d) { return d.InSeconds(); });
        rows.emplace_back(seconds);
    }
    return rows;
}

} // namespace

Duration
SuggestedDelta(const Topology& topology)
{
    Duration longest;
    for (std::size_t i = 0; i < topology.sites.size(); ++i)
    {
        for (std::size_t j = 0; j < topology.sites.size(); ++j)
        {
            const Duration jitter = topology.jitter.empty() ? Duration() : topology.jitter[i][j];
            longest = std::max(longest, topology.delay[i][j] + jitter);
        }
    }
    for (Duration decade = Duration::Micros(1);; decade = 10 * decade)
    {
        for (const int step : {1, 2, 5})
        {
            if (step * decade >= 2 * longest)
            {
                return step * decade;
            }
        }
    }
}

std::string
TopologyText(const Topology& topology)
{
    const std::size_t count = topology.sites.size();
    std::string text = CountOf(count, "site");
    if (topology.backbone)
    {
        text += " and " + CountOf(topology.backbone->links.size(), "link");
    }
    text += fmt::format(", read from a {}.\nDelays: {}. All below are one way.\n",
                        topology.format,
                        topology.basis);
    text += SitesText(topology);
    if (topology.backbone && !topology.backbone->links.empty())
    {
        text += LinksText(topology.backbone->links);
    }
    text += '\n';
    const auto describe = [&](const PairDelay& pair) {
        return fmt::format("{}, {} to {}",
                           Describe(pair.delay),
                           topology.sites[pair.from],
                           topology.sites[pair.to]);
    };
    if (const auto pairs = SortedPairs(topology.delay, 0, count); !pairs.empty())
    {
        text += fmt::format("Shortest     {}\n"
                            "Median       {}\n"
                            "Longest      {}\n",
                            describe(pairs.front()),
                            Describe(pairs[pairs.size() / 2].delay),
                            describe(pairs.back()));
    }
    if (const auto pairs = SortedPairs(topology.jitter, 0, topology.jitter.size()); !pairs.empty())
    {
        text += fmt::format("Jitter       median {}; at most {}\n",
                            Describe(pairs[pairs.size() / 2].delay),
                            describe(pairs.back()));
    }
    return text +
           fmt::format("Suggested Δ  protocol.delta = \"{}\": twice the longest, rounded up.\n"
                       "             Allow more for large blocks, slow links or loss.\n",
                       ScenarioTime(SuggestedDelta(topology)));
}

std::string
TopologyJson(const Topology& topology)
{
    Json json;
    json["sites"] = topology.sites;
    json["delay"] = SecondsMatrix(topology.delay);
    json["warnings"] = topology.warnings;
    json["unit"] = "s";
    json["values"] = "one-way";
    json["suggested_delta"] = SuggestedDelta(topology).InSeconds();
    for (const std::optional<Coordinates>& place : topology.coordinates)
    {
        json["coordinates"].push_back(
            place ? Json{{"latitude", place->latitude}, {"longitude", place->longitude}} : Json());
    }
    if (!topology.jitter.empty())
    {
        json["jitter"] = SecondsMatrix(topology.jitter);
    }
    if (topology.backbone)
    {
        for (const BackboneLink& link : topology.backbone->links)
        {
            const std::optional<double>& capacity = link.forward.capacity;
            json["links"].push_back({{"name", link.name},
                                     {"from", link.from},
                                     {"to", link.to},
                                     {"delay", link.forward.delay.InSeconds()},
                                     {"capacity", capacity ? Json(*capacity) : Json()},
                                     {"loss", link.forward.loss}});
        }
    }
    // A warning names its file, and a file's name need not be UTF-8.
    return JsonText(json) + "\n";
}

} // namespace ns3::fever
