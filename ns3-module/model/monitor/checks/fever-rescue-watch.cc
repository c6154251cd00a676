#include "fever-rescue-watch.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{

RescueWatch::RescueWatch(const Terms& terms, const RescueClaim& claim, ClockGap& gap)
    : m_claim(claim),
      m_p(terms.parameters),
      m_gap(gap),
      m_bound(terms.RescueBound()),
      // Clocks that a rescue has levelled must part by at most 3Γ/4 until a correct leader's turn
      // ends.
      m_driftLimit(3 / (8 * static_cast<double>(m_p.k) * (terms.LongestFaultyRun() + 2))),
      m_viewsAreLongEnough(m_p.gamma >= terms.coreDelays * m_p.delta),
      m_correctNodes(m_p.n - terms.faulty.size())
{
}

void
RescueWatch::OnSynchrony(GlobalTime time, bool synchronous)
{
    m_synchronous = synchronous;
    m_qcSinceDisturbance = false;
    EndWait(time);
}

void
RescueWatch::OnClock(GlobalTime time, NodeId node, const ClockChanged& change)
{
    const bool isWild = std::abs(change.drift.Ratio()) > m_driftLimit;
    const bool changed = isWild ? m_wildClocks.insert(node).second : m_wildClocks.erase(node) > 0;
    // A change of rate can round the reading by a nanosecond.
    if (changed || std::max(change.step, -change.step) > Duration::Nanos(1))
    {
        EndWait(time);
    }
    if (change.step < Duration{} && !change.timeOfDayAlone)
    {
        m_setBack[node] = m_setBack[node] - change.step;
    }
}

void
RescueWatch::OnQc(GlobalTime time)
{
    if (m_wasCalm)
    {
        m_longestWait = std::max(m_longestWait.value_or(Duration{}), time - m_waitingSince);
    }
    m_qcSinceDisturbance = true;
    EndWait(time);
}

// A wait of more than the bound violates it, whatever ends the wait.
void
RescueWatch::EndWait(GlobalTime time)
{
    if (m_wasCalm && time - m_waitingSince > m_bound && !m_violation)
    {
        Duration allowed = m_bound;
        for (const auto& [node, setBack] : m_setBack)
        {
            allowed = std::max(allowed, m_bound + 2 * setBack);
        }
        if (time - m_waitingSince > allowed)
        {
            m_violation = Verdict::Violated(
                m_waitingSince + allowed,
                "with no window open, no correct leader formed a QC for at least " +
                    DescribeApartFrom(time - m_waitingSince, allowed) + " from " +
                    Describe(m_waitingSince) + ", though the rescue allows only " +
                    Describe(allowed));
        }
    }
    m_waitingSince = time;
    m_wasCalm = m_synchronous && m_wildClocks.empty();
}

void
RescueWatch::OnSent(GlobalTime time, const Sent& sent)
{
    if (sent.code == m_claim.halt)
    {
        m_firstHalt = m_firstHalt.value_or(time);
        OnIntervention(time);
    }
    if (sent.code == m_claim.rescue && sent.view > m_target)
    {
        ++m_rescues;
        m_target = sent.view;
        OnIntervention(time);
    }
}

// Clocks that the rescue has stopped or moved cannot be compared, until every correct node has
// entered a new view.

void
RescueWatch::OnIntervention(GlobalTime time)
{
    m_firstIntervention = m_firstIntervention.value_or(time);
    m_moved.emplace();
    m_gap.SetCounting(time, false);
}

void
RescueWatch::OnEntered(GlobalTime time, NodeId node, const Entered& entered)
{
    if (m_moved && entered.view >= m_target && std::string_view(entered.cause) != "restart" &&
        m_moved->insert(node).second && m_moved->size() == m_correctNodes)
    {
        m_moved.reset();
        m_gap.SetCounting(time, true);
    }
}

Verdict
RescueWatch::Judge(GlobalTime end)
{
    const Duration lastWait = m_wasCalm ? end - m_waitingSince : Duration{};
    EndWait(end);
    if (!m_viewsAreLongEnough)
    {
        return Verdict::NotApplicable(
            "the bound applies only if Γ is long enough for a view in which every message takes Δ");
    }
    if (m_violation)
    {
        return *m_violation;
    }
    if (!m_longestWait)
    {
        return Verdict::NotApplicable(
            m_wildClocks.empty()
                ? "no correct leader formed a QC outside windows, but no wait reached " +
                      Describe(m_bound)
                : "node " + std::to_string(*m_wildClocks.begin()) +
                      "'s clock is paused, or drifts by more than the bound allows");
    }
    if ((!m_qcSinceDisturbance && lastWait > Duration{}) ||
        m_claim.boundInElls * lastWait > m_bound)
    {
        return Verdict::NotApplicable("the last wait for a QC was cut short after " +
                                      Describe(lastWait) + ", within " + Describe(m_bound));
    }
    return Verdict::Held("with " + Counted(m_rescues, "rescue") +
                         ", the longest wait for a QC was " + Describe(*m_longestWait) +
                         ", within " + Describe(m_bound));
}

void
RescueWatch::Excuse(std::vector<Check>& checks) const
{
    if (!m_firstIntervention)
    {
        return;
    }
    for (Check& check : checks)
    {
        const bool isFevers = check.name == "progress" || check.name == "latency_bound" ||
                              check.name == "word_bound" || check.name == "lemma_1" ||
                              check.name == "lemma_4" || check.name == "commit_progress";
        if (isFevers && check.verdict.status == Status::VIOLATED &&
            *m_firstIntervention <= check.verdict.time)
        {
            check.verdict = Verdict::NotApplicable("the rescue stepped in at " +
                                                   Describe(*m_firstIntervention) +
                                                   ", and from then on rescue_bound applies");
        }
        if (check.name == "clock_gap" && check.verdict.status == Status::HELD)
        {
            check.verdict.detail += ", not counting the times when the rescue had stopped a clock";
        }
    }
}

void
RescueWatch::AddFigures(Summary& summary) const
{
    summary.rescue = {m_firstHalt, m_rescues, m_bound, m_longestWait};
}

} // namespace ns3::fever
