#include "fever-hotstuff.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// How long a message waits for its view to open. After GST, no pacemaker spreads the entries to a
/// view over this long. Without a limit, a replica that is cut off could still vote much later.
constexpr int EARLY_MESSAGE_LIFE_IN_DELTAS = 8;

/// Orders statements by view, and then by phase. VOTE is the last phase, though its code is 0.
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

// Inputs, and the rules that they go to.

void
HotStuff::OnMessage(NodeId from, const Message& message)
{
    if (message.type == MessageType::PROPOSAL && message.blocks.size() == 1)
    {
        if (message.blocks[0]->txCount <= m_identity.parameters.blockTxs &&
            message.blocks[0]->failed.size() <= m_identity.parameters.t)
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
HotStuff::OnLeadersMessage(NodeId from, View view, const BlockPtr& block)
{
    const Pacemaker& pacemaker = m_context.GetPacemaker();
    if (from != pacemaker.Leader(view))
    {
        return;
    }
    // The pacemaker has already seen the message's certificates. If they did not open its view, the
    // message must wait: Fever's Lemma 1 needs a voter's clock to have reached the view.
    if (view > pacemaker.CurrentView())
    {
        const bool isQc = !block;
        if (Early& early = m_early[{from, isQc}]; view >= early.view)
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

// When the view changes, each early message whose view has come is handled as if it were new.
void
HotStuff::HandleEarlyMessages()
{
    if (m_early.empty() || m_earlyHandledIn == m_context.GetPacemaker().CurrentView())
    {
        return;
    }
    m_earlyHandledIn = m_context.GetPacemaker().CurrentView();
    const LocalTime oldest = m_context.GetEnvironment().Now() -
                             EARLY_MESSAGE_LIFE_IN_DELTAS * m_identity.parameters.delta;
    for (auto next = m_early.begin(); next != m_early.end();)
    {
        const Early& early = next->second;
        const bool expired = early.heard < oldest;
        const bool due = early.view <= m_earlyHandledIn;
        if (due && !expired)
        {
            OnLeadersMessage(next->first.first, early.view, early.block);
        }
        next = due || expired ? m_early.erase(next) : std::next(next);
    }
}

// Rule 1. A replica keeps the highest QC that it has seen, and its pacemaker reports that QC to
// each new leader. The store fetches whatever blocks a QC needs.

void
HotStuff::OnQc(NodeId from, const CertificatePtr& qc)
{
    if (StageOf(qc->statement) > StageOf(m_highQc->statement))
    {
        m_highQc = qc;
    }
    else if (from == m_context.Self())
    {
        // A leader's report to itself is no sign that the network works, so it starts no request.
        return;
    }
    m_store.Link(*qc, from);
    m_store.RetryIfOverdue();
}

const CertificatePtr&
HotStuff::HighQc() const
{
    return m_highQc;
}

// Rule 2. A leader proposes a child of its highest QC's block, once that QC is sure to be as high
// as any correct replica's lock. That is so if a quorum has reported, or if the QC is of the
// previous view.

void
HotStuff::OnQuorumEntered(View view)
{
    m_quorumEntered = std::max(m_quorumEntered, view);
}

void
HotStuff::Advance()
{
    HandleEarlyMessages();
    if (m_quorumEntered > m_awaitedVote.view && KnowsEveryLock(m_quorumEntered))
    {
        TryToPropose(m_quorumEntered);
    }
    // The genesis QC does not count: it is no proof that anyone has entered view 0.
    const Statement& highest = m_highQc->statement;
    if (highest.view != NO_VIEW && highest.kind == StatementKind::VOTE)
    {
        TryToPropose(highest.view + 1);
    }
}

bool
HotStuff::KnowsEveryLock(View /*view*/) const
{
    // A lock that takes two QCs cannot be missed. At least t+1 correct replicas held the first QC
    // when they voted for the second, and any quorum of reports includes one of them.
    return true;
}

void
HotStuff::TryToPropose(View view)
{
    if (view <= m_awaitedVote.view || view <= m_highQc->statement.view)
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
    Block draft{view, m_highQc, txCount, p.txSize};
    draft.batchTxs = p.batchTxs;
    draft.failed = pacemaker.FailedLeadersAfter(m_highQc->statement.view);
    const BlockPtr block = MakeBlock(std::move(draft));

    FEVER_INVARIANT(block->view > block->info.parentView);
    FEVER_INVARIANT(block->txCount <= p.blockTxs);
    m_awaitedVote = block->Vote(m_firstPhase);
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

// Rule 3. A replica votes for the first proposal of its present view that its lock allows.
void
HotStuff::OnProposal(NodeId from, const BlockPtr& block)
{
    FEVER_COSTLY_INVARIANT(block->view <= m_context.GetPacemaker().CurrentView());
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

// A block extends its QC's block, and no view certifies two blocks. So a QC from the locked view
// extends the lock, and a QC from a later view overrides the lock.
bool
HotStuff::IsSafe(const Block& block) const
{
    return block.info.parentView >= m_lockedView;
}

void
HotStuff::Lock(View view)
{
    m_lockedView = std::max(m_lockedView, view);
}

bool
HotStuff::HasVoted(const Statement& vote) const
{
    return StageOf(vote) <= StageOf(m_lastVote) || !m_context.GetPacemaker().MayVote();
}

void
HotStuff::Vote(NodeId leader, const Statement& vote)
{
    // Fever's Lemma 1 needs a voter's clock to have reached the view.
    FEVER_COSTLY_INVARIANT(vote.view == m_context.GetPacemaker().CurrentView());
    m_lastVote = vote;
    m_context.Send(leader, {MessageType::VOTE, vote.view, m_identity.keys.Sign(vote)});
}

// Rule 4. A leader combines a quorum of votes for its proposal into a QC, and sends the QC to all.
void
HotStuff::OnVote(const Share& vote)
{
    const View view = m_awaitedVote.view;
    const uint32_t quorum = m_identity.parameters.quorum;
    if (StageOf(m_awaitedVote) <= StageOf(m_highQc->statement) ||
        !(vote.statement == m_awaitedVote) || !m_context.GetPacemaker().IsOpen(view) ||
        m_votes.Add(view, vote.signature) != quorum)
    {
        return;
    }
    const CertificatePtr qc =
        m_identity.keys.Combine(m_awaitedVote, m_votes.Signatures(view), quorum);
    FEVER_INVARIANT(qc != nullptr);
    m_votes.ForgetBelow(view + 1);
    if (m_awaitedVote.kind == StatementKind::VOTE)
    {
        m_context.GetEnvironment().Report(QcFormed{SubjectOf(qc->statement)});
    }
    m_awaitedVote.kind = PhaseAfter(m_awaitedVote.kind);
    m_context.Adopt(qc);
    FEVER_INVARIANT(m_highQc->statement.view >= view);

    // If this replica leads the next view too, its proposal there carries the QC to all.
    Advance();
    if (m_awaitedVote.view == view)
    {
        m_context.Broadcast({MessageType::QC, view, std::nullopt, qc});
    }
}

// Rule 5. If the view has another phase, the leader's QC draws a vote in that phase.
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

// Restarts. The last vote and the lock keep the replica from helping to certify two branches. The
// last proposal keeps it from making two in one view. The highest QC must be as high as the lock.

std::optional<CoreState>
HotStuff::Save() const
{
    return CoreState{m_lastVote, m_awaitedVote, m_lockedView, m_highQc, m_store.LastCommitted()};
}

void
HotStuff::Restore(const CoreState& saved, const std::vector<BlockPtr>& blocks)
{
    m_lastVote = saved.lastVote;
    m_awaitedVote = saved.lastProposal;
    m_lockedView = saved.lockedView;
    m_highQc = saved.highQc;
    m_store.Restore(saved.committed, blocks);
}

} // namespace ns3::fever
