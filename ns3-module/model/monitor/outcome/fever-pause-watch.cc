#include "fever-pause-watch.h"

#include <algorithm>

namespace ns3::fever
{

PauseWatch::PauseWatch(const Limits& limits)
    : m_limits(limits)
{
}

void
PauseWatch::OnFirstEntry(GlobalTime time)
{
    if (!m_begun)
    {
        m_begun = true;
        m_calmAtLastCommit = CalmBy(time);
        UpdateStallsAt(time);
    }
}

void
PauseWatch::OnWindow(GlobalTime time, const WindowChanged& window)
{
    if (m_openWindows == 0)
    {
        m_firstOpening.reset();
        m_longestInStretch = {};
    }
    m_openWindows += window.open ? 1 : -1;
    if (window.mild)
    {
        return;
    }
    m_firstOpening = m_firstOpening.value_or(time);
    m_longestCalmPiece = LongestCalm(time);
    m_calmBefore = CalmBy(time);
    m_calmSince = time;
    m_openOutages += window.open ? 1 : -1;
    if (window.open)
    {
        m_lastOpening = time;
        m_committedAfresh = false;
        m_longestAfterFresh = {};
    }
    UpdateStallsAt(time);
}

void
PauseWatch::OnNewBlock(GlobalTime time, std::optional<GlobalTime> proposed)
{
    const Duration pause = time - PauseBegan();
    if (const Duration calm = CalmWait(time); calm <= m_limits.stall)
    {
        Duration& longest = m_calmSince <= PauseBegan() && !IsInOutage() ? m_longestCalmPause
                                                                         : m_mostCalmInBrokenPause;
        longest = std::max(longest, calm);
    }
    m_longestPause = Longest(time);
    if (m_firstOpening)
    {
        m_longestInStretch =
            std::max(m_longestInStretch, time - std::max(PauseBegan(), *m_firstOpening));
    }
    if (m_committedAfresh)
    {
        m_longestAfterFresh = std::max(m_longestAfterFresh, pause);
    }
    m_committedAfresh = m_committedAfresh || (proposed && *proposed >= m_lastOpening);

    m_lastCommit = time;
    m_calmAtLastCommit = CalmBy(time);
    m_longestCalmPiece = {};
    UpdateStallsAt(time);
}

void
PauseWatch::UpdateStallsAt(GlobalTime now)
{
    m_stallsAt = IsInOutage() || !m_begun
                     ? GlobalTime::Never()
                     : now + std::max(m_limits.stall - CalmWait(now), Duration{});
}

bool
PauseWatch::HasBegun() const
{
    return m_begun;
}

bool
PauseWatch::IsInOutage() const
{
    return m_openOutages > 0;
}

Duration
PauseWatch::CalmBy(GlobalTime now) const
{
    return IsInOutage() ? m_calmBefore : m_calmBefore + (now - m_calmSince);
}

std::optional<GlobalTime>
PauseWatch::LastCommit() const
{
    return m_lastCommit;
}

GlobalTime
PauseWatch::PauseBegan() const
{
    return m_lastCommit.value_or(GlobalTime{});
}

Duration
PauseWatch::CalmWait(GlobalTime now) const
{
    return m_begun ? CalmBy(now) - m_calmAtLastCommit : Duration{};
}

Duration
PauseWatch::LongestCalm(GlobalTime now) const
{
    return IsInOutage() ? m_longestCalmPiece
                        : std::max(m_longestCalmPiece, now - std::max(m_calmSince, PauseBegan()));
}

GlobalTime
PauseWatch::LastOutageEnd() const
{
    return m_calmSince;
}

std::optional<GlobalTime>
PauseWatch::OutageEndedInPause() const
{
    return !IsInOutage() && m_calmSince > PauseBegan() ? std::optional(m_calmSince) : std::nullopt;
}

bool
PauseWatch::IsUnusual(GlobalTime now) const
{
    return now - PauseBegan() > std::max(m_limits.ordinary, 5 * m_longestCalmPause / 4);
}

bool
PauseWatch::IsUsualWithOutages(GlobalTime now) const
{
    return now - PauseBegan() <= m_limits.stall && CalmWait(now) <= 5 * m_mostCalmInBrokenPause / 4;
}

// A chain kept going if it both proposed and committed a block since the last window opened, and
// had no long pause. Cut-off leaders cause pauses that recur, so a pause is long only if it is over
// twice those that followed that commit, or over the limit.
bool
PauseWatch::KeptGoing(GlobalTime gst) const
{
    if (!m_firstOpening)
    {
        // All the windows were mild.
        return m_lastCommit && !IsUnusual(gst);
    }
    const Duration longest = std::max(m_longestInStretch, gst - PauseBegan());
    return m_committedAfresh &&
           longest <=
               std::min(std::max(2 * m_longestAfterFresh, m_limits.ordinary), m_limits.keptGoing);
}

std::pair<GlobalTime, Duration>
PauseWatch::Longest(GlobalTime now) const
{
    const Duration present = now - PauseBegan();
    return present > m_longestPause.second ? std::pair(PauseBegan(), present) : m_longestPause;
}

} // namespace ns3::fever
