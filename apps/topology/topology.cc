#include "topology.h"

#include "cloud-regions.h"
#include "foreign-formats.h"
#include "light-check.h"
#include "missing-pairs.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"
#include "topology/graphs/backbone.h"
#include "topology/graphs/link-table.h"
#include "topology/tables/markdown.h"
#include "topology/tables/table-file.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// `json` is the file parsed, or null if it is no JSON.
std::optional<GraphFile>
ReadGraphFile(const TextFile& file, const JsonNode* json, const TopologyOptions& options)
{
    if (json != nullptr)
    {
        return ReadNodeLinkJson(file, *json);
    }
    if (TrimSpaces(file.text).starts_with('<'))
    {
        return ParseGraphMl(file);
    }
    if (LooksLikeGml(file))
    {
        return ParseGml(file, options.firstReader);
    }
    if (options.firstReader)
    {
        return std::nullopt;
    }
    std::optional<GraphFile> brite = ReadBrite(file);
    return brite || options.layout ? brite : ReadInet(file, options.unit.has_value());
}

/// Adds a warning for each of `options` that only a table of delays has a use for.
Topology
WithIdleOptionsNoted(Topology topology, const TextFile& file, const TopologyOptions& options)
{
    if (options.roundTrip || (options.links && !topology.backbone))
    {
        topology.warnings.push_back(MessagePrefix(file) +
                                    "is not a latency table, so network.values has no effect");
    }
    if (options.unit && !topology.backbone)
    {
        topology.warnings.push_back(MessagePrefix(file) +
                                    "holds no delays, so network.unit has no effect");
    }
    return topology;
}

Topology
ReadAnyFormat(const TextFile& file, TopologyOptions options)
{
    if (TrimSpaces(file.text).empty())
    {
        throw InputError(MessagePrefix(file) + "is empty; check that it is the right file");
    }
    const std::optional<JsonNode> tree =
        LooksLikeJson(file) ? std::optional(ParseJsonTree(file)) : std::nullopt;
    const JsonNode* const json = tree ? &*tree : nullptr;
    if (const std::optional<GraphFile> graph = ReadGraphFile(file, json, options))
    {
        RefuseOtherOptions(file, options, graph->format, std::nullopt);
        return WithIdleOptionsNoted(ReadBackbone(file, *graph, options), file, options);
    }
    const bool rocketfuel =
        !options.firstReader && !options.links && !options.roundTrip && IsRocketfuelLinkList(file);
    options.links = options.links || rocketfuel;
    Topology table = ReadTableFile(file, json, options, DelayStatistic::TYPICAL);
    if (!table.tabulated)
    {
        return WithIdleOptionsNoted(std::move(table), file, options);
    }
    if (!options.links)
    {
        FillMissingPairs(table, file);
        PlaceCloudRegions(table);
        return table;
    }
    if (rocketfuel)
    {
        table.format = "Rocketfuel list of links";
        table.warnings.push_back(
            MessagePrefix(file) +
            "was read as Rocketfuel's latencies.intra: one-way delays of links to route over; set "
            "network.values = \"links\" to confirm that, or \"rtt\" for measured round trips");
    }
    Topology graph = ReadBackbone(file, GraphOfLinks(file, table), {});
    graph.warnings.insert(graph.warnings.begin(), table.warnings.begin(), table.warnings.end());
    return graph;
}

} // namespace

void
RefuseUnknownTopologyName(const std::string& name, const std::filesystem::path& folder)
{
    std::error_code ignored;
    if (name.find_first_of("./") == std::string::npos &&
        !std::filesystem::exists(folder / name, ignored))
    {
        throw InputError(Quoted(name) + " is neither a file nor a built-in topology; " +
                         Suggest(name, BuiltInTopologyNames()));
    }
}

Topology
ParseTopology(const TextFile& file, const TopologyOptions& options)
{
    const std::vector<std::string> roles = TopologyColumnRoles();
    for (const auto& [role, name] : options.columns)
    {
        if (std::ranges::find(roles, role) == roles.end())
        {
            throw InputError("network.columns has no key " + Quoted(role) + "; " +
                             Suggest(role, roles));
        }
    }
    if (!options.firstReader)
    {
        RefuseDeclaredFormat(file);
    }
    Topology topology;
    try
    {
        const std::optional<TextFile> unfenced =
            options.firstReader ? std::nullopt : WithoutCodeFence(file);
        topology = ReadAnyFormat(unfenced ? *unfenced : file, options);
    }
    catch (const InputError&)
    {
        RefuseLikelyFormat(file);
        throw;
    }
    WarnOfFasterThanLight(topology, file);
    topology.warnings.insert(topology.warnings.begin(), file.warnings.begin(), file.warnings.end());
    return topology;
}

} // namespace ns3::fever
