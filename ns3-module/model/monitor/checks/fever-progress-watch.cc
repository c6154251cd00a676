#include "fever-progress-watch.h"

#include "ns3/fever-wording.h"

#include <algorithm>

namespace ns3::fever
{

ProgressWatch::ProgressWatch(Duration bound, Duration usual, bool stallsRecur)
    : m_bound(bound),
      m_usualWait(usual),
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
    m_sawSynchronousQc = m_sawSynchronousQc || m_synchronous;
    EndWait(time, true);
    m_synchronySinceQc = {};
    m_gstSinceQc = false;
}

// A wait of more than ℓ violates the bound, whatever ends it.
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
    m_synchronySinceQc = m_synchronySinceQc + waited;
    m_mostSynchronyWithoutQc = std::max(m_mostSynchronyWithoutQc, m_synchronySinceQc);
    if (waited > m_bound && !m_violation)
    {
        m_violation = Verdict::Violated(
            m_waitingSince + m_bound,
            "with no window open, no correct leader formed a QC for " +
                std::string(byQc ? "" : "at least ") + DescribeApartFrom(waited, m_bound) +
                " from " + Describe(m_waitingSince) + ", longer than ℓ = " + Describe(m_bound));
    }
    m_waitingSince = time;
}

Duration
ProgressWatch::Bound() const
{
    return m_bound;
}

std::optional<Duration>
ProgressWatch::LongestWait() const
{
    return m_sawSynchronousQc ? std::optional(m_longestWait) : std::nullopt;
}

Verdict
ProgressWatch::Judge() const
{
    if (m_violation)
    {
        return *m_violation;
    }
    const std::string ell = "ℓ = " + Describe(m_bound);
    if (m_mostSynchronyWithoutQc > m_bound)
    {
        return Verdict::NotApplicable(
            "no correct leader formed a QC in " +
            DescribeApartFrom(m_mostSynchronyWithoutQc, m_bound) +
            " outside windows, but windows split that time into stretches that were each within " +
            ell);
    }
    // The last wait leaves it open if it is unusually long, or began at the start or at a GST.
    const Duration usual = m_stallsRecur ? std::max(m_usualWait, m_longestWait) : m_usualWait;
    if (m_synchronySinceQc > usual ||
        ((!m_sawSynchronousQc || m_gstSinceQc) && m_synchronySinceQc > Duration{}))
    {
        return Verdict::NotApplicable("the last wait for a QC was cut short after " +
                                      Describe(m_synchronySinceQc) +
                                      " outside windows, too soon to test " + ell);
    }
    if (!m_sawSynchronousQc)
    {
        return Verdict::NotApplicable(
            m_begun ? "the bound is for time outside windows, and there was none"
                    : "no correct node entered a view");
    }
    return Verdict::Held(
        "the longest wait for a QC outside windows was " + Describe(m_longestWait) + ", within " +
        ell +
        (m_longestCutShort > m_longestWait
             ? ", not counting a wait that was cut short after " + Describe(m_longestCutShort)
             : ""));
}

} // namespace ns3::fever
