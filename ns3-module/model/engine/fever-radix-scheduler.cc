#include "fever-radix-scheduler.h"

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(RadixScheduler);

TypeId
RadixScheduler::GetTypeId()
{
    static const TypeId id = TypeId("ns3::fever::RadixScheduler")
                                 .SetParent<Scheduler>()
                                 .SetGroupName("Fever")
                                 .AddConstructor<RadixScheduler>();
    return id;
}

void
RadixScheduler::Insert(const Event& event)
{
    m_queue.Push(event.key.m_ts, event);
}

bool
RadixScheduler::IsEmpty() const
{
    return m_queue.IsEmpty();
}

Scheduler::Event
RadixScheduler::PeekNext() const
{
    return m_queue.Peek();
}

Scheduler::Event
RadixScheduler::RemoveNext()
{
    return m_queue.Pop();
}

void
RadixScheduler::Remove(const Event& event)
{
    m_queue.Take(event.key.m_ts,
                 [&event](const Event& other) { return other.key.m_uid == event.key.m_uid; });
}

} // namespace ns3::fever
