// What a LinuxTcpSocket learns from acknowledgements.

#include "fever-linux-tcp-socket.h"

#include "ns3/fever-timeline.h"
#include "ns3/tcp-rate-ops.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// So many later segments show that one is lost, and not merely overtaken.
constexpr uint32_t DUPLICATES_FOR_LOSS = 3;

} // namespace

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
    if (packet && packet->GetSize() > 0)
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
        AwaitAck(now + s.rto.TimerWait());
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
    const SequenceNumber32 head =
        m_txBuffer->HeadSequence() + static_cast<int32_t>(inOrder - s.acknowledged);
    if (m_congestionControl->HasCongControl())
    {
        m_txBuffer->DiscardUpTo(head, MakeCallback(&TcpRateOps::SkbDelivered, m_rateOps));
    }
    else
    {
        m_txBuffer->SetHeadSequence(head);
    }
    s.buffer.DiscardBefore(inOrder);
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

} // namespace ns3::fever
