#pragma once

#include "scenario/link-rates.h"
#include "trace-reader.h"

namespace ns3::fever
{

/// The messages that one direction of one link delivered, in bits a second.
struct LinkLoad
{
    std::string name;
    double mean = 0;
    double peak = 0;     ///< In its busiest whole second, or in the stretch if that is shorter.
    double capacity = 0; ///< 0 is unlimited.
};

/// Meters each node's link to and from the network, and the links of a graph if packets cross them
/// and none is ever cut. It counts from `from` to `to`.
class LinkMeters
{
  public:
    LinkMeters(const Scenario& scenario, GlobalTime from, GlobalTime to);
    LinkMeters(const LinkMeters&) = delete;
    LinkMeters& operator=(const LinkMeters&) = delete;

    /// A message counts on each link of its way when it arrives.
    void Count(const TraceLine& line);
    /// The links that carried anything, the fullest first.
    std::vector<LinkLoad> Loads() const;

  private:
    struct Meter
    {
        LinkLoad load;
        Int128 step = -1;
        double bits = 0; ///< In that step.
        double allBits = 0;
    };

    void AddMeter(std::string name, uint64_t capacity);
    void Add(std::size_t link, const TraceLine& line);

    uint32_t m_nodes;
    GlobalTime m_from;
    Duration m_span;
    Duration m_step;
    /// Two for each node, and then one for each arc of the graph.
    std::vector<Meter> m_meters;
    LinkGraph m_graph;
    std::optional<Routes> m_routes;
};

} // namespace ns3::fever
