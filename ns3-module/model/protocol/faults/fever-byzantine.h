#pragma once

#include "fever-behaviour.h"

#include <map>

namespace ns3::fever
{

/// What Byzantine behaviours share: the node's own keys, its options, and a way to act later.
class Byzantine : public Behaviour
{
  public:
    Byzantine(Environment& outside,
              Identity identity,
              BehaviourOptions options,
              const ReplicaFactory& makeInside);

    void OnTimer(TimerId timer) final;

  protected:
    /// Is given each message that the replica inside sends while the fault lasts, and decides what
    /// leaves the node. A broadcast comes as one call for each receiver.
    virtual void Filter(NodeId to, const MessagePtr& message);
    /// Is shown each of those messages once, before Filter(), however many receivers it has.
    virtual void Notice(const MessagePtr& message);
    virtual void OnInsideTimer(TimerId timer);

    void SetTimer(TimerId timer, LocalTime deadline) override;
    void Send(NodeId to, const MessagePtr& message) final;
    void Broadcast(const MessagePtr& message) final;

    // These send out of the node directly, without Notice() or Filter().
    void Transmit(NodeId to, const MessagePtr& message);
    void TransmitToAll(const MessagePtr& message);

    /// Runs `action` once the local clock has moved on by `delay`, even if the fault has ended.
    void After(Duration delay, std::function<void()> action);

    NodeId Self() const;
    /// Whether `node` is another of this fault's nodes.
    bool IsAccomplice(NodeId node) const;
    /// For each node, whether it is a target. If the options name none, the targets are the
    /// highest-numbered `percent` of the nodes outside this fault, and at least one.
    std::vector<bool> Targets(uint32_t percent) const;
    /// Whether the options' `what` names this trick. If `what` is not given, `byDefault`.
    bool Plays(const char* trick, bool byDefault = true) const;

    const Identity m_identity;
    const Parameters& m_p = m_identity.parameters;
    const BehaviourOptions m_options;

  private:
    std::multimap<LocalTime, std::function<void()>> m_agenda;
};

/// A proposal of `block`.
MessagePtr ProposalOf(const BlockPtr& block, const CertificatePtr& proof = nullptr);
/// A message that carries `qc` alone.
MessagePtr AnnouncementOf(const CertificatePtr& qc);

/// Bits that look random, and are the same for accomplices who ask about the same thing.
uint64_t Scramble(uint64_t a, uint64_t b);

} // namespace ns3::fever
