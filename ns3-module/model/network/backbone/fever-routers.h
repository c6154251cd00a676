#pragma once

#include "fever-routes.h"

#include "ns3/fever-wan-channel.h"
#include "ns3/ipv4-route.h"
#include "ns3/node-container.h"
#include "ns3/virtual-net-device.h"

namespace ns3::fever
{

/// A graph as ns-3 nodes with IPv4 and point-to-point links, which carries a WanChannel's packets
/// from its senders' uplinks to its receivers' downlinks.
class Routers
{
  public:
    /// All three must outlive this. `routes` is read for each packet, and may be replaced.
    Routers(const LinkGraph& graph, Routes& routes, WanChannel& channel);
    Routers(const Routers&) = delete;
    Routers& operator=(const Routers&) = delete;

    /// The device that sends on an arc.
    Ptr<NetDevice> DeviceOf(uint32_t arc) const;

  private:
    void AddLink(uint32_t firstArc);
    void AddGateway(uint32_t router);
    Ptr<Ipv4Route> AddInterface(Ptr<NetDevice> device);
    Ptr<Ipv4Route> Lookup(uint32_t router, Ipv4Address destination);
    bool Leave(Ptr<Packet> packet, const Address& from, const Address& to, uint16_t protocol);

    const LinkGraph& m_graph;
    Routes& m_routes;
    WanChannel& m_channel;
    NodeContainer m_nodes;
    uint32_t m_interfaces = 0;
    std::vector<Ptr<Ipv4Route>> m_overArc;
    // By router; null where there is no site.
    std::vector<Ptr<VirtualNetDevice>> m_gateways;
    std::vector<Ptr<Ipv4Route>> m_toHosts;
};

} // namespace ns3::fever
