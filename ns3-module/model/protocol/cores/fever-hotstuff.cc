#include "fever-hotstuff.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Longer than any pacemaker spreads the entries to a view after GST. It has a limit so that a
/// replica that hears nothing soon sends nothing.
constexpr int EARLY_MESSAGE_LIFE_IN_DELTAS = 8;

/// Orders statements by view, and then by phase.
std::pair<View, int>
StageOf(const Statement& statement)
{
    constexpr int LAST = FIRST_PACEMAKER_CODE;
    return {statement.view,
            statement.kind == StatementKind::VOTE ? LAST : static_cast<int>(statement.kind)};
}

} // namespace

HotStuff::HotStuff(Context& context, StatementKind firstPhase)
    : m_context(context),
      m_store(context, [this](const Block& certified) { ApplyCommitRule(certified); }),
      m_identity(context.GetIdentity()),
      m_firstPhase(firstPhase)
{
}

void
HotStuff::OnMessage(NodeId from, const Message& message)
{
    if (message.type == MessageType::PROPOSAL && message.blocks.size() == 1)
    {
        if (message.blocks[0]->txCount <= m_identity.parameters.blockTxs)
        {
            OnLeadersMessage(from, message.blocks[0]->view, message.blocks[0]);
        }
    }
    else if (message.type == MessageType::QC && message.qc &&
             message.qc->statement.kind != StatementKind::VOTE)
    {
        OnLeadersMessage(from, message.qc->statement.view, nullptr);
    }
    else if (message.type == MessageType::VOTE && message.share)
    {
        OnVote(*message.share);
    }
    else
    {
        m_store.OnMessage(from, message);
    }
}

void
HotStuff::OnQc(NodeId from, const CertificatePtr& qc)
{
    if (StageOf(qc->statement) > StageOf(m_highQc->statement))
    {
        m_highQc = qc;
    }
    else if (from == m_context.Self())
    {
        return; // Its own report to itself, as leader, is no sign that anyone could answer.
    }
    m_store.Link(*qc, from);
    m_store.RetryIfOverdue();
}

void
HotStuff::OnQuorumEntered(View view)
{
    m_quorumEntered = std::max(m_quorumEntered, view);
}

void
HotStuff::Advance()
{
    TakeUpEarlyMessages();
    // Either way the leader's QC is at least as high as any correct lock. The genesis QC is no
    // proof that anyone has entered view 0.
    if (m_quorumEntered > m_ballot.view && KnowsEveryLock(m_quorumEntered))
    {
        TryToPropose(m_quorumEntered);
    }
    const Statement& highest = m_highQc->statement;
    if (highest.view != NO_VIEW && highest.kind == StatementKind::VOTE)
    {
        TryToPropose(highest.view + 1);
    }
}

const CertificatePtr&
HotStuff::HighQc() const
{
    return m_highQc;
}

bool
HotStuff::IsSafe(const Block& block) const
{
    // A block extends its QC's block, and no view certifies two blocks, so a QC from the locked
    // view extends the lock, and a later one overrides it.
    return block.info.parentView >= m_lockedView;
}

bool
HotStuff::HasVoted(const Statement& vote) const
{
    return StageOf(vote) <= StageOf(m_lastVote) || !m_context.GetPacemaker().MayVote();
}

void
HotStuff::Vote(NodeId leader, const Statement& vote)
{
    // Lemma 1 needs a voter's clock to have reached the view.
    FEVER_COSTLY_INVARIANT(vote.view == m_context.GetPacemaker().CurrentView());
    m_lastVote = vote;
    m_context.Send(leader, {MessageType::VOTE, vote.view, m_identity.keys.Sign(vote)});
}

bool
HotStuff::KnowsEveryLock(View /*view*/) const
{
    // If a lock takes two QCs, t+1 correct replicas held the first before they left its view.
    return true;
}

void
HotStuff::Lock(View view)
{
    m_lockedView = std::max(m_lockedView, view);
}

void
HotStuff::TryToPropose(View view)
{
    if (view <= m_ballot.view || view <= m_highQc->statement.view)
    {
        return;
    }
    const Pacemaker& pacemaker = m_context.GetPacemaker();
    if (!pacemaker.IsOpen(view) || pacemaker.Leader(view) != m_context.Self())
    {
        return;
    }
    Environment& environment = m_context.GetEnvironment();
    const Parameters& p = m_identity.parameters;
    const uint64_t taken = m_highQc->statement.block.txEnd;
    const uint64_t waiting = std::max(environment.TransactionsArrived(), taken) - taken;
    const auto txCount = static_cast<uint32_t>(std::min<uint64_t>(waiting, p.blockTxs));
    const BlockPtr block = MakeBlock({view, m_highQc, txCount, p.txSize});

    FEVER_INVARIANT(block->view > block->info.parentView && block->txCount <= p.blockTxs);
    m_ballot = block->Vote(m_firstPhase);
    m_votes.ForgetBelow(view);
    m_store.Add(block);
    environment.Report(Proposed{block->Id()});
    m_context.Broadcast({MessageType::PROPOSAL,
                         view,
                         std::nullopt,
                         nullptr,
                         pacemaker.ProofOfEntry(view),
                         {block}});
}

void
HotStuff::OnLeadersMessage(NodeId from, View view, const BlockPtr& block)
{
    const Pacemaker& pacemaker = m_context.GetPacemaker();
    if (from != pacemaker.Leader(view))
    {
        return;
    }
    // Its certificates have been processed, so a leader with proof is not ahead of us. One without
    // must wait: Lemma 1 needs a voter's clock to have reached c_v.
    if (view > pacemaker.CurrentView())
    {
        if (Early& early = m_early[{from, !block}]; view >= early.view)
        {
            early = {view, block, m_context.GetEnvironment().Now()};
        }
    }
    else if (block)
    {
        OnProposal(from, block);
    }
    else
    {
        OnPhaseCompleted(from, view);
    }
}

void
HotStuff::TakeUpEarlyMessages()
{
    if (m_early.empty() || m_earlyTakenUpIn == m_context.GetPacemaker().CurrentView())
    {
        return;
    }
    m_earlyTakenUpIn = m_context.GetPacemaker().CurrentView();
    const LocalTime oldest = m_context.GetEnvironment().Now() -
                             EARLY_MESSAGE_LIFE_IN_DELTAS * m_identity.parameters.delta;
    for (auto next = m_early.begin(); next != m_early.end();)
    {
        const Early& early = next->second;
        const bool expired = early.heard < oldest;
        const bool due = early.view <= m_earlyTakenUpIn;
        if (due && !expired)
        {
            OnLeadersMessage(next->first.first, early.view, early.block);
        }
        next = due || expired ? m_early.erase(next) : std::next(next);
    }
}

void
HotStuff::OnProposal(NodeId from, const BlockPtr& block)
{
    const Statement vote = block->Vote(m_firstPhase);
    if (block->view == m_context.GetPacemaker().CurrentView() && !HasVoted(vote) && IsSafe(*block))
    {
        m_store.Add(block);
        Vote(from, vote);
    }
    else
    {
        m_store.AddInPassing(from, block);
    }
}

void
HotStuff::OnPhaseCompleted(NodeId from, View view)
{
    Statement vote = m_highQc->statement;
    if (vote.view != view || view != m_context.GetPacemaker().CurrentView() ||
        vote.kind == StatementKind::VOTE)
    {
        return;
    }
    vote.kind = PhaseAfter(vote.kind);
    if (!HasVoted(vote))
    {
        Vote(from, vote);
    }
}

void
HotStuff::OnVote(const Share& vote)
{
    const View view = m_ballot.view;
    const uint32_t quorum = m_identity.parameters.quorum;
    if (StageOf(m_ballot) <= StageOf(m_highQc->statement) || !(vote.statement == m_ballot) ||
        !m_context.GetPacemaker().IsOpen(view) || m_votes.Add(view, vote.signature) != quorum)
    {
        return;
    }
    const CertificatePtr qc = m_identity.keys.Combine(m_ballot, m_votes.Signatures(view), quorum);
    m_votes.ForgetBelow(view + 1);
    if (m_ballot.kind == StatementKind::VOTE)
    {
        m_context.GetEnvironment().Report(QcFormed{SubjectOf(qc->statement)});
    }
    m_ballot.kind = PhaseAfter(m_ballot.kind);
    m_context.Adopt(qc);
    FEVER_INVARIANT(m_highQc->statement.view >= view);

    // Within a turn the next proposal carries the QC to all.
    Advance();
    if (m_ballot.view == view)
    {
        m_context.Broadcast({MessageType::QC, view, std::nullopt, qc});
    }
}

} // namespace ns3::fever
