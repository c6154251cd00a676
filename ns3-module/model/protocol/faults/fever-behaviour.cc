#include "fever-behaviour.h"

namespace ns3::fever
{

Behaviour::Behaviour(Environment& outside, const ReplicaFactory& makeInside)
    : m_outside(outside),
      m_inside(makeInside(*this))
{
}

void
Behaviour::SetActive(bool active)
{
    m_active = active;
}

bool
Behaviour::IsActive() const
{
    return m_active;
}

void
Behaviour::Start()
{
    m_inside->Start();
}

void
Behaviour::OnMessage(NodeId from, const MessagePtr& message)
{
    m_inside->OnMessage(from, message);
}

void
Behaviour::OnTimer(TimerId timer)
{
    m_inside->OnTimer(timer);
}

void
Behaviour::OnTimeOfDayStep(Duration by)
{
    m_inside->OnTimeOfDayStep(by);
}

LocalTime
Behaviour::TimeOfDay() const
{
    return m_outside.TimeOfDay();
}

LocalTime
Behaviour::Now() const
{
    return m_outside.Now();
}

void
Behaviour::SetTimer(TimerId timer, LocalTime deadline)
{
    m_outside.SetTimer(timer, deadline);
}

void
Behaviour::Send(NodeId to, const MessagePtr& message)
{
    m_outside.Send(to, message);
}

void
Behaviour::Broadcast(const MessagePtr& message)
{
    m_outside.Broadcast(message);
}

uint64_t
Behaviour::TransactionsArrived() const
{
    return m_outside.TransactionsArrived();
}

void
Behaviour::Store(const BlockPtr& block)
{
    m_outside.Store(block);
}

BlockPtr
Behaviour::Load(const BlockId& id) const
{
    return m_outside.Load(id);
}

Disk*
Behaviour::GetDisk()
{
    return m_outside.GetDisk();
}

void
Behaviour::Report(const Step& step)
{
    m_outside.Report(step);
}

} // namespace ns3::fever
