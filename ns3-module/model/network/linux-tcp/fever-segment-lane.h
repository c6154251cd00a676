#pragma once

#include "fever-send-buffer.h"

#include "ns3/fever-wan-channel.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-option-sack.h"

#include <array>
#include <map>

namespace ns3::fever
{

class LinuxTcpSocket;

/// Of TCP's option.
constexpr uint32_t TIMESTAMP_BYTES = 10;

/// What matters of a segment that has no flag but ACK.
struct PlainSegment
{
    SequenceNumber32 sequence;
    SequenceNumber32 acknowledged;
    uint16_t window;
    PacketSlice payload;
    Ptr<TcpOptionSack> sack; ///< Null if it has none.

    /// Without ports or a timestamp.
    TcpHeader Header() const;
};

/**
 * Takes plain segments from one end of an open connection to the other, across a WanChannel. They
 * meet the same queues, delays and losses as packets do, and so give the same run. But no header is
 * written or read, and IPv4 never sees them, which is most of what a packet costs.
 */
class SegmentLane : public SimpleRefCount<SegmentLane>
{
  public:
    struct End
    {
        LinuxTcpSocket* socket; ///< Null once it is gone.
        Ipv4Address address;
        uint16_t tcpPort;
        WanChannel::Port port = 0;
    };

    SegmentLane(Ptr<WanChannel> channel, const End& opener, const End& acceptor, bool timestamps);

    void Send(const LinuxTcpSocket& from, PlainSegment segment);
    void Leave(const LinuxTcpSocket& socket);

  private:
    void Arrive(std::size_t to, const PlainSegment& segment) const;

    Ptr<WanChannel> m_channel;
    std::array<End, 2> m_ends;
    bool m_timestamps;
};

/// Introduces the two ends of each connection on one channel, so that they can have a lane.
class LaneExchange : public SimpleRefCount<LaneExchange>
{
  public:
    explicit LaneExchange(Ptr<WanChannel> channel);

    /// `opener` has connected to `peer`. It must Withdraw() before it goes.
    void Offer(const SegmentLane::End& opener, Ipv4Address peer);
    void Withdraw(const LinuxTcpSocket& opener);
    /// Gives both sockets their lane. It does nothing if no such offer stands, or if the
    /// connection's packets cross routers or are too large for a link.
    void Accept(SegmentLane::End acceptor,
                Ipv4Address peer,
                uint16_t peerPort,
                uint32_t segmentSize,
                bool timestamps);

  private:
    /// The opener's address and port, and its peer's address.
    using Key = std::tuple<Ipv4Address, uint16_t, Ipv4Address>;

    Ptr<WanChannel> m_channel;
    std::map<Key, SegmentLane::End> m_offers;
    std::map<const LinuxTcpSocket*, Key> m_keys;
};

} // namespace ns3::fever
