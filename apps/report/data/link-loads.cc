#include "link-loads.h"

#include "scenario/link-rates.h"
#include "trace-reader.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

class LinkMeters
{
  public:
    LinkMeters(const Scenario& scenario, GlobalTime from, GlobalTime to)
        : m_placement(*scenario.placement),
          m_from(from),
          m_span(to - from),
          m_step(std::min(m_span, Duration::Secs(1)))
    {
        for (const AccessRates& rates : AccessRatesOf(scenario))
        {
            const auto node = static_cast<NodeId>(m_meters.size() / 2);
            AddMeter(fmt::format("out of node {}", node), rates.up);
            AddMeter(fmt::format("into node {}", node), rates.down);
        }
        m_firstArc = m_meters.size();
        const auto isCut = [](const Window& window) { return window.kind == WindowKind::CUT; };
        if (IsRouted(scenario.network, m_placement) &&
            std::ranges::none_of(scenario.windows, isCut))
        {
            const Topology& topology = *m_placement.topology;
            m_graph = LinkGraphOf(scenario, topology.backbone.value_or(Backbone{}));
            m_routes.emplace(m_graph, std::vector<bool>(m_graph.arcs.size() / 2));
            for (const LinkGraph::Arc& arc : m_graph.arcs)
            {
                AddMeter(topology.sites[arc.from] + " to " + topology.sites[arc.to],
                         arc.bitsPerSecond);
            }
        }
    }

    /// A message counts on its sender's link as it is sent, and on the others as it arrives.
    void Count(const TraceLine& line)
    {
        if (line.event == "send" && !line.flag)
        {
            Add(std::size_t{2} * line.node, line);
        }
        else if (line.event == "recv" && line.peer != NO_NODE)
        {
            Add(std::size_t{2} * line.node + 1, line);
            const std::vector<uint32_t>& routers = m_graph.routerOfSite;
            for (const uint32_t arc : m_routes ? m_routes->Path(routers[line.peer % routers.size()],
                                                                routers[line.node % routers.size()])
                                               : std::vector<uint32_t>())
            {
                Add(m_firstArc + arc, line);
            }
        }
    }

    std::vector<LinkLoad> Loads() const
    {
        std::vector<LinkLoad> loads;
        for (const Meter& meter : m_meters)
        {
            if (meter.load.peak > 0)
            {
                loads.push_back(meter.load);
            }
        }
        std::ranges::stable_sort(loads, std::greater(), [](const LinkLoad& load) {
            return std::tuple(load.capacity > 0 ? load.peak / load.capacity : 0,
                              load.peak,
                              load.mean);
        });
        return loads;
    }

  private:
    struct Meter
    {
        LinkLoad load;
        Int128 step = -1;
        double bits = 0; ///< In that step.
    };

    void AddMeter(std::string name, uint64_t capacity)
    {
        m_meters.push_back({{std::move(name), 0, 0, static_cast<double>(capacity)}});
    }

    void Add(std::size_t link, const TraceLine& line)
    {
        Meter& meter = m_meters[link];
        const Int128 step = (line.time - m_from) / m_step;
        const double bits = 8 * static_cast<double>(line.bytes);
        meter.bits = (step == meter.step ? meter.bits : 0) + bits;
        meter.step = step;
        meter.load.mean += bits / m_span.InSeconds();
        meter.load.peak = std::max(meter.load.peak, meter.bits / m_step.InSeconds());
    }

    const Placement& m_placement;
    GlobalTime m_from;
    Duration m_span;
    Duration m_step;
    std::vector<Meter> m_meters;
    std::size_t m_firstArc = 0;
    LinkGraph m_graph;
    std::optional<Routes> m_routes;
};

} // namespace

std::vector<LinkLoad>
ReadLinkLoads(const Scenario& scenario,
              const std::filesystem::path& trace,
              GlobalTime from,
              GlobalTime to)
{
    LinkMeters meters(scenario, from, to);
    const auto count = [&](const TraceLine& line) {
        const uint32_t nodes = scenario.protocol.nodes;
        if (from <= line.time && line.time < to && line.node < nodes && line.peer < nodes)
        {
            meters.Count(line);
        }
        return line.time < to;
    };
    ReadTrace(trace, count, {"send", "recv"});
    return meters.Loads();
}

} // namespace ns3::fever
