#include "fever-epoch-fever.h"

#include <algorithm>

namespace ns3::fever
{

EpochFever::EpochFever(Context& context, View epochLength)
    : Synchroniser(context),
      m_epochLength(epochLength)
{
}

void
EpochFever::Start()
{
    m_jumps = -m_environment.Now().SinceZero();
    PauseAt(0);
}

void
EpochFever::OnAlarm(TimerId /*timer*/)
{
    // The view comes from the clock, not from the timer, which is late if the node was off.
    const View view = static_cast<View>(Clock().SinceZero() / (TURN * m_p.gamma)) * TURN;
    if (view == NextEpoch())
    {
        PauseAt(view);
    }
    else
    {
        Open(view, "clock");
    }
}

void
EpochFever::OnQc(const CertificatePtr& qc)
{
    const View next = qc->statement.view + 1;
    if (next % m_epochLength == 0)
    {
        Open(next - 1, "qc");
        PauseAt(next);
    }
    else
    {
        Open(next, "qc");
    }
}

void
EpochFever::OnProof(const CertificatePtr& proof)
{
    Open(proof->statement.view, proof->statement.kind == IN_VIEW ? "vc" : "ec");
}

void
EpochFever::Open(View view, const char* cause)
{
    if (view <= CurrentView())
    {
        return;
    }
    OnOpening(view);
    Forward(view);
    Enter(view, cause);
    m_viewMessages.ForgetBelow(view);
    m_environment.SetTimer(CLOCK_TIMER,
                           IsPaused() ? LocalTime::Never()
                                      : ClockTime((view / TURN + 1) * TURN) - m_jumps);
}

void
EpochFever::PauseAt(View first)
{
    if (first <= std::max(CurrentView(), m_pausedAt))
    {
        return;
    }
    Forward(first);
    m_pausedAt = first;
    m_environment.SetTimer(CLOCK_TIMER, LocalTime::Never());
    OnPaused(first);
}

void
EpochFever::Forward(View view)
{
    const LocalTime clock = Clock();
    if (clock < ClockTime(view))
    {
        m_environment.Report(Forwarded{clock, ClockTime(view)});
    }
    // A clock that has stopped goes on from there.
    m_jumps = std::max(clock, ClockTime(view)) - m_environment.Now();
}

void
EpochFever::SendReport(View view)
{
    if (view % TURN == 0)
    {
        Message message = Signed(REPORT, IN_VIEW, view);
        message.qc = m_context.GetCore().HighQc();
        m_context.Send(Leader(view), std::move(message));
    }
}

void
EpochFever::OnReport(NodeId /*from*/, const Message& message)
{
    const View view = message.view;
    const uint32_t signers = view % TURN == 0 ? Count(m_viewMessages, IN_VIEW, message) : 0;
    if (signers == m_p.weakQuorum && view > m_vcSent)
    {
        const CertificatePtr vc = Certify(m_viewMessages, IN_VIEW, view);
        m_vcSent = view;
        m_vcSentAt = m_environment.Now();
        SetProofOfEntry(view, vc);
        m_environment.Report(VcFormed{view});
        m_context.Broadcast(Carrying(VC, view, vc));
    }
    if (signers == m_p.quorum)
    {
        m_context.GetCore().OnQuorumEntered(view);
    }
}

uint32_t
EpochFever::SignersNeeded(StatementKind kind) const
{
    return kind == IN_VIEW ? m_p.weakQuorum : 0;
}

std::optional<LocalTime>
EpochFever::VcSentAt(View view) const
{
    return view == m_vcSent ? std::optional(m_vcSentAt) : std::nullopt;
}

bool
EpochFever::IsPaused() const
{
    return m_pausedAt > CurrentView();
}

View
EpochFever::NextEpoch() const
{
    return (CurrentView() + m_epochLength) / m_epochLength * m_epochLength;
}

LocalTime
EpochFever::Clock() const
{
    return IsPaused() ? ClockTime(m_pausedAt)
                      : std::min(m_environment.Now() + m_jumps, ClockTime(NextEpoch()));
}

LocalTime
EpochFever::ClockTime(View view) const
{
    return LocalTime::At(view * m_p.gamma);
}

} // namespace ns3::fever
