#include "fever-routers.h"

#include "fever-link-queue.h"
#include "fever-router-table.h"

#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::fever
{
namespace
{

/// Hosts alone decide the size of packets.
constexpr uint16_t ROUTER_MTU = 65535;

} // namespace

Routers::Routers(const LinkGraph& graph, Routes& routes, WanChannel& channel)
    : m_graph(graph),
      m_routes(routes),
      m_channel(channel),
      m_nodes(graph.routers),
      m_gateways(graph.routers),
      m_toHosts(graph.routers)
{
    std::vector<uint32_t> nodeOfRouter;
    for (uint32_t router = 0; router < graph.routers; ++router)
    {
        const Ptr<Node> node = m_nodes.Get(router);
        nodeOfRouter.push_back(node->GetId());
        const auto ip = CreateObject<Ipv4L3Protocol>();
        node->AggregateObject(CreateObject<ArpL3Protocol>());
        node->AggregateObject(ip);
        node->AggregateObject(CreateObject<TrafficControlLayer>());
        ip->SetRoutingProtocol(CreateObject<RouterTable>(
            [this, router](Ipv4Address destination) { return Lookup(router, destination); }));
    }
    for (uint32_t arc = 0; arc < graph.arcs.size(); arc += 2)
    {
        AddLink(arc);
    }
    for (const uint32_t router : graph.routerOfSite)
    {
        if (!m_gateways[router])
        {
            AddGateway(router);
        }
    }
    channel.SetRouterNodes(std::move(nodeOfRouter));
    channel.SetBackbone(graph.routerOfSite, [this](uint32_t router, Ptr<Packet> packet) {
        const Ptr<VirtualNetDevice>& gateway = m_gateways[router];
        const Address address = gateway->GetAddress();
        gateway->Receive(packet,
                         Ipv4L3Protocol::PROT_NUMBER,
                         address,
                         address,
                         NetDevice::PACKET_HOST);
    });
}

Ptr<NetDevice>
Routers::DeviceOf(uint32_t arc) const
{
    return m_overArc[arc]->GetOutputDevice();
}

void
Routers::AddLink(uint32_t firstArc)
{
    const auto addDevice = [this](uint32_t router, Ptr<PointToPointChannel> wire) {
        const auto device = CreateObject<PointToPointNetDevice>();
        device->SetAddress(Mac48Address::Allocate());
        device->SetMtu(ROUTER_MTU);
        m_nodes.Get(router)->AddDevice(device);
        device->Attach(wire);
        return device;
    };
    // A point-to-point channel has one delay, so directions that differ take one each.
    const bool symmetric = m_graph.arcs[firstArc].delay == m_graph.arcs[firstArc + 1].delay;
    Ptr<PointToPointNetDevice> farEnd;
    for (const uint32_t index : {firstArc, firstArc + 1})
    {
        const LinkGraph::Arc& arc = m_graph.arcs[index];
        Ptr<PointToPointNetDevice> device = farEnd;
        if (index == firstArc || !symmetric)
        {
            const auto wire = CreateObject<PointToPointChannel>();
            wire->SetAttribute("Delay", TimeValue(ToTime(arc.delay)));
            device = addDevice(arc.from, wire);
            farEnd = addDevice(arc.to, wire);
        }
        if (!symmetric)
        {
            AddInterface(farEnd);
        }
        const Int128 bytes = m_graph.buffer.ns * arc.bitsPerSecond / Duration::Secs(8).ns;
        device->SetDataRate(DataRate(arc.bitsPerSecond));
        device->SetQueue(CreateObject<LinkQueue>(1 + static_cast<uint64_t>(bytes)));
        m_overArc.push_back(AddInterface(device));
    }
}

void
Routers::AddGateway(uint32_t router)
{
    const auto gateway = CreateObject<VirtualNetDevice>();
    gateway->SetAddress(Mac48Address::Allocate());
    gateway->SetMtu(ROUTER_MTU);
    gateway->SetNeedsArp(false);
    gateway->SetSendCallback(MakeCallback(&Routers::Leave, this));
    m_nodes.Get(router)->AddDevice(gateway);
    m_gateways[router] = gateway;
    m_toHosts[router] = AddInterface(gateway);
}

Ptr<Ipv4Route>
Routers::AddInterface(Ptr<NetDevice> device)
{
    // Nothing is addressed to a router, but ns-3 wants an address on each interface.
    const Ipv4Address address(Ipv4Address("100.64.0.1").Get() + 4 * m_interfaces++);
    const Ptr<Ipv4> ip = device->GetNode()->GetObject<Ipv4>();
    const uint32_t interface = ip->AddInterface(device);
    ip->AddAddress(interface, Ipv4InterfaceAddress(address, Ipv4Mask("/30")));
    ip->SetUp(interface);

    const auto route = Create<Ipv4Route>();
    route->SetGateway(Ipv4Address::GetAny());
    route->SetOutputDevice(device);
    return route;
}

Ptr<Ipv4Route>
Routers::Lookup(uint32_t router, Ipv4Address destination)
{
    const std::optional<WanChannel::Port> port = m_channel.FindPort(destination);
    if (!port)
    {
        return nullptr;
    }
    const uint32_t last = m_graph.routerOfSite[m_channel.SiteOf(*port)];
    if (last == router)
    {
        return m_toHosts[router];
    }
    const uint32_t arc = m_routes.NextArc(router, last);
    return arc == Routes::NO_ARC ? nullptr : m_overArc[arc];
}

bool
Routers::Leave(Ptr<Packet> packet,
               const Address& /*from*/,
               const Address& /*to*/,
               uint16_t protocol)
{
    m_channel.ReceiveFromBackbone(packet, protocol);
    return true;
}

} // namespace ns3::fever
