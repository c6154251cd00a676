#include "fever-progress-watch.h"

#include "ns3/fever-wording.h"

#include <algorithm>

namespace ns3::fever
{

ProgressWatch::ProgressWatch(Duration interval, Duration usual, bool stallsRecur)
    : m_interval(interval),
      m_usual(usual),
      m_stallsRecur(stallsRecur)
{
}

void
ProgressWatch::OnFirstEntry(GlobalTime time)
{
    m_waitingSince = m_begun ? m_waitingSince : time;
    m_begun = true;
}

void
ProgressWatch::OnGst(GlobalTime time)
{
    m_synchronous = true;
    m_gstSinceQc = true;
    m_waitingSince = time;
}

void
ProgressWatch::OnSynchronyEnds(GlobalTime time)
{
    EndWait(time, false);
    m_synchronous = false;
}

void
ProgressWatch::OnCorrectQc(GlobalTime time)
{
    m_sawQc = m_sawQc || m_synchronous;
    EndWait(time, true);
    m_openWait = {};
    m_gstSinceQc = false;
}

void
ProgressWatch::EndWait(GlobalTime time, bool byQc)
{
    if (!m_begun || !m_synchronous)
    {
        return;
    }
    const Duration waited = time - m_waitingSince;
    m_longestWait = byQc ? std::max(m_longestWait, waited) : m_longestWait;
    m_longestCutShort = byQc ? m_longestCutShort : std::max(m_longestCutShort, waited);
    m_openWait = m_openWait + waited;
    m_longestInPieces = std::max(m_longestInPieces, m_openWait);
    if (waited > m_interval && !m_violation)
    {
        m_violation = Verdict::Violated(
            m_waitingSince + m_interval,
            "with no window open, no correct leader formed a QC for " +
                std::string(byQc ? "" : "at least ") + DescribeApartFrom(waited, m_interval) +
                " from " + Describe(m_waitingSince) + ", longer than ℓ = " + Describe(m_interval));
    }
    m_waitingSince = time;
}

Duration
ProgressWatch::Bound() const
{
    return m_interval;
}

std::optional<Duration>
ProgressWatch::LongestWait() const
{
    return m_sawQc ? std::optional(m_longestWait) : std::nullopt;
}

Verdict
ProgressWatch::Judge() const
{
    if (m_violation)
    {
        return *m_violation;
    }
    const std::string ell = "ℓ = " + Describe(m_interval);
    if (m_longestInPieces > m_interval)
    {
        return Verdict::NotApplicable(
            "no correct leader formed a QC in " + DescribeApartFrom(m_longestInPieces, m_interval) +
            " of synchrony, but windows cut that into pieces within " + ell);
    }
    const Duration usual = m_stallsRecur ? std::max(m_usual, m_longestWait) : m_usual;
    if (m_openWait > usual || ((!m_sawQc || m_gstSinceQc) && m_openWait > Duration{}))
    {
        return Verdict::NotApplicable("a wait for a QC was cut short after " +
                                      Describe(m_openWait) + " of synchrony, within " + ell);
    }
    if (!m_sawQc)
    {
        return Verdict::NotApplicable(
            m_begun ? "the bound is for time outside windows, and there was none"
                    : "no correct node entered a view");
    }
    return Verdict::Held(
        "the longest wait for a QC outside windows was " + Describe(m_longestWait) + ", within " +
        ell +
        (m_longestCutShort > m_longestWait
             ? "; that leaves out one cut short after " + Describe(m_longestCutShort)
             : ""));
}

} // namespace ns3::fever
