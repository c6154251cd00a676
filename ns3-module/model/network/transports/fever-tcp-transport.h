#pragma once

#include "fever-tcp-receiver.h"
#include "fever-tcp-sender.h"
#include "fever-tcp-shards.h"

#include "ns3/fever-segment-lane.h"
#include "ns3/nstime.h"

#include <memory>

namespace ns3::fever
{

/**
 * Serialised messages over TCP, on any of ns-3's IPv4 networks. Each replica connects to the first
 * address of every other, and sends only on the connections that it opened.
 */
class TcpTransport : public Transport
{
  public:
    static TypeId GetTypeId();

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    void Send(const Envelope& envelope) override;
    bool LoseOnWire(const Cut& cut) override;
    void SetUp(NodeId node, bool up) override;

  private:
    void DoDispose() override;
    void ChooseSocketSettings();
    Ptr<Socket> MakeSocket(NodeId id, Ptr<TcpL4Protocol> tcp) const;
    /// The replica's listening sockets: one for each copy of TCP on its node.
    std::vector<Ptr<Socket>> MakeListeners(NodeId id) const;

    uint16_t m_port = 0;
    uint32_t m_bufferSize = 0;
    uint64_t m_queueLimit = 0;
    Time m_connectTimeout;
    Time m_delayedAck;
    bool m_likeLinux = false;
    Time m_maxRto;
    bool m_slowStartAfterIdle = false;
    bool m_skipIp = false;

    Ptr<LaneExchange> m_lanes; ///< Null unless segments skip IPv4.
    std::vector<std::pair<Ptr<const AttributeAccessor>, Ptr<AttributeValue>>> m_socketSettings;
    NodeContainer m_nodes;
    std::vector<Ptr<TcpShards>> m_shards; ///< By replica; empty in a small committee.
    std::vector<std::unique_ptr<TcpReceiver>> m_receivers;
    std::vector<std::unique_ptr<TcpSender>> m_senders; ///< At from * n + to.
    std::vector<bool> m_down;
};

} // namespace ns3::fever
