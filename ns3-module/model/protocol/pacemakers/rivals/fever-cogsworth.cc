#include "fever-cogsworth.h"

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
    entry.settings.emplace_back("retry_delay");
    // Under a correct leader all enter within 4Δ of the first.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + 4; };
    // Wishes, and then votes, may each have to get past every faulty relay.
    entry.progressBound = [](const Parameters& p, uint32_t f, uint32_t run) {
        return (run + 2) * (p.gamma + 2 * (f + 1) * p.retryDelay + 5 * p.delta);
    };
    return entry;
}

void
Cogsworth::Start()
{
    Enter(0, "start");
    SetAlarm(COGSWORTH_VIEW, m_p.gamma + TIE);
}

void
Cogsworth::OnQc(const CertificatePtr& qc)
{
    Wish(qc->statement.view + 1);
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
    else if (m_wish.view > std::max(CurrentView(), m_vote.view) && ++m_wish.relay < Relays())
    {
        SendWish();
    }
}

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
    Insist(relay == 0 ? Leader(view) : LeadersFrom(view, Relays())[relay],
           Signed(WISH, WISHES, view));
    SetAlarm(COGSWORTH_WISH, m_p.retryDelay + TIE);
}

void
Cogsworth::Handle(NodeId from, const Message& message)
{
    // The present view counts too: those whom alone a Byzantine relay let in must still help the
    // rest.
    const bool sound =
        !message.proof || message.proof->statement == Statement{WISHES, message.view};
    if (message.view < CurrentView() || !sound)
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
        Relay(message);
    }
}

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
    if (m_votedTo.insert(relay).second)
    {
        Insist(relay, Signed(SYNC_VOTE, VOTES, view));
    }
}

void
Cogsworth::RetryVote()
{
    while (m_vote.view > CurrentView() && ++m_vote.relay < Relays())
    {
        const NodeId relay = LeadersFrom(m_vote.view, Relays())[m_vote.relay];
        if (m_votedTo.insert(relay).second)
        {
            Message vote = Signed(SYNC_VOTE, VOTES, m_vote.view);
            vote.proof = m_tc;
            Insist(relay, std::move(vote));
            SetAlarm(COGSWORTH_VOTE, m_p.retryDelay + TIE);
            return;
        }
    }
}

void
Cogsworth::Relay(const Message& message)
{
    const View view = message.view;
    if (view > m_tcSent && (message.proof || Count(m_wishes, WISHES, message) == m_p.weakQuorum))
    {
        m_tcSent = view;
        Insist(EVERYONE,
               Carrying(TC, view, message.proof ? message.proof : Certify(m_wishes, WISHES, view)));
    }
    if (view > m_syncQcSent && Count(m_votes, VOTES, message) == m_p.quorum)
    {
        AnnounceSyncQc(Certify(m_votes, VOTES, view));
    }
}

void
Cogsworth::AnnounceSyncQc(const CertificatePtr& certificate)
{
    m_syncQcSent = certificate->statement.view;
    m_context.Broadcast(Carrying(SYNC_QC, m_syncQcSent, certificate));
}

void
Cogsworth::OnProof(const CertificatePtr& proof)
{
    const View view = proof->statement.view;
    if (proof->statement.kind != VOTES || view <= CurrentView())
    {
        return;
    }
    // The leader would form one of its own; this is sooner, and no dearer.
    if (Leader(view) == m_context.Self() && view > m_syncQcSent)
    {
        AnnounceSyncQc(proof);
    }
    SetProofOfEntry(view, proof);
    SetCatchUp(Carrying(SYNC_QC, view, proof));
    Enter(view, "sync-qc");
    SetAlarm(COGSWORTH_VIEW, m_p.gamma + TIE);
    m_wishes.ForgetBelow(view);
    m_votes.ForgetBelow(view);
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

uint32_t
Cogsworth::Relays() const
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
    const std::vector<NodeId>& relays = LeadersFrom(view, Relays());
    return std::find(relays.begin(), relays.end(), node) != relays.end();
}

} // namespace ns3::fever
