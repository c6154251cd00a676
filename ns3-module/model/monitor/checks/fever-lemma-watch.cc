#include "fever-lemma-watch.h"

#include "ns3/fever-wording.h"

namespace ns3::fever
{

LemmaWatch::LemmaWatch(const Terms& terms)
    : m_leaders(*terms.leaders),
      m_correct(terms.parameters.n, true),
      m_k(terms.parameters.k),
      m_turns(m_k)
{
    for (const NodeId node : terms.faulty)
    {
        m_correct.at(node) = false;
    }
}

void
LemmaWatch::OnClock(NodeId node, const Drift& drift, Duration step)
{
    m_perfectClocks = m_perfectClocks && drift.Ratio() == 0 && step == Duration{};
    // Lemma 4 counts on clocks that run evenly through the turn.
    const bool wasPaused = m_pausedClocks.erase(node) > 0;
    const bool isPaused = drift.Ratio() == Drift::STOPPED;
    if (isPaused)
    {
        m_pausedClocks.insert(node);
    }
    if (wasPaused || isPaused || step != Duration{})
    {
        m_turns.OnDisturbed();
    }
}

void
LemmaWatch::OnFirstEntry(GlobalTime time, View view, bool synchronous)
{
    m_turns.OnFirstEntry(time, view, synchronous && m_pausedClocks.empty());
    m_turns.Settle(m_leaders, m_correct);
}

void
LemmaWatch::OnQc(View view)
{
    m_turns.OnQc(view);
}

void
LemmaWatch::OnDisturbed()
{
    m_turns.OnDisturbed();
}

Verdict
LemmaWatch::JudgeLemma1(const Verdict& clockGap) const
{
    if (clockGap.status != Status::VIOLATED)
    {
        return clockGap.status == Status::HELD
                   ? Verdict::Held("the clock gap began within Γ, and stayed within it")
                   : clockGap;
    }
    if (!m_perfectClocks || clockGap.time == GlobalTime{})
    {
        return Verdict::NotApplicable(
            "the lemma covers only perfect clocks that begin within Γ of each other");
    }
    return Verdict::Violated(
        clockGap.time,
        "perfect clocks that began within Γ of each other moved more than Γ apart");
}

Verdict
LemmaWatch::JudgeLemma4() const
{
    const TurnWatch::Judgement judgement = m_turns.Judge(m_leaders, m_correct);
    if (judgement.failure)
    {
        return Verdict::Violated(judgement.failure->time, judgement.failure->detail);
    }
    if (judgement.judged == 0)
    {
        return Verdict::NotApplicable("no correct leader had a whole turn outside windows");
    }
    return Verdict::Held("correct leaders had " + Counted(judgement.judged, "whole turn") +
                         " outside windows, and formed at least k-2 = " + Counted(m_k - 2, "QC") +
                         " in each");
}

uint64_t
LemmaWatch::TurnsJudged() const
{
    return m_turns.Judge(m_leaders, m_correct).judged;
}

} // namespace ns3::fever
