#pragma once

#include "fever-routes.h"

#include "ns3/fever-wan-channel.h"
#include "ns3/fever-window.h"

#include <memory>

namespace ns3::fever
{

class Routers;

/**
 * The graph behind a WanChannel's sites: its routes, its cut links and its background traffic.
 * It is aggregated to the channel, where the windows find it.
 */
class RoutedBackbone : public Object
{
  public:
    static TypeId GetTypeId();

    /**
     * If `carriesPackets`, they cross routers and links. Otherwise only the channel's delays and
     * loss follow the routes. Throws std::invalid_argument if the graph does not fit the channel.
     */
    RoutedBackbone(LinkGraph graph, Ptr<WanChannel> channel, bool carriesPackets);
    ~RoutedBackbone() override;

    int64_t AssignStreams(int64_t stream);

    /// Throws std::invalid_argument if a window on links cannot act on this backbone.
    void Check(const Window& window) const;
    /// `window` must stay where it is until it is closed.
    void OpenWindow(const Window& window, GlobalTime closes);
    void CloseWindow(const Window& window);
    /// Sets what is called when routes change some time after a window has opened.
    void SetOnLateReroute(std::function<void()> onReroute);
    /// Whether the route between two ports crosses a link that is cut, or there is no route.
    bool IsSevered(WanChannel::Port from, WanChannel::Port to);

  private:
    void DoDispose() override;
    /// For each link, whether an open window cuts it. With `known`, only the cuts that routes
    /// already avoid count.
    std::vector<bool> CutLinks(bool known) const;
    void Reroute();
    /// Brings the background traffic on both directions of a link up to date.
    void Reload(uint32_t link);
    void ScheduleLump(uint32_t arc, double load);

    LinkGraph m_graph;
    /// The channel is aggregated with this object, so the pointer never dangles.
    WanChannel* m_channel;
    /// Each open window, and whether routes avoid its links yet.
    std::vector<std::pair<const Window*, bool>> m_open;
    Routes m_routes;
    std::unique_ptr<Routers> m_routers;
    std::vector<bool> m_cut;
    /// For each arc, the event that sends its next lump of background traffic.
    std::vector<EventId> m_nextLump;
    Ptr<ExponentialRandomVariable> m_gapDraws;
    TracedCallback<> m_backgroundTrace;
    std::function<void()> m_onLateReroute = [] {};
};

} // namespace ns3::fever
