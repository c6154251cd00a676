#include "fever-pacemaker.h"

#include <algorithm>

namespace ns3::fever
{

FeverPacemaker::FeverPacemaker(Context& context)
    : m_context(context),
      m_environment(context.GetEnvironment()),
      m_p(context.GetIdentity().parameters),
      m_leader(context.GetIdentity().leaders->OfTurn(0))
{
}

void
FeverPacemaker::Start()
{
    OnTimer(0);
}

void
FeverPacemaker::OnTimer(TimerId /*timer*/)
{
    // The view comes from the clock, not from the timer, which is late if the node was off.
    const auto turn = static_cast<View>(Clock().SinceZero() / (m_p.k * m_p.gamma));
    Enter(turn * m_p.k, "clock");
    ArmTimer();
}

void
FeverPacemaker::OnQc(const CertificatePtr& qc)
{
    m_completed = std::max(m_completed, qc->statement.view);
    Enter(qc->statement.view + 1, "qc");
}

void
FeverPacemaker::OnProof(const CertificatePtr& vc)
{
    if (IsInitial(vc->statement.view))
    {
        Enter(vc->statement.view, "vc");
    }
}

std::optional<Duration>
FeverPacemaker::IdlePeriod() const
{
    return m_p.k * m_p.gamma;
}

void
FeverPacemaker::Enter(View view, const char* cause)
{
    if (view <= m_view)
    {
        return;
    }
    m_view = view;
    if (!IsInTurn(view))
    {
        m_turn = view / m_p.k;
        m_leader = m_context.GetIdentity().leaders->OfTurn(m_turn);
    }
    LocalTime clock = Clock();
    if (clock < ClockTime(view))
    {
        m_environment.Report(Forwarded{clock, ClockTime(view)});
        m_jumps = m_jumps + (ClockTime(view) - clock);
        clock = ClockTime(view);
    }
    m_environment.Report(Entered{view, cause, clock});
    ArmTimer();
    m_viewMessages.ForgetBelow(LowestOpenView());

    // However the view was entered: its leader needs a quorum of these to learn the highest QC.
    if (IsInitial(view))
    {
        SendView(view);
    }
}

void
FeverPacemaker::SendView(View view)
{
    const Share share = m_context.GetIdentity().keys.Sign({IN_VIEW, view});
    m_context.Send(Leader(view), {VIEW_MESSAGE, view, share, m_context.GetCore().HighQc()});
}

void
FeverPacemaker::OnMessage(NodeId /*from*/, const Message& message)
{
    const View view = message.view;
    if (message.type != VIEW_MESSAGE || !message.share || !message.qc || !IsInitial(view) ||
        view < LowestOpenView() || Leader(view) != m_context.Self())
    {
        return;
    }
    const Statement statement{IN_VIEW, view};
    if (!(message.share->statement == statement))
    {
        return;
    }

    const uint32_t signers = m_viewMessages.Add(view, message.share->signature);
    if (signers == m_p.weakQuorum && (!m_vc || m_vc->statement.view < view))
    {
        const Keyring& keys = m_context.GetIdentity().keys;
        m_vc = keys.Combine(statement, m_viewMessages.Signatures(view), m_p.weakQuorum);
        m_environment.Report(VcFormed{view});
        m_context.Broadcast({VC_MESSAGE, view, std::nullopt, nullptr, m_vc});
    }
    if (signers == m_p.quorum)
    {
        m_context.GetCore().OnQuorumEntered(view);
    }
}

void
FeverPacemaker::ArmTimer()
{
    const View nextInitial = m_view == NO_VIEW ? 0 : (m_turn + 1) * m_p.k;
    m_environment.SetTimer(0, ClockTime(nextInitial) - m_jumps);
}

View
FeverPacemaker::LowestOpenView() const
{
    if (!m_p.finishTurn)
    {
        return m_view; // Algorithm 1's guard, v' >= v.
    }
    // Lemma 5's O(delta) at f = 0 relies on a leader finishing the turn that its clock has left.
    return std::max((m_turn - 1) * m_p.k, m_completed + 1);
}

bool
FeverPacemaker::IsOpen(View view) const
{
    return LowestOpenView() <= view && view <= m_view;
}

uint32_t
FeverPacemaker::SignersNeeded(StatementKind kind) const
{
    return kind == IN_VIEW ? m_p.weakQuorum : 0;
}

View
FeverPacemaker::CurrentView() const
{
    return m_view;
}

NodeId
FeverPacemaker::Leader(View view) const
{
    return IsInTurn(view) ? m_leader : m_context.GetIdentity().leaders->OfTurn(view / m_p.k);
}

bool
FeverPacemaker::IsInTurn(View view) const
{
    return view >= m_turn * m_p.k && view - m_turn * m_p.k < m_p.k;
}

CertificatePtr
FeverPacemaker::ProofOfEntry(View view) const
{
    return m_vc && m_vc->statement.view == view ? m_vc : nullptr;
}

LocalTime
FeverPacemaker::Clock() const
{
    return m_environment.Now() + m_jumps;
}

LocalTime
FeverPacemaker::ClockTime(View view) const
{
    return LocalTime::At(view * m_p.gamma);
}

bool
FeverPacemaker::IsInitial(View view) const
{
    return view >= 0 && view % m_p.k == 0;
}

} // namespace ns3::fever
