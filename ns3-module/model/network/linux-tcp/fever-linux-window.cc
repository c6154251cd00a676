#include "fever-linux-window.h"

#include "fever-linux-cubic.h"

#include "ns3/fever-timeline.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

// From ns-3.41 on, an algorithm grows the window only if this field says that it limits the sender.

template <typename Tcb>
auto
SayWindowLimits(Tcb& tcb, int /*preferred*/) -> decltype(void(tcb.m_isCwndLimited))
{
    tcb.m_isCwndLimited = true;
}

void
SayWindowLimits(TcpSocketState& /*tcb*/, long /*otherwise*/)
{
}

} // namespace

LinuxWindow::LinuxWindow(Ptr<TcpSocketState> tcb,
                         Ptr<TcpCongestionOps> algorithm,
                         bool shrinksIfUnused)
    : m_tcb(tcb),
      m_algorithm(algorithm),
      m_shrinksIfUnused(shrinksIfUnused && !algorithm->HasCongControl())
{
}

uint32_t
LinuxWindow::Segments() const
{
    return std::max(m_tcb->GetCwndInSegments(), 1U);
}

void
LinuxWindow::SetSegments(uint32_t segments)
{
    m_tcb->m_cWnd = segments * m_tcb->m_segmentSize;
}

LinuxWindow::State
LinuxWindow::GetState() const
{
    return m_tcb->m_congState;
}

void
LinuxWindow::SetState(State state)
{
    m_algorithm->CongestionStateSet(m_tcb, state);
    m_tcb->m_congState = state;
}

WindowDecay::Sizes
LinuxWindow::GetSizes() const
{
    return {Segments(), m_tcb->GetSsThreshInSegments()};
}

void
LinuxWindow::Shrink(WindowDecay::Sizes sizes)
{
    if (m_shrinksIfUnused && sizes.window < Segments())
    {
        m_tcb->m_ssThresh = sizes.threshold * m_tcb->m_segmentSize;
        SetSegments(sizes.window);
    }
}

void
LinuxWindow::OnIdleEnds(Duration idle, Duration timeout)
{
    Shrink(
        m_decay.AfterIdle(GetSizes(), m_tcb->m_initialCWnd, idle.InSeconds(), timeout.InSeconds()));
    if (auto* const cubic = dynamic_cast<LinuxCubic*>(PeekPointer(m_algorithm)))
    {
        cubic->OnIdleEnds(ToTime(idle));
    }
    m_algorithm->CwndEvent(m_tcb, TcpSocketState::CA_EVENT_TX_START);
}

// In slow start, the window may grow to twice what is used.
bool
LinuxWindow::IsLimiting() const
{
    return m_wasFull || (m_tcb->m_cWnd < m_tcb->m_ssThresh && Segments() < 2 * m_mostInFlight);
}

void
LinuxWindow::OnSent(GlobalTime now, const Progress& progress, uint32_t segments, Duration timeout)
{
    m_sentSince += segments;
    const bool isFull = progress.inFlight >= Segments();
    if (segments == 0 && !isFull)
    {
        return;
    }
    if (progress.acknowledged >= m_roundEnd || isFull ||
        (!m_wasFull && progress.inFlight > m_mostInFlight))
    {
        m_wasFull = isFull;
        m_mostInFlight = progress.inFlight;
        m_roundEnd = progress.sent;
    }
    if (IsLimiting())
    {
        m_decay.OnFilled(now.InSeconds());
        return;
    }
    const WindowDecay::Sizes sizes = m_decay.AfterUnderuse(GetSizes(),
                                                           m_tcb->m_initialCWnd,
                                                           progress.inFlight,
                                                           now.InSeconds(),
                                                           timeout.InSeconds());
    if (GetState() == TcpSocketState::CA_OPEN)
    {
        Shrink(sizes);
    }
}

void
LinuxWindow::LowerThreshold(const Progress& progress)
{
    m_windowBefore = Segments();
    m_deliveredSince = m_sentSince = 0;
    // Linux's Reno halves the window, where ns-3's would halve what is in flight.
    m_tcb->m_ssThresh = m_algorithm->GetSsThresh(m_tcb, m_tcb->m_cWnd);
    m_recoveryEnd = progress.sent;
}

void
LinuxWindow::EnterRecovery(const Progress& progress)
{
    LowerThreshold(progress);
    SetState(TcpSocketState::CA_RECOVERY);
    if (!m_algorithm->HasCongControl())
    {
        SetSegments(progress.inFlight + 1); // So that the lost segment goes at once.
    }
}

void
LinuxWindow::OnLossRepaired(const Progress& progress)
{
    if (!m_algorithm->HasCongControl())
    {
        LowerThreshold(progress);
        m_tcb->m_cWnd = m_tcb->m_ssThresh;
    }
}

void
LinuxWindow::OnTimeout(const Progress& progress, bool isFirst)
{
    if (isFirst && GetState() != TcpSocketState::CA_RECOVERY)
    {
        LowerThreshold(progress);
        m_algorithm->CwndEvent(m_tcb, TcpSocketState::CA_EVENT_LOSS);
    }
    m_recoveryEnd = progress.sent;
    SetState(TcpSocketState::CA_LOSS);
    SetSegments(1);
}

void
LinuxWindow::EndRecoveryIfDone(const Progress& progress)
{
    if (GetState() == TcpSocketState::CA_OPEN || progress.acknowledged < m_recoveryEnd)
    {
        return;
    }
    if (GetState() == TcpSocketState::CA_RECOVERY)
    {
        if (!m_algorithm->HasCongControl())
        {
            m_tcb->m_cWnd = m_tcb->m_ssThresh;
        }
        m_algorithm->CwndEvent(m_tcb, TcpSocketState::CA_EVENT_COMPLETE_CWR);
    }
    SetState(TcpSocketState::CA_OPEN);
}

void
LinuxWindow::OnDelivered(const Progress& progress, uint32_t segments, bool isClean)
{
    if (segments == 0 || m_algorithm->HasCongControl())
    {
        return;
    }
    if (GetState() != TcpSocketState::CA_RECOVERY)
    {
        if (IsLimiting())
        {
            SayWindowLimits(*m_tcb, 0);
            m_algorithm->IncreaseWindow(m_tcb, segments);
        }
        return;
    }
    // Above the threshold, send in proportion to what is delivered. Below it, slow-start up to it.
    m_deliveredSince += segments;
    const int64_t threshold = m_tcb->GetSsThreshInSegments();
    const int64_t room = threshold - progress.inFlight;
    const int64_t allowed =
        room < 0
            ? (threshold * m_deliveredSince + m_windowBefore - 1) / m_windowBefore - m_sentSince
            : std::min(room,
                       std::max<int64_t>(m_deliveredSince - m_sentSince, segments) +
                           (isClean ? 1 : 0));
    SetSegments(progress.inFlight +
                static_cast<uint32_t>(std::max<int64_t>(allowed, m_sentSince == 0 ? 1 : 0)));
}

} // namespace ns3::fever
