#include "fever-two-chain-hotstuff.h"

namespace ns3::fever
{

TwoChainHotStuff::TwoChainHotStuff(Context& context)
    : HotStuff(context, StatementKind::VOTE)
{
}

void
TwoChainHotStuff::OnQuorumEntered(View view)
{
    HotStuff::OnQuorumEntered(view);
    BeginWait(view);
}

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
TwoChainHotStuff::BeginWait(View view)
{
    if (view <= m_waitingIn)
    {
        return;
    }
    // The rest enter, and their reports take Δ. Timers win ties, hence the nanosecond.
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

void
TwoChainHotStuff::Vote(NodeId leader, const Statement& vote)
{
    // Only here: if any QC locked, a Byzantine ex-leader could reveal one after the reports had
    // been sent, and make a correct replica refuse a correct proposal.
    Lock(vote.block.parentView);
    HotStuff::Vote(leader, vote);
}

void
TwoChainHotStuff::ApplyCommitRule(const Block& certified)
{
    if (certified.view == certified.info.parentView + 1)
    {
        m_store.Commit(certified.Parent());
    }
}

} // namespace ns3::fever
