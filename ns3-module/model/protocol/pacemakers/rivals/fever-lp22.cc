#include "fever-lp22.h"

#include "ns3/fever-invariant.h"

#include <string_view>

namespace ns3::fever
{

PacemakerEntry
Lp22::Entry()
{
    PacemakerEntry entry = EntryOf<Lp22>({"epoch", "ec"}, "view");
    entry.settings.emplace_back("lean");
    // All begin an epoch within Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 3 : 1); };
    // The rest of one epoch, then the faulty leaders of the next and one correct leader.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return (p.t + run + 2) * p.gamma + 10 * p.delta;
    };
    return entry;
}

View
Lp22::EpochOf(View view) const
{
    return view - view % m_p.weakQuorum;
}

uint32_t
Lp22::SignersNeeded(StatementKind kind) const
{
    return kind == FOR_VIEW || kind == FOR_EPOCH ? m_p.quorum : 0;
}

// Inputs, and the rules that they go to.

void
Lp22::Start()
{
    AskForEpoch(0);
}

void
Lp22::OnProof(const CertificatePtr& proof)
{
    const View view = proof->statement.view;
    if (proof->statement.kind == FOR_VIEW)
    {
        Open(view, "vc");
    }
    else if (view > m_epoch)
    {
        BeginEpoch(proof);
    }
}

void
Lp22::OnQc(const CertificatePtr& qc)
{
    const View next = qc->statement.view + 1;
    if (next == EpochOf(next))
    {
        AskForEpoch(next);
    }
    else
    {
        Open(next, "qc");
    }
}

// Rule 1. An epoch certificate (EC) for a later epoch begins that epoch. The replica passes the EC
// on to all, starts the epoch's timer, and enters the epoch's first view.
void
Lp22::BeginEpoch(const CertificatePtr& ec)
{
    m_epoch = ec->statement.view;
    m_epochBegan = m_environment.Now();
    m_epochRequests.ForgetBelow(m_epoch + 1);
    m_context.Broadcast(Carrying(EC, m_epoch, ec));
    SetCatchUp(Carrying(EC, m_epoch, ec));
    SetAlarm(0, m_p.gamma);
    Open(m_epoch, "ec");
}

// Rule 2. A replica wishes for a view when the view's slot begins, or on entering the view if that
// is sooner. The wish goes to the view's leader, with the highest QC. With `lean`, entering by a QC
// draws no wish.
void
Lp22::OnAlarm(TimerId timer)
{
    // The slot comes from the clock, not from the timer, which is late if the node was off.
    const Int128 slot = (m_environment.Now() - m_epochBegan) / m_p.gamma;
    if (slot > m_p.t)
    {
        AskForEpoch(m_epoch + m_p.weakQuorum);
        return;
    }
    Wish(m_epoch + static_cast<View>(slot));
    m_environment.SetTimer(timer, m_epochBegan + (slot + 1) * m_p.gamma);
}

void
Lp22::SendReport(View view)
{
    if (!m_p.lean || std::string_view(m_openedBy) != "qc")
    {
        Wish(view);
    }
}

void
Lp22::Wish(View view)
{
    if (view > m_viewWishedFor && view >= CurrentView())
    {
        m_viewWishedFor = view;
        Message wish = Signed(REPORT, FOR_VIEW, view);
        wish.qc = m_context.GetCore().HighQc();
        m_context.Send(Leader(view), std::move(wish));
    }
}

// A replica that has wished for a later view votes no more in its present view. Such a vote could
// make a QC that is higher than the one that its wish reported.
bool
Lp22::MayVote() const
{
    return m_viewWishedFor <= CurrentView();
}

// Rule 3. A leader combines a quorum of wishes into a view certificate (VC), enters the view, and
// lets its core propose. The proposal carries the VC to the others.
void
Lp22::OnReport(NodeId /*from*/, const Message& message)
{
    if (Count(m_wishes, FOR_VIEW, message) == m_p.quorum)
    {
        SetProofOfEntry(message.view, Certify(m_wishes, FOR_VIEW, message.view));
        m_environment.Report(VcFormed{message.view});
        Open(message.view, "vc");
        m_context.GetCore().OnQuorumEntered(message.view);
    }
}

// Rule 4. A view's VC, or the previous view's QC, takes the replica into that view. If the view is
// in a later epoch, the replica waits for that epoch's EC.
void
Lp22::Open(View view, const char* cause)
{
    if (view > m_highestOpened)
    {
        m_highestOpened = view;
        m_openedBy = cause;
    }
    if (m_highestOpened > CurrentView() && EpochOf(m_highestOpened) == m_epoch)
    {
        Enter(m_highestOpened, m_openedBy);
        m_wishes.ForgetBelow(m_highestOpened);
    }
    FEVER_INVARIANT(CurrentView() <= m_highestOpened);
    FEVER_INVARIANT(CurrentView() <= m_epoch + m_p.t);
    FEVER_INVARIANT(m_p.lean || CurrentView() <= m_viewWishedFor);
}

// Rule 5. When an epoch's last slot ends, or its last view has a QC, the replica asks t+1 different
// leaders of the next epoch to begin that epoch.
void
Lp22::AskForEpoch(View first)
{
    if (first <= std::max(m_epochAskedFor, m_epoch))
    {
        return;
    }
    m_epochAskedFor = first;
    const Message message = Signed(EPOCH, FOR_EPOCH, first);
    for (const NodeId leader : LeadersFrom(first, m_p.weakQuorum))
    {
        Insist(leader, message);
    }
}

// Rule 6. A quorum of such requests make an EC.
void
Lp22::Handle(NodeId /*from*/, const Message& message)
{
    if (message.view > m_epoch && Count(m_epochRequests, FOR_EPOCH, message) == m_p.quorum)
    {
        OnProof(Certify(m_epochRequests, FOR_EPOCH, message.view));
    }
}

// Restarts. The epoch's timer is durable. So is the last wish, which is a promise not to vote.

std::optional<PacemakerState>
Lp22::Save() const
{
    PacemakerState state = CommonState();
    state.clockLead = LeadOf(LocalTime::At(m_environment.Now() - m_epochBegan));
    state.numbers = {m_viewWishedFor, m_epochAskedFor};
    return state;
}

void
Lp22::OnResume(const PacemakerState& saved)
{
    m_epoch = EpochOf(saved.view);
    m_epochBegan = m_environment.Now() - ResumedClock(saved, {}).SinceZero();
    m_viewWishedFor = saved.numbers.at(0);
    Open(saved.view, "restart");
    AskForEpoch(saved.numbers.at(1));
    OnAlarm(0);
}

} // namespace ns3::fever
