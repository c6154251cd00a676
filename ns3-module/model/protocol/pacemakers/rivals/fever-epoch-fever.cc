#include "fever-epoch-fever.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{

EpochFever::EpochFever(Context& context, View epochLength)
    : Synchroniser(context),
      m_epochLength(epochLength)
{
}

// Definitions. A turn is two views, and its first view is initial.

// c_v = vΓ: the clock time at which view v is due.
LocalTime
EpochFever::ClockTime(View view) const
{
    return LocalTime::At(view * m_p.gamma);
}

// The oscillator plus every jump, but never past the start of the next epoch.
LocalTime
EpochFever::Clock() const
{
    return IsPaused() ? ClockTime(m_pausedAt)
                      : std::min(m_environment.Now() + m_jumps, ClockTime(NextEpoch()));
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

uint32_t
EpochFever::SignersNeeded(StatementKind kind) const
{
    return kind == IN_VIEW ? m_p.weakQuorum : 0;
}

// The rules. Each Lumiere adds those that end a pause.

// Every replica starts with its clock stopped at 0, before the first epoch.
void
EpochFever::Start()
{
    m_jumps = -m_environment.Now().SinceZero();
    PauseAt(0);
}

// Rule 1. When the clock reaches the time of an epoch's first view, the clock stops.
// Rule 2. When it reaches the time of any other initial view, the replica enters that view.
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

// Rule 3. A replica that enters an initial view tells the leader, and sends its highest QC.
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

// Rule 4. A leader combines t+1 such messages into a view certificate (VC), and sends the VC to
// all. With a quorum of the messages, its core may propose.
void
EpochFever::OnReport(NodeId /*from*/, const Message& message)
{
    const View view = message.view;
    const uint32_t signers = view % TURN == 0 ? Count(m_viewMessages, IN_VIEW, message) : 0;
    if (signers == m_p.weakQuorum && view > m_vcSent)
    {
        const CertificatePtr vc = Certify(m_viewMessages, IN_VIEW, view);
        FEVER_INVARIANT(vc != nullptr);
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

std::optional<LocalTime>
EpochFever::VcSentAt(View view) const
{
    return view == m_vcSent ? std::optional(m_vcSentAt) : std::nullopt;
}

// Rule 5. A certificate for a later view takes the replica into that view.
void
EpochFever::OnProof(const CertificatePtr& proof)
{
    Open(proof->statement.view, proof->statement.kind == IN_VIEW ? "vc" : "ec");
}

// Rule 6. A QC takes the replica into the next view. The QC of an epoch's last view only takes it
// to the end of that epoch, where rule 1 applies.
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

// What the rules share: a view is only ever raised, and a clock behind c_v jumps to c_v.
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
    FEVER_COSTLY_INVARIANT(Clock() >= ClockTime(view));
    m_viewMessages.ForgetBelow(view);
    ArmClockTimer();
}

void
EpochFever::ArmClockTimer()
{
    const View nextInitial = (CurrentView() / TURN + 1) * TURN;
    m_environment.SetTimer(CLOCK_TIMER,
                           IsPaused() ? LocalTime::Never() : ClockTime(nextInitial) - m_jumps);
}

void
EpochFever::Forward(View view)
{
    const LocalTime clock = Clock();
    if (clock < ClockTime(view))
    {
        m_environment.Report(Forwarded{clock, ClockTime(view)});
    }
    // The time for which the clock stood still is dropped here, so it resumes where it stopped.
    m_jumps = std::max(clock, ClockTime(view)) - m_environment.Now();
}

// Restarts. The clock is durable, as in Fever. If it had stopped, it stops again at once.

std::optional<PacemakerState>
EpochFever::Save() const
{
    PacemakerState state = CommonState();
    state.clockLead = LeadOf(m_environment.Now() + m_jumps);
    return state;
}

void
EpochFever::OnResume(const PacemakerState& saved)
{
    m_jumps = ResumedClock(saved, saved.view * m_p.gamma) - m_environment.Now();
    Enter(saved.view, "restart");
    ArmClockTimer();
}

} // namespace ns3::fever
