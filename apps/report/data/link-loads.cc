#include "link-loads.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

LinkMeters::LinkMeters(const Scenario& scenario, GlobalTime from, GlobalTime to)
    : m_nodes(scenario.protocol.nodes),
      m_from(from),
      m_span(to - from),
      m_step(std::min(m_span, Duration::Secs(1)))
{
    for (const AccessRates& rates : AccessRatesOf(scenario))
    {
        const std::size_t node = m_meters.size() / 2;
        AddMeter(fmt::format("out of node {}", node), rates.up);
        AddMeter(fmt::format("into node {}", node), rates.down);
    }
    const auto isCut = [](const Window& window) { return window.kind == WindowKind::CUT; };
    if (IsRouted(scenario.network, *scenario.placement) &&
        std::ranges::none_of(scenario.windows, isCut))
    {
        const Topology& topology = *scenario.placement->topology;
        m_graph = LinkGraphOf(scenario, topology.backbone.value_or(Backbone{}));
        m_routes.emplace(m_graph, std::vector<bool>(m_graph.arcs.size() / 2));
        for (const LinkGraph::Arc& arc : m_graph.arcs)
        {
            AddMeter(topology.sites[arc.from] + " to " + topology.sites[arc.to], arc.bitsPerSecond);
        }
    }
}

void
LinkMeters::Count(const TraceLine& line)
{
    if (line.event != "recv" || line.time < m_from || line.time >= m_from + m_span ||
        line.node >= m_nodes || line.peer >= m_nodes)
    {
        return;
    }
    Add(std::size_t{2} * line.peer, line);
    Add(std::size_t{2} * line.node + 1, line);
    if (m_routes)
    {
        const std::vector<uint32_t>& routers = m_graph.routerOfSite;
        for (const uint32_t arc : m_routes->Path(routers[line.peer % routers.size()],
                                                 routers[line.node % routers.size()]))
        {
            Add(std::size_t{2} * m_nodes + arc, line);
        }
    }
}

std::vector<LinkLoad>
LinkMeters::Loads() const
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
        return std::tuple(load.capacity > 0 ? load.peak / load.capacity : 0, load.peak, load.mean);
    });
    return loads;
}

void
LinkMeters::AddMeter(std::string name, uint64_t capacity)
{
    m_meters.push_back({{std::move(name), 0, 0, static_cast<double>(capacity)}});
}

void
LinkMeters::Add(std::size_t link, const TraceLine& line)
{
    Meter& meter = m_meters[link];
    const Int128 step = (line.time - m_from) / m_step;
    const double bits = 8 * static_cast<double>(line.bytes);
    meter.bits = (step == meter.step ? meter.bits : 0) + bits;
    meter.step = step;
    meter.allBits += bits;
    meter.load.mean = meter.allBits / m_span.InSeconds();
    meter.load.peak = std::max(meter.load.peak, meter.bits / m_step.InSeconds());
}

} // namespace ns3::fever
