#include "fever-silent.h"

#include <utility>

namespace ns3::fever
{

void
Silent::SetActive(bool active)
{
    Behaviour::SetActive(active);
    if (std::exchange(m_startMissed, false))
    {
        Start();
    }
    for (const TimerId timer : std::exchange(m_timersMissed, {}))
    {
        // No timer may fire early. The clock may have been stepped back since this one expired, or
        // the timer before it may have set it anew.
        if (const auto set = m_deadlines.find(timer);
            set != m_deadlines.end() && Now() < set->second)
        {
            Behaviour::SetTimer(timer, set->second);
        }
        else
        {
            OnTimer(timer);
        }
    }
}

void
Silent::SetTimer(TimerId timer, LocalTime deadline)
{
    m_deadlines[timer] = deadline;
    Behaviour::SetTimer(timer, deadline);
}

void
Silent::Start()
{
    m_startMissed = IsActive();
    if (!IsActive())
    {
        Behaviour::Start();
    }
}

void
Silent::OnMessage(NodeId from, const MessagePtr& message)
{
    if (!IsActive())
    {
        Behaviour::OnMessage(from, message);
    }
}

void
Silent::OnTimer(TimerId timer)
{
    if (IsActive())
    {
        m_timersMissed.insert(timer);
    }
    else
    {
        Behaviour::OnTimer(timer);
    }
}

// Another behaviour inside this one can act unprompted, when it begins or ends.

void
Silent::Send(NodeId to, const MessagePtr& message)
{
    if (!IsActive())
    {
        Behaviour::Send(to, message);
    }
}

void
Silent::Broadcast(const MessagePtr& message)
{
    if (!IsActive())
    {
        Behaviour::Broadcast(message);
    }
}

} // namespace ns3::fever
