#include "fever-timeout-pacemaker.h"

#include <utility>

namespace ns3::fever
{

PacemakerEntry
TimeoutPacemaker::Entry()
{
    PacemakerEntry entry = EntryOf<TimeoutPacemaker>({"timeout"});
    // Timeouts are also the reports to the next leader, and its proposal brings in the rest.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 1 : 0); };
    // A replica that alone saw a QC brings the others along only when it times out.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return (run + 2) * (2 * p.gamma + 3 * p.delta);
    };
    return entry;
}

void
TimeoutPacemaker::Start()
{
    Open(0, "start", nullptr);
}

void
TimeoutPacemaker::OnQc(const CertificatePtr& qc)
{
    Open(qc->statement.view + 1, "qc", nullptr);
}

void
TimeoutPacemaker::OnProof(const CertificatePtr& tc)
{
    Open(tc->statement.view, "tc", tc);
}

void
TimeoutPacemaker::Open(View view, const char* cause, const CertificatePtr& tc)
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
        // One of the two certificates shows those behind how this replica got here.
        Message timeout = Signed(TIMEOUT, TIMED_OUT, CurrentView() + 1);
        timeout.qc = m_context.GetCore().HighQc();
        timeout.proof = m_tc;
        Insist(EVERYONE, std::move(timeout));
    }
}

void
TimeoutPacemaker::Handle(NodeId from, const Message& message)
{
    const View next = message.view;
    if (message.type != TIMEOUT || !message.qc || next < CurrentView())
    {
        return;
    }
    if (Leader(next) == m_context.Self())
    {
        CountReport(from, next);
    }
    const uint32_t signers = next > CurrentView() ? Count(m_timeouts, TIMED_OUT, message) : 0;
    if (signers == m_p.weakQuorum)
    {
        Open(next - 1, "timeouts", nullptr);
        TimeOut();
    }
    else if (signers == m_p.quorum)
    {
        OnProof(Certify(m_timeouts, TIMED_OUT, next));
    }
}

bool
TimeoutPacemaker::MayVote() const
{
    return !m_timedOut;
}

uint32_t
TimeoutPacemaker::SignersNeeded(StatementKind kind) const
{
    return kind == TIMED_OUT ? m_p.quorum : 0;
}

} // namespace ns3::fever
