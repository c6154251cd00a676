#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "topology-reader.h"
#include "topology/topology.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ns3::fever
{
namespace
{

/// A uniform delay and a topology exclude each other; on the command line, either replaces the
/// other.
void
ChooseDelayOrTopology(const Setting& table, NetworkSettings& network)
{
    const std::optional<Setting> delay = table.Find("delay");
    if (!delay)
    {
        return;
    }
    const std::optional<Setting> topology = table.Find("topology");
    if (topology && topology->OverrideIndex() > delay->OverrideIndex())
    {
        network.delay.reset();
        return;
    }
    for (const char* name :
         {"topology", "values", "layout", "unit", "columns", "reader", "p90", "sites"})
    {
        if (const auto other = table.Find(name);
            other && other->OverrideIndex() >= delay->OverrideIndex())
        {
            other->Fail("network.delay gives every pair one delay instead of a topology; remove "
                        "one of the two");
        }
    }
    network.topology.reset();
    network.values.reset();
    network.layout.reset();
    network.unit.reset();
    network.columns.reset();
    network.reader.reset();
    network.p90.reset();
    network.sites.reset();
}

/// The topology's sites that nodes are placed on, in order.
std::vector<std::size_t>
ChooseSites(const Setting& table, const Topology& topology)
{
    std::vector<std::size_t> chosen;
    const std::optional<Setting> list = table.Find("sites");
    if (!list)
    {
        chosen.resize(topology.sites.size());
        std::iota(chosen.begin(), chosen.end(), 0);
        return chosen;
    }
    const std::vector<Setting> names = list->AsList();
    if (names.empty() || names.size() > MAX_SITES)
    {
        list->Fail(
            fmt::format("list from 1 to {} sites, or leave the key out to use all", MAX_SITES));
    }
    for (const Setting& site : names)
    {
        const std::string name = site.AsText();
        chosen.push_back(site.Blame([&] { return FindSite(topology, name); }));
    }
    return chosen;
}

void
WarnOfSharedSites(const Topology& topology,
                  const std::vector<std::size_t>& chosen,
                  Scenario& scenario)
{
    std::vector<uint32_t> nodesAt(topology.sites.size());
    std::vector<std::string> shared;
    for (NodeId node = 0; node < scenario.protocol.nodes; ++node)
    {
        const std::size_t site = chosen[node % chosen.size()];
        if (++nodesAt[site] == 2 && topology.assumedLocalDelay[site])
        {
            shared.push_back(topology.sites[site]);
        }
    }
    if (!shared.empty())
    {
        scenario.warnings.push_back(
            fmt::format("network.topology: several nodes sit at each of {}. The topology gives no "
                        "delay within those sites, so {} one way is assumed",
                        QuotedList(shared, 3),
                        Describe(DEFAULT_LOCAL_DELAY)));
    }
}

Placement
PlaceOnTopology(const Setting& root, Scenario& scenario)
{
    const TextFile file = LoadTopologyFile(
        root,
        root.At("network"),
        scenario,
        scenario.network.topology.emplace(scenario.network.topology.value_or("aws")));
    NetworkSettings& network = scenario.network;
    const TopologyOptions options =
        TopologyOptionsOf(network.values, network.layout, network.unit, network.columns);
    std::optional<TextFile> p90;
    if (network.p90)
    {
        p90 = LoadNamedFile(root, root.At("network").At("p90"), scenario, *network.p90);
    }
    ResolveReader(root.At("network"), network);
    Topology topology = ReadTopology(network, file, p90, options);
    network.bandwidthFromTopology =
        topology.backbone && !root.At("network").Find("bandwidth") &&
        std::ranges::any_of(topology.backbone->routers, [](const BackboneRouter& router) {
            return router.hostUp || router.hostDown;
        });
    scenario.warnings.insert(scenario.warnings.end(),
                             topology.warnings.begin(),
                             topology.warnings.end());

    Placement placement;
    placement.indices = ChooseSites(root.At("network"), topology);
    WarnOfSharedSites(topology, placement.indices, scenario);
    placement.description = Printable(network.topology.value_or("")) + " (" + topology.basis + ")";
    for (const std::size_t site : placement.indices)
    {
        placement.sites.push_back(topology.sites[site]);
    }
    placement.delay = placement.Select(topology.delay);
    placement.topology = std::make_shared<const Topology>(std::move(topology));
    return placement;
}

void
CheckImpairments(const Setting& table, Scenario& scenario)
{
    const NetworkSettings& network = scenario.network;
    const std::shared_ptr<const Topology>& topology = scenario.placement->topology;
    if (network.jitterTail > 0 && network.jitterTail < 0.5)
    {
        table.At("jitter_tail").Fail("give a Pareto index of 0.5 or more, or 0 for uniform jitter");
    }
    if (network.jitterTail > 0 && network.jitter == Duration{} && !network.p90)
    {
        scenario.warnings.push_back(table.At("jitter_tail").Where() +
                                    "this has no effect without network.jitter or network.p90");
    }
    if (network.lossBurst > Duration{} && network.loss == 0 &&
        (!topology || topology->loss.empty()))
    {
        scenario.warnings.push_back(table.At("loss_burst").Where() +
                                    "this has no effect without network.loss");
    }
}

/// Between two of the nodes, with uniform jitter at its most and any other at its 90th percentile.
Duration
LongestWithJitter(const Scenario& scenario)
{
    Placement slow = *scenario.placement;
    const auto excess = slow.topology ? slow.Select(slow.topology->jitter) : decltype(slow.delay)();
    for (std::size_t from = 0; from < excess.size(); ++from)
    {
        for (std::size_t to = 0; to < excess.size(); ++to)
        {
            slow.delay[from][to] = slow.delay[from][to] + excess[from][to];
        }
    }
    return slow.LongestDelay(scenario.protocol.nodes) + scenario.network.jitter;
}

} // namespace

Codec<std::map<std::string, std::string>>
ColumnsCodec()
{
    return {[](const Setting& table) {
                std::map<std::string, std::string> columns;
                const std::vector<std::string> roles = TopologyColumnRoles();
                for (const auto& [role, heading] : table.AsTable())
                {
                    if (std::ranges::find(roles, role) == roles.end())
                    {
                        heading.Fail("unknown key; " + Suggest(role, roles));
                    }
                    columns[role] = heading.AsText();
                }
                return columns;
            },
            [](const std::map<std::string, std::string>& columns) {
                std::string text;
                for (const auto& [role, heading] : columns)
                {
                    text += (text.empty() ? "" : ", ") + role + " = " + TomlString(heading);
                }
                return "{" + text + "}";
            }};
}

Fields
NetworkFields(Scenario& scenario)
{
    NetworkSettings& network = scenario.network;
    return Fields()
        .Add("topology", network.topology, TextCodec())
        .Add("delay", network.delay, DurationCodec(scenario, MIN_STEP, MAX_STEP))
        .Add("values", network.values, ChoiceCodec(TableValueKinds()))
        .Add("layout", network.layout, ChoiceCodec(TableLayoutNames()))
        .Add("unit", network.unit, ChoiceCodec(DelayUnitNames()))
        .Add("columns", network.columns, ColumnsCodec())
        .Add("reader", network.reader, IntegerCodec<int>(FIRST_READER, LATEST_READER))
        .Add("p90", network.p90, TextCodec())
        .Add("sites", network.sites, ListCodec(TextCodec()))
        .Add("transport", network.transport, ChoiceCodec({"tcp", "flow", "udp", "message"}))
        .Add("bandwidth",
             network.bandwidth,
             network.bandwidthFromTopology ? Unless(network.bandwidth, BandwidthCodec())
                                           : BandwidthCodec())
        .Add("jitter", network.jitter, DurationCodec(scenario, {}, MAX_STEP))
        .Add("jitter_tail", network.jitterTail, NumberCodec(0, 100))
        .Add("loss", network.loss, NumberCodec(0, 1))
        .Add("loss_burst", network.lossBurst, DurationCodec(scenario, {}, MAX_STEP))
        .Add("routed", network.routed, BoolCodec())
        .Add("link_capacity", network.linkCapacity, CapacityCodec())
        .Add("link_buffer",
             network.linkBuffer,
             DurationCodec(scenario, MIN_STEP, Duration::Mins(1)))
        .Allow("override")
        .Allow("link")
        .Allow("change")
        .Allow("tcp");
}

void
ReadNetwork(const Setting& root, Scenario& scenario)
{
    NetworkSettings& network = scenario.network;
    if (const std::optional<Setting> table = root.Find("network"))
    {
        NetworkFields(scenario).Read(*table);
        ChooseDelayOrTopology(*table, network);
    }
    const uint32_t n = scenario.protocol.nodes;
    if (network.transport == "tcp" && n > MAX_TCP_NODES)
    {
        root.At("protocol")
            .At("nodes")
            .Fail(fmt::format("TCP connects every pair, and its limit is {} nodes; set "
                              "network.transport = \"{}\"",
                              MAX_TCP_NODES,
                              n > MAX_FLOW_NODES ? "message" : "flow"));
    }
    if (network.transport == "flow" && n > MAX_FLOW_NODES)
    {
        root.At("protocol")
            .At("nodes")
            .Fail(fmt::format("flows connect every pair, and their limit is {} nodes; set "
                              "network.transport = \"message\"",
                              MAX_FLOW_NODES));
    }
    if (network.transport == "udp" && n > MAX_UDP_NODES)
    {
        root.At("protocol")
            .At("nodes")
            .Fail(fmt::format("the limit with UDP is {} nodes; set network.transport = \"message\"",
                              MAX_UDP_NODES));
    }
    scenario.placement = std::make_shared<const Placement>(
        network.delay
            ? Placement{{"uniform"}, {{*network.delay}}, "a uniform " + Describe(*network.delay)}
            : PlaceOnTopology(root, scenario));
    CheckImpairments(root.At("network"), scenario);

    const Duration longest = LongestWithJitter(scenario);
    if (longest > scenario.protocol.delta && scenario.protocol.replicas)
    {
        scenario.warnings.push_back(
            fmt::format("protocol.delta: Δ = {} is below the network's longest delay, {}; expect "
                        "delay_bound to be violated",
                        Describe(scenario.protocol.delta),
                        Describe(longest)));
    }
}

} // namespace ns3::fever
