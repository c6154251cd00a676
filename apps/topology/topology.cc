#include "topology.h"

#include "cloud-regions.h"
#include "light-check.h"
#include "missing-pairs.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"
#include "topology/graphs/backbone.h"
#include "topology/tables/table-file.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

Topology
ReadAnyFormat(const TextFile& file, const TopologyOptions& options)
{
    std::optional<JsonNode> json;
    std::optional<GraphFile> graph;
    const std::string_view text = TrimSpaces(file.text);
    if (text.empty())
    {
        throw InputError(MessagePrefix(file) + "is empty; check that it is the right file");
    }
    if (text.starts_with('<'))
    {
        graph = ParseGraphMl(file);
    }
    else if (LooksLikeJson(file))
    {
        json = ParseJsonTree(file);
        graph = ReadNodeLinkJson(file, *json);
    }
    else if (LooksLikeGml(file))
    {
        graph = ParseGml(file);
    }
    if (graph)
    {
        RefuseOtherRoles(file, options, graph->format, {"value", "name", "latitude", "longitude"});
        return ReadBackbone(file, *graph, options);
    }
    return ReadTableFile(file, json ? &*json : nullptr, options, DelayStatistic::TYPICAL);
}

} // namespace

std::vector<std::string>
TopologyColumnRoles()
{
    return {"source", "target", "value", "p90", "name", "latitude", "longitude"};
}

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
    Topology topology = ReadAnyFormat(file, options);
    if (topology.tabulated)
    {
        FillMissingPairs(topology, file);
        PlaceCloudRegions(topology);
    }
    else if (options.roundTrip)
    {
        topology.warnings.push_back(MessagePrefix(file) +
                                    "is not a latency table, so network.values has no effect");
    }
    WarnOfFasterThanLight(topology, file);
    topology.warnings.insert(topology.warnings.begin(), file.warnings.begin(), file.warnings.end());
    return topology;
}

} // namespace ns3::fever
