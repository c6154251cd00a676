#include "fever-vote-watch.h"

namespace ns3::fever
{

// A node votes only in its present view, and `view_order` sees to it that views do not go down.
void
VoteWatch::OnVote(GlobalTime time, NodeId node, const Statement& vote)
{
    Statement& highest = m_highest[{node, vote.kind}];
    if (vote.view == highest.view && !(vote == highest) && !m_violation)
    {
        m_violation = Verdict::Violated(time,
                                        "in view " + std::to_string(vote.view) + ", node " +
                                            std::to_string(node) + " voted for block " +
                                            ShortName(highest.block.hash) + " and then for block " +
                                            ShortName(vote.block.hash));
    }
    if (vote.view > highest.view)
    {
        highest = vote;
    }
}

Verdict
VoteWatch::Judge() const
{
    return m_violation.value_or(Verdict::Held("no correct node voted for two blocks in a view"));
}

} // namespace ns3::fever
