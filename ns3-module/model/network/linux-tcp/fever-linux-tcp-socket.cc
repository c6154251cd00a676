#include "fever-linux-tcp-socket.h"

#include "fever-linux-cubic.h"

#include "ns3/fever-timeline.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/rtt-estimator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-option-sack.h"
#include "ns3/tcp-rate-ops.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// So many later segments show that one is lost, and not merely overtaken.
constexpr uint32_t DUPLICATES_FOR_LOSS = 3;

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
    }
}

// Linux acknowledges at once a short segment, and the first few after a pause or a gap.
void
LinuxTcpSocket::ReceivedData(Ptr<Packet> packet, const TcpHeader& header)
{
    constexpr uint32_t QUICK_ACKS = 16;
    const GlobalTime now = Timeline::Now();
    if (!m_lastReceived || now - *m_lastReceived > ToDuration(m_minRto) ||
        header.GetSequenceNumber() != m_tcb->m_rxBuffer->NextRxSequence())
    {
        m_quickAcks = QUICK_ACKS;
    }
    m_lastReceived = now;
    if (m_quickAcks > 0 || packet->GetSize() < m_tcb->m_segmentSize)
    {
        m_quickAcks -= m_quickAcks > 0 ? 1 : 0;
        m_delAckCount = m_delAckMaxCount;
    }
    TcpSocketBase::ReceivedData(packet, header);
}

int
LinuxTcpSocket::Send(Ptr<Packet> packet, uint32_t flags)
{
    if (!m_sender)
    {
        m_errno = ERROR_NOTCONN;
        return -1;
    }
    // BBR must learn that the sender had run dry before this write. ns-3 asks only after it.
    m_rateOps->CalculateAppLimited(m_tcb->m_cWnd,
                                   BytesInFlight(),
                                   m_tcb->m_segmentSize,
                                   m_txBuffer->TailSequence(),
                                   m_tcb->m_nextTxSequence,
                                   0,
                                   0);
    if (m_txBuffer->Size() == 0)
    {
        m_sender->window.OnIdleEnds(Timeline::Now() - m_sender->lastSent, m_sender->rto.Timeout());
    }
    const int taken = TcpSocketBase::Send(packet, flags);
    if (taken >= 0)
    {
        Transmit();
    }
    return taken;
}

// Acknowledgements.

LinuxWindow::Progress
LinuxTcpSocket::GetProgress() const
{
    const Sender& s = *m_sender;
    return {s.acknowledged,
            s.sent,
            s.board.InFlight() - std::min(s.duplicates, s.board.InFlight())};
}

uint64_t
LinuxTcpSocket::OffsetOf(const SequenceNumber32& sequence) const
{
    return m_sender->acknowledged + std::max(sequence - m_txBuffer->HeadSequence(), 0);
}

void
LinuxTcpSocket::ReceivedAck(Ptr<Packet> packet, const TcpHeader& header)
{
    if (packet->GetSize() > 0)
    {
        ReceivedData(packet, header);
    }
    if (!m_sender || m_sender->board.Outstanding() == 0)
    {
        return;
    }
    Sender& s = *m_sender;
    const GlobalTime now = Timeline::Now();
    const uint32_t wasInFlight = BytesInFlight();
    const uint64_t wasAcknowledged = s.acknowledged;
    const uint64_t wereLost = s.board.Losses();
    const uint64_t wasDelivered = m_rateOps->GetConnectionRate().m_delivered;

    Scoreboard::Delivery delivery = TakeAck(header);
    const bool advanced = s.acknowledged > wasAcknowledged;
    Measure(delivery);
    if (advanced)
    {
        s.firstTimeout.reset();
    }
    s.selected = advanced ? 0 : s.selected + delivery.segments;
    if (s.probe && s.acknowledged >= s.probe->second)
    {
        // An acknowledgement that comes too soon to be the probe's shows that nothing was lost.
        if (now - s.probe->first >= s.rto.Shortest())
        {
            s.window.OnLossRepaired(GetProgress());
        }
        s.probe.reset();
    }
    s.window.EndRecoveryIfDone(GetProgress());
    if (!m_sackEnabled)
    {
        delivery.segments =
            std::max(delivery.segments - std::min(delivery.segments, s.duplicates), 1U);
        CountDuplicates(advanced);
    }
    const std::optional<GlobalTime> lookAgain = FindLosses();
    s.window.OnDelivered(GetProgress(),
                         delivery.segments,
                         advanced && s.board.Losses() == wereLost);
    if (m_congestionControl->HasCongControl())
    {
        BytesInFlight();
        m_tcb->m_lastAckedSackedBytes =
            static_cast<uint32_t>(m_rateOps->GetConnectionRate().m_delivered - wasDelivered);
        const auto lost = static_cast<uint32_t>(s.board.Losses() - wereLost) * m_tcb->m_segmentSize;
        const TcpRateOps::TcpRateSample sample =
            m_rateOps->GenerateSample(m_tcb->m_lastAckedSackedBytes,
                                      lost,
                                      false,
                                      wasInFlight,
                                      m_tcb->m_minRtt);
        m_congestionControl->CongControl(m_tcb, m_rateOps->GetConnectionRate(), sample);
    }

    if (lookAgain)
    {
        SetAlarm(Alarm::REORDERING, *lookAgain);
    }
    else if (advanced || s.alarm == Alarm::REORDERING)
    {
        AwaitAck(now + s.rto.Timeout());
    }
    Transmit();
    if (advanced)
    {
        NotifySend(GetTxAvailable());
    }
}

Scoreboard::Delivery
LinuxTcpSocket::TakeAck(const TcpHeader& header)
{
    Sender& s = *m_sender;
    const GlobalTime now = Timeline::Now();
    Scoreboard::Delivery delivery;
    const uint64_t inOrder = std::min(OffsetOf(header.GetAckNumber()), s.sent);
    s.board.OnDelivered(now, 0, inOrder, s.rto.Shortest(), delivery);
    if (header.HasOption(TcpOption::SACK))
    {
        const Ptr<const TcpOption> option = header.GetOption(TcpOption::SACK);
        for (const auto& [from, to] : DynamicCast<const TcpOptionSack>(option)->GetSackList())
        {
            s.board.OnDelivered(now, OffsetOf(from), OffsetOf(to), s.rto.Shortest(), delivery);
        }
        if (m_congestionControl->HasCongControl())
        {
            ProcessOptionSack(option); // Its samples of the rate come from ns-3's own records.
        }
    }
    m_tcb->m_lastAckedSeq = header.GetAckNumber();
    m_txBuffer->DiscardUpTo(
        m_txBuffer->HeadSequence() + static_cast<int32_t>(inOrder - s.acknowledged),
        m_congestionControl->HasCongControl() ? MakeCallback(&TcpRateOps::SkbDelivered, m_rateOps)
                                              : MakeNullCallback<void, TcpTxItem*>());
    s.acknowledged = inOrder;
    return delivery;
}

void
LinuxTcpSocket::Measure(const Scoreboard::Delivery& delivery)
{
    Sender& s = *m_sender;
    if (!delivery.firstTrip || !delivery.lastTrip)
    {
        return;
    }
    const bool endsRound = s.acknowledged > s.roundEnd;
    s.roundEnd = endsRound ? s.sent : s.roundEnd;
    s.rto.OnSample(*delivery.firstTrip, endsRound);
    m_rto = ToTime(s.rto.Timeout());
    m_tcb->m_lastRtt = ToTime(*delivery.lastTrip);
    m_tcb->m_minRtt = ToTime(s.rto.Shortest());
    if (delivery.segments > 0)
    {
        m_congestionControl->PktsAcked(m_tcb, delivery.segments, m_tcb->m_lastRtt);
    }
}

// Without SACK, losses are found as in NewReno (RFC 6582).
void
LinuxTcpSocket::CountDuplicates(bool advanced)
{
    Sender& s = *m_sender;
    const bool recovers = s.window.GetState() == TcpSocketState::CA_RECOVERY;
    s.duplicates =
        advanced || s.window.GetState() == TcpSocketState::CA_LOSS ? 0 : s.duplicates + 1;
    if (recovers ? advanced : s.duplicates == DUPLICATES_FOR_LOSS)
    {
        s.board.MarkFirstLost();
    }
}

std::optional<GlobalTime>
LinuxTcpSocket::FindLosses()
{
    Sender& s = *m_sender;
    const bool isOpen = s.window.GetState() == TcpSocketState::CA_OPEN;
    const bool isSure = !isOpen || s.selected >= DUPLICATES_FOR_LOSS;
    const std::optional<GlobalTime> lookAgain =
        s.board.FindLosses(Timeline::Now(), isSure ? Duration{} : s.rto.Shortest() / 4);
    if (isOpen && s.board.NextLost())
    {
        s.probe.reset();
        s.window.EnterRecovery(GetProgress());
    }
    return lookAgain;
}

// Sending.

void
LinuxTcpSocket::Transmit()
{
    Sender& s = *m_sender;
    uint32_t count = 0;
    const uint64_t wasSent = s.sent;
    for (; m_endPoint != nullptr && GetProgress().inFlight < s.window.Segments(); ++count)
    {
        const std::optional<Scoreboard::Span> lost = s.board.NextLost();
        const std::optional<Scoreboard::Span> next = lost ? lost : NextNew();
        if (!next || !IsPaceDue())
        {
            break;
        }
        SendSegment(*next);
        if (next->offset == s.acknowledged && s.alarm != Alarm::REORDERING)
        {
            AwaitAck(Timeline::Now() + s.rto.Timeout());
        }
    }
    s.window.OnSent(Timeline::Now(), GetProgress(), count, s.rto.Timeout());
    if (s.sent > wasSent && s.alarm == Alarm::PROBE)
    {
        AwaitAck(s.board.FirstSent() + s.rto.Timeout());
    }
}

std::optional<Scoreboard::Span>
LinuxTcpSocket::NextNew() const
{
    const uint64_t outstanding = m_sender->sent - m_sender->acknowledged;
    const uint64_t size =
        std::min<uint64_t>(m_txBuffer->Size() - outstanding, m_tcb->m_segmentSize);
    if (size == 0 || outstanding + size > m_rWnd)
    {
        return std::nullopt;
    }
    return Scoreboard::Span{m_sender->sent, static_cast<uint32_t>(size)};
}

void
LinuxTcpSocket::SendSegment(Scoreboard::Span span)
{
    Sender& s = *m_sender;
    s.lastSent = Timeline::Now();
    SendDataPacket(m_txBuffer->HeadSequence() + static_cast<int32_t>(span.offset - s.acknowledged),
                   span.size,
                   true);
    m_tcb->m_nextTxSequence = m_tcb->m_highTxMark;
    s.board.OnSent(s.lastSent, span);
    s.sent = std::max(s.sent, span.offset + span.size);
    if (IsPacingEnabled())
    {
        s.nextPaced =
            s.lastSent + ToDuration(m_tcb->m_pacingRate.Get().CalculateBytesTxTime(span.size));
    }
}

bool
LinuxTcpSocket::IsPaceDue()
{
    Sender& s = *m_sender;
    const Duration wait = s.nextPaced - Timeline::Now();
    if (wait > Duration{} && s.pacing.IsExpired())
    {
        s.pacing =
            Simulator::Schedule(ToTime(wait), &LinuxTcpSocket::Transmit, Ptr<LinuxTcpSocket>(this));
    }
    return wait <= Duration{};
}

// The timer.

// Nearly every acknowledgement puts the timer off, so its event moves only if it would be too late.
void
LinuxTcpSocket::SetAlarm(Alarm alarm, GlobalTime time)
{
    m_sender->alarm = alarm;
    m_sender->alarmTime = time;
    const Time wait = ToTime(std::max(time - Timeline::Now(), Duration{}));
    if (m_retxEvent.IsExpired() || Simulator::GetDelayLeft(m_retxEvent) > wait)
    {
        m_retxEvent.Cancel();
        m_retxEvent = Simulator::Schedule(wait, &LinuxTcpSocket::ReTxTimeout, this);
    }
}

void
LinuxTcpSocket::AwaitAck(GlobalTime timeout)
{
    Sender& s = *m_sender;
    if (s.board.Outstanding() == 0)
    {
        s.alarm = Alarm::NONE;
    }
    else if (m_sackEnabled && s.window.GetState() == TcpSocketState::CA_OPEN && !s.probe)
    {
        SetAlarm(Alarm::PROBE,
                 std::min(Timeline::Now() + s.rto.ProbeWait(s.board.Outstanding()), timeout));
    }
    else
    {
        SetAlarm(Alarm::TIMEOUT, timeout);
    }
}

void
LinuxTcpSocket::ReTxTimeout()
{
    if (!m_sender || m_sender->alarm == Alarm::NONE || m_endPoint == nullptr)
    {
        return;
    }
    Sender& s = *m_sender;
    if (Timeline::Now() < s.alarmTime)
    {
        SetAlarm(s.alarm, s.alarmTime);
    }
    else if (s.alarm == Alarm::REORDERING)
    {
        const std::optional<GlobalTime> lookAgain = FindLosses();
        lookAgain ? SetAlarm(Alarm::REORDERING, *lookAgain)
                  : AwaitAck(Timeline::Now() + s.rto.Timeout());
        Transmit();
    }
    else
    {
        s.alarm == Alarm::PROBE ? SendProbe() : TimeOut();
    }
}

void
LinuxTcpSocket::SendProbe()
{
    Sender& s = *m_sender;
    const std::optional<Scoreboard::Span> fresh = NextNew();
    if (!fresh)
    {
        s.probe.emplace(Timeline::Now(), s.sent);
    }
    SetAlarm(Alarm::TIMEOUT, Timeline::Now() + s.rto.Timeout());
    SendSegment(fresh ? *fresh : s.board.Last());
}

void
LinuxTcpSocket::TimeOut()
{
    Sender& s = *m_sender;
    const GlobalTime now = Timeline::Now();
    const bool isFirst = !s.firstTimeout;
    s.firstTimeout = s.firstTimeout.value_or(now);
    if (now - *s.firstTimeout >= s.rto.Patience(m_dataRetries))
    {
        const Ptr<LinuxTcpSocket> keptAlive(this);
        s.alarm = Alarm::NONE;
        NotifyErrorClose();
        DeallocateEndPoint();
        return;
    }
    s.probe.reset();
    s.duplicates = 0;
    s.board.MarkAllLost();
    s.window.OnTimeout(GetProgress(), isFirst);
    s.rto.BackOff();
    s.nextPaced = now;
    Transmit();
}

} // namespace ns3::fever
