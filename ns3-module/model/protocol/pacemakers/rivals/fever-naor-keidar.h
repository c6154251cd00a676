#pragma once

#include "fever-synchroniser.h"

#include <set>

namespace ns3::fever
{

/// Naor and Keidar's synchroniser: three phases, whose certificates are each tied to one relay.
class NaorKeidar : public Synchroniser
{
  public:
    /// Each is a kind of statement, and has a message for its votes and one for its certificate.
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

  private:
    /// The effort to get everyone into one view.
    struct Round
    {
        uint32_t tried = 0; ///< The last relay that was sent a PRE_COMMIT.
        bool finalized = false;
        LocalTime retryAt = LocalTime::Never();
        std::set<std::pair<Phase, uint32_t>> votes;
    };

    struct Collection
    {
        Tally tally;
        View certified = NO_VIEW;
    };

    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;

    void Wish(View view);
    void Vote(Phase phase, View view, uint32_t relay);
    void Admit(View view, uint32_t relay, const Message& certificate);
    void ArmRetry();
    NodeId RelayOf(View view, uint32_t index);

    std::map<View, Round> m_rounds; ///< From the present view up.
    /// As a relay, by phase and by the view's parity: a replica may be voting for two views.
    std::array<std::array<Collection, 2>, PHASES> m_collections;
    std::optional<LeaderSchedule> m_shuffles;
};

} // namespace ns3::fever
