#pragma once

#include "fever-behaviour-options.h"

#include "ns3/fever-replica.h"

namespace ns3::fever
{

/**
 * A fault. It stands between a replica and its environment, is each to the other, and passes
 * everything through; a subclass overrides what it wants to drop, alter or add. Behaviours stack.
 */
class Behaviour : public Replica, protected Environment
{
  public:
    Behaviour(Environment& outside, const ReplicaFactory& makeInside);

    /// The fault begins or ends. It is inactive at first, and may be activated before Start().
    virtual void SetActive(bool active);

    void Start() override;
    void OnMessage(NodeId from, const MessagePtr& message) override;
    void OnTimer(TimerId timer) override;
    void OnTimeOfDayStep(Duration by) override;

  protected:
    bool IsActive() const;

    LocalTime Now() const override;
    LocalTime TimeOfDay() const override;
    void SetTimer(TimerId timer, LocalTime deadline) override;
    void Send(NodeId to, const MessagePtr& message) override;
    void Broadcast(const MessagePtr& message) override;
    uint64_t TransactionsArrived() const override;
    void Store(const BlockPtr& block) override;
    BlockPtr Load(const BlockId& id) const override;
    Disk* GetDisk() override;
    void Report(const Step& step) override;

  private:
    Environment& m_outside;
    std::unique_ptr<Replica> m_inside;
    bool m_active = false;
};

/// The identity is the faulty node's own: it holds no other keys.
using BehaviourFactory = std::function<std::unique_ptr<
    Behaviour>(Environment&, const Identity&, const BehaviourOptions&, const ReplicaFactory&)>;

} // namespace ns3::fever
