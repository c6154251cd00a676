#include "link-rates.h"

#include "topology/graphs/routes.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

uint64_t
RateOr(const std::optional<double>& fromFile, uint64_t otherwise)
{
    return fromFile ? static_cast<uint64_t>(std::clamp(*fromFile, 1.0, 1e18)) : otherwise;
}

} // namespace

std::vector<AccessRates>
AccessRatesOf(const Scenario& scenario)
{
    const NetworkSettings& network = scenario.network;
    const Placement& placement = *scenario.placement;
    std::vector<AccessRates> rates(scenario.protocol.nodes, {network.bandwidth, network.bandwidth});
    for (NodeId node = 0; network.bandwidthFromTopology && node < rates.size(); ++node)
    {
        if (const std::optional<Backbone>& backbone = placement.topology->backbone)
        {
            const BackboneRouter& router =
                backbone->routers[placement.indices[node % placement.indices.size()]];
            rates[node] = {RateOr(router.hostUp, network.bandwidth),
                           RateOr(router.hostDown, network.bandwidth)};
        }
    }
    for (const AccessOverride& access : network.overrides)
    {
        for (const NodeId node : access.nodes)
        {
            rates[node] = {access.up.value_or(access.bandwidth.value_or(rates[node].up)),
                           access.down.value_or(access.bandwidth.value_or(rates[node].down))};
        }
    }
    return rates;
}

LinkGraph
LinkGraphOf(const Scenario& scenario, const Backbone& backbone)
{
    const NetworkSettings& network = scenario.network;
    LinkGraph graph = RoutingGraphOf(backbone);
    graph.buffer = network.linkBuffer.value_or(graph.buffer);
    graph.routerOfSite.assign(scenario.placement->indices.begin(),
                              scenario.placement->indices.end());
    for (std::size_t arc = 0; arc < graph.arcs.size(); ++arc)
    {
        const BackboneLink& link = backbone.links[arc / 2];
        graph.arcs[arc].bitsPerSecond =
            RateOr((arc % 2 == 0 ? link.forward : link.backward).capacity,
                   network.linkCapacity.value_or(DEFAULT_LINK_CAPACITY));
    }
    for (const LinkOverride& change : network.links)
    {
        for (const uint32_t link : change.links)
        {
            for (const uint32_t index : {2 * link, 2 * link + 1})
            {
                LinkGraph::Arc& arc = graph.arcs[index];
                arc.bitsPerSecond = change.capacity.value_or(arc.bitsPerSecond);
                arc.load = change.load.value_or(arc.load);
            }
        }
    }
    return graph;
}

} // namespace ns3::fever
