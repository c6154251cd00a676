#pragma once

#include "fever-synchroniser.h"

#include <set>

namespace ns3::fever
{

/**
 * Cogsworth (Naor, Baudet, Malkhi and Spiegelman). Replicas change view through a relay: t+1 wishes
 * for a view make a TC, the TC draws votes, and a quorum of votes make the sync QC that opens the
 * view. A view's first relay is its leader. If a relay does not answer, the next one is tried.
 */
class Cogsworth : public Synchroniser
{
  public:
    static constexpr MessageType WISH = OwnMessage(0);
    static constexpr MessageType TC = OwnMessage(1);
    static constexpr MessageType TC_FORWARD = OwnMessage(2); ///< Asks a relay to broadcast it.
    static constexpr MessageType SYNC_VOTE = OwnMessage(3);
    static constexpr MessageType SYNC_QC = OwnMessage(4);
    static constexpr StatementKind WISHES = OwnKind(0);
    static constexpr StatementKind VOTES = OwnKind(1);

    static PacemakerEntry Entry();
    using Synchroniser::Synchroniser;

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    std::optional<PacemakerState> Save() const override;

  private:
    /// The highest view wished or voted for, and the index of the last relay that was tried.
    struct Attempt
    {
        View view = NO_VIEW;
        uint32_t relay = 0;
    };

    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;

    void Wish(View view);
    void SendWish();
    void OnTc(NodeId relay, const CertificatePtr& tc);
    void BeginView();
    void RetryWish();
    void RetryVote();
    void RelayTc(const Message& message);
    void RelaySyncQc(const Message& message);
    void AnnounceSyncQc(const CertificatePtr& certificate);

    uint32_t RelayCount() const;
    bool IsRelay(NodeId node, View view);

    Attempt m_wish;
    Attempt m_vote;
    CertificatePtr m_tc;        ///< For the view of m_vote.
    std::set<NodeId> m_votedTo; ///< The relays that have been sent a vote for that view.

    // As a relay.
    Tally m_wishes;
    Tally m_votes;
    View m_tcSent = NO_VIEW;     ///< The view of the last TC that it sent to all.
    View m_syncQcSent = NO_VIEW; ///< The same, of the last sync QC.
};

} // namespace ns3::fever
