#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/units/quantities.h"
#include "topology/topology.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

void
ReadAccessOverrides(const Setting& table, Scenario& scenario)
{
    for (const Setting& entry : TablesOf(table, "override"))
    {
        AccessOverride& access = scenario.network.overrides.emplace_back();
        AccessOverrideFields(scenario, access).Read(entry);
        Require(entry, "nodes", "[0, \"eu-west-1\"]");
        if (!access.up && !access.down)
        {
            Require(entry, "bandwidth", "\"100Mbps\"");
        }
    }
}

void
ReadLinkOverrides(const Setting& table, Scenario& scenario)
{
    for (const Setting& entry : TablesOf(table, "link"))
    {
        LinkOverride& link = scenario.network.links.emplace_back();
        LinkOverrideFields(scenario, link).Read(entry);
        Require(entry, "links", "[\"New York--London\"]");
        if (!link.load)
        {
            Require(entry, "capacity", "\"100Mbps\"");
        }
        if (link.load > 0)
        {
            RequireRouted(entry.At("load"), scenario);
        }
    }
}

/// Not an error, so that a sweep can vary the topology or the transport.
void
WarnOfUnusedLinkSettings(const Setting& table, Scenario& scenario)
{
    if (IsRouted(scenario.network, *scenario.placement))
    {
        return;
    }
    for (const std::string name : {"routed", "link_capacity", "link_buffer", "link"})
    {
        if (table.Find(name) && (name != "routed" || scenario.network.routed == true))
        {
            scenario.warnings.push_back(table.At(name).Where() +
                                        "this has no effect unless packets are routed, which takes "
                                        "a graph, and the tcp or the udp transport");
        }
    }
}

/// Warns if links take network.link_capacity unasked, or if it is set and no link needs it.
void
WarnOfDefaultCapacity(const Setting& table, Scenario& scenario)
{
    const NetworkSettings& network = scenario.network;
    if (!IsRouted(network, *scenario.placement))
    {
        return;
    }
    const std::optional<Backbone>& backbone = scenario.placement->topology->backbone;
    if (!backbone)
    {
        return;
    }
    std::vector<bool> overridden(backbone->links.size());
    for (const LinkOverride& change : network.links)
    {
        for (const uint32_t link : change.links)
        {
            overridden[link] = overridden[link] || change.capacity.has_value();
        }
    }
    bool fileGivesSome = false;
    std::vector<std::string> lacking;
    for (std::size_t i = 0; i < overridden.size(); ++i)
    {
        const BackboneLink& link = backbone->links[i];
        fileGivesSome = fileGivesSome || link.forward.capacity || link.backward.capacity;
        if (!overridden[i] && (!link.forward.capacity || !link.backward.capacity))
        {
            lacking.push_back(link.name);
        }
    }
    if (lacking.empty() && network.linkCapacity)
    {
        scenario.warnings.push_back(table.At("link_capacity").Where() +
                                    "this has no effect, as every link has its own capacity; to "
                                    "replace those, use [[network.link]]");
    }
    else if (!lacking.empty() && fileGivesSome)
    {
        scenario.warnings.push_back(
            table.At("topology").Where() + CountOf(lacking.size(), "link") +
            (lacking.size() == 1 ? " has" : " have") + " no capacity; network.link_capacity (" +
            FormatBandwidth(network.linkCapacity.value_or(DEFAULT_LINK_CAPACITY)) +
            ") is assumed for " + QuotedList(lacking));
    }
}

} // namespace

Codec<std::vector<uint32_t>>
LinksCodec(const Scenario& scenario)
{
    const auto read = [&scenario](const Setting& list) {
        const Topology none;
        const Topology& topology =
            scenario.placement->topology ? *scenario.placement->topology : none;
        std::vector<uint32_t> links;
        for (const Setting& item : list.AsList())
        {
            const std::string name = item.AsText();
            for (const std::size_t link : item.Blame([&] { return FindLinks(topology, name); }))
            {
                links.push_back(static_cast<uint32_t>(link));
            }
        }
        if (links.empty())
        {
            list.Fail("name at least one link; `fever topology` lists them");
        }
        std::ranges::sort(links);
        links.erase(std::unique(links.begin(), links.end()), links.end());
        return links;
    };
    const auto name = [&scenario](uint32_t link) {
        const std::optional<Backbone>& backbone = scenario.placement->topology->backbone;
        return TomlString(backbone ? backbone->links[link].name : "");
    };
    return {read, ListCodec(Codec<uint32_t>{nullptr, name}).write};
}

Codec<uint64_t>
CapacityCodec()
{
    Codec<uint64_t> codec = BandwidthCodec();
    codec.read = [read = codec.read](const Setting& setting) {
        const uint64_t capacity = read(setting);
        if (capacity == 0)
        {
            setting.Fail("a link needs a capacity, such as \"10Gbps\"; for a backbone without "
                         "limits, set network.routed = false");
        }
        return capacity;
    };
    return codec;
}

void
RequireRouted(const Setting& setting, const Scenario& scenario)
{
    if (!IsRouted(scenario.network, *scenario.placement))
    {
        setting.Fail("background traffic needs packets on real links; set network.transport to "
                     "\"tcp\" or \"udp\", and leave network.routed on");
    }
}

Fields
AccessOverrideFields(const Scenario& scenario, AccessOverride& access)
{
    return Fields()
        .Add("nodes", access.nodes, NodesCodec(scenario))
        .Add("bandwidth", access.bandwidth, BandwidthCodec())
        .Add("up", access.up, BandwidthCodec())
        .Add("down", access.down, BandwidthCodec());
}

Fields
LinkOverrideFields(const Scenario& scenario, LinkOverride& link)
{
    return Fields()
        .Add("links", link.links, LinksCodec(scenario))
        .Add("capacity", link.capacity, CapacityCodec())
        .Add("load", link.load, NumberCodec(0, MAX_LOAD));
}

void
ReadLinks(const Setting& root, Scenario& scenario)
{
    if (const std::optional<Setting> table = root.Find("network"))
    {
        ReadAccessOverrides(*table, scenario);
        ReadLinkOverrides(*table, scenario);
        WarnOfUnusedLinkSettings(*table, scenario);
        WarnOfDefaultCapacity(*table, scenario);
    }
}

} // namespace ns3::fever
