// What a Flow does when its segments get no answer.

#include "fever-flow.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{

void
Flow::BeginStall(double now, uint32_t lost)
{
    Backlog& backlog = NeedBacklog();
    if (backlog.stall) // An attempt has failed, and the timer runs on.
    {
        m_window.Abandon();
        AwaitRetry();
        return;
    }
    // The timer starts afresh with each acknowledgement that is still to come.
    const double since = std::max(now, m_window.AllDone());
    m_window.CatchUp(std::numeric_limits<double>::infinity());
    backlog.stall = {FlowRetries::AfterSilence(since, lost, m_window.Rto()), lost};
    AwaitRetry();
    if (backlog.messages.HasMore())
    {
        TryToShowLoss(now);
    }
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
    if (m_backlog && m_backlog->stall)
    {
        if (Stall& stall = *m_backlog->stall; stall.awaitsLink != IsCut())
        {
            stall.retries.FailUntil(now, m_path.Settings(), m_window.Rto());
            AwaitRetry();
        }
    }
    else if (m_window.AllDone() - m_window.Rto().Shortest().InSeconds() / 2 > now &&
             m_path.LosesAcknowledgements())
    {
        BeginStall(now, 1); // What is on its way arrives, but the sender never hears of it.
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
    ++m_waits;
    m_backlog.reset();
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
