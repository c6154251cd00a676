#include "topology-reader.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "topology/site-names.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

Topology
ParseWithJitter(const TextFile& file,
                const std::optional<TextFile>& p90,
                const TopologyOptions& options)
{
    Topology topology = ParseTopology(file, options);
    if (p90)
    {
        AddJitter(topology, *p90, options);
    }
    return topology;
}

/// The first thing that the latest reader finds otherwise, in words; empty if there is none.
std::string
DifferenceOfReadings(const Topology& first, const Topology& latest)
{
    if (first.sites != latest.sites)
    {
        return fmt::format("finds {} ({}) instead of {} ({})",
                           CountOf(latest.sites.size(), "site"),
                           QuotedList(latest.sites, 4),
                           first.sites.size(),
                           QuotedList(first.sites, 4));
    }
    for (const auto& [what, member] :
         {std::pair{"delay", &Topology::delay}, std::pair{"jitter", &Topology::jitter}})
    {
        const auto& before = first.*member;
        const auto& now = latest.*member;
        for (std::size_t from = 0; from < before.size(); ++from)
        {
            for (std::size_t to = 0; to < before.size(); ++to)
            {
                if (before[from][to] != now[from][to])
                {
                    return fmt::format("finds a {} of {} from {} instead of {}",
                                       what,
                                       Describe(now[from][to]),
                                       PairName(first, from, to),
                                       Describe(before[from][to]));
                }
            }
        }
    }
    return "";
}

} // namespace

void
ResolveReader(const Setting& table, NetworkSettings& network)
{
    const auto overrideOf = [&](const char* key) {
        const std::optional<Setting> setting = table.Find(key);
        return setting ? setting->OverrideIndex() : std::nullopt;
    };
    if (!network.reader || (overrideOf("topology") && !overrideOf("reader")))
    {
        network.reader = LATEST_READER;
    }
}

Topology
ReadTopology(const NetworkSettings& network,
             const TextFile& file,
             const std::optional<TextFile>& p90,
             const TopologyOptions& options)
{
    // The first reader knows none of these options, so no run of its own has them.
    if (network.reader != FIRST_READER || options.layout || options.unit || options.links)
    {
        return ParseWithJitter(file, p90, options);
    }
    TopologyOptions asStored = options;
    asStored.firstReader = true;
    Topology topology = ParseWithJitter(file, p90, asStored);
    std::string difference;
    try
    {
        difference = DifferenceOfReadings(topology, ParseWithJitter(file, p90, options));
    }
    catch (const InputError& error)
    {
        difference = std::string("refuses it: ") + error.what();
    }
    if (!difference.empty())
    {
        topology.warnings.push_back(
            MessagePrefix(file) +
            fmt::format("was read as an earlier release read it, to repeat a stored run. Today's "
                        "reader (--set network.reader={}) {}",
                        LATEST_READER,
                        difference));
    }
    return topology;
}

} // namespace ns3::fever
