#include "fever-basic-lumiere.h"

namespace ns3::fever
{

PacemakerEntry
BasicLumiere::Entry()
{
    PacemakerEntry entry = EntryOf<BasicLumiere>({"vc", "epoch", "ec"}, "view");
    entry.viewsPerTurn = TURN;
    // With the gap at Γ, a turn's first QC forms Γ + (x+1)Δ after it begins, and it lasts 2Γ. The
    // two-chain core needs the second QC as well.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.chain == 2 ? 4 : 2); };
    // The rest of one epoch, then the faulty leaders of the next and one correct leader.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        return TURN * (p.t + run + 2) * p.gamma + 10 * p.delta;
    };
    return entry;
}

BasicLumiere::BasicLumiere(Context& context)
    : EpochFever(context, TURN * context.GetIdentity().parameters.weakQuorum)
{
}

void
BasicLumiere::OnPaused(View first)
{
    Insist(EVERYONE, Signed(EPOCH, FOR_EPOCH, first));
}

void
BasicLumiere::Handle(NodeId /*from*/, const Message& message)
{
    if (message.view > CurrentView() && Count(m_epochMessages, FOR_EPOCH, message) == m_p.quorum)
    {
        OnProof(Certify(m_epochMessages, FOR_EPOCH, message.view));
    }
}

void
BasicLumiere::OnProof(const CertificatePtr& proof)
{
    const View view = proof->statement.view;
    if (proof->statement.kind == FOR_EPOCH && view > CurrentView())
    {
        m_context.Broadcast(Carrying(EC, view, proof));
        SetCatchUp(Carrying(EC, view, proof));
    }
    EpochFever::OnProof(proof);
}

void
BasicLumiere::OnOpening(View view)
{
    m_epochMessages.ForgetBelow(view + 1);
}

uint32_t
BasicLumiere::SignersNeeded(StatementKind kind) const
{
    return kind == FOR_EPOCH ? m_p.quorum : EpochFever::SignersNeeded(kind);
}

} // namespace ns3::fever
