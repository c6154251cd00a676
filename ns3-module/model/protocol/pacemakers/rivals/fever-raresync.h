#pragma once

#include "fever-synchroniser.h"

namespace ns3::fever
{

/// RareSync (Civit and others): epochs of t+1 views of fixed length, which QCs never shorten.
class RareSync : public Synchroniser
{
  public:
    static constexpr MessageType EPOCH_COMPLETED = OwnMessage(0);
    static constexpr MessageType ENTER_EPOCH = OwnMessage(1);
    /// The signer has completed the epoch that ends just before this view.
    static constexpr StatementKind COMPLETED = OwnKind(0);

    static PacemakerEntry Entry();
    using Synchroniser::Synchroniser;

    void Start() override;
    void OnQc(const CertificatePtr& qc) override;
    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;
    uint32_t EntrySpreadInDeltas() const override;
    std::optional<PacemakerState> Save() const override;

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void OnResume(const PacemakerState& saved) override;
    void BeginEpoch(const char* cause);
    void EndView();
    void AnnounceEpoch();

    View m_epoch = 0; ///< The first view of the present epoch.
    LocalTime m_epochBegan;
    CertificatePtr m_ecToAnnounce; ///< The epoch's EC, until rule 6 sends it to all.
    Tally m_completions;
};

} // namespace ns3::fever
