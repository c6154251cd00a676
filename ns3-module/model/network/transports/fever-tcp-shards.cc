#include "fever-tcp-shards.h"

#include "ns3/fever-bytes.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-interface.h"
#include "ns3/packet.h"

namespace ns3::fever
{

TypeId
TcpShards::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::TcpShards").SetParent<IpL4Protocol>().SetGroupName("Fever");
    return id;
}

TcpShards::TcpShards(Ptr<Node> node, uint16_t port, uint32_t count)
    : m_port(port),
      m_own(node->GetObject<TcpL4Protocol>())
{
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto shard = CreateObject<TcpL4Protocol>();
        for (const char* name : {"SocketType", "RecoveryType", "RttEstimatorType"})
        {
            TypeIdValue value;
            m_own->GetAttribute(name, value);
            shard->SetAttribute(name, value);
        }
        shard->SetNode(node);
        shard->SetDownTarget(m_own->GetDownTarget());
        m_shards.push_back(shard);
    }
    // IPv4 prefers a protocol that is bound to an interface to the node's own. Interface 0 is the
    // loopback.
    const Ptr<Ipv4> ip = node->GetObject<Ipv4>();
    for (uint32_t interface = 1; interface < ip->GetNInterfaces(); ++interface)
    {
        ip->Insert(this, interface);
    }
}

const std::vector<Ptr<TcpL4Protocol>>&
TcpShards::All() const
{
    return m_shards;
}

Ptr<TcpL4Protocol>
TcpShards::For(Ipv4Address peer) const
{
    // The address is hashed, because addresses often go up in steps of 4 or 256.
    return m_shards[(peer.Get() * uint64_t{0x9e3779b97f4a7c15} >> 32) % m_shards.size()];
}

IpL4Protocol::RxStatus
TcpShards::Receive(Ptr<Packet> packet, const Ipv4Header& header, Ptr<Ipv4Interface> interface)
{
    std::array<uint8_t, 4> ports{};
    packet->CopyData(ports.data(), ports.size());
    const bool ours =
        GetInteger<uint16_t>(ports.data()) == m_port || GetInteger<uint16_t>(&ports[2]) == m_port;
    return (ours ? For(header.GetSource()) : m_own)->Receive(packet, header, interface);
}

IpL4Protocol::RxStatus
TcpShards::Receive(Ptr<Packet> packet, const Ipv6Header& header, Ptr<Ipv6Interface> interface)
{
    return m_own->Receive(packet, header, interface);
}

void
TcpShards::DoDispose()
{
    for (const Ptr<TcpL4Protocol>& shard : m_shards)
    {
        shard->Dispose();
    }
    m_shards.clear();
    m_own = nullptr;
    IpL4Protocol::DoDispose();
}

} // namespace ns3::fever
