// What a Flow does when its segments get no answer.

#include "fever-flow.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{

void
Flow::BeginStall(double now, uint32_t lost, bool dataArrived)
{
    Backlog& backlog = NeedBacklog();
    if (backlog.stall) // An attempt has failed, and the timer runs on.
    {
        m_window.Abandon(now);
        backlog.stall->dataArrived = false;
        AwaitRetry();
        return;
    }
    // The timer starts afresh with each acknowledgement that is still to come.
    const double since = std::max(now, m_window.AllDone());
    m_window.CatchUp(std::numeric_limits<double>::infinity());
    backlog.stall = {FlowRetries::AfterSilence(since, lost, m_window.Rto()), lost, dataArrived};
    AwaitRetry();
    SendUnanswered(now);
    if (backlog.messages.HasMore())
    {
        TryToShowLoss(now);
    }
}

void
Flow::SendUnanswered(double now)
{
    if (!IsStalled() || !m_backlog->stall->dataArrived || !m_path.LosesAcknowledgements())
    {
        return;
    }
    const FlowSettings& settings = m_path.Settings();
    Stall& stall = *m_backlog->stall;
    const FlowBuffer& messages = m_backlog->messages;
    stall.dataArrived = !m_path.LosesData() && stall.retries.AwaitsProbe() &&
                        now < stall.retries.Next() + m_window.Rto().TimerWait().InSeconds();
    while (stall.dataArrived && !messages.IsEmpty() && stall.lost < m_window.Room(settings))
    {
        const uint64_t room = m_window.Room(settings) - stall.lost;
        const uint64_t bytes = std::min(messages.Left(), room * settings.segmentBytes);
        stall.lost += settings.SegmentsOf(bytes);
        Dispatch(m_path.Depart(now, bytes, settings.SegmentsOf(bytes)), bytes, true);
    }
}

bool
Flow::IsStalled() const
{
    return m_backlog && m_backlog->stall;
}

void
Flow::AwaitRetry()
{
    Stall& stall = *m_backlog->stall;
    stall.awaitsLink = IsCut();
    if (stall.awaitsLink)
    {
        ++m_waits;
    }
    else
    {
        WaitUntil(stall.retries.Next(), &Flow::Retry);
    }
}

void
Flow::OnCutsChanged()
{
    const double now = Timeline::Now().InSeconds();
    if (IsStalled())
    {
        if (Stall& stall = *m_backlog->stall; stall.awaitsLink != IsCut())
        {
            stall.retries.FailUntil(now, m_path.Settings(), m_window.Rto());
            AwaitRetry();
        }
    }
    else if (m_backlog && m_backlog->haul && IsCut())
    {
        // A cut that outlasts a round trip breaks the haul off.
        const double trip = m_window.Rto().Smoothed().InSeconds();
        Timeline::At(GlobalTime::At(FlowDuration(now + trip)), [this, now, wait = m_waits] {
            if (wait == m_waits && IsCut())
            {
                EndHaul(now);
                m_window.Abandon(now);
                BeginStall(now, m_window.Room(m_path.Settings()));
            }
        });
    }
    else if (const double done = m_window.AllDone(),
             leaves = done - m_window.Rto().Shortest().InSeconds() / 2;
             leaves > now && m_path.LosesAcknowledgements())
    {
        // Each acknowledgement stands for those before it, so only the last one's fate matters.
        Timeline::At(GlobalTime::At(FlowDuration(leaves)), [this, done] {
            if (m_window.InFlight() > 0 && m_window.AllDone() == done &&
                m_path.LosesAcknowledgements())
            {
                const double then = Timeline::Now().InSeconds();
                m_window.CatchUp(then);
                BeginStall(then, m_window.InFlight(), true);
            }
        });
    }
}

void
Flow::Retry(double now)
{
    Stall& stall = *m_backlog->stall;
    const FlowRetries::Attempt attempt = stall.retries.Make(m_path.Settings(), m_window.Rto());
    if (attempt == FlowRetries::Attempt::CONNECT)
    {
        if (m_path.DrawLosses(now, 1).count > 0)
        {
            AwaitRetry();
            return;
        }
        const double trip = m_path.DrawTrip(now);
        m_window = FlowWindow(m_path.Settings(), trip, now + trip);
        m_backlog->stall.reset();
        WaitUntil(now + trip, &Flow::TransmitHeld);
        return;
    }
    if (!std::exchange(stall.hasCutWindow, true))
    {
        m_window.OnLoss(now);
    }
    if (attempt == FlowRetries::Attempt::TIMEOUT)
    {
        m_window.OnTimeout();
    }
    else if (stall.lost > 1)
    {
        m_window.RestartFromOne();
    }
    Transmit(now, true);
}

// The later segments go now. Their acknowledgement shows the loss, and the repeat follows it.
void
Flow::TryToShowLoss(double now)
{
    std::optional<Stall>& stall = m_backlog->stall;
    if (!stall || stall->awaitsLink || stall->hasCutWindow || !stall->retries.AwaitsProbe() ||
        stall->lost >= m_window.Room(m_path.Settings()))
    {
        return;
    }
    if (stall->dataArrived) // Then it acknowledges them all, and nothing was lost.
    {
        stall.reset();
        Transmit(now, false);
        return;
    }
    const double trip = m_path.DrawTrip(now);
    const double repeated = std::min(now + 1.25 * trip, stall->retries.Next());
    m_path.HoldUp(GlobalTime::At(FlowDuration(repeated)), trip / 2);
    stall->hasCutWindow = true;
    m_window.OnLoss(now);
    Transmit(now, true);
}

void
Flow::Close()
{
    if (m_backlog)
    {
        EndHaul(Timeline::Now().InSeconds());
        DropBacklog();
    }
    m_window = FlowWindow(m_path.Settings(), m_path.QuietTrip(), -1);
    m_path.ForgetOrder();
}

void
Flow::Connect()
{
    NeedBacklog().stall = {FlowRetries::OfNewConnection(Timeline::Now().InSeconds()), 0};
    AwaitRetry();
}

} // namespace ns3::fever
