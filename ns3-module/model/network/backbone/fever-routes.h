#pragma once

#include "ns3/fever-time.h"

#include <limits>
#include <memory>
#include <vector>

namespace ns3::fever
{

/// Routers, and the links between them.
struct LinkGraph
{
    /// One direction of a link.
    struct Arc
    {
        uint32_t from;
        uint32_t to;
        Duration delay;
        uint64_t bitsPerSecond;
        double loss = 0; ///< The chance that a packet is lost.
        double load = 0; ///< Steady background traffic, as a share of the capacity.
    };

    uint32_t routers = 0;
    std::vector<Arc> arcs;                   ///< Link i is arcs 2i and 2i + 1, its reverse.
    std::vector<uint32_t> routerOfSite;      ///< For each site of the WanChannel.
    Duration buffer = Duration::Millis(100); ///< The longest that an arc's queue takes to drain.
};

/// The routes of least delay that avoid some links. Each is worked out when first asked for.
class Routes
{
  public:
    static constexpr uint32_t NO_ARC = std::numeric_limits<uint32_t>::max();

    /// `avoided` has an entry for each link. `graph` must outlive this.
    Routes(const LinkGraph& graph, std::vector<bool> avoided);

    /// The arc to take from router `at`; NO_ARC if `at` is the destination, or no route joins them.
    uint32_t NextArc(uint32_t at, uint32_t destination);
    /// The arcs of the route, in order; empty if the routers are the same, or no route joins them.
    std::vector<uint32_t> Path(uint32_t from, uint32_t destination);

  private:
    struct Reversed;

    std::vector<uint32_t> TreeTowards(uint32_t destination) const;

    const LinkGraph* m_graph;
    std::vector<bool> m_avoided;
    /// The graph with its arcs reversed. It is made when the first route is asked for.
    std::shared_ptr<const Reversed> m_reversed;
    std::vector<std::vector<uint32_t>> m_trees; ///< By destination: each router's next arc.
};

} // namespace ns3::fever
