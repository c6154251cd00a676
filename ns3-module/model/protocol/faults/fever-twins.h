#pragma once

#include "fever-byzantine.h"

namespace ns3::fever
{

/**
 * Two honest replicas under one identity. The second talks with the targets, and the first with
 * the rest; among accomplices, each talks with its own number. Until the fault begins the second
 * hears all and says nothing, so both begin it in the same state.
 */
class Twins : public Byzantine
{
  public:
    Twins(Environment& outside,
          const Identity& identity,
          const BehaviourOptions& options,
          const ReplicaFactory& makeInside);
    ~Twins() override;

    void SetActive(bool active) override;
    void Start() override;
    void OnMessage(NodeId from, const MessagePtr& message) override;
    void OnTimeOfDayStep(Duration by) override;

  private:
    class Second;

    void Filter(NodeId to, const MessagePtr& message) override;
    void OnInsideTimer(TimerId timer) override;
    void SetTimer(TimerId timer, LocalTime deadline) override;
    void Store(const BlockPtr& block) override;
    BlockPtr Load(const BlockId& id) const override;

    bool IsOnSecondSide(NodeId node, View view) const;
    void SendAsSecond(NodeId to, const MessagePtr& message);
    /// A disk may drop what all have stored, so a block goes there only once both twins have it.
    void StoreWhatBothHave();

    const std::vector<bool> m_targets = Targets(50);
    const bool m_rotates = Plays("rotate", false);
    bool m_ended = false;
    std::map<uint64_t, BlockPtr> m_unstored; ///< The first twin's, by height.
    uint64_t m_secondsHeight = 0;
    std::unique_ptr<Second> m_second;
};

} // namespace ns3::fever
