#pragma once

#include "fever-wan-channel.h"

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node-container.h"
#include "ns3/node.h"

namespace ns3::fever
{

/// A node's port on a WanChannel. It carries unicast IPv4, and needs no ARP.
class WanNetDevice : public NetDevice
{
  public:
    static TypeId GetTypeId();

    /// The node's first such device, or null.
    static Ptr<WanNetDevice> Of(Ptr<Node> node);
    /// The channel that all the nodes are on, or null. It fills `ports` with each node's port.
    static Ptr<WanChannel> SharedChannel(const NodeContainer& nodes,
                                         std::vector<WanChannel::Port>& ports);

    void SetChannel(Ptr<WanChannel> channel, WanChannel::Port port);
    Ptr<WanChannel> GetWanChannel() const;
    WanChannel::Port GetPort() const;
    void Receive(Ptr<Packet> packet, uint16_t protocol, const Address& from);

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& dest,
                  uint16_t protocol) override;

    // clang-format off
    void SetIfIndex(uint32_t index) override { m_ifIndex = index; }
    uint32_t GetIfIndex() const override { return m_ifIndex; }
    Ptr<Channel> GetChannel() const override { return m_channel; }
    void SetAddress(Address address) override { m_address = Mac48Address::ConvertFrom(address); }
    Address GetAddress() const override { return m_address; }
    bool SetMtu(uint16_t mtu) override { m_mtu = mtu; return true; }
    uint16_t GetMtu() const override { return m_mtu; }
    bool IsLinkUp() const override { return true; }
    void AddLinkChangeCallback(Callback<void> /*callback*/) override {}
    bool IsBroadcast() const override { return false; }
    Address GetBroadcast() const override { return Mac48Address::GetBroadcast(); }
    bool IsMulticast() const override { return false; }
    Address GetMulticast(Ipv4Address /*group*/) const override { return GetBroadcast(); }
    Address GetMulticast(Ipv6Address /*group*/) const override { return GetBroadcast(); }
    bool IsBridge() const override { return false; }
    bool IsPointToPoint() const override { return false; }
    Ptr<Node> GetNode() const override { return m_node; }
    void SetNode(Ptr<Node> node) override { m_node = node; }
    bool NeedsArp() const override { return false; }
    void SetReceiveCallback(ReceiveCallback callback) override { m_receive = callback; }
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override { m_sniff = callback; }
    bool SupportsSendFrom() const override { return false; }

    // clang-format on

  private:
    void DoDispose() override;

    Ptr<Node> m_node;
    Ptr<WanChannel> m_channel;
    WanChannel::Port m_port = 0;
    Mac48Address m_address;
    uint32_t m_ifIndex = 0;
    uint16_t m_mtu = 0;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_sniff;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
};

} // namespace ns3::fever
