#include "fever-naor-keidar.h"

#include "ns3/fever-invariant.h"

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
    entry.settings.insert(entry.settings.end(), {"retry_delay", "relays", "lean"});
    // Under a correct leader all enter within 4Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + 4; };
    // A faulty relay can use up one retry delay in each phase.
    entry.progressBound = [](const Parameters& p, uint32_t f, uint32_t run) {
        return ViewsToProgress(p, run) * (p.gamma + 3 * (f + 1) * p.retryDelay + 5 * p.delta);
    };
    entry.restartsItsTimers = true;
    return entry;
}

// The relays of a view are its leader and t others: the next different leaders, or a random draw.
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
    if (!m_randomRelays)
    {
        m_randomRelays.emplace(m_p.n, m_p.relaySeed);
    }
    // Each view has a permutation, in which the leader changes places with whoever is first.
    const int64_t first = view % (MAX_VIEW / m_p.n) * m_p.n;
    const NodeId relay = m_randomRelays->OfTurn(first + index);
    return relay == Leader(view) ? m_randomRelays->OfTurn(first) : relay;
}

// A vote must sign both a view and the index of a relay, but a statement has room for one number.
// That number is the slot.
View
NaorKeidar::SlotOf(View view, uint32_t relay) const
{
    return view * m_p.weakQuorum + relay;
}

View
NaorKeidar::ViewOf(View slot) const
{
    return slot / m_p.weakQuorum;
}

uint32_t
NaorKeidar::RelayIndexOf(View slot) const
{
    return static_cast<uint32_t>(slot % m_p.weakQuorum);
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

// Inputs, and the rules that they go to.

void
NaorKeidar::Start()
{
    Enter(0, "start");
    SetAlarm(NAOR_KEIDAR_VIEW, m_p.gamma + TIE);
}

void
NaorKeidar::OnQc(const CertificatePtr& qc)
{
    if (!m_p.lean)
    {
        Wish(qc->statement.view + 1);
    }
    else if (EnterByQc(qc))
    {
        BeginView();
        Finalize();
    }
}

void
NaorKeidar::OnAlarm(TimerId timer)
{
    if (timer == NAOR_KEIDAR_VIEW)
    {
        Wish(CurrentView() + 1);
    }
    else
    {
        RetryOverdueViews();
    }
}

// The rules of every replica.

// Rule 1. A replica that sees a view's QC, or has spent Γ in the view, sends a PRE_COMMIT vote for
// the next view to that view's leader. With `lean`, the QC opens the next view at once instead.
void
NaorKeidar::Wish(View view)
{
    if (view > CurrentView())
    {
        Vote(PRE_COMMIT, view, 0);
    }
}

// Rules 2 to 4 answer the three certificates, unless their view is past.
void
NaorKeidar::OnProof(const CertificatePtr& proof)
{
    const int phase = static_cast<int>(proof->statement.kind) - FIRST_PACEMAKER_CODE;
    const View view = ViewOf(proof->statement.view);
    const uint32_t relay = RelayIndexOf(proof->statement.view);
    if (view < CurrentView())
    {
        return;
    }

    // Rule 2. A PRE_COMMIT certificate shows that a correct replica wants the view. This replica
    // wishes for the view too, and sends a COMMIT vote to the certificate's relay.
    if (phase == PRE_COMMIT)
    {
        Wish(view);
        Vote(COMMIT, view, relay);
        return;
    }

    // Rule 3. A COMMIT certificate takes the replica into the view, and draws a FINALIZE vote. A
    // FINALIZE certificate implies a COMMIT certificate, so it opens the view as well.
    if (view > CurrentView())
    {
        EnterByCertificate(view, relay, Carrying(OwnMessage(PHASES + phase), view, proof));
    }
    if (phase == COMMIT)
    {
        Vote(FINALIZE, view, relay);
        return;
    }

    // Rule 4. A FINALIZE certificate shows that a quorum is in the view, so the retries stop.
    FEVER_INVARIANT(view == CurrentView());
    Finalize();
}

void
NaorKeidar::Finalize()
{
    m_viewChanges[CurrentView()].finalized = true;
    m_viewChanges[CurrentView()].retryAt = LocalTime::Never();
}

// Rule 3's entry. The leader gets a COMMIT vote too, so that a correct leader can bring in the
// rest.
void
NaorKeidar::EnterByCertificate(View view, uint32_t relay, const Message& certificate)
{
    FEVER_INVARIANT(view > CurrentView());
    // The two-chain core needs all to enter within Δ of the leader. So a leader passes on a
    // certificate that came from another relay.
    if (relay != 0 && Leader(view) == m_context.Self())
    {
        m_environment.Broadcast(Seal(certificate));
    }
    SetProofOfEntry(view, certificate.proof);
    SetCatchUp(certificate);
    Enter(view, "commit-cert");
    BeginView();
    Vote(COMMIT, view, 0);
}

void
NaorKeidar::BeginView()
{
    SetAlarm(NAOR_KEIDAR_VIEW, m_p.gamma + TIE);
    m_viewChanges.erase(m_viewChanges.begin(), m_viewChanges.lower_bound(CurrentView()));
}

// Rule 5. If δ* passes after a replica's last vote for a view, the replica starts again from
// PRE_COMMIT with the next relay, until none is left. It does so even for the view that it is in,
// until that is finalized, since others may have been left behind.
void
NaorKeidar::RetryOverdueViews()
{
    for (auto& [view, change] : m_viewChanges)
    {
        if (change.retryAt <= m_environment.Now())
        {
            FEVER_INVARIANT(!change.finalized);
            change.retryAt = LocalTime::Never();
            if (change.lastRelay < m_p.t)
            {
                Vote(PRE_COMMIT, view, ++change.lastRelay);
            }
        }
    }
    ArmRetry();
}

// What the rules share: each vote is sent once, and starts rule 5's wait afresh.
void
NaorKeidar::Vote(Phase phase, View view, uint32_t relay)
{
    FEVER_INVARIANT(view >= CurrentView());
    FEVER_INVARIANT(relay <= m_p.t);
    ViewChange& change = m_viewChanges[view];
    if (!change.votes.emplace(phase, relay).second)
    {
        return;
    }
    Message vote = Signed(OwnMessage(phase), OwnKind(phase), SlotOf(view, relay));
    vote.view = view;
    vote.qc = phase == PRE_COMMIT ? OpeningQc() : nullptr;
    Insist(RelayOf(view, relay), std::move(vote));
    if (!change.finalized)
    {
        change.retryAt = m_environment.Now() + m_p.retryDelay + TIE;
        ArmRetry();
    }
}

void
NaorKeidar::ArmRetry()
{
    LocalTime first = LocalTime::Never();
    for (const auto& [view, change] : m_viewChanges)
    {
        first = std::min(first, change.retryAt);
    }
    m_environment.SetTimer(NAOR_KEIDAR_RETRY, first);
}

// The rule of a relay.

// Rule 6. A relay that has enough votes of one phase that name it sends their certificate to all,
// once.
void
NaorKeidar::Handle(NodeId /*from*/, const Message& message)
{
    if (!message.share || message.share->statement.view < 0)
    {
        return;
    }
    const StatementKind kind = message.share->statement.kind;
    const View slot = message.share->statement.view;
    const View view = ViewOf(slot);
    if (SignersNeeded(kind) == 0 || view < CurrentView() ||
        RelayOf(view, RelayIndexOf(slot)) != m_context.Self())
    {
        return;
    }
    PassOnQc(message);
    const int phase = static_cast<int>(kind) - FIRST_PACEMAKER_CODE;
    auto& [tally, certified] = m_relayedVotes[phase][view % 2];
    if (slot > certified && tally.Add(slot, message.share->signature) == SignersNeeded(kind))
    {
        certified = slot;
        Insist(EVERYONE, Carrying(OwnMessage(PHASES + phase), view, Certify(tally, kind, slot)));
        tally.ForgetBelow(slot + 1);
    }
}

// Restarts. A vote for a view promises nothing, so a replica may send it twice, and need not
// remember it.
std::optional<PacemakerState>
NaorKeidar::Save() const
{
    return CommonState();
}

} // namespace ns3::fever
