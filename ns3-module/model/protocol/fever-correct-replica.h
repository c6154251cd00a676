#pragma once

#include "fever-parts.h"

namespace ns3::fever
{

/// Joins a pacemaker to a core, and lets nothing unverified reach either.
class CorrectReplica : public Replica, private Context
{
  public:
    CorrectReplica(Environment& environment,
                   Identity identity,
                   const PacemakerFactory& makePacemaker,
                   const CoreFactory& makeCore);

    void Start() override;
    void OnMessage(NodeId from, const MessagePtr& message) override;
    void OnTimer(TimerId timer) override;

  private:
    const Identity& GetIdentity() const override;
    Environment& GetEnvironment() override;
    Pacemaker& GetPacemaker() override;
    Core& GetCore() override;
    void Send(NodeId to, Message message) override;
    void Broadcast(Message message) override;
    void Adopt(const CertificatePtr& qc) override;

    bool IsAuthentic(NodeId from, const Message& message) const;
    bool IsValidQc(const Certificate& qc) const;
    bool IsValidProof(const Certificate& proof) const;
    void Deliver(NodeId from, const Message& message);
    void DeliverCertificates(NodeId from, const CertificatePtr& qc, const CertificatePtr& proof);
    /// Lets the core act, and delivers what the replica sent to itself.
    void Settle();

    Environment& m_environment;
    Identity m_identity;
    std::unique_ptr<Pacemaker> m_pacemaker;
    std::unique_ptr<Core> m_core;
    std::vector<MessagePtr> m_toSelf;
};

} // namespace ns3::fever
