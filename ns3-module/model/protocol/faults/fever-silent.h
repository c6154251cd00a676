#pragma once

#include "fever-behaviour.h"

#include <map>
#include <set>

namespace ns3::fever
{

/// A crash: the replica hears and does nothing. If it comes back, its state and clock are intact.
class Silent : public Behaviour
{
  public:
    using Behaviour::Behaviour;

    void SetActive(bool active) override;
    void Start() override;
    void OnMessage(NodeId from, const MessagePtr& message) override;
    void OnTimer(TimerId timer) override;

  protected:
    void SetTimer(TimerId timer, LocalTime deadline) override;

  private:
    void Send(NodeId to, const MessagePtr& message) override;
    void Broadcast(const MessagePtr& message) override;

    bool m_startMissed = false;
    std::map<TimerId, LocalTime> m_timersMissed; ///< With the deadlines that they had.
    std::map<TimerId, LocalTime> m_deadlines;
};

} // namespace ns3::fever
