#include "backbone.h"

#include "connectivity.h"
#include "graph-attributes.h"
#include "router-places.h"
#include "routes.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/geography.h"
#include "topology/missing-pairs.h"
#include "topology/site-names.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace ns3::fever
{
namespace
{

/// Two routers in one city have the same coordinates, but are not in one rack.
constexpr Duration MIN_FIBRE_LINK_DELAY = Duration::Micros(10);

class BackboneBuilder
{
  public:
    BackboneBuilder(const TextFile& file, const GraphFile& graph, const TopologyOptions& options)
        : m_file(file),
          m_graph(graph),
          m_reader(file, graph, options)
    {
    }

    Topology Build()
    {
        m_topology.format = m_graph.format;
        ReadNodes();
        ReadEdges();
        RefuseLengthsFromFalseDegrees();
        KeepLargestPart();
        ReadLinkDelays();
        JoinEdgesIntoLinks();
        NameLinks();
        for (const std::string& warning : m_reader.Warnings())
        {
            m_topology.warnings.push_back(warning);
        }
        FillRouteDelays(m_topology, m_backbone);
        ApplySelfLoops();
        FillLocalDelays(m_topology);
        WarnOfShortcuts();
        m_topology.backbone = std::move(m_backbone);
        return std::move(m_topology);
    }

  private:
    struct Edge
    {
        const GraphItem* item;
        std::size_t from;
        std::size_t to;
        LinkDirection direction;
    };

    /// Warns "`before` 3 `noun`s `after`: 'a', 'b', 'c'", unless there are no names.
    void Warn(const std::string& before,
              const std::vector<std::string>& names,
              const std::string& noun,
              const std::string& after)
    {
        if (!names.empty())
        {
            m_topology.warnings.push_back(MessagePrefix(m_file) +
                                          fmt::format("{} {} {}: {}",
                                                      before,
                                                      CountOf(names.size(), noun),
                                                      after,
                                                      QuotedList(names, 30)));
        }
    }

    std::string EdgeName(std::size_t from, std::size_t to) const
    {
        return m_topology.sites[from] + "--" + m_topology.sites[to];
    }

    void ReadNodes()
    {
        if (m_graph.nodes.empty() || m_graph.edges.empty())
        {
            throw InputError(MessagePrefix(m_file) +
                             "the graph needs nodes and edges; add them, or "
                             "list the sites as name,latitude,longitude");
        }
        std::vector<std::string> ids;
        std::map<std::string, std::size_t> uses;
        for (const GraphItem& node : m_graph.nodes)
        {
            const GraphAttribute* id = node.Find({"id"});
            if (id == nullptr || !m_indexById.try_emplace(id->value, ids.size()).second)
            {
                throw InputError(
                    MessagePrefix(m_file, node.line) +
                    fmt::format("node {} has no id of its own; give each node a different one",
                                ids.size() + 1));
            }
            m_topology.sites.push_back(
                CheckedSiteName(m_file, node.line, m_reader.Label(node, id->value), ids.size()));
            ids.push_back(id->value);
            ++uses[FoldName(m_topology.sites.back())];
            m_topology.coordinates.push_back(m_reader.Place(node));
            m_backbone.routers.push_back(m_reader.Router(node));
        }
        std::set<std::string> repeated;
        for (std::size_t i = 0; i < ids.size(); ++i)
        {
            std::string& name = m_topology.sites[i];
            while (uses[FoldName(name)] > 1)
            {
                repeated.insert(name);
                name.append(" #").append(ids[i]);
                name = CheckedSiteName(m_file, m_graph.nodes[i].line, name, i);
                ++uses[FoldName(name)];
            }
        }
        Warn("the node's id was added, as in 'name #7', to",
             {repeated.begin(), repeated.end()},
             "label",
             "used more than once");
        if (!m_reader.FirstUnearthly().empty()) // If one is not in degrees, none is a real place.
        {
            m_topology.coordinates.assign(ids.size(), std::nullopt);
        }
    }

    void ReadEdges()
    {
        for (const GraphItem& item : m_graph.edges)
        {
            const auto end = [&](const std::string& key) {
                const GraphAttribute* id = item.Find({key});
                const auto found = id == nullptr ? m_indexById.end() : m_indexById.find(id->value);
                if (found == m_indexById.end())
                {
                    throw InputError(
                        MessagePrefix(m_file, item.line) +
                        fmt::format("an edge's {} is {}; give the id of one of the nodes",
                                    key,
                                    id == nullptr ? "missing" : Quoted(id->value)));
                }
                return found->second;
            };
            m_edges.push_back({&item, end("source"), end("target")});
            m_edges.back().direction = {m_reader.Delay(item).value_or(Duration()),
                                        m_reader.Capacity(item),
                                        m_reader.Loss(item)};
            m_reader.NoteJitter(item);
        }
    }

    /// Converters work lengths out from any numbers that they find under "lat" and "lon".
    void RefuseLengthsFromFalseDegrees() const
    {
        if (m_reader.FirstUnearthly().empty())
        {
            return;
        }
        std::size_t needed = 0;
        std::size_t derived = 0;
        for (const Edge& edge : m_edges)
        {
            if (edge.direction.delay.ns == 0 && edge.from != edge.to)
            {
                ++needed;
                const std::vector<GraphItem>& nodes = m_graph.nodes;
                if (m_reader.IsLengthFromCoordinates(*edge.item, nodes[edge.from], nodes[edge.to]))
                {
                    ++derived;
                }
            }
        }
        if (2 * derived > needed)
        {
            throw InputError(m_reader.FirstUnearthly() +
                             ", and the edges' lengths were worked out as if they were, so the "
                             "graph has no real distances; " +
                             m_reader.DelayRemedy());
        }
    }

    std::vector<RouterPair> EdgeEnds() const
    {
        std::vector<RouterPair> ends(m_edges.size());
        std::ranges::transform(m_edges, ends.begin(), [](const Edge& edge) {
            return RouterPair(edge.from, edge.to);
        });
        return ends;
    }

    void KeepLargestPart()
    {
        const std::vector<bool> kept = LargestConnectedPart(m_topology.sites.size(), EdgeEnds());
        std::vector<std::size_t> renumbered(kept.size());
        std::vector<std::string> dropped;
        for (std::size_t i = 0; i < kept.size(); ++i)
        {
            renumbered[i] = i - dropped.size();
            if (!kept[i])
            {
                dropped.push_back(m_topology.sites[i]);
                continue;
            }
            m_topology.sites[renumbered[i]] = m_topology.sites[i];
            m_topology.coordinates[renumbered[i]] = m_topology.coordinates[i];
            m_backbone.routers[renumbered[i]] = m_backbone.routers[i];
        }
        const std::size_t count = kept.size() - dropped.size();
        m_topology.sites.resize(count);
        m_topology.coordinates.resize(count);
        m_backbone.routers.resize(count);
        std::erase_if(m_edges, [&](const Edge& edge) { return !kept[edge.from]; });
        for (Edge& edge : m_edges)
        {
            edge.from = renumbered[edge.from];
            edge.to = renumbered[edge.to];
        }
        Warn("the graph is disconnected; left out", dropped, "node", "outside its largest part");
    }

    /// For the links that give no delay: from their length, else from the places of their ends.
    void ReadLinkDelays()
    {
        std::vector<std::string> derived;
        std::vector<std::string> lengthened;
        std::size_t links = 0;
        for (Edge& edge : m_edges)
        {
            links += edge.from != edge.to ? 1 : 0;
            if (edge.direction.delay.ns > 0 || edge.from == edge.to)
            {
                continue;
            }
            const std::optional<double> length = m_reader.LengthKm(*edge.item);
            if (!length && !m_reader.FirstUnearthly().empty())
            {
                throw InputError(m_reader.FirstUnearthly() +
                                 ", so the graph has no real distances; " + m_reader.DelayRemedy());
            }
            if (!length)
            {
                m_reader.NoteUnusedNumbers(*edge.item);
            }
            const Duration delay = FibreDelay(
                length ? *length : GreatCircleKm(PlaceOf(edge.from, edge), PlaceOf(edge.to, edge)));
            edge.direction.delay = std::max(delay, MIN_FIBRE_LINK_DELAY);
            derived.push_back(EdgeName(edge.from, edge.to));
            if (delay < MIN_FIBRE_LINK_DELAY)
            {
                lengthened.push_back(derived.back());
            }
        }
        const bool allDerived = !derived.empty() && derived.size() == links;
        m_topology.basis = allDerived ? "shortest routes over links of fibre, at 5 µs a km"
                                      : "shortest routes over the delays of the links";
        if (!allDerived)
        {
            Warn("the delay of fibre, 5 µs a km, was assumed for",
                 derived,
                 "link",
                 "with no delay given");
        }
        Warn(Describe(MIN_FIBRE_LINK_DELAY) + " was assumed for", lengthened, "link", "under 2 km");
        if (!m_reader.FirstUnearthly().empty())
        {
            m_topology.warnings.push_back(
                m_reader.FirstUnearthly() + "; no coordinates are used" +
                (derived.empty() ? "" : ", and the edges' lengths were read as km"));
        }
    }

    Coordinates PlaceOf(std::size_t node, const Edge& edge)
    {
        const auto& known = m_topology.coordinates;
        if (const std::optional<Coordinates>& place = known[node])
        {
            return *place;
        }
        if (m_estimatedPlaces.empty())
        {
            std::vector<std::string> unplaced;
            for (std::size_t i = 0; i < known.size(); ++i)
            {
                if (!known[i])
                {
                    unplaced.push_back(m_topology.sites[i]);
                }
            }
            if (unplaced.size() + 2 > known.size())
            {
                throw InputError(
                    MessagePrefix(m_file, edge.item->line) +
                    fmt::format("the link {} has no delay, and {} of {} have no coordinates; {}",
                                Quoted(EdgeName(edge.from, edge.to)),
                                unplaced.size(),
                                CountOf(known.size(), "node"),
                                m_reader.DelayRemedy()));
            }
            m_estimatedPlaces = PlaceAmongNeighbours(known, EdgeEnds());
            Warn("a place midway between the neighbours was assumed for",
                 unplaced,
                 "node",
                 "without coordinates");
        }
        return m_estimatedPlaces[node];
    }

    /// An edge is a link, except that two directed edges, one each way, are one.
    void JoinEdgesIntoLinks()
    {
        std::vector<BackboneLink>& links = m_backbone.links;
        std::multimap<RouterPair, std::size_t> awaitingReverse;
        for (const Edge& edge : m_edges)
        {
            if (edge.from == edge.to)
            {
                continue;
            }
            const GraphAttribute* own = edge.item->Find({"directed"});
            if (own != nullptr ? IsOneOf(own->value, {"true", "1"}) : m_graph.directed)
            {
                const auto [first, last] = awaitingReverse.equal_range({edge.to, edge.from});
                if (first != last)
                {
                    links[first->second].backward = edge.direction;
                    awaitingReverse.erase(first);
                    continue;
                }
                awaitingReverse.emplace(RouterPair(edge.from, edge.to), links.size());
            }
            links.push_back({"", edge.from, edge.to, edge.direction, edge.direction});
        }
        std::vector<std::string> mirrored;
        mirrored.reserve(awaitingReverse.size());
        for (const auto& [ends, link] : awaitingReverse)
        {
            mirrored.push_back(EdgeName(ends.first, ends.second));
        }
        Warn("the same delay was used both ways for", mirrored, "link", "given in one direction");
    }

    void NameLinks()
    {
        std::map<RouterPair, std::vector<BackboneLink*>> parallel;
        for (BackboneLink& link : m_backbone.links)
        {
            parallel[std::minmax(link.from, link.to)].push_back(&link);
        }
        for (const auto& [ends, links] : parallel)
        {
            for (std::size_t i = 0; i < links.size(); ++i)
            {
                links[i]->name = EdgeName(links[0]->from, links[0]->to) +
                                 (links.size() > 1 ? fmt::format("#{}", i + 1) : "");
            }
        }
        m_linkedPairs = parallel.size();
    }

    /// Shadow writes the delay within a site as an edge from it to itself.
    void ApplySelfLoops()
    {
        const std::size_t count = m_topology.sites.size();
        std::vector<std::string> ignored;
        for (const Edge& edge : m_edges)
        {
            if (edge.from != edge.to)
            {
                continue;
            }
            Duration& local = m_topology.delay[edge.from][edge.from];
            if (edge.direction.delay.ns == 0 || local.ns > 0)
            {
                ignored.push_back(m_topology.sites[edge.from]);
                continue;
            }
            local = edge.direction.delay;
            if (edge.direction.loss > 0)
            {
                m_topology.loss.resize(count, std::vector<double>(count));
                m_topology.loss[edge.from][edge.from] = edge.direction.loss;
            }
        }
        Warn("ignored", ignored, "self-loop", "with no delay, or on a node that already has one");
    }

    /// A graph with every pair linked may be a table of measured paths, not a map of cables.
    void WarnOfShortcuts()
    {
        const std::size_t count = m_topology.sites.size();
        if (m_linkedPairs != count * (count - 1) / 2 || m_linkedPairs != m_backbone.links.size())
        {
            return;
        }
        const std::size_t undercut = std::ranges::count_if(m_backbone.links, [&](const auto& link) {
            return m_topology.delay[link.from][link.to] < link.forward.delay ||
                   m_topology.delay[link.to][link.from] < link.backward.delay;
        });
        if (undercut > 0)
        {
            m_topology.warnings.push_back(
                MessagePrefix(m_file) + "every pair of nodes has a link, but for " +
                CountOf(undercut, "pair") +
                " a route through others is faster, and is used; to keep measured paths as they "
                "are, give them as a table");
        }
    }

    const TextFile& m_file;
    const GraphFile& m_graph;
    GraphAttributeReader m_reader;
    Topology m_topology;
    Backbone m_backbone;
    std::map<std::string, std::size_t> m_indexById;
    std::vector<Edge> m_edges;
    std::vector<Coordinates> m_estimatedPlaces;
    std::size_t m_linkedPairs = 0;
};

} // namespace

Topology
ReadBackbone(const TextFile& file, const GraphFile& graph, const TopologyOptions& options)
{
    return BackboneBuilder(file, graph, options).Build();
}

} // namespace ns3::fever
