#include "fever-turn-watch.h"

#include "ns3/fever-wording.h"

namespace ns3::fever
{

TurnWatch::TurnWatch(View k)
    : m_k(k)
{
}

// A turn runs from the first entry to its initial view until the first entry to a later turn.
void
TurnWatch::OnFirstEntry(GlobalTime time, View view, bool synchronous)
{
    if (m_present && view >= m_present->first + m_k)
    {
        m_present->left = time;
        m_past.push_back(*m_present);
        m_present.reset();
    }
    if (synchronous && view % m_k == 0)
    {
        m_present = Turn{view, 0};
    }
}

void
TurnWatch::OnDisturbed()
{
    m_present.reset();
}

void
TurnWatch::OnQc(View view)
{
    if (m_present && view == m_present->first + m_present->qcs)
    {
        ++m_present->qcs;
    }
}

void
TurnWatch::Settle(const LeaderSchedule& leaders, const std::vector<bool>& correct)
{
    if (!m_past.empty())
    {
        m_settled = Judge(leaders, correct);
        m_past.clear();
    }
}

TurnWatch::Judgement
TurnWatch::Judge(const LeaderSchedule& leaders, const std::vector<bool>& correct) const
{
    Judgement judgement = m_settled;
    for (const Turn& turn : m_past)
    {
        const NodeId leader = leaders.OfTurn(turn.first / m_k);
        judgement.judged += correct[leader] ? 1 : 0;
        if (correct[leader] && turn.qcs < m_k - 2 && !judgement.failure)
        {
            judgement.failure = {
                "lemma_4",
                turn.left,
                "node " + std::to_string(leader) + " is correct, and its turn from view " +
                    std::to_string(turn.first) + " passed with no window open, but it formed " +
                    Counted(turn.qcs, "QC") + ", not k-2 = " + std::to_string(m_k - 2)};
        }
    }
    return judgement;
}

} // namespace ns3::fever
