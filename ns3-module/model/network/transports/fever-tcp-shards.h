#pragma once

#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/tcp-l4-protocol.h"

#include <vector>

namespace ns3::fever
{

/**
 * Spreads one port's connections over several copies of ns-3's TCP, by the peer's address.
 *
 * ns-3 finds a packet's socket by reading through all of its node's, which makes a full mesh cost
 * O(n) a packet. Each connection behaves exactly as before. Other ports stay with the node's own
 * TCP.
 */
class TcpShards : public IpL4Protocol
{
  public:
    static TypeId GetTypeId();

    /// Takes over the TCP packets that arrive at the node for this port, or from it.
    TcpShards(Ptr<Node> node, uint16_t port, uint32_t count);

    const std::vector<Ptr<TcpL4Protocol>>& All() const;
    Ptr<TcpL4Protocol> For(Ipv4Address peer) const;

    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv6Header& header,
                     Ptr<Ipv6Interface> interface) override;

    // clang-format off
    int GetProtocolNumber() const override { return TcpL4Protocol::PROT_NUMBER; }
    void SetDownTarget(DownTargetCallback target) override { m_own->SetDownTarget(target); }
    void SetDownTarget6(DownTargetCallback6 target) override { m_own->SetDownTarget6(target); }
    DownTargetCallback GetDownTarget() const override { return m_own->GetDownTarget(); }
    DownTargetCallback6 GetDownTarget6() const override { return m_own->GetDownTarget6(); }

    // clang-format on

  private:
    void DoDispose() override;

    uint16_t m_port;
    Ptr<TcpL4Protocol> m_own;
    std::vector<Ptr<TcpL4Protocol>> m_shards;
};

} // namespace ns3::fever
