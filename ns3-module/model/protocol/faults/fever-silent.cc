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
    for (const auto& [timer, deadline] : std::exchange(m_timersMissed, {}))
    {
        // If the clock has been stepped back since, the timer is not due after all.
        if (Now() < deadline)
        {
            Behaviour::SetTimer(timer, m_deadlines[timer]);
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
        m_timersMissed[timer] = m_deadlines.try_emplace(timer, Now()).first->second;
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
