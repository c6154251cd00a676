#include "fever-two-chain-hotstuff.h"

namespace ns3::fever
{

TwoChainHotStuff::TwoChainHotStuff(Context& context)
    : HotStuff(context, StatementKind::VOTE)
{
}

// HotStuff has the rules for proposing and voting.

// Locking. A replica locks the parent of each block that it votes for. If any QC locked, a
// Byzantine ex-leader could reveal one after the reports had been sent, and so make a correct
// replica refuse a correct proposal.
void
TwoChainHotStuff::Vote(NodeId leader, const Statement& vote)
{
    Lock(vote.block.parentView);
    HotStuff::Vote(leader, vote);
}

// Waiting. A leader that lacks the previous view's QC proposes only when every correct replica has
// had time to report. The wait begins when the leader has a proof of entry or a quorum of reports,
// whichever comes first.

void
TwoChainHotStuff::Advance()
{
    const Pacemaker& pacemaker = m_context.GetPacemaker();
    const View view = pacemaker.CurrentView();
    if (view > m_waitingIn && pacemaker.ProofOfEntry(view) &&
        pacemaker.Leader(view) == m_context.Self())
    {
        BeginWait(view);
    }
    HotStuff::Advance();
}

void
TwoChainHotStuff::OnQuorumEntered(View view)
{
    HotStuff::OnQuorumEntered(view);
    BeginWait(view);
}

void
TwoChainHotStuff::BeginWait(View view)
{
    if (view <= m_waitingIn)
    {
        return;
    }
    // The wait covers the entries of the others, and Δ for their reports. A timer fires before a
    // message that arrives at the same instant, so the wait is a nanosecond longer.
    Environment& environment = m_context.GetEnvironment();
    const uint32_t deltas = m_context.GetPacemaker().EntrySpreadInDeltas() + 1;
    m_waitingIn = view;
    m_waitEnds =
        environment.Now() + deltas * m_context.GetIdentity().parameters.delta + Duration::Nanos(1);
    environment.SetTimer(CORE_TIMER, m_waitEnds);
}

bool
TwoChainHotStuff::KnowsEveryLock(View view) const
{
    return view == m_waitingIn && m_context.GetEnvironment().Now() >= m_waitEnds;
}

// Committing. Two certified blocks in consecutive views commit the first.
void
TwoChainHotStuff::ApplyCommitRule(const Block& certified)
{
    if (certified.view == certified.info.parentView + 1)
    {
        m_store.Commit(certified.Parent());
    }
}

} // namespace ns3::fever
