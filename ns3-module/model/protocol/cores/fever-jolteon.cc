#include "fever-jolteon.h"

namespace ns3::fever
{

// The rules are those of Figure 2 in "Jolteon and Ditto". HotStuff has what is unchanged: keeping
// the highest QC, which is also Jolteon's lock, and voting once in the present view.

Jolteon::Jolteon(Context& context)
    : HotStuff(context, StatementKind::VOTE)
{
}

void
Jolteon::OnMessage(NodeId from, const Message& message)
{
    if (message.type == MessageType::VOTE && message.share)
    {
        CollectVote(*message.share);
        return;
    }
    m_tcOfProposal = message.proof;
    HotStuff::OnMessage(from, message);
    m_tcOfProposal = nullptr;
}

// Propose. A leader proposes as soon as it enters its view, by a QC or by a TC. It awaits no
// reports.

void
Jolteon::Advance()
{
    const Pacemaker& pacemaker = m_context.GetPacemaker();
    if (const View view = pacemaker.CurrentView(); view == 0 || pacemaker.ProofOfEntry(view))
    {
        HotStuff::OnQuorumEntered(view);
    }
    HotStuff::Advance();
}

void
Jolteon::OnQuorumEntered(View /*view*/)
{
}

// Vote. The block's QC must be of the previous view, or else as high as every QC in the previous
// view's TC. The vote goes to the next leader.

bool
Jolteon::IsSafe(const Block& block) const
{
    if (block.view == block.info.parentView + 1)
    {
        return true;
    }
    return m_tcOfProposal && m_tcOfProposal->statement.kind == StatementKind::TIMED_OUT_WITH_QC &&
           m_tcOfProposal->statement.view == block.view &&
           m_tcOfProposal->statement.block.parentView <= block.info.parentView;
}

void
Jolteon::Vote(NodeId /*leader*/, const Statement& vote)
{
    HotStuff::Vote(m_context.GetPacemaker().Leader(vote.view + 1), vote);
}

// A quorum of votes for one block is a QC, which takes the next leader into its view. That leader
// may not have seen the proposal, and a Byzantine proposer may have split the votes.
void
Jolteon::CollectVote(const Share& vote)
{
    const Statement& statement = vote.statement;
    const View view = statement.view;
    const Identity& identity = m_context.GetIdentity();
    const uint32_t quorum = identity.parameters.quorum;
    if (statement.kind != StatementKind::VOTE || view <= HighQc()->statement.view ||
        view + 1 < m_context.GetPacemaker().CurrentView() ||
        m_previousVotes.Add(view, vote.signature) < quorum)
    {
        return;
    }
    if (const CertificatePtr qc =
            identity.keys.Combine(statement, m_previousVotes.Signatures(view), quorum))
    {
        m_previousVotes.ForgetBelow(view + 1);
        m_context.GetEnvironment().Report(QcFormed{SubjectOf(statement)});
        m_context.Adopt(qc);
    }
}

// Commit. Two certified blocks in consecutive views commit the first.
void
Jolteon::ApplyCommitRule(const Block& certified)
{
    if (certified.view == certified.info.parentView + 1)
    {
        m_store.Commit(certified.Parent());
    }
}

} // namespace ns3::fever
