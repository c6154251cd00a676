#pragma once

#include "fever-behaviour.h"
#include "fever-fault.h"

namespace ns3::fever
{

/// Turns one replica's faults on and off, as their times come.
class FaultSwitches
{
  public:
    /// `behaviour` must outlive this. `mute` is as in BehaviourEntry.
    void Add(const Fault& fault, Behaviour& behaviour, bool mute);

    /// When each switch that is still to come is due, the latest first.
    std::vector<GlobalTime> Times() const;

    bool IsDue(GlobalTime now) const
    {
        return !m_switches.empty() && m_switches.back().time <= now;
    }

    /// Begins or ends the next fault. True if the replica will never be heard from again.
    bool ApplyNext();

    /// Whether a fault is active that may send something.
    bool IsMisbehaving() const;

  private:
    struct Switch
    {
        GlobalTime time;
        Behaviour* behaviour;
        bool active;
        bool mute;
        bool forGood;
    };

    std::vector<Switch> m_switches; ///< The latest first.
    int m_misbehaviours = 0;
};

} // namespace ns3::fever
