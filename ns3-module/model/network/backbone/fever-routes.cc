#include "fever-routes.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>

namespace ns3::fever
{
namespace
{

/// An arc's delay in nanoseconds, and its index.
using ReversedArc = std::pair<int64_t, uint32_t>;

using ReversedGraph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, ReversedArc>;

struct NextArcRecorder : boost::default_dijkstra_visitor
{
    std::vector<uint32_t>* next;

    void edge_relaxed(ReversedGraph::edge_descriptor arc, const ReversedGraph& graph) const
    {
        (*next)[target(arc, graph)] = graph[arc].second;
    }
};

ReversedGraph
Reverse(const LinkGraph& graph, const std::vector<bool>& avoided)
{
    std::vector<std::pair<std::size_t, std::size_t>> ends;
    std::vector<ReversedArc> arcs;
    for (uint32_t index = 0; index < graph.arcs.size(); ++index)
    {
        if (const LinkGraph::Arc& arc = graph.arcs[index]; !avoided[index / 2])
        {
            ends.emplace_back(arc.to, arc.from);
            arcs.emplace_back(static_cast<int64_t>(arc.delay.ns), index);
        }
    }
    return {boost::edges_are_unsorted_multi_pass,
            ends.begin(),
            ends.end(),
            arcs.begin(),
            graph.routers};
}

} // namespace

struct Routes::Reversed
{
    ReversedGraph graph;
};

Routes::Routes(const LinkGraph& graph, std::vector<bool> avoided)
    : m_graph(&graph),
      m_avoided(std::move(avoided)),
      m_trees(graph.routers)
{
}

uint32_t
Routes::NextArc(uint32_t at, uint32_t destination)
{
    std::vector<uint32_t>& tree = m_trees[destination];
    if (tree.empty())
    {
        if (!m_reversed)
        {
            m_reversed = std::make_shared<Reversed>(Reversed{Reverse(*m_graph, m_avoided)});
        }
        tree = TreeTowards(destination);
    }
    return tree[at];
}

std::vector<uint32_t>
Routes::Path(uint32_t from, uint32_t destination)
{
    std::vector<uint32_t> path;
    for (uint32_t arc = NextArc(from, destination); arc != NO_ARC;
         arc = NextArc(m_graph->arcs[arc].to, destination))
    {
        path.push_back(arc);
    }
    return path;
}

std::vector<uint32_t>
Routes::TreeTowards(uint32_t destination) const
{
    const ReversedGraph& graph = m_reversed->graph;
    std::vector<uint32_t> next(m_graph->routers, NO_ARC);
    boost::dijkstra_shortest_paths_no_color_map(
        graph,
        destination,
        boost::weight_map(get(&ReversedArc::first, graph)).visitor(NextArcRecorder{{}, &next}));
    return next;
}

} // namespace ns3::fever
