#include "fever-linux-tcp-socket.h"

#include "fever-linux-cubic.h"

#include "ns3/fever-timeline.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/rtt-estimator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

template <typename Part>
Ptr<Part>
MakePartOf(const TcpL4Protocol& tcp, const char* attribute)
{
    TypeIdValue type;
    tcp.GetAttribute(attribute, type);
    ObjectFactory factory;
    factory.SetTypeId(type.Get());
    return factory.Create<Part>();
}

} // namespace

Ptr<Socket>
LinuxTcpSocket::Make(Ptr<TcpL4Protocol> tcp, Ptr<Node> node, const Settings& settings)
{
    Ptr<TcpCongestionOps> algorithm = MakePartOf<TcpCongestionOps>(*tcp, "SocketType");
    if (algorithm->GetInstanceTypeId().GetName() == "ns3::TcpCubic")
    {
        algorithm = CreateObject<LinuxCubic>(*algorithm);
    }
    const auto socket = CreateObject<LinuxTcpSocket>(settings);
    socket->SetNode(node);
    socket->SetTcp(tcp);
    socket->SetRtt(MakePartOf<RttEstimator>(*tcp, "RttEstimatorType"));
    socket->SetCongestionControlAlgorithm(algorithm);
    socket->SetRecoveryAlgorithm(MakePartOf<TcpRecoveryOps>(*tcp, "RecoveryType"));
    return socket;
}

LinuxTcpSocket::LinuxTcpSocket(const Settings& settings)
    : m_settings(settings)
{
}

LinuxTcpSocket::LinuxTcpSocket(const LinuxTcpSocket& listener)
    : TcpSocketBase(listener),
      m_settings(listener.m_settings)
{
}

LinuxTcpSocket::~LinuxTcpSocket()
{
    // These events do not own the socket. It keeps their ids, so neither would ever be freed.
    m_ackTimer.Cancel();
    if (m_sender)
    {
        m_sender->pacing.Cancel();
    }
    if (m_lane)
    {
        m_lane->Leave(*this);
    }
    else if (m_settings.lanes)
    {
        m_settings.lanes->Withdraw(*this);
    }
}

Ptr<TcpSocketBase>
LinuxTcpSocket::Fork()
{
    return CopyObject<LinuxTcpSocket>(this);
}

// ns-3's own sender finds no room, and so leaves all sending to Transmit().
uint32_t
LinuxTcpSocket::AvailableWindow() const
{
    return 0;
}

uint32_t
LinuxTcpSocket::BytesInFlight() const
{
    m_tcb->m_bytesInFlight = m_sender ? GetProgress().inFlight * m_tcb->m_segmentSize : 0;
    return m_tcb->m_bytesInFlight;
}

// The handshake gives the first round trip. The scoreboard times the rest.

void
LinuxTcpSocket::UpdateRttHistory(const SequenceNumber32& /*sequence*/,
                                 uint32_t size,
                                 bool /*repeated*/)
{
    if (size == 0)
    {
        m_synSent = Timeline::Now();
    }
}

void
LinuxTcpSocket::EstimateRtt(const TcpHeader& header)
{
    if (m_state == SYN_SENT && (header.GetFlags() & TcpHeader::SYN) != 0)
    {
        const GlobalTime now = Timeline::Now();
        m_sender = std::make_unique<Sender>(
            Sender{{ToDuration(m_minRto), m_settings.maxRto},
                   {m_tcb, m_congestionControl, m_settings.slowStartAfterIdle}});
        m_sender->lastSent = m_sender->nextPaced = now;
        Measure({0, now - m_synSent, now - m_synSent});
        if (m_settings.lanes)
        {
            m_settings.lanes->Offer(OwnEnd(), m_endPoint->GetPeerAddress());
        }
    }
}

// Linux acknowledges at once a short segment, and the first few after a pause or a gap.
void
LinuxTcpSocket::ReceivedData(Ptr<Packet> packet, const TcpHeader& header)
{
    constexpr uint32_t QUICK_ACKS = 16;
    const GlobalTime now = Timeline::Now();
    if (!m_lastReceived && m_settings.lanes)
    {
        m_settings.lanes->Accept(OwnEnd(),
                                 m_endPoint->GetPeerAddress(),
                                 m_endPoint->GetPeerPort(),
                                 m_tcb->m_segmentSize,
                                 m_timestampEnabled);
    }
    TcpRxBuffer& buffer = *m_tcb->m_rxBuffer;
    const bool isInOrder = header.GetSequenceNumber() == buffer.NextRxSequence();
    if (!m_lastReceived || now - *m_lastReceived > ToDuration(m_minRto) || !isInOrder)
    {
        m_quickAcks = QUICK_ACKS;
    }
    m_lastReceived = now;
    if (m_quickAcks > 0 || packet->GetSize() < m_tcb->m_segmentSize)
    {
        m_quickAcks -= m_quickAcks > 0 ? 1 : 0;
        m_delAckCount = m_delAckMaxCount;
    }
    if (!isInOrder || buffer.Size() > 0 || m_unread || m_state != ESTABLISHED)
    {
        TcpSocketBase::ReceivedData(packet, header);
        return;
    }
    buffer.SetNextRxSequence(buffer.NextRxSequence() + static_cast<int32_t>(packet->GetSize()));
    m_unread = packet;
    NotifyDataRecv();
    if (++m_delAckCount >= m_delAckMaxCount)
    {
        SendEmptyPacket(TcpHeader::ACK);
    }
    else if (!m_ackDue)
    {
        m_ackDue = now + ToDuration(m_delAckTimeout);
        if (m_ackTimer.IsExpired())
        {
            AcknowledgeIfDue();
        }
    }
}

// Nearly every delayed acknowledgement is overtaken by the next segment, so one event serves many.
void
LinuxTcpSocket::AcknowledgeIfDue()
{
    if (!m_ackDue || m_endPoint == nullptr)
    {
        return;
    }
    if (const Duration wait = *m_ackDue - Timeline::Now(); wait > Duration{})
    {
        m_ackTimer = Simulator::Schedule(ToTime(wait), &LinuxTcpSocket::AcknowledgeIfDue, this);
    }
    else
    {
        SendEmptyPacket(TcpHeader::ACK);
    }
}

Ptr<Packet>
LinuxTcpSocket::Recv(uint32_t most, uint32_t flags)
{
    if (!m_unread)
    {
        return TcpSocketBase::Recv(most, flags);
    }
    if (m_unread->GetSize() <= most)
    {
        return std::exchange(m_unread, nullptr);
    }
    const Ptr<Packet> part = m_unread->CreateFragment(0, most);
    m_unread->RemoveAtStart(most);
    return part;
}

// Plain segments take the lane, if there is one.

SegmentLane::End
LinuxTcpSocket::OwnEnd()
{
    return {this, m_endPoint->GetLocalAddress(), m_endPoint->GetLocalPort()};
}

void
LinuxTcpSocket::JoinLane(Ptr<SegmentLane> lane)
{
    m_lane = lane;
}

SegmentLane*
LinuxTcpSocket::OpenLane() const
{
    return m_state == ESTABLISHED && m_endPoint != nullptr ? PeekPointer(m_lane) : nullptr;
}

void
LinuxTcpSocket::SendEmptyPacket(uint8_t flags)
{
    m_ackDue.reset();
    if (flags != TcpHeader::ACK || OpenLane() == nullptr)
    {
        TcpSocketBase::SendEmptyPacket(flags);
        return;
    }
    m_delAckEvent.Cancel();
    m_delAckCount = 0;
    Ptr<TcpOptionSack> sack;
    if (m_sackEnabled && m_tcb->m_rxBuffer->GetSackListSize() > 0)
    {
        // As many blocks as fit in 40 bytes of options.
        const uint32_t most = (38 - (m_timestampEnabled ? TIMESTAMP_BYTES : 0)) / 8;
        sack = CreateObject<TcpOptionSack>();
        for (const TcpOptionSack::SackBlock& block : m_tcb->m_rxBuffer->GetSackList())
        {
            if (sack->GetNumSackBlocks() < most)
            {
                sack->AddSackBlock(block);
            }
        }
    }
    SendPlain(m_tcb->m_nextTxSequence, {}, sack);
}

void
LinuxTcpSocket::SendPlain(const SequenceNumber32& sequence,
                          PacketSlice payload,
                          Ptr<TcpOptionSack> sack)
{
    PlainSegment segment{sequence,
                         m_tcb->m_rxBuffer->NextRxSequence(),
                         AdvertisedWindowSize(),
                         std::move(payload),
                         sack};
    if (SegmentLane* const lane = OpenLane())
    {
        lane->Send(*this, std::move(segment));
        return;
    }
    TcpHeader header = segment.Header();
    header.SetSourcePort(m_endPoint->GetLocalPort());
    header.SetDestinationPort(m_endPoint->GetPeerPort());
    AddOptions(header);
    const Ptr<Packet> packet = segment.payload.Copy();
    AddSocketTags(packet);
    m_txTrace(packet, header, this);
    m_tcp->SendPacket(packet,
                      header,
                      m_endPoint->GetLocalAddress(),
                      m_endPoint->GetPeerAddress(),
                      m_boundnetdevice);
}

// The steps that ns-3 takes with such a segment.
bool
LinuxTcpSocket::TakeFromLane(const PlainSegment& segment)
{
    if (OpenLane() == nullptr)
    {
        return false;
    }
    const Ptr<LinuxTcpSocket> keptAlive(this);
    const TcpHeader header = segment.Header();
    const uint32_t size = segment.payload.size;
    if (IsValidTcpSegment(segment.sequence, header.GetSerializedSize(), size))
    {
        UpdateWindowSize(header);
        if (segment.acknowledged >= m_txBuffer->HeadSequence())
        {
            ReceivedAck(size > 0 ? segment.payload.Copy() : nullptr, header);
        }
    }
    return true;
}

} // namespace ns3::fever
