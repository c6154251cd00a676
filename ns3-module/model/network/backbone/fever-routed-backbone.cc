#include "fever-routed-backbone.h"

#include "fever-routers.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(RoutedBackbone);

TypeId
RoutedBackbone::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::RoutedBackbone")
            .SetParent<Object>()
            .SetGroupName("Fever")
            .AddTraceSource("Background",
                            "Background traffic is offered to a link.",
                            MakeTraceSourceAccessor(&RoutedBackbone::m_backgroundTrace),
                            "ns3::TracedValueCallback::Void");
    return id;
}

RoutedBackbone::RoutedBackbone(LinkGraph graph, Ptr<WanChannel> channel, bool carriesPackets)
    : m_graph(std::move(graph)),
      m_channel(PeekPointer(channel)),
      m_routes(m_graph, CutLinks(true)),
      m_cut(CutLinks(false)),
      m_nextLump(m_graph.arcs.size()),
      m_gapDraws(CreateObject<ExponentialRandomVariable>())
{
    const auto isRouter = [this](uint32_t router) { return router < m_graph.routers; };
    const auto isSound = [&](const LinkGraph::Arc& arc) {
        return isRouter(arc.from) && isRouter(arc.to) && arc.delay > Duration{} &&
               arc.bitsPerSecond > 0 && (carriesPackets || arc.load == 0);
    };
    const std::vector<uint32_t>& sites = m_graph.routerOfSite;
    if (sites.size() != channel->GetNSites() ||
        !std::all_of(sites.begin(), sites.end(), isRouter) || m_graph.arcs.size() % 2 != 0 ||
        !std::all_of(m_graph.arcs.begin(), m_graph.arcs.end(), isSound))
    {
        throw std::invalid_argument("a backbone needs a router for each site, and two arcs for "
                                    "each link, with a delay and a capacity; load needs packets");
    }
    if (carriesPackets)
    {
        m_routers = std::make_unique<Routers>(m_graph, m_routes, *channel);
        Timeline::At(GlobalTime{}, [this] {
            for (uint32_t link = 0; link < m_cut.size(); ++link)
            {
                Reload(link);
            }
        });
    }
}

RoutedBackbone::~RoutedBackbone() = default;

void
RoutedBackbone::DoDispose()
{
    m_routers.reset();
    m_nextLump.clear();
    Object::DoDispose();
}

int64_t
RoutedBackbone::AssignStreams(int64_t stream)
{
    m_gapDraws->SetStream(stream);
    return 1;
}

void
RoutedBackbone::Check(const Window& window) const
{
    const auto exists = [this](uint32_t link) { return link < m_cut.size(); };
    if (window.links.empty() || !std::all_of(window.links.begin(), window.links.end(), exists))
    {
        throw std::invalid_argument("a window names no link, or one that does not exist");
    }
    if (window.kind == WindowKind::CONGESTION && !m_routers)
    {
        throw std::invalid_argument("congestion needs a backbone that carries packets");
    }
}

void
RoutedBackbone::OpenWindow(const Window& window, GlobalTime closes)
{
    m_open.emplace_back(&window, false);
    if (window.kind == WindowKind::CONGESTION)
    {
        std::for_each(window.links.begin(), window.links.end(), [this](auto i) { Reload(i); });
        return;
    }
    m_cut = CutLinks(false);
    const auto learn = [this, cut = &window] {
        std::find(m_open.begin(), m_open.end(), std::pair(cut, false))->second = true;
        Reroute();
    };
    if (window.reroute == Duration{})
    {
        learn();
    }
    else if (Timeline::Now() + window.reroute < closes)
    {
        Timeline::Appoint(Timeline::Now() + window.reroute, [this, learn] {
            learn();
            m_onLateReroute();
        });
    }
}

void
RoutedBackbone::SetOnLateReroute(std::function<void()> onReroute)
{
    m_onLateReroute = std::move(onReroute);
}

void
RoutedBackbone::CloseWindow(const Window& window)
{
    const auto found = std::find_if(m_open.begin(), m_open.end(), [&window](const auto& open) {
        return open.first == &window;
    });
    const bool rerouted = found->second;
    m_open.erase(found);
    if (window.kind == WindowKind::CONGESTION)
    {
        std::for_each(window.links.begin(), window.links.end(), [this](auto i) { Reload(i); });
    }
    m_cut = CutLinks(false);
    if (rerouted)
    {
        Reroute();
    }
}

std::vector<bool>
RoutedBackbone::CutLinks(bool known) const
{
    std::vector<bool> cut(m_graph.arcs.size() / 2);
    for (const auto& [window, rerouted] : m_open)
    {
        for (const uint32_t link : window->links)
        {
            cut[link] = cut[link] || (window->kind == WindowKind::CUT && (rerouted || !known));
        }
    }
    return cut;
}

bool
RoutedBackbone::IsSevered(WanChannel::Port from, WanChannel::Port to)
{
    const uint32_t last = m_graph.routerOfSite[m_channel->SiteOf(to)];
    for (uint32_t at = m_graph.routerOfSite[m_channel->SiteOf(from)]; at != last;)
    {
        const uint32_t arc = m_routes.NextArc(at, last);
        if (arc == Routes::NO_ARC || m_cut[arc / 2])
        {
            return true;
        }
        at = m_graph.arcs[arc].to;
    }
    return false;
}

void
RoutedBackbone::Reroute()
{
    m_routes = Routes(m_graph, CutLinks(true));
    std::set<uint32_t> sites;
    for (WanChannel::Port port = 0; port < m_channel->GetNDevices(); ++port)
    {
        sites.insert(m_channel->SiteOf(port));
    }
    for (const uint32_t from : sites)
    {
        for (const uint32_t to : sites)
        {
            Duration delay;
            double loss = 0;
            for (const uint32_t arc :
                 m_routes.Path(m_graph.routerOfSite[from], m_graph.routerOfSite[to]))
            {
                delay = delay + m_graph.arcs[arc].delay;
                loss += (1 - loss) * m_graph.arcs[arc].loss;
            }
            if (delay > Duration{})
            {
                m_channel->SetRoute(from, to, delay, loss);
            }
        }
    }
}

void
RoutedBackbone::Reload(uint32_t link)
{
    double added = 0;
    for (const auto& [window, rerouted] : m_open)
    {
        if (window->kind == WindowKind::CONGESTION &&
            std::count(window->links.begin(), window->links.end(), link) > 0)
        {
            added += window->load;
        }
    }
    for (const uint32_t arc : {2 * link, 2 * link + 1})
    {
        m_nextLump[arc].Cancel();
        if (const double load = m_graph.arcs[arc].load + added; load > 0)
        {
            ScheduleLump(arc, load);
        }
    }
}

void
RoutedBackbone::ScheduleLump(uint32_t arc, double load)
{
    // A fast link carries millions of packets a second, so they come in lumps of 100 µs.
    const auto rate = static_cast<double>(m_graph.arcs[arc].bitsPerSecond) / 8;
    const double bytes = std::floor(std::clamp(rate * 1e-4, 1500.0, 16e6));
    const double gap = std::min(m_gapDraws->GetValue(1, 0) * bytes / rate / load, 1e12);
    const GlobalTime due = Timeline::Now() + Duration::Nanos(static_cast<Int128>(gap * 1e9));
    m_nextLump[arc] = Timeline::UnlessSkipped(due, [this, arc, load, bytes] {
        // The far router has no IPv6, so it discards the lump.
        constexpr uint16_t IPV6 = 0x86DD;
        constexpr uint32_t PPP_HEADER_BYTES = 2;
        const Ptr<NetDevice> device = m_routers->DeviceOf(arc);
        device->Send(Create<Packet>(static_cast<uint32_t>(bytes) - PPP_HEADER_BYTES),
                     device->GetBroadcast(),
                     IPV6);
        ScheduleLump(arc, load);
        m_backgroundTrace();
    });
}

} // namespace ns3::fever
