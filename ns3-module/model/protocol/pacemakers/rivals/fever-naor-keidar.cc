#include "fever-naor-keidar.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

enum NaorKeidarTimer : TimerId
{
    NAOR_KEIDAR_VIEW,
    NAOR_KEIDAR_RETRY,
};

} // namespace

PacemakerEntry
NaorKeidar::Entry()
{
    PacemakerEntry entry = EntryOf<NaorKeidar>(
        {"pre-commit", "commit", "finalize", "pre-commit-cert", "commit-cert", "finalize-cert"});
    entry.settings.insert(entry.settings.end(), {"retry_delay", "relays"});
    // Under a correct leader all enter within 4Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + 4; };
    // A faulty relay can use up one retry delay in each phase.
    entry.progressBound = [](const Parameters& p, uint32_t f, uint32_t run) {
        return (run + 2) * (p.gamma + 3 * (f + 1) * p.retryDelay + 5 * p.delta);
    };
    return entry;
}

void
NaorKeidar::Start()
{
    Enter(0, "start");
    SetAlarm(NAOR_KEIDAR_VIEW, m_p.gamma + TIE);
}

void
NaorKeidar::OnQc(const CertificatePtr& qc)
{
    Wish(qc->statement.view + 1);
}

void
NaorKeidar::Wish(View view)
{
    if (view > CurrentView())
    {
        Vote(PRE_COMMIT, view, 0);
    }
}

void
NaorKeidar::OnAlarm(TimerId timer)
{
    if (timer == NAOR_KEIDAR_VIEW)
    {
        Wish(CurrentView() + 1);
        return;
    }
    // For the present view too, until it is finalized: that helps those left behind.
    for (auto& [view, round] : m_rounds)
    {
        if (round.retryAt <= m_environment.Now())
        {
            round.retryAt = LocalTime::Never();
            if (round.tried < m_p.t)
            {
                Vote(PRE_COMMIT, view, ++round.tried);
            }
        }
    }
    ArmRetry();
}

void
NaorKeidar::Vote(Phase phase, View view, uint32_t relay)
{
    Round& round = m_rounds[view];
    if (!round.votes.emplace(phase, relay).second)
    {
        return;
    }
    // A statement holds one number, so that names both the view and the relay.
    Message vote = Signed(OwnMessage(phase), OwnKind(phase), view * m_p.weakQuorum + relay);
    vote.view = view;
    Insist(RelayOf(view, relay), std::move(vote));
    if (!round.finalized)
    {
        round.retryAt = m_environment.Now() + m_p.retryDelay + TIE;
        ArmRetry();
    }
}

void
NaorKeidar::ArmRetry()
{
    LocalTime first = LocalTime::Never();
    for (const auto& [view, round] : m_rounds)
    {
        first = std::min(first, round.retryAt);
    }
    m_environment.SetTimer(NAOR_KEIDAR_RETRY, first);
}

void
NaorKeidar::Handle(NodeId /*from*/, const Message& message)
{
    if (!message.share || message.share->statement.view < 0)
    {
        return;
    }
    const StatementKind kind = message.share->statement.kind;
    const View slot = message.share->statement.view;
    const View view = slot / m_p.weakQuorum;
    if (SignersNeeded(kind) == 0 || view < CurrentView() ||
        RelayOf(view, static_cast<uint32_t>(slot % m_p.weakQuorum)) != m_context.Self())
    {
        return;
    }
    const int phase = static_cast<int>(kind) - FIRST_PACEMAKER_CODE;
    auto& [tally, certified] = m_collections[phase][view % 2];
    if (slot > certified && tally.Add(slot, message.share->signature) == SignersNeeded(kind))
    {
        certified = slot;
        Insist(EVERYONE, Carrying(OwnMessage(PHASES + phase), view, Certify(tally, kind, slot)));
        tally.ForgetBelow(slot + 1);
    }
}

void
NaorKeidar::OnProof(const CertificatePtr& proof)
{
    const int phase = static_cast<int>(proof->statement.kind) - FIRST_PACEMAKER_CODE;
    const View view = proof->statement.view / m_p.weakQuorum;
    const auto relay = static_cast<uint32_t>(proof->statement.view % m_p.weakQuorum);
    if (view < CurrentView())
    {
        return;
    }
    if (phase == PRE_COMMIT)
    {
        Wish(view);
        Vote(COMMIT, view, relay);
        return;
    }
    if (view > CurrentView())
    {
        Admit(view, relay, Carrying(OwnMessage(PHASES + phase), view, proof));
    }
    if (phase == COMMIT)
    {
        Vote(FINALIZE, view, relay);
        return;
    }
    m_rounds[view].finalized = true;
    m_rounds[view].retryAt = LocalTime::Never();
}

void
NaorKeidar::Admit(View view, uint32_t relay, const Message& certificate)
{
    // The two-chain core counts on all being in a view Δ after its leader.
    if (relay != 0 && Leader(view) == m_context.Self())
    {
        m_environment.Broadcast(Seal(certificate));
    }
    SetProofOfEntry(view, certificate.proof);
    SetCatchUp(certificate);
    Enter(view, "commit-cert");
    SetAlarm(NAOR_KEIDAR_VIEW, m_p.gamma + TIE);
    m_rounds.erase(m_rounds.begin(), m_rounds.lower_bound(view));
    Vote(COMMIT, view, 0);
}

uint32_t
NaorKeidar::SignersNeeded(StatementKind kind) const
{
    if (kind == OwnKind(PRE_COMMIT))
    {
        return m_p.weakQuorum;
    }
    return kind == OwnKind(COMMIT) || kind == OwnKind(FINALIZE) ? m_p.quorum : 0;
}

NodeId
NaorKeidar::RelayOf(View view, uint32_t index)
{
    if (index == 0)
    {
        return Leader(view);
    }
    if (!m_p.relaySeed)
    {
        return LeadersFrom(view, m_p.weakQuorum)[index];
    }
    if (!m_shuffles)
    {
        m_shuffles.emplace(m_p.n, m_p.relaySeed);
    }
    // Each view has a permutation, in which the leader changes places with whoever is first.
    const int64_t first = view % (MAX_VIEW / m_p.n) * m_p.n;
    const NodeId relay = m_shuffles->OfTurn(first + index);
    return relay == Leader(view) ? m_shuffles->OfTurn(first) : relay;
}

} // namespace ns3::fever
