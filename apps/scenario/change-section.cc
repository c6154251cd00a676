#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"
#include "topology-reader.h"
#include "topology/topology.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

void
RefuseKeys(const Setting& table, std::initializer_list<const char*> keys, const std::string& why)
{
    for (const char* key : keys)
    {
        if (table.Find(key))
        {
            table.At(key).Fail(why);
        }
    }
}

void
ReadOtherTable(const Setting& root, const Setting& table, NetworkChange& change, Scenario& scenario)
{
    const Setting key = table.At("topology");
    const Placement& placement = *scenario.placement;
    RefuseKeys(table,
               {"from", "to"},
               "a change of topology applies to every pair of nodes; remove this key, or give a "
               "delay instead of the topology");
    if (!placement.topology)
    {
        key.Fail("the run uses network.delay, so it has no sites for this topology to match; give "
                 "a delay to add instead");
    }
    if (IsRouted(scenario.network, placement) ||
        std::ranges::any_of(scenario.windows, &Window::ActsOnLinks))
    {
        key.Fail("the topology cannot change in a run that routes packets over a graph, or has a "
                 "window on links; give a delay to add instead");
    }
    const TopologyOptions options =
        TopologyOptionsOf(change.values, change.layout, change.unit, change.columns);
    std::string name = key.AsText();
    const Topology other = ReadTopology(scenario.network,
                                        LoadTopologyFile(root, table, scenario, name),
                                        std::nullopt,
                                        options);
    change.topology = name;
    scenario.warnings.insert(scenario.warnings.end(), other.warnings.begin(), other.warnings.end());

    Placement matched;
    for (const std::string& site : placement.sites)
    {
        matched.indices.push_back(key.Blame([&] { return FindSite(other, site); }));
    }
    change.table = matched.Select(other.delay);
}

void
CheckChange(const Setting& table, const NetworkChange& change, Scenario& scenario)
{
    if (change.topology.has_value() == change.delay.has_value())
    {
        table.Fail(
            "give either a topology, for another table of the same sites, or a delay to add, "
            "as in delay = \"5ms\"");
    }
    if (change.delay)
    {
        RefuseKeys(table,
                   {"values", "layout", "unit", "columns"},
                   "this applies only to a change that has a topology; remove it");
    }
    for (const char* key : {"from", "to"})
    {
        if (const auto list = table.Find(key); list && list->AsList().empty())
        {
            list->Fail("an empty list would match nothing; leave the key out to match all");
        }
    }
    if (change.from.size() == 1 && change.from == change.to)
    {
        table.At("to").Fail("a node's messages to itself cross no link; name another node");
    }
    if (change.until && *change.until <= change.at)
    {
        table.At("until").Fail("the change must end after it begins, at " + Describe(change.at));
    }
    if (change.at.SinceZero() >= scenario.duration)
    {
        scenario.warnings.push_back(table.At("at").Where() + "the run ends at " +
                                    Describe(scenario.duration) + ", before this change");
    }
}

} // namespace

Fields
NetworkChangeFields(const Scenario& scenario, NetworkChange& change)
{
    return Fields()
        .Add("at", change.at, MomentCodec(scenario))
        .Add("until", change.until, MomentCodec(scenario))
        .Add("topology", change.topology, TextCodec())
        .Add("values", change.values, ChoiceCodec(TableValueKinds()))
        .Add("layout", change.layout, ChoiceCodec(TableLayoutNames()))
        .Add("unit", change.unit, ChoiceCodec(DelayUnitNames()))
        .Add("columns", change.columns, ColumnsCodec())
        .Add("delay", change.delay, DurationCodec(scenario, {}, MAX_STEP))
        .Add("from", change.from, Unless({}, NodesCodec(scenario)))
        .Add("to", change.to, Unless({}, NodesCodec(scenario)));
}

void
ReadNetworkChanges(const Setting& root, Scenario& scenario)
{
    const std::optional<Setting> network = root.Find("network");
    const std::vector<Setting> tables =
        network ? TablesOf(*network, "change") : std::vector<Setting>();
    for (const Setting& table : tables)
    {
        NetworkChange change;
        NetworkChangeFields(scenario, change).Read(table);
        CheckChange(table, change, scenario);
        if (change.topology)
        {
            ReadOtherTable(root, table, change, scenario);
        }
        scenario.network.changes.push_back(std::move(change));
    }
    if (tables.empty())
    {
        return;
    }
    const ProtocolSettings& protocol = scenario.protocol;
    const Duration longest =
        LongestDelayEver(scenario.network, *scenario.placement, protocol.nodes);
    if (longest > 2 * MAX_STEP)
    {
        network->At("change").Fail("these delays add up to over " + Describe(MAX_STEP) +
                                   "; shorten them");
    }
    if (protocol.replicas && longest > protocol.delta &&
        scenario.placement->LongestDelay(protocol.nodes) <= protocol.delta)
    {
        scenario.warnings.push_back(
            fmt::format("{}a delay may reach {}, which is above Δ = {}. A change does not count as "
                        "a window, so delay_bound would be violated",
                        network->At("change").Where(),
                        Describe(longest),
                        Describe(protocol.delta)));
    }
}

} // namespace ns3::fever
