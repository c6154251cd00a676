#include "routes.h"

#include "ns3/fever-routes.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/**
 * Routes leads towards a router, and loss is compounded away from one; so each arc is turned round.
 * Where two routes have the same delay, this may therefore choose another than packets take.
 */
LinkGraph
TurnedRound(const Backbone& backbone)
{
    LinkGraph graph{static_cast<uint32_t>(backbone.routers.size())};
    for (const BackboneLink& link : backbone.links)
    {
        const auto from = static_cast<uint32_t>(link.from);
        const auto to = static_cast<uint32_t>(link.to);
        graph.arcs.push_back({to, from, link.forward.delay, 0, link.forward.loss});
        graph.arcs.push_back({from, to, link.backward.delay, 0, link.backward.loss});
    }
    return graph;
}

/// The delay and the loss from one router to each.
struct RouteTotals
{
    RouteTotals(const LinkGraph& graph, Routes& routes, uint32_t source)
        : delay(graph.routers),
          loss(graph.routers)
    {
        for (uint32_t router = 0; router < graph.routers; ++router)
        {
            Fill(graph, routes, source, router);
        }
    }

    /// From the totals of the router before it. Every link has a delay, so zero is "not yet".
    void Fill(const LinkGraph& graph, Routes& routes, uint32_t source, uint32_t router)
    {
        if (router != source && delay[router] == Duration{})
        {
            const LinkGraph::Arc& last = graph.arcs[routes.NextArc(router, source)];
            Fill(graph, routes, source, last.to);
            delay[router] = delay[last.to] + last.delay;
            loss[router] = loss[last.to] + (1 - loss[last.to]) * last.loss;
        }
    }

    std::vector<Duration> delay;
    std::vector<double> loss;
};

} // namespace

void
FillRouteDelays(Topology& topology, const Backbone& backbone)
{
    const LinkGraph graph = TurnedRound(backbone);
    const bool lossy =
        std::ranges::any_of(graph.arcs, [](const auto& arc) { return arc.loss > 0; });
    Routes routes(graph, std::vector<bool>(backbone.links.size()));
    for (uint32_t source = 0; source < graph.routers; ++source)
    {
        RouteTotals totals(graph, routes, source);
        topology.delay.push_back(std::move(totals.delay));
        if (lossy)
        {
            topology.loss.push_back(std::move(totals.loss));
        }
    }
}

} // namespace ns3::fever
