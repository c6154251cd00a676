#include "fever-basic-lumiere.h"

#include "ns3/fever-invariant.h"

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

// EpochFever has the rules within an epoch. These lead from one epoch to the next.

// Rule 1. A replica whose clock has stopped before an epoch asks everyone to begin that epoch.
void
BasicLumiere::OnPaused(View first)
{
    FEVER_INVARIANT(first == NextEpoch());
    Insist(EVERYONE, Signed(EPOCH, FOR_EPOCH, first));
}

// Rule 2. A quorum of requests for a later epoch make an epoch certificate (EC).
void
BasicLumiere::Handle(NodeId /*from*/, const Message& message)
{
    if (message.view > CurrentView() && Count(m_epochRequests, FOR_EPOCH, message) == m_p.quorum)
    {
        OnProof(Certify(m_epochRequests, FOR_EPOCH, message.view));
    }
}

// Rule 3. On an EC for a later epoch, the replica passes the EC on to all, and enters the epoch's
// first view. Its clock runs again from that view's time.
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
    FEVER_INVARIANT(CurrentView() >= view);
}

void
BasicLumiere::OnOpening(View view)
{
    m_epochRequests.ForgetBelow(view + 1);
}

uint32_t
BasicLumiere::SignersNeeded(StatementKind kind) const
{
    return kind == FOR_EPOCH ? m_p.quorum : EpochFever::SignersNeeded(kind);
}

} // namespace ns3::fever
