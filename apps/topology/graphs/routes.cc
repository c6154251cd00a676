#include "routes.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The delay and the loss from each router to one.
struct RouteTotals
{
    RouteTotals(const LinkGraph& graph, Routes& routes, uint32_t destination)
        : delay(graph.routers),
          loss(graph.routers)
    {
        for (uint32_t router = 0; router < graph.routers; ++router)
        {
            Fill(graph, routes, router, destination);
        }
    }

    /// Works out a router's totals from those of the next router on its route. Every link has a
    /// delay, so a total of zero has not been worked out yet.
    void Fill(const LinkGraph& graph, Routes& routes, uint32_t router, uint32_t destination)
    {
        if (router != destination && delay[router] == Duration{})
        {
            const LinkGraph::Arc& first = graph.arcs[routes.NextArc(router, destination)];
            Fill(graph, routes, first.to, destination);
            delay[router] = first.delay + delay[first.to];
            loss[router] = first.loss + (1 - first.loss) * loss[first.to];
        }
    }

    std::vector<Duration> delay;
    std::vector<double> loss;
};

} // namespace

LinkGraph
RoutingGraphOf(const Backbone& backbone)
{
    LinkGraph graph{static_cast<uint32_t>(backbone.routers.size())};
    for (const BackboneLink& link : backbone.links)
    {
        const auto from = static_cast<uint32_t>(link.from);
        const auto to = static_cast<uint32_t>(link.to);
        graph.arcs.push_back({from, to, link.forward.delay, 0, link.forward.loss});
        graph.arcs.push_back({to, from, link.backward.delay, 0, link.backward.loss});
    }
    return graph;
}

void
FillRouteDelays(Topology& topology, const Backbone& backbone)
{
    const LinkGraph graph = RoutingGraphOf(backbone);
    const bool lossy =
        std::ranges::any_of(graph.arcs, [](const auto& arc) { return arc.loss > 0; });
    topology.delay.assign(graph.routers, std::vector<Duration>(graph.routers));
    topology.loss.assign(lossy ? graph.routers : 0, std::vector<double>(graph.routers));
    Routes routes(graph, std::vector<bool>(backbone.links.size()));
    for (uint32_t to = 0; to < graph.routers; ++to)
    {
        const RouteTotals totals(graph, routes, to);
        for (uint32_t from = 0; from < graph.routers; ++from)
        {
            topology.delay[from][to] = totals.delay[from];
            if (lossy)
            {
                topology.loss[from][to] = totals.loss[from];
            }
        }
    }
}

} // namespace ns3::fever
