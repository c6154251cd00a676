#include "fever-restarter.h"

#include "fever-event-stream.h"
#include "fever-replica-application.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverRestarter");

Restarter::Restarter(const std::vector<Restart>& restarts,
                     uint32_t n,
                     const std::vector<Ptr<ReplicaApplication>>& replicas,
                     Transport& transport,
                     EventStream& events)
    : m_replicas(replicas),
      m_transport(transport),
      m_events(events),
      m_toBegin(restarts),
      m_toEnd(restarts),
      m_upSince(n)
{
    std::sort(m_toBegin.begin(), m_toBegin.end(), [](const Restart& a, const Restart& b) {
        return std::pair(a.at, a.node) > std::pair(b.at, b.node);
    });
    std::sort(m_toEnd.begin(), m_toEnd.end(), [](const Restart& a, const Restart& b) {
        return std::pair(a.Back(), a.node) > std::pair(b.Back(), b.node);
    });
}

GlobalTime
Restarter::NextChange() const
{
    return std::min(m_toBegin.empty() ? GlobalTime::Never() : m_toBegin.back().at,
                    m_toEnd.empty() ? GlobalTime::Never() : m_toEnd.back().Back());
}

void
Restarter::TakeDown(GlobalTime now)
{
    for (; !m_toBegin.empty() && m_toBegin.back().at <= now; m_toBegin.pop_back())
    {
        const Restart& restart = m_toBegin.back();
        NS_LOG_INFO("replica " << restart.node << " goes down at " << Describe(now));
        m_upSince[restart.node] = GlobalTime::Never();
        m_replicas[restart.node]->ShutDown(restart.losesDisk);
        m_transport.SetUp(restart.node, false);
        m_events.Emit(now, restart.node, WindowChanged{WindowKind::RESTART, true});
    }
}

void
Restarter::BringBack(GlobalTime now)
{
    // Replicas that come back together hear each other's first messages.
    std::vector<NodeId> nodes;
    for (; !m_toEnd.empty() && m_toEnd.back().Back() <= now; m_toEnd.pop_back())
    {
        const NodeId node = nodes.emplace_back(m_toEnd.back().node);
        NS_LOG_INFO("replica " << node << " comes back at " << Describe(now));
        m_upSince[node] = now;
        m_transport.SetUp(node, true);
    }
    // They start before the GST, since a replica may start in the middle of a turn.
    for (const NodeId node : nodes)
    {
        m_replicas[node]->Boot();
    }
    for (const NodeId node : nodes)
    {
        m_events.Emit(now, node, WindowChanged{WindowKind::RESTART, false});
    }
}

} // namespace ns3::fever
