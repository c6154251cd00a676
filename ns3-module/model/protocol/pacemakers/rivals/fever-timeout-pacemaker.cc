#include "fever-timeout-pacemaker.h"

#include "ns3/fever-invariant.h"

#include <utility>

namespace ns3::fever
{

PacemakerEntry
TimeoutPacemaker::Entry()
{
    PacemakerEntry entry = EntryOf<TimeoutPacemaker>({"timeout"});
    // Γ needs no allowance for entries: the timeouts have already told the leader the highest QCs,
    // and its proposal brings in whoever missed the TC. Only a core that waits needs Δ more.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 1 : 0); };
    // A replica that alone saw a QC brings the others along only when it times out.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return (run + 2) * (2 * p.gamma + 3 * p.delta);
    };
    entry.restartsItsTimers = true;
    return entry;
}

void
TimeoutPacemaker::Start()
{
    EnterIfLater(0, "start", nullptr);
}

// Rule 1. A QC or a timeout certificate (TC) ends its view. The replica enters the next view,
// starts a timer of Γ, and passes any TC on to the new leader.

void
TimeoutPacemaker::OnQc(const CertificatePtr& qc)
{
    EnterIfLater(qc->statement.view + 1, "qc", nullptr);
}

void
TimeoutPacemaker::OnProof(const CertificatePtr& tc)
{
    EnterIfLater(tc->statement.view, "tc", tc);
}

void
TimeoutPacemaker::EnterIfLater(View view, const char* cause, const CertificatePtr& tc)
{
    if (view <= CurrentView())
    {
        return;
    }
    m_tc = tc;
    m_timedOut = false;
    m_timeouts.ForgetBelow(view + 1);
    SetProofOfEntry(view, tc);
    SetCatchUp({REPORT, view, std::nullopt, m_context.GetCore().HighQc(), tc});
    Enter(view, cause);
    SetAlarm(0, m_p.gamma + TIE);
}

void
TimeoutPacemaker::SendReport(View view)
{
    m_context.Send(Leader(view), {REPORT, view, std::nullopt, m_context.GetCore().HighQc(), m_tc});
}

// Rule 2. When the timer ends, the replica gives up on its view: it votes there no more, and sends
// everyone a timeout with its highest QC.

void
TimeoutPacemaker::OnAlarm(TimerId /*timer*/)
{
    TimeOut();
}

void
TimeoutPacemaker::TimeOut()
{
    if (!std::exchange(m_timedOut, true))
    {
        // The QC or the TC opened this view, so the message also brings in replicas that lag.
        FEVER_INVARIANT(!m_tc || m_tc->statement.view == CurrentView());
        Message timeout = Signed(TIMEOUT, TIMED_OUT, CurrentView() + 1);
        timeout.qc = m_context.GetCore().HighQc();
        timeout.proof = m_tc;
        Insist(EVERYONE, std::move(timeout));
    }
}

bool
TimeoutPacemaker::MayVote() const
{
    return !m_timedOut;
}

// Rule 3. Timeouts from t+1 replicas include a correct one, so the replica gives up on that view
// too, even if it has to enter the view first. Timeouts from a quorum make a TC.

void
TimeoutPacemaker::Handle(NodeId from, const Message& message)
{
    const View next = message.view;
    if (message.type != TIMEOUT || !message.qc || next < CurrentView())
    {
        return;
    }
    // A timeout has its sender's highest QC, so it doubles as a report to the next leader.
    if (Leader(next) == m_context.Self())
    {
        CountReport(from, next);
    }
    const uint32_t signers = next > CurrentView() ? Count(m_timeouts, TIMED_OUT, message) : 0;
    if (signers == m_p.weakQuorum)
    {
        EnterIfLater(next - 1, "timeouts", nullptr);
        FEVER_INVARIANT(CurrentView() + 1 == next);
        TimeOut();
    }
    else if (signers == m_p.quorum)
    {
        OnProof(Certify(m_timeouts, TIMED_OUT, next));
        FEVER_INVARIANT(CurrentView() == next);
    }
}

// Restarts. A timeout promises to vote no more in its view, so it is durable.

std::optional<PacemakerState>
TimeoutPacemaker::Save() const
{
    PacemakerState state = CommonState();
    state.numbers = {m_timedOut ? 1 : 0};
    state.certificates = {m_tc};
    return state;
}

void
TimeoutPacemaker::OnResume(const PacemakerState& saved)
{
    m_timedOut = saved.numbers.at(0) != 0;
    m_tc = saved.certificates.at(0);
    SetProofOfEntry(saved.view, m_tc);
    Synchroniser::OnResume(saved);
    if (std::exchange(m_timedOut, false))
    {
        TimeOut();
    }
}

uint32_t
TimeoutPacemaker::SignersNeeded(StatementKind kind) const
{
    return kind == TIMED_OUT ? m_p.quorum : 0;
}

} // namespace ns3::fever
