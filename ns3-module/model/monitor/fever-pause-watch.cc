#include "fever-pause-watch.h"

#include <algorithm>

namespace ns3::fever
{

PauseWatch::PauseWatch(Duration ordinary, Duration limit)
    : m_ordinary(ordinary),
      m_limit(limit),
      m_stallsAt(GlobalTime::At(limit))
{
}

void
PauseWatch::OnWindow(GlobalTime time, const WindowChanged& window)
{
    m_hadOutage = m_hadOutage && m_windows > 0;
    m_windows += window.open ? 1 : -1;
    if (window.mild)
    {
        return;
    }
    m_hadOutage = true;
    m_longestCalm = LongestCalm(time);
    m_calmBefore = CalmBy(time);
    m_calmSince = time;
    m_outages += window.open ? 1 : -1;
    if (window.open)
    {
        m_lastOpening = time;
        m_committedAfresh = false;
        m_longestSinceOpening = {};
    }
    PlanStall(time);
}

void
PauseWatch::OnNewBlock(GlobalTime time, std::optional<GlobalTime> proposed)
{
    const Duration pause = time - PauseBegan();
    if (CalmWait(time) <= m_limit)
    {
        Duration& longest = pause == CalmWait(time) ? m_longestInCalm : m_longestWithOutages;
        longest = std::max(longest, pause);
    }
    m_longest = Longest(time);
    m_longestSinceOpening =
        std::max(m_longestSinceOpening, time - std::max(PauseBegan(), m_lastOpening));
    m_committedAfresh = m_committedAfresh || (proposed && *proposed >= m_lastOpening);

    m_lastCommit = time;
    m_calmAtLastCommit = CalmBy(time);
    m_longestCalm = {};
    PlanStall(time);
}

void
PauseWatch::PlanStall(GlobalTime now)
{
    m_stallsAt =
        IsInOutage() ? GlobalTime::Never() : now + std::max(m_limit - CalmWait(now), Duration{});
}

bool
PauseWatch::IsInOutage() const
{
    return m_outages > 0;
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
    return CalmBy(now) - m_calmAtLastCommit;
}

Duration
PauseWatch::LongestCalm(GlobalTime now) const
{
    return IsInOutage() ? m_longestCalm
                        : std::max(m_longestCalm, now - std::max(m_calmSince, PauseBegan()));
}

std::optional<GlobalTime>
PauseWatch::OutageEndedInPause() const
{
    return !IsInOutage() && m_calmSince > PauseBegan() ? std::optional(m_calmSince) : std::nullopt;
}

bool
PauseWatch::IsUnusual(GlobalTime now) const
{
    return now - PauseBegan() > std::max(m_ordinary, 5 * m_longestInCalm / 4);
}

bool
PauseWatch::IsUnusualAfterOutage(GlobalTime now) const
{
    return now - PauseBegan() > 5 * m_longestWithOutages / 4;
}

bool
PauseWatch::KeptGoing(GlobalTime gst) const
{
    if (!m_hadOutage)
    {
        return m_lastCommit && !IsUnusual(gst);
    }
    return m_committedAfresh && gst - PauseBegan() <= 2 * m_longestSinceOpening;
}

std::pair<GlobalTime, Duration>
PauseWatch::Longest(GlobalTime now) const
{
    const Duration present = now - PauseBegan();
    return present > m_longest.second ? std::pair(PauseBegan(), present) : m_longest;
}

} // namespace ns3::fever
