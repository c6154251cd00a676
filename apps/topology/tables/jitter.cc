#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/words.h"
#include "table-file.h"
#include "topology/site-names.h"
#include "topology/topology.h"

#include <algorithm>
#include <map>

namespace ns3::fever
{
namespace
{

using ExcessMatrix = std::vector<std::vector<std::optional<Duration>>>;

/// The 90th percentile less the delay, for each pair that both tables have.
ExcessMatrix
ExcessOverDelay(const Topology& topology, const Topology& p90)
{
    std::map<std::string, std::size_t> indexByName;
    for (std::size_t i = 0; i < topology.sites.size(); ++i)
    {
        indexByName[FoldName(topology.sites[i])] = i;
    }
    std::vector<std::pair<std::size_t, std::size_t>> shared;
    for (std::size_t i = 0; i < p90.sites.size(); ++i)
    {
        if (const auto found = indexByName.find(FoldName(p90.sites[i])); found != indexByName.end())
        {
            shared.emplace_back(found->second, i);
        }
    }
    ExcessMatrix excess(topology.sites.size(), ExcessMatrix::value_type(topology.sites.size()));
    for (const auto& [from, row] : shared)
    {
        for (const auto& [to, column] : shared)
        {
            if (p90.delay[row][column].ns > 0 && (from != to || !topology.assumedLocalDelay[from]))
            {
                excess[from][to] = p90.delay[row][column] - topology.delay[from][to];
            }
        }
    }
    return excess;
}

Duration
MedianExcess(const ExcessMatrix& excess, const TextFile& file)
{
    std::vector<Duration> values;
    for (std::size_t i = 0; i < excess.size(); ++i)
    {
        for (std::size_t j = 0; j < excess.size(); ++j)
        {
            if (const std::optional<Duration>& value = excess[i][j]; value && i != j)
            {
                values.push_back(*value);
            }
        }
    }
    if (values.empty())
    {
        throw InputError(MessagePrefix(file) + "has no pair of sites in common with the topology; "
                                               "network.p90 needs the same names");
    }
    std::sort(values.begin(), values.end());
    const Duration median = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
    if (median.ns < 0)
    {
        throw InputError(
            MessagePrefix(file) +
            "most of its delays are below the topology's, so they cannot be 90th percentiles; "
            "check that network.topology and network.p90 are not swapped");
    }
    if (values.back().ns == 0)
    {
        throw InputError(
            MessagePrefix(file) +
            "has the same delays as the topology; set network.p90 to "
            "the 90th percentiles, or name their column with network.columns = {p90 = \"...\"}");
    }
    return median;
}

} // namespace

void
AddJitter(Topology& topology, const TextFile& p90, const TopologyOptions& options)
{
    const std::optional<JsonNode> json =
        LooksLikeJson(p90) ? std::optional(ParseJsonTree(p90)) : std::nullopt;
    const Topology table =
        ReadTableFile(p90, json ? &*json : nullptr, options, DelayStatistic::P90);
    if (!topology.tabulated || !table.tabulated)
    {
        throw InputError(MessagePrefix(p90) + "network.p90 and network.topology must both be "
                                              "latency tables; otherwise use network.jitter");
    }
    const ExcessMatrix excess = ExcessOverDelay(topology, table);
    const Duration median = MedianExcess(excess, p90);

    const std::size_t count = topology.sites.size();
    topology.jitter.assign(count, std::vector<Duration>(count));
    std::map<std::string, std::vector<std::string>> pairsByRule;
    for (std::size_t i = 0; i < count; ++i)
    {
        for (std::size_t j = 0; j < count; ++j)
        {
            const auto note = [&](const char* rule) {
                std::vector<std::string>& pairs = pairsByRule[rule];
                pairs.push_back(pairs.size() < PAIRS_NAMED ? PairName(topology, i, j) : "");
            };
            const Duration value =
                excess[i][j].value_or(excess[j][i].value_or(i == j ? Duration() : median));
            topology.jitter[i][j] = std::max(value, Duration());
            if (value.ns < 0)
            {
                note("jitter was set to 0 where the 90th percentile is below the delay");
            }
            else if (!excess[i][j] && i != j)
            {
                note(excess[j][i]
                         ? "the opposite direction's jitter was used where one direction is missing"
                         : "the median jitter was used where both directions are missing");
            }
        }
    }
    for (const auto* warnings : {&p90.warnings, &table.warnings})
    {
        topology.warnings.insert(topology.warnings.end(), warnings->begin(), warnings->end());
    }
    for (const auto& [rule, pairs] : pairsByRule)
    {
        topology.warnings.push_back(MessagePrefix(p90) + rule + ": " +
                                    Abridged(pairs, PAIRS_NAMED));
    }
}

} // namespace ns3::fever
