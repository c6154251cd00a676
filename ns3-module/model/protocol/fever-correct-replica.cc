#include "fever-correct-replica.h"

#include <algorithm>

namespace ns3::fever
{

CorrectReplica::CorrectReplica(Environment& environment,
                               Identity identity,
                               const PacemakerFactory& makePacemaker,
                               const CoreFactory& makeCore)
    : m_environment(environment),
      m_identity(std::move(identity))
{
    m_pacemaker = makePacemaker(*this);
    m_core = makeCore(*this);
}

void
CorrectReplica::Start()
{
    m_disk = m_environment.GetDisk();
    if (const DurableState* const found = m_disk != nullptr ? m_disk->Read() : nullptr)
    {
        const DurableState saved = *found; // The disk's copy changes with the next write.
        m_core->Restore(saved.core, m_disk->KeptBlocks());
        m_pacemaker->Resume(saved.pacemaker);
    }
    else
    {
        m_pacemaker->Start();
    }
    Settle();
}

void
CorrectReplica::OnMessage(NodeId from, const MessagePtr& message)
{
    if (IsAuthentic(from, *message))
    {
        Deliver(from, *message);
        Settle();
    }
}

void
CorrectReplica::OnTimer(TimerId timer)
{
    if (timer != CORE_TIMER)
    {
        m_pacemaker->OnTimer(timer);
    }
    Settle();
}

void
CorrectReplica::OnTimeOfDayStep(Duration by)
{
    if (m_pacemaker->FollowsTimeOfDay())
    {
        m_pacemaker->OnTimeOfDayStep(by);
    }
    Persist();
}

const Identity&
CorrectReplica::GetIdentity() const
{
    return m_identity;
}

Environment&
CorrectReplica::GetEnvironment()
{
    return m_environment;
}

Pacemaker&
CorrectReplica::GetPacemaker()
{
    return *m_pacemaker;
}

Core&
CorrectReplica::GetCore()
{
    return *m_core;
}

void
CorrectReplica::Send(NodeId to, Message message)
{
    MessagePtr sealed = SealMoved(std::move(message));
    if (to == Self())
    {
        m_toSelf.push_back(std::move(sealed));
    }
    else
    {
        Persist();
        m_environment.Send(to, sealed);
    }
}

void
CorrectReplica::Broadcast(Message message)
{
    MessagePtr sealed = SealMoved(std::move(message));
    Persist();
    m_environment.Broadcast(sealed);
    m_toSelf.push_back(std::move(sealed));
}

void
CorrectReplica::Adopt(const CertificatePtr& qc)
{
    DeliverCertificates(Self(), qc, nullptr);
}

bool
CorrectReplica::IsAuthentic(NodeId from, const Message& message) const
{
    if (message.type == MessageType::GARBAGE)
    {
        return false;
    }
    if (message.share &&
        (message.share->signature.signer != from || !m_identity.keys.Verify(*message.share)))
    {
        return false;
    }
    return (!message.qc || IsValidQc(*message.qc)) &&
           (!message.proof || IsValidProof(*message.proof)) &&
           std::all_of(message.blocks.begin(), message.blocks.end(), [this](const BlockPtr& block) {
               return block->view > block->justify->statement.view && IsValidQc(*block->justify);
           });
}

bool
CorrectReplica::IsValidQc(const Certificate& qc) const
{
    if (qc.statement.view == NO_VIEW)
    {
        return qc.statement == GenesisQc()->statement && qc.signatures.empty();
    }
    return !qc.statement.BelongsToPacemaker() &&
           m_identity.keys.Verify(qc, m_identity.parameters.quorum);
}

bool
CorrectReplica::IsValidProof(const Certificate& proof) const
{
    const uint32_t needed = m_pacemaker->SignersNeeded(proof.statement.kind);
    return needed > 0 && m_identity.keys.Verify(proof, needed);
}

void
CorrectReplica::Deliver(NodeId from, const Message& message)
{
    DeliverCertificates(from, message.CarriedQc(), message.proof);
    if (BelongsToPacemaker(message.type))
    {
        m_pacemaker->OnMessage(from, message);
    }
    else
    {
        m_core->OnMessage(from, message);
    }
}

void
CorrectReplica::DeliverCertificates(NodeId from,
                                    const CertificatePtr& qc,
                                    const CertificatePtr& proof)
{
    // The core goes first, so that entering a view reports this QC to its leader. The proof goes
    // before the QC, which is older, so that no view is entered only to be left at once.
    const bool hasQc = qc && qc->statement.view != NO_VIEW;
    if (hasQc)
    {
        m_core->OnQc(from, qc);
    }
    if (proof)
    {
        m_pacemaker->OnProof(proof);
    }
    if (hasQc && qc->statement.kind == StatementKind::VOTE)
    {
        m_pacemaker->OnQc(qc);
    }
}

void
CorrectReplica::Settle()
{
    m_core->Advance();
    // By index: delivering one may queue more.
    std::size_t next = 0;
    while (next < m_toSelf.size())
    {
        const MessagePtr message = std::move(m_toSelf[next++]);
        Deliver(Self(), *message);
        m_core->Advance();
    }
    m_toSelf.clear();
    Persist();
}

void
CorrectReplica::Persist()
{
    if (m_disk == nullptr)
    {
        return;
    }
    const DurableState state{m_core->Save().value_or(CoreState{}),
                             m_pacemaker->Save().value_or(PacemakerState{})};
    const DurableState* const written = m_disk->Read();
    if (written == nullptr ||
        !(state.core == written->core && state.pacemaker == written->pacemaker))
    {
        m_disk->Write(state);
    }
}

} // namespace ns3::fever
