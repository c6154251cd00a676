#include "fever-raresync.h"

#include "ns3/fever-invariant.h"

#include <utility>

namespace ns3::fever
{

PacemakerEntry
RareSync::Entry()
{
    PacemakerEntry entry = EntryOf<RareSync>({"epoch-completed", "enter-epoch"});
    // All begin an epoch within 2Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 5 : 2); };
    // The rest of one epoch, then the faulty leaders of the next and one correct leader.
    entry.progressBound = [](const Parameters& p, uint32_t f, uint32_t run) {
        return (p.t + run + 2) * p.gamma + (run > f ? 8 : 4) * p.delta;
    };
    return entry;
}

// One timer serves both for the length of a view and for the wait of rule 5.
void
RareSync::OnAlarm(TimerId /*timer*/)
{
    if (m_ecToAnnounce)
    {
        AnnounceEpoch();
    }
    else
    {
        EndView();
    }
}

// Rule 1. A replica starts in the first view of the first epoch.
void
RareSync::Start()
{
    BeginEpoch("start");
}

void
RareSync::BeginEpoch(const char* cause)
{
    m_epochBegan = m_environment.Now();
    Enter(m_epoch, cause);
    SetAlarm(0, m_p.gamma);
}

// Rules 2 and 3 apply when a view has lasted Γ.
void
RareSync::EndView()
{
    // The view comes from the clock, not from the timer, which is late if the node was off.
    const Int128 index = (m_environment.Now() - m_epochBegan) / m_p.gamma;
    if (index <= m_p.t)
    {
        // Rule 2. If the epoch has another view, the replica enters it.
        Enter(m_epoch + static_cast<View>(index), "clock");
        m_environment.SetTimer(0, m_epochBegan + (index + 1) * m_p.gamma);
    }
    else
    {
        // Rule 3. Otherwise it stays where it is, and tells all that it has completed the epoch.
        Insist(EVERYONE, Signed(EPOCH_COMPLETED, COMPLETED, m_epoch + m_p.weakQuorum));
    }
    FEVER_INVARIANT(CurrentView() <= m_epoch + m_p.t);
}

// Rule 4. A quorum of completions, of the present epoch or a later one, make the epoch certificate
// (EC) of the epoch after that.
void
RareSync::Handle(NodeId /*from*/, const Message& message)
{
    if (message.view > m_epoch && Count(m_completions, COMPLETED, message) == m_p.quorum)
    {
        OnProof(Certify(m_completions, COMPLETED, message.view));
    }
}

// Rule 5. An EC for a later epoch, formed here or received, ends the present epoch. The replica
// then waits Δ, so that a backlog of old ECs costs one broadcast and not one for each.
void
RareSync::OnProof(const CertificatePtr& proof)
{
    if (proof->statement.view > m_epoch)
    {
        m_epoch = proof->statement.view;
        m_ecToAnnounce = proof;
        m_completions.ForgetBelow(m_epoch + 1);
        SetAlarm(0, m_p.delta);
    }
}

// Rule 6. After that wait, the replica sends the EC to all and enters the epoch's first view.
void
RareSync::AnnounceEpoch()
{
    FEVER_INVARIANT(m_ecToAnnounce->statement.view == m_epoch);
    const Message message = Carrying(ENTER_EPOCH, m_epoch, std::exchange(m_ecToAnnounce, {}));
    m_context.Broadcast(message);
    SetCatchUp(message);
    BeginEpoch("ec");
}

// Restarts. The epoch's timer is durable. An EC that was still to be announced is lost.

std::optional<PacemakerState>
RareSync::Save() const
{
    PacemakerState state = CommonState();
    state.clockLead = LeadOf(LocalTime::At(m_environment.Now() - m_epochBegan));
    return state;
}

void
RareSync::OnResume(const PacemakerState& saved)
{
    const View index = saved.view % m_p.weakQuorum;
    m_epoch = saved.view - index;
    m_epochBegan = m_environment.Now() - ResumedClock(saved, index * m_p.gamma).SinceZero();
    Enter(saved.view, "restart");
    m_environment.SetTimer(0, m_epochBegan + (index + 1) * m_p.gamma);
}

// No rule reads a QC: a view lasts Γ however well it goes.
void
RareSync::OnQc(const CertificatePtr& /*qc*/)
{
}

uint32_t
RareSync::SignersNeeded(StatementKind kind) const
{
    return kind == COMPLETED ? m_p.quorum : 0;
}

// The EC takes Δ to reach the others, who then wait Δ.
uint32_t
RareSync::EntrySpreadInDeltas() const
{
    return 2;
}

} // namespace ns3::fever
