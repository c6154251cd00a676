// What a LinuxTcpSocket sends, and when.

#include "fever-linux-tcp-socket.h"

#include "ns3/fever-timeline.h"
#include "ns3/tcp-rate-ops.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>

namespace ns3::fever
{

int
LinuxTcpSocket::Send(Ptr<Packet> packet, uint32_t flags)
{
    if (!m_sender)
    {
        m_errno = ERROR_NOTCONN;
        return -1;
    }
    if (packet->GetSize() > GetTxAvailable() || m_state != ESTABLISHED)
    {
        m_errno = m_state == ESTABLISHED ? ERROR_MSGSIZE : ERROR_NOTCONN;
        return -1;
    }
    Sender& s = *m_sender;
    // An algorithm such as BBR takes its samples of the rate from ns-3's own buffer. It must learn
    // that the sender had run dry before this write, where ns-3 asks only after it.
    if (m_congestionControl->HasCongControl())
    {
        m_rateOps->CalculateAppLimited(m_tcb->m_cWnd,
                                       BytesInFlight(),
                                       m_tcb->m_segmentSize,
                                       m_txBuffer->TailSequence(),
                                       m_tcb->m_nextTxSequence,
                                       0,
                                       0);
    }
    if (s.buffer.End() == s.acknowledged)
    {
        s.window.OnIdleEnds(Timeline::Now() - s.lastSent, s.rto.Timeout());
    }
    if (m_congestionControl->HasCongControl())
    {
        TcpSocketBase::Send(packet, flags);
    }
    s.buffer.Append(packet);
    Transmit();
    return static_cast<int>(packet->GetSize());
}

uint32_t
LinuxTcpSocket::GetTxAvailable() const
{
    return GetSndBufSize() -
           (m_sender ? static_cast<uint32_t>(m_sender->buffer.End() - m_sender->acknowledged) : 0);
}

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
            AwaitAck(Timeline::Now() + s.rto.TimerWait());
        }
    }
    s.window.OnSent(Timeline::Now(), GetProgress(), count, s.rto.Timeout());
    if (s.sent > wasSent && s.alarm == Alarm::PROBE)
    {
        AwaitAck(s.board.FirstSent() + s.rto.TimerWait());
    }
}

std::optional<Scoreboard::Span>
LinuxTcpSocket::NextNew() const
{
    const uint64_t outstanding = m_sender->sent - m_sender->acknowledged;
    const uint64_t size =
        std::min<uint64_t>(m_sender->buffer.End() - m_sender->sent, m_tcb->m_segmentSize);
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
    const SequenceNumber32 sequence =
        m_txBuffer->HeadSequence() + static_cast<int32_t>(span.offset - s.acknowledged);
    const bool startsFlight = BytesInFlight() == 0;
    if (m_congestionControl->HasCongControl())
    {
        m_rateOps->SkbSent(m_txBuffer->CopyFromSequence(span.size, sequence), startsFlight);
    }
    SendPlain(sequence, s.buffer.Slice(span.offset, span.size), nullptr);
    m_tcb->m_nextTxSequence = m_tcb->m_highTxMark =
        std::max(sequence + static_cast<int32_t>(span.size), m_tcb->m_highTxMark.Get());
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
        s.pacing = Simulator::Schedule(ToTime(wait), &LinuxTcpSocket::Transmit, this);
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
                  : AwaitAck(Timeline::Now() + s.rto.TimerWait());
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
    SetAlarm(Alarm::TIMEOUT, Timeline::Now() + s.rto.TimerWait());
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
