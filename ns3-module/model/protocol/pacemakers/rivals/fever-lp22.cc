#include "fever-lp22.h"

namespace ns3::fever
{

PacemakerEntry
Lp22::Entry()
{
    PacemakerEntry entry = EntryOf<Lp22>({"epoch", "ec"}, "view");
    // All begin an epoch within Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 3 : 1); };
    // The rest of one epoch, then the faulty leaders of the next and one correct leader.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return (p.t + run + 2) * p.gamma + 10 * p.delta;
    };
    return entry;
}

void
Lp22::Start()
{
    AskForEpoch(0);
}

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
    SendReport(m_epoch + static_cast<View>(slot));
    m_environment.SetTimer(timer, m_epochBegan + (slot + 1) * m_p.gamma);
}

void
Lp22::AskForEpoch(View first)
{
    if (first <= std::max(m_askedFor, m_epoch))
    {
        return;
    }
    m_askedFor = first;
    const Message message = Signed(EPOCH, FOR_EPOCH, first);
    for (const NodeId leader : LeadersFrom(first, m_p.weakQuorum))
    {
        Insist(leader, message);
    }
}

void
Lp22::Handle(NodeId /*from*/, const Message& message)
{
    if (message.view > m_epoch && Count(m_epochMessages, FOR_EPOCH, message) == m_p.quorum)
    {
        OnProof(Certify(m_epochMessages, FOR_EPOCH, message.view));
    }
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
        m_epoch = view;
        m_epochBegan = m_environment.Now();
        m_epochMessages.ForgetBelow(view + 1);
        m_context.Broadcast(Carrying(EC, view, proof));
        SetCatchUp(Carrying(EC, view, proof));
        SetAlarm(0, m_p.gamma);
        Open(view, "ec");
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

void
Lp22::Open(View view, const char* cause)
{
    if (view > m_opened)
    {
        m_opened = view;
        m_openedBy = cause;
    }
    if (m_opened > CurrentView() && EpochOf(m_opened) == m_epoch)
    {
        Enter(m_opened, m_openedBy);
        m_viewMessages.ForgetBelow(m_opened);
    }
}

void
Lp22::SendReport(View view)
{
    if (view > m_wished)
    {
        m_wished = view;
        Message wish = Signed(REPORT, FOR_VIEW, view);
        wish.qc = m_context.GetCore().HighQc();
        m_context.Send(Leader(view), std::move(wish));
    }
}

void
Lp22::OnReport(NodeId /*from*/, const Message& message)
{
    if (Count(m_viewMessages, FOR_VIEW, message) == m_p.quorum)
    {
        // The proposal carries the VC.
        SetProofOfEntry(message.view, Certify(m_viewMessages, FOR_VIEW, message.view));
        m_environment.Report(VcFormed{message.view});
        Open(message.view, "vc");
        m_context.GetCore().OnQuorumEntered(message.view);
    }
}

bool
Lp22::MayVote() const
{
    // A later vote could make the highest QC that a wish reported out of date.
    return m_wished <= CurrentView();
}

uint32_t
Lp22::SignersNeeded(StatementKind kind) const
{
    return kind == FOR_VIEW || kind == FOR_EPOCH ? m_p.quorum : 0;
}

View
Lp22::EpochOf(View view) const
{
    return view - view % m_p.weakQuorum;
}

} // namespace ns3::fever
