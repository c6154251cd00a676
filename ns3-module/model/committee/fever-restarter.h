#pragma once

#include "ns3/fever-restart.h"
#include "ns3/fever-transport.h"

namespace ns3::fever
{

class EventStream;
class ReplicaApplication;

/// Takes replicas down and brings them back, as their restarts fall due.
class Restarter
{
  public:
    /// All but `restarts` must outlive this. The replicas need not have been added yet.
    Restarter(const std::vector<Restart>& restarts,
              uint32_t n,
              const std::vector<Ptr<ReplicaApplication>>& replicas,
              Transport& transport,
              EventStream& events);

    GlobalTime NextChange() const;

    // At one instant, replicas go down before windows change, and come back after. So restarts and
    // windows that touch form one stretch, with one GST.
    void TakeDown(GlobalTime now);
    void BringBack(GlobalTime now);

    /// Whether either end of the message is down, or has been since it was sent.
    bool Loses(const Envelope& envelope) const
    {
        return envelope.sent < std::max(m_upSince[envelope.from], m_upSince[envelope.to]);
    }

  private:
    const std::vector<Ptr<ReplicaApplication>>& m_replicas;
    Transport& m_transport;
    EventStream& m_events;
    // The restarts that have yet to begin, and to end; the latest first.
    std::vector<Restart> m_toBegin;
    std::vector<Restart> m_toEnd;
    std::vector<GlobalTime> m_upSince; ///< GlobalTime::Never() while a replica is down.
};

} // namespace ns3::fever
