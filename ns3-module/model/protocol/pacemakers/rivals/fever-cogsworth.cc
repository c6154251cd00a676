#include "fever-cogsworth.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

enum CogsworthTimer : TimerId
{
    COGSWORTH_VIEW,
    COGSWORTH_WISH,
    COGSWORTH_VOTE,
};

} // namespace

PacemakerEntry
Cogsworth::Entry()
{
    PacemakerEntry entry = EntryOf<Cogsworth>({"wish", "tc", "tc-forward", "sync-vote", "sync-qc"});
    entry.settings.insert(entry.settings.end(), {"retry_delay", "lean"});
    // Under a correct leader all enter within 4Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + 4; };
    // Wishes, and then votes, may each have to get past every faulty relay.
    entry.progressBound = [](const Parameters& p, uint32_t f, uint32_t run) {
        return ViewsToProgress(p, run) * (p.gamma + 2 * (f + 1) * p.retryDelay + 5 * p.delta);
    };
    entry.restartsItsTimers = true;
    return entry;
}

// The relays of a view are its leader and the next t+1 different leaders.
uint32_t
Cogsworth::RelayCount() const
{
    return m_p.t + 2;
}

bool
Cogsworth::IsRelay(NodeId node, View view)
{
    if (node == Leader(view))
    {
        return true;
    }
    const std::vector<NodeId>& relays = LeadersFrom(view, RelayCount());
    return std::find(relays.begin(), relays.end(), node) != relays.end();
}

uint32_t
Cogsworth::SignersNeeded(StatementKind kind) const
{
    if (kind == WISHES)
    {
        return m_p.weakQuorum;
    }
    return kind == VOTES ? m_p.quorum : 0;
}

// Inputs, and the rules that they go to.

void
Cogsworth::Start()
{
    Enter(0, "start");
    SetAlarm(COGSWORTH_VIEW, m_p.gamma + TIE);
}

void
Cogsworth::OnQc(const CertificatePtr& qc)
{
    if (!m_p.lean)
    {
        Wish(qc->statement.view + 1);
    }
    else if (EnterByQc(qc))
    {
        BeginView();
    }
}

void
Cogsworth::OnAlarm(TimerId timer)
{
    if (timer == COGSWORTH_VIEW)
    {
        Wish(CurrentView() + 1);
    }
    else if (timer == COGSWORTH_VOTE)
    {
        RetryVote();
    }
    else
    {
        RetryWish();
    }
}

void
Cogsworth::Handle(NodeId from, const Message& message)
{
    // Messages for the present view still count. A Byzantine relay may have let in only a few
    // replicas, and the rest need the votes of those few.
    const bool anyProofIsItsTc =
        !message.proof || message.proof->statement == Statement{WISHES, message.view};
    if (message.view < CurrentView() || !anyProofIsItsTc)
    {
        return;
    }
    if (message.type == TC)
    {
        if (message.proof && message.view >= m_vote.view && IsRelay(from, message.view))
        {
            OnTc(from, message.proof);
        }
    }
    else if (IsRelay(m_context.Self(), message.view))
    {
        PassOnQc(message);
        RelayTc(message);
        RelaySyncQc(message);
    }
}

// The rules of every replica.

// Rule 1. A replica that sees a view's QC, or has spent Γ in the view, sends a wish for the next
// view to that view's leader. With `lean`, the QC opens the next view at once instead.
void
Cogsworth::Wish(View view)
{
    if (view > std::max({CurrentView(), m_wish.view, m_vote.view}))
    {
        m_wish = {view};
        SendWish();
    }
}

void
Cogsworth::SendWish()
{
    const auto [view, relay] = m_wish;
    FEVER_INVARIANT(view > CurrentView());
    FEVER_INVARIANT(relay < RelayCount());
    Message wish = Signed(WISH, WISHES, view);
    wish.qc = OpeningQc();
    Insist(relay == 0 ? Leader(view) : LeadersFrom(view, RelayCount())[relay], std::move(wish));
    SetAlarm(COGSWORTH_WISH, m_p.retryDelay + TIE);
}

// Rule 2. A relay that shows a TC gets a vote in return. If the first TC for a view comes from
// another relay than the leader, the leader is sent a copy.
void
Cogsworth::OnTc(NodeId relay, const CertificatePtr& tc)
{
    const View view = tc->statement.view;
    if (view > m_vote.view)
    {
        m_vote = {view};
        m_tc = tc;
        m_votedTo.clear();
        SetAlarm(COGSWORTH_VOTE, m_p.retryDelay + TIE);
        if (relay != Leader(view))
        {
            Insist(Leader(view), Carrying(TC_FORWARD, view, tc));
        }
    }
    FEVER_INVARIANT(view == m_vote.view);
    if (m_votedTo.insert(relay).second)
    {
        Insist(relay, Signed(SYNC_VOTE, VOTES, view));
    }
    FEVER_INVARIANT(m_votedTo.size() <= RelayCount());
}

// Rule 3. A sync QC for a later view takes the replica into that view.
void
Cogsworth::OnProof(const CertificatePtr& proof)
{
    const View view = proof->statement.view;
    if (proof->statement.kind != VOTES || view <= CurrentView())
    {
        return;
    }
    // The leader passes the sync QC on, so that all enter within Δ of the leader. It then forms
    // none of its own, so this costs no more words.
    if (Leader(view) == m_context.Self() && view > m_syncQcSent)
    {
        AnnounceSyncQc(proof);
    }
    SetProofOfEntry(view, proof);
    SetCatchUp(Carrying(SYNC_QC, view, proof));
    Enter(view, "sync-qc");
    BeginView();
}

void
Cogsworth::BeginView()
{
    SetAlarm(COGSWORTH_VIEW, m_p.gamma + TIE);
    m_wishes.ForgetBelow(CurrentView());
    m_votes.ForgetBelow(CurrentView());
}

// Rule 4. If a wish has drawn no TC within δ*, the replica tries the next relay, until none is
// left.
void
Cogsworth::RetryWish()
{
    if (m_wish.view > std::max(CurrentView(), m_vote.view) && ++m_wish.relay < RelayCount())
    {
        SendWish();
    }
}

// Rule 5. If a vote has drawn no sync QC within δ*, the replica votes to the next relay that lacks
// its vote. The TC goes too, so that this relay can call for the others' votes.
void
Cogsworth::RetryVote()
{
    while (m_vote.view > CurrentView() && ++m_vote.relay < RelayCount())
    {
        const NodeId relay = LeadersFrom(m_vote.view, RelayCount())[m_vote.relay];
        if (m_votedTo.insert(relay).second)
        {
            FEVER_INVARIANT(m_tc->statement.view == m_vote.view);
            Message vote = Signed(SYNC_VOTE, VOTES, m_vote.view);
            vote.proof = m_tc;
            Insist(relay, std::move(vote));
            SetAlarm(COGSWORTH_VOTE, m_p.retryDelay + TIE);
            return;
        }
    }
}

// The rules of a relay.

// Rule 6. A relay that has t+1 wishes for a view, or is handed the TC, sends the TC to all, once.
void
Cogsworth::RelayTc(const Message& message)
{
    const View view = message.view;
    if (view > m_tcSent && (message.proof || Count(m_wishes, WISHES, message) == m_p.weakQuorum))
    {
        m_tcSent = view;
        Insist(EVERYONE,
               Carrying(TC, view, message.proof ? message.proof : Certify(m_wishes, WISHES, view)));
    }
}

// Rule 7. A relay that has a quorum of votes for a view combines them into a sync QC, and sends
// that to all, once.
void
Cogsworth::RelaySyncQc(const Message& message)
{
    const View view = message.view;
    if (view > m_syncQcSent && Count(m_votes, VOTES, message) == m_p.quorum)
    {
        AnnounceSyncQc(Certify(m_votes, VOTES, view));
    }
}

void
Cogsworth::AnnounceSyncQc(const CertificatePtr& certificate)
{
    FEVER_INVARIANT(certificate->statement.view > m_syncQcSent);
    m_syncQcSent = certificate->statement.view;
    m_context.Broadcast(Carrying(SYNC_QC, m_syncQcSent, certificate));
}

// Restarts. A vote for a view promises nothing, so a replica may send it twice, and need not
// remember it.
std::optional<PacemakerState>
Cogsworth::Save() const
{
    return CommonState();
}

} // namespace ns3::fever
