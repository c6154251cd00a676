#include "fever-wan-net-device.h"

#include "ns3/uinteger.h"

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(WanNetDevice);

TypeId
WanNetDevice::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::WanNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Fever")
            .AddConstructor<WanNetDevice>()
            .AddAttribute("Mtu",
                          "The largest IP packet.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&WanNetDevice::m_mtu),
                          MakeUintegerChecker<uint16_t>(576))
            .AddTraceSource("Sniffer",
                            "An IP packet joins the uplink's queue, or has come down the downlink.",
                            MakeTraceSourceAccessor(&WanNetDevice::m_snifferTrace),
                            "ns3::Packet::TracedCallback");
    return id;
}

Ptr<WanNetDevice>
WanNetDevice::Of(Ptr<Node> node)
{
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (Ptr<WanNetDevice> device = DynamicCast<WanNetDevice>(node->GetDevice(i)))
        {
            return device;
        }
    }
    return nullptr;
}

Ptr<WanChannel>
WanNetDevice::SharedChannel(const NodeContainer& nodes, std::vector<WanChannel::Port>& ports)
{
    Ptr<WanChannel> channel;
    ports.clear();
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<WanNetDevice> device = Of(nodes.Get(i));
        if (!device || (channel && device->GetWanChannel() != channel))
        {
            return nullptr;
        }
        channel = device->GetWanChannel();
        ports.push_back(device->GetPort());
    }
    return channel;
}

void
WanNetDevice::SetChannel(Ptr<WanChannel> channel, WanChannel::Port port)
{
    m_channel = channel;
    m_port = port;
}

Ptr<WanChannel>
WanNetDevice::GetWanChannel() const
{
    return m_channel;
}

WanChannel::Port
WanNetDevice::GetPort() const
{
    return m_port;
}

bool
WanNetDevice::Send(Ptr<Packet> packet, const Address& /*dest*/, uint16_t protocol)
{
    constexpr uint16_t IPV4 = 0x0800;
    if (protocol != IPV4)
    {
        return false;
    }
    m_snifferTrace(packet);
    m_channel->SendPacket(m_port, packet, protocol);
    return true;
}

bool
WanNetDevice::SendFrom(Ptr<Packet> /*packet*/,
                       const Address& /*source*/,
                       const Address& /*dest*/,
                       uint16_t /*protocol*/)
{
    return false;
}

void
WanNetDevice::Receive(Ptr<Packet> packet, uint16_t protocol, const Address& from)
{
    m_snifferTrace(packet);
    if (!m_sniff.IsNull())
    {
        m_sniff(this, packet, protocol, from, m_address, PACKET_HOST);
    }
    m_receive(this, packet, protocol, from);
}

void
WanNetDevice::DoDispose()
{
    m_node = nullptr;
    m_channel = nullptr;
    m_receive.Nullify();
    m_sniff.Nullify();
    NetDevice::DoDispose();
}

} // namespace ns3::fever
