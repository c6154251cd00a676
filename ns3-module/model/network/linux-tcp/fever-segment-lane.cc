#include "fever-segment-lane.h"

#include "fever-linux-tcp-socket.h"

#include "ns3/fever-transport.h"
#include "ns3/fever-wan-net-device.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-option-ts.h"

namespace ns3::fever
{

TcpHeader
PlainSegment::Header() const
{
    TcpHeader header;
    header.SetFlags(TcpHeader::ACK);
    header.SetSequenceNumber(sequence);
    header.SetAckNumber(acknowledged);
    header.SetWindowSize(window);
    if (sack)
    {
        header.AppendOption(sack);
    }
    return header;
}

SegmentLane::SegmentLane(Ptr<WanChannel> channel,
                         const End& opener,
                         const End& acceptor,
                         bool timestamps)
    : m_channel(channel),
      m_ends{opener, acceptor},
      m_timestamps(timestamps)
{
}

void
SegmentLane::Send(const LinuxTcpSocket& from, PlainSegment segment)
{
    constexpr uint32_t BARE_HEADERS = 40;
    const uint32_t options = (m_timestamps ? TIMESTAMP_BYTES : 0) +
                             (segment.sack ? segment.sack->GetSerializedSize() : 0);
    const uint32_t bytes = BARE_HEADERS + (options + 3) / 4 * 4 + segment.payload.size;
    const std::size_t to = m_ends[0].socket == &from ? 1 : 0;
    m_channel->SendAsPacket(m_ends[1 - to].port,
                            m_ends[to].port,
                            bytes,
                            [lane = Ptr<SegmentLane>(this), to, carried = std::move(segment)] {
                                lane->Arrive(to, carried);
                            });
}

void
SegmentLane::Leave(const LinuxTcpSocket& socket)
{
    m_ends[m_ends[0].socket == &socket ? 0 : 1].socket = nullptr;
}

void
SegmentLane::Arrive(std::size_t to, const PlainSegment& segment) const
{
    const End& sender = m_ends[1 - to];
    const End& receiver = m_ends[to];
    if (receiver.socket != nullptr && receiver.socket->TakeFromLane(segment))
    {
        return;
    }
    // The connection is closing or gone. ns-3 knows how to answer, if it is given a real packet.
    const Ptr<Packet> packet = segment.payload.Copy();
    TcpHeader tcp = segment.Header();
    tcp.SetSourcePort(sender.tcpPort);
    tcp.SetDestinationPort(receiver.tcpPort);
    if (m_timestamps)
    {
        tcp.AppendOption(CreateObject<TcpOptionTS>());
    }
    packet->AddHeader(tcp);
    Ipv4Header ip;
    ip.SetSource(sender.address);
    ip.SetDestination(receiver.address);
    ip.SetProtocol(TcpL4Protocol::PROT_NUMBER);
    ip.SetPayloadSize(static_cast<uint16_t>(packet->GetSize()));
    packet->AddHeader(ip);
    DynamicCast<WanNetDevice>(m_channel->GetDevice(receiver.port))
        ->Receive(packet,
                  Ipv4L3Protocol::PROT_NUMBER,
                  m_channel->GetDevice(sender.port)->GetAddress());
}

LaneExchange::LaneExchange(Ptr<WanChannel> channel)
    : m_channel(channel)
{
}

void
LaneExchange::Offer(const SegmentLane::End& opener, Ipv4Address peer)
{
    const Key key{opener.address, opener.tcpPort, peer};
    if (const auto older = m_offers.find(key); older != m_offers.end())
    {
        Withdraw(*older->second.socket);
    }
    m_offers.emplace(key, opener);
    m_keys.emplace(opener.socket, key);
}

void
LaneExchange::Withdraw(const LinuxTcpSocket& opener)
{
    if (const auto key = m_keys.extract(&opener))
    {
        m_offers.erase(key.mapped());
    }
}

void
LaneExchange::Accept(SegmentLane::End acceptor,
                     Ipv4Address peer,
                     uint16_t peerPort,
                     uint32_t segmentSize,
                     bool timestamps)
{
    const auto offer = m_offers.find({peer, peerPort, acceptor.address});
    if (offer == m_offers.end())
    {
        return;
    }
    SegmentLane::End opener = offer->second;
    Withdraw(*opener.socket);
    const std::optional<WanChannel::Port> from = m_channel->FindPort(opener.address);
    const std::optional<WanChannel::Port> to = m_channel->FindPort(acceptor.address);
    if (!from || !to || m_channel->IsRouted(*from, *to) ||
        segmentSize + PACKET_HEADER_BYTES > m_channel->GetDevice(*from)->GetMtu())
    {
        return;
    }
    opener.port = *from;
    acceptor.port = *to;
    const auto lane = Create<SegmentLane>(m_channel, opener, acceptor, timestamps);
    opener.socket->JoinLane(lane);
    acceptor.socket->JoinLane(lane);
}

} // namespace ns3::fever
