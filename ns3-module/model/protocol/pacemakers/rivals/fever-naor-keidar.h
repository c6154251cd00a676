#pragma once

#include "fever-synchroniser.h"

#include <set>

namespace ns3::fever
{

/**
 * Naor and Keidar's synchroniser. Replicas change view by three phases of votes to a relay, which
 * answers each phase with a certificate. A view has t+1 relays, of which its leader is the first.
 * A vote names its relay, so no other relay can make use of the vote or of its certificate.
 */
class NaorKeidar : public Synchroniser
{
  public:
    /// Each phase has a kind of statement, a message for votes, and a message for certificates.
    enum Phase
    {
        PRE_COMMIT,
        COMMIT,
        FINALIZE,
        PHASES,
    };

    static PacemakerEntry Entry();
    using Synchroniser::Synchroniser;

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    std::optional<PacemakerState> Save() const override;

  private:
    /// What this replica has done to get everyone into one view.
    struct ViewChange
    {
        uint32_t lastRelay = 0; ///< The index of the last relay that a retry went to.
        bool finalized = false;
        LocalTime retryAt = LocalTime::Never();
        std::set<std::pair<Phase, uint32_t>> votes; ///< Those sent, by phase and index of relay.
    };

    /// The votes of one phase that this replica has received as a relay.
    struct RelayedVotes
    {
        Tally tally;
        View certified = NO_VIEW; ///< The highest slot that it has sent a certificate for.
    };

    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;

    void Wish(View view);
    void EnterByCertificate(View view, uint32_t relay, const Message& certificate);
    void BeginView();
    /// Stops the retries for the present view.
    void Finalize();
    void RetryOverdueViews();
    void Vote(Phase phase, View view, uint32_t relay);
    void ArmRetry();

    NodeId RelayOf(View view, uint32_t index);
    View SlotOf(View view, uint32_t relay) const;
    View ViewOf(View slot) const;
    uint32_t RelayIndexOf(View slot) const;

    std::map<View, ViewChange> m_viewChanges; ///< From the present view up.
    /// As a relay, by phase and by the view's parity: a replica may be voting for two views.
    std::array<std::array<RelayedVotes, 2>, PHASES> m_relayedVotes;
    std::optional<LeaderSchedule> m_randomRelays; ///< Draws the relays, if they are random.
};

} // namespace ns3::fever
