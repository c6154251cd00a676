#pragma once

#include "fever-epoch-fever.h"

namespace ns3::fever
{

/// Basic Lumiere: Fever within epochs of t+1 turns, and a quadratic exchange before each.
class BasicLumiere : public EpochFever
{
  public:
    static constexpr MessageType EC = OwnMessage(2);

    static PacemakerEntry Entry();
    explicit BasicLumiere(Context& context);

    void OnProof(const CertificatePtr& proof) override;
    uint32_t SignersNeeded(StatementKind kind) const override;

  private:
    void Handle(NodeId from, const Message& message) override;
    void OnPaused(View first) override;
    void OnOpening(View view) override;

    Tally m_epochRequests;
};

} // namespace ns3::fever
