#pragma once

#include "fever-transport.h"

#include "ns3/fever-wan-channel.h"

#include <array>
#include <list>

namespace ns3::fever
{

/**
 * Fills in the DelayParts of messages that cross a WanChannel as packets. On any other network it
 * only passes messages through.
 *
 * A link's part is the time in which some packet from the message's sender to its receiver was on
 * that link or queued for it. TCP also waits for acknowledgements, so under TCP the time of packets
 * that go the other way counts too. The distance is that of the packet which completed the message.
 */
class PacketMeter : public Transport, private WanChannel::PacketObserver
{
  public:
    static TypeId GetTypeId();
    PacketMeter(Ptr<Transport> network, bool isTcp);

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    void Send(const Envelope& envelope) override;
    bool LoseOnWire(const Cut& cut) override;
    void SetUp(NodeId node, bool up) override;

  private:
    /// The total length of intervals that may overlap, and that come in order.
    struct Occupancy
    {
        Duration total;
        GlobalTime until;

        void Add(GlobalTime from, GlobalTime to);
        Duration UpTo(GlobalTime now) const;
    };

    /// The links that a path's packets cross, and then those that its acknowledgements cross.
    enum Link : std::size_t
    {
        SENDERS_UPLINK,
        RECEIVERS_DOWNLINK,
        RECEIVERS_UPLINK,
        SENDERS_DOWNLINK,
        LINKS,
    };

    struct UnderWay
    {
        uint64_t serial;
        DelayParts parts;
        GlobalTime handedOver;
        std::array<Duration, LINKS> occupiedBefore;
    };

    /// One sender and one receiver. It is kept only while they have a message under way.
    struct Path
    {
        std::list<UnderWay> messages;
        std::array<Occupancy, LINKS> links;
        Duration lastCrossing;
    };

    void DoDispose() override;
    void OnUplink(WanChannel::Port from, WanChannel::Port to, GlobalTime leaves) override;
    void OnLanded(WanChannel::Port from,
                  WanChannel::Port to,
                  Duration crossing,
                  GlobalTime atDownlink) override;
    /// Null if the path has no message under way.
    Path* Find(WanChannel::Port from, WanChannel::Port to);
    void Measure(Envelope& envelope);

    Ptr<Transport> m_network;
    bool m_isTcp;
    Ptr<WanChannel> m_channel; ///< Null unless all nodes are on one.
    std::vector<WanChannel::Port> m_ports;
    std::unordered_map<uint64_t, Path> m_paths;
};

} // namespace ns3::fever
