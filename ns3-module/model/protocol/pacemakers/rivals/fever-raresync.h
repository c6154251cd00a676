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

  private:
    void OnAlarm(TimerId timer) override;
    void Handle(NodeId from, const Message& message) override;
    void BeginEpoch(const char* cause);

    View m_epoch = 0; ///< Its first view.
    LocalTime m_epochBegan;
    CertificatePtr m_unannounced; ///< The epoch's certificate, during the wait before it begins.
    Tally m_completions;
};

} // namespace ns3::fever
