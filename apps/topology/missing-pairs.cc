#include "missing-pairs.h"

#include "site-names.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace ns3::fever
{
namespace
{

void
DropUnmeasuredSites(Topology& topology, const TextFile& file)
{
    const std::size_t count = topology.sites.size();
    std::vector<std::string> dropped;
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < count; ++i)
    {
        bool measured = count == 1 && topology.delay[0][0].ns > 0;
        for (std::size_t j = 0; j < count && !measured; ++j)
        {
            measured = i != j && (topology.delay[i][j].ns > 0 || topology.delay[j][i].ns > 0);
        }
        if (measured)
        {
            kept.push_back(i);
        }
        else
        {
            dropped.push_back(topology.sites[i]);
        }
    }
    if (kept.empty())
    {
        throw InputError(MessagePrefix(file) + "has no delay between two sites; fill in the table");
    }
    if (dropped.empty())
    {
        return;
    }
    const auto keep = [&](auto& values) {
        auto all = std::move(values);
        values = {};
        for (const std::size_t i : kept)
        {
            values.push_back(std::move(all[i]));
        }
    };
    keep(topology.sites);
    keep(topology.coordinates);
    keep(topology.delay);
    std::ranges::for_each(topology.delay, keep);
    topology.warnings.push_back(MessagePrefix(file) + "left out " +
                                CountOf(dropped.size(), "site") +
                                " with no delay to or from any other: " + QuotedList(dropped));
}

void
MirrorMissingDirections(Topology& topology, const TextFile& file)
{
    std::vector<std::string> mirrored;
    for (std::size_t i = 0; i < topology.sites.size(); ++i)
    {
        for (std::size_t j = 0; j < topology.sites.size(); ++j)
        {
            if (topology.delay[i][j].ns == 0 && topology.delay[j][i].ns > 0)
            {
                topology.delay[i][j] = topology.delay[j][i];
                mirrored.push_back(mirrored.size() < PAIRS_NAMED ? PairName(topology, i, j) : "");
            }
        }
    }
    if (!mirrored.empty())
    {
        topology.warnings.push_back(
            MessagePrefix(file) + fmt::format("the opposite direction's delay was used for {}: {}",
                                              CountOf(mirrored.size(), "missing direction"),
                                              Abridged(mirrored, PAIRS_NAMED)));
    }
}

void
RelayMissingPairs(Topology& topology, const TextFile& file)
{
    // The measured delays are copied, so that no estimate builds on another. The copies are laid
    // out to keep 2,000 sites quick.
    constexpr std::int64_t UNMEASURED = INT64_MAX / 2;
    const std::size_t count = topology.sites.size();
    std::vector<std::vector<std::pair<std::size_t, std::int64_t>>> legsFrom(count);
    std::vector<std::vector<std::int64_t>> legTo(count, std::vector(count, UNMEASURED));
    for (std::size_t i = 0; i < count; ++i)
    {
        for (std::size_t j = 0; j < count; ++j)
        {
            if (i != j && topology.delay[i][j].ns > 0)
            {
                legTo[j][i] = static_cast<std::int64_t>(topology.delay[i][j].ns);
                legsFrom[i].emplace_back(j, legTo[j][i]);
            }
        }
    }
    std::vector<std::string> relayed;
    for (std::size_t i = 0; i < count; ++i)
    {
        for (std::size_t j = 0; j < count; ++j)
        {
            if (i == j || topology.delay[i][j].ns > 0)
            {
                continue;
            }
            std::int64_t best = UNMEASURED;
            for (const auto& [via, first] : legsFrom[i])
            {
                best = std::min(best, first + legTo[j][via]);
            }
            if (best == UNMEASURED)
            {
                throw InputError(
                    MessagePrefix(file) + "has no delay from " + PairName(topology, i, j) +
                    " or back, and no third site with a delay to both; add the "
                    "pair, or if these are links to route over, set network.values = \"links\"");
            }
            topology.delay[i][j] = Duration::Nanos(best);
            if (i < j)
            {
                relayed.push_back(relayed.size() < PAIRS_NAMED ? PairName(topology, i, j) : "");
            }
        }
    }
    if (!relayed.empty())
    {
        topology.warnings.push_back(MessagePrefix(file) +
                                    "the fastest detour through one other site was used for " +
                                    CountOf(relayed.size(), "pair") +
                                    " missing both ways: " + Abridged(relayed, PAIRS_NAMED));
    }
}

} // namespace

void
FillMissingPairs(Topology& topology, const TextFile& file)
{
    DropUnmeasuredSites(topology, file);
    MirrorMissingDirections(topology, file);
    RelayMissingPairs(topology, file);
    FillLocalDelays(topology);
}

void
FillLocalDelays(Topology& topology)
{
    topology.assumedLocalDelay.assign(topology.sites.size(), false);
    for (std::size_t i = 0; i < topology.sites.size(); ++i)
    {
        if (topology.delay[i][i].ns == 0)
        {
            topology.delay[i][i] = DEFAULT_LOCAL_DELAY;
            topology.assumedLocalDelay[i] = true;
        }
    }
}

} // namespace ns3::fever
