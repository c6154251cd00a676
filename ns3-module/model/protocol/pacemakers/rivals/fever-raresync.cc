#include "fever-raresync.h"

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

void
RareSync::OnAlarm(TimerId timer)
{
    if (m_unannounced)
    {
        const Message message = Carrying(ENTER_EPOCH, m_epoch, std::exchange(m_unannounced, {}));
        m_context.Broadcast(message);
        SetCatchUp(message);
        BeginEpoch("ec");
        return;
    }
    // The view comes from the clock, not from the timer, which is late if the node was off.
    const Int128 index = (m_environment.Now() - m_epochBegan) / m_p.gamma;
    if (index > m_p.t)
    {
        Insist(EVERYONE, Signed(EPOCH_COMPLETED, COMPLETED, m_epoch + m_p.weakQuorum));
        return;
    }
    Enter(m_epoch + static_cast<View>(index), "clock");
    m_environment.SetTimer(timer, m_epochBegan + (index + 1) * m_p.gamma);
}

void
RareSync::Handle(NodeId /*from*/, const Message& message)
{
    if (message.view > m_epoch && Count(m_completions, COMPLETED, message) == m_p.quorum)
    {
        OnProof(Certify(m_completions, COMPLETED, message.view));
    }
}

void
RareSync::OnProof(const CertificatePtr& proof)
{
    if (proof->statement.view > m_epoch)
    {
        m_epoch = proof->statement.view;
        m_unannounced = proof;
        m_completions.ForgetBelow(m_epoch + 1);
        // The wait turns a backlog of old epochs into one broadcast.
        SetAlarm(0, m_p.delta);
    }
}

void
RareSync::OnQc(const CertificatePtr& /*qc*/)
{
}

uint32_t
RareSync::SignersNeeded(StatementKind kind) const
{
    return kind == COMPLETED ? m_p.quorum : 0;
}

uint32_t
RareSync::EntrySpreadInDeltas() const
{
    return 2;
}

} // namespace ns3::fever
