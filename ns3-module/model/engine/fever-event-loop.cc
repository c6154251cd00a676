#include "fever-event-loop.h"

#include <limits>
#include <stdexcept>

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(EventLoop);

TypeId
EventLoop::GetTypeId()
{
    static const TypeId id = TypeId("ns3::fever::EventLoop")
                                 .SetParent<SimulatorImpl>()
                                 .SetGroupName("Fever")
                                 .AddConstructor<EventLoop>();
    return id;
}

void
EventLoop::SetScheduler(ObjectFactory /*schedulerFactory*/)
{
    s_inUse = this; // ns-3 calls this as it installs a simulator, and gives no other sign.
}

void
EventLoop::Run()
{
    m_stopping = false;
    while (!IsFinished())
    {
        RunNext();
    }
}

void
EventLoop::Stop()
{
    m_stopping = true;
}

EventLoop::StopResult
EventLoop::Stop(const Time& delay)
{
    return static_cast<StopResult>(Simulator::Schedule(delay, [this] { Stop(); }));
}

bool
EventLoop::IsFinished() const
{
    return m_stopping || m_queue.Size() == m_removed.size();
}

void
EventLoop::Destroy()
{
    // Take them one at a time, because running one may schedule or remove another.
    while (!m_atDestroy.empty())
    {
        const EventId first = m_atDestroy.front();
        m_atDestroy.pop_front();
        first.PeekEventImpl()->Invoke();
    }
    s_inUse = nullptr;
}

void
EventLoop::DoDispose()
{
    m_queue.Clear([](const Pending& pending) { delete pending.task; });
    m_removed.clear();
    SimulatorImpl::DoDispose();
}

uint32_t
EventLoop::Queue(uint32_t context, const Time& delay, EventImpl* event)
{
    Ptr<EventImpl> owned(event, false);
    if (delay.IsStrictlyNegative())
    {
        throw std::invalid_argument("an event cannot be scheduled in the past");
    }
    const uint32_t uid = std::max<uint32_t>(m_nextUid, EventId::UID::VALID); // It may wrap round.
    m_nextUid = uid + 1;
    std::unique_ptr<LoopTask> task = MakeLoopTask([this, uid, owned] {
        m_lastBegun = {Present(), uid};
        owned->Invoke();
    });
    m_queue.Push(Present() + delay.GetTimeStep(), {task.release(), context, uid});
    return uid;
}

EventId
EventLoop::Schedule(const Time& delay, EventImpl* event)
{
    const uint32_t uid = Queue(m_context, delay, event);
    return {event, Present() + delay.GetTimeStep(), m_context, uid};
}

void
EventLoop::ScheduleWithContext(uint32_t context, const Time& delay, EventImpl* event)
{
    Queue(context, delay, event);
}

EventId
EventLoop::ScheduleNow(EventImpl* event)
{
    return Schedule(Time(), event);
}

EventId
EventLoop::ScheduleDestroy(EventImpl* event)
{
    return m_atDestroy.emplace_back(Ptr<EventImpl>(event, false),
                                    Present(),
                                    Simulator::NO_CONTEXT,
                                    EventId::UID::DESTROY);
}

void
EventLoop::Remove(const EventId& id)
{
    if (IsExpired(id))
    {
        return;
    }
    id.PeekEventImpl()->Cancel();
    if (id.GetUid() == EventId::UID::DESTROY)
    {
        return;
    }
    m_removed.emplace(id.GetTs(), id.GetUid());
    constexpr std::size_t WORTH_A_SWEEP = 1024;
    if (m_removed.size() > WORTH_A_SWEEP + m_queue.Size() / 2)
    {
        m_queue.EraseIf([this](uint64_t time, const Pending& pending) {
            const bool isRemoved = m_removed.erase({time, pending.uid}) > 0;
            if (isRemoved)
            {
                delete pending.task;
            }
            return isRemoved;
        });
    }
}

void
EventLoop::Cancel(const EventId& id)
{
    if (!IsExpired(id))
    {
        id.PeekEventImpl()->Cancel();
    }
}

bool
EventLoop::IsExpired(const EventId& id) const
{
    if (id.PeekEventImpl() == nullptr || id.PeekEventImpl()->IsCancelled())
    {
        return true;
    }
    if (id.GetUid() == EventId::UID::DESTROY)
    {
        return std::find(m_atDestroy.begin(), m_atDestroy.end(), id) == m_atDestroy.end();
    }
    return id.GetTs() < Present() || std::pair(id.GetTs(), id.GetUid()) <= m_lastBegun;
}

Time
EventLoop::GetDelayLeft(const EventId& id) const
{
    return TimeStep(IsExpired(id) ? 0 : id.GetTs() - Present());
}

Time
EventLoop::Now() const
{
    return TimeStep(Present());
}

Time
EventLoop::GetMaximumSimulationTime() const
{
    return TimeStep(std::numeric_limits<int64_t>::max());
}

uint32_t
EventLoop::GetSystemId() const
{
    return 0;
}

uint64_t
EventLoop::GetEventCount() const
{
    return m_eventsRun;
}

} // namespace ns3::fever
