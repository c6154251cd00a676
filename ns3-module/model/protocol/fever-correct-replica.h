#pragma once

#include "fever-parts.h"

namespace ns3::fever
{

/// Joins a pacemaker to a core. Nothing unverified reaches either, and no message leaves before
/// their state is on the disk.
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
    void OnTimeOfDayStep(Duration by) override;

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
    /// Writes the state of both parts, if there is a disk and the state has changed.
    void Persist();

    Environment& m_environment;
    Disk* m_disk = nullptr; ///< Null until the replica has started.
    Identity m_identity;
    std::unique_ptr<Pacemaker> m_pacemaker;
    std::unique_ptr<Core> m_core;
    std::vector<MessagePtr> m_toSelf;
};

} // namespace ns3::fever
