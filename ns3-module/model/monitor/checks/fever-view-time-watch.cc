#include "fever-view-time-watch.h"

#include "ns3/fever-wording.h"

#include <cmath>

namespace ns3::fever
{

ViewTimeWatch::ViewTimeWatch(const Parameters& parameters,
                             uint32_t x,
                             uint32_t turns,
                             bool keepsFeversLemmas)
    : m_gamma(parameters.gamma),
      m_x(x),
      m_turns(turns),
      m_keepsFeversLemmas(keepsFeversLemmas),
      m_tolerance(keepsFeversLemmas ? m_gamma : parameters.delta / 2),
      m_driftLimit(parameters.delta.InSeconds() /
                   (Int128{2} * parameters.weakQuorum * parameters.k * m_gamma).InSeconds()),
      m_clocks(parameters.n)
{
    if (m_gamma < x * parameters.delta && keepsFeversLemmas)
    {
        m_deadlines.emplace(parameters.n, m_gamma / x);
    }
    else if (m_gamma < x * parameters.delta)
    {
        Violate({},
                "Γ = " + DescribeApartFrom(m_gamma, x * parameters.delta) +
                    ", but this pacemaker's bound needs a Γ of at least " + std::to_string(x) +
                    "Δ; raise Γ, or lower Δ");
    }
    else if (parameters.backoff > 1 && !parameters.backoffCap)
    {
        Violate({},
                "the timer backs off without a cap, so the wait for a QC has no bound; set "
                "protocol.backoff_cap");
    }
}

void
ViewTimeWatch::AllowForLeadersWait(const Parameters& parameters)
{
    // A turn lasts kΓ. The nodes take Γ to enter it, and the VC and k-2 QCs take 2k-3 delays of
    // Γ/4. That leaves (2k-1)Γ/4 for the leader's wait of 2Δ.
    if (m_deadlines && (2 * parameters.k - 1) * m_gamma < 8 * parameters.delta)
    {
        Violate({},
                "this core's leader may wait 2Δ however short the delays are, and Γ = " +
                    Describe(m_gamma) + " leaves no room for that in a turn. Raise Γ to " +
                    std::to_string(m_x) + "Δ, or lower Δ");
    }
}

Deadlines*
ViewTimeWatch::GetDeadlines()
{
    return m_deadlines ? &*m_deadlines : nullptr;
}

void
ViewTimeWatch::OnClock(GlobalTime time, NodeId node, const Drift& drift, Duration step)
{
    CountPause(time, node);
    const bool stopped = drift.Ratio() == Drift::STOPPED;
    m_clocks[node].pausedSince = stopped ? std::optional<GlobalTime>(time) : std::nullopt;
    m_everPaused = m_everPaused || stopped;

    // A step counts outside windows. A step back counts in them too: it delays the next timeout.
    if (step < Duration{} || m_synchronous)
    {
        AddError(time, node, std::max(step, -step), false);
    }
    if (!m_keepsFeversLemmas && !stopped && std::abs(drift.Ratio()) > m_driftLimit)
    {
        Violate(time,
                "node " + std::to_string(node) +
                    "'s clock drifts by more than Δ/2 in t+1 turns; reduce the drift");
    }
    // Fever's bounds allow one turn more than the proof uses, so a slow clock may lose that much.
    if (m_keepsFeversLemmas && !stopped && -drift.Ratio() * m_turns > 1)
    {
        Violate(time,
                "node " + std::to_string(node) +
                    "'s clock is so slow that it loses more than a "
                    "turn while the faulty leaders have theirs; reduce the drift");
    }
}

void
ViewTimeWatch::OnSynchrony(GlobalTime time, bool synchronous)
{
    for (NodeId node = 0; m_everPaused && node < m_clocks.size(); ++node)
    {
        CountPause(time, node);
    }
    m_synchronous = synchronous;
}

// A pause counts for as long as it lasts outside windows.
void
ViewTimeWatch::CountPause(GlobalTime time, NodeId node)
{
    std::optional<GlobalTime>& since = m_clocks[node].pausedSince;
    if (since)
    {
        AddError(time, node, m_synchronous ? time - *since : Duration{}, true);
        since = time;
    }
}

// The rule is broken at the moment when a clock's error passes the tolerance.
void
ViewTimeWatch::AddError(GlobalTime time, NodeId node, Duration by, bool gradually)
{
    Duration& total = m_clocks[node].error;
    total = total + by;
    if (total > m_tolerance && total - by <= m_tolerance)
    {
        Violate(
            gradually ? time - (total - m_tolerance) : time,
            "steps and pauses put node " + std::to_string(node) + "'s clock out by more than " +
                (m_keepsFeversLemmas ? "Γ = " : "Δ/2 = ") + Describe(m_tolerance) +
                ", but the bounds are for clocks that run evenly; shorten the steps and pauses");
    }
}

void
ViewTimeWatch::Violate(GlobalTime time, std::string detail)
{
    if (!m_violation || time < m_violation->time)
    {
        m_violation = Verdict::Violated(time, std::move(detail));
    }
}

Verdict
ViewTimeWatch::Judge(GlobalTime end)
{
    OnSynchrony(end, false);
    const std::string x = std::to_string(m_x);
    const std::string gamma = "Γ = " + Describe(m_gamma);
    if (!m_deadlines)
    {
        return m_violation.value_or(
            Verdict::Held(gamma + " covers the " + x + "Δ that a view needs"));
    }
    m_deadlines->Finish(end);
    if (const auto& miss = m_deadlines->FirstMiss())
    {
        Violate(miss->due,
                gamma + " must cover " + x + " message delays, but " +
                    m_deadlines->DescribeMisses() + ". Raise Γ to at least " + x + "Δ");
    }
    return m_violation.value_or(
        Verdict::Held(gamma + " is below " + x + "Δ, but covers " + x + " of the delays seen"));
}

} // namespace ns3::fever
