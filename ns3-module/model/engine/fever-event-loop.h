#pragma once

#include "fever-loop-task.h"
#include "fever-radix-queue.h"

#include "ns3/fever-prefetch.h"
#include "ns3/simulator-impl.h"
#include "ns3/simulator.h"

#include <deque>
#include <optional>
#include <unordered_set>

namespace ns3::fever
{

/**
 * Takes the place of ns-3's default simulator, and runs events in the same order. The Timeline
 * gives it tasks directly, so a message costs no ns-3 event.
 *
 * Pass one to Simulator::SetImplementation() before any other use of the simulator. It is for one
 * thread, and keeps its own queue whatever scheduler is set.
 */
class EventLoop final : public SimulatorImpl
{
  public:
    /// Later releases of ns-3 return the event.
    using StopResult = decltype(std::declval<SimulatorImpl&>().Stop(std::declval<const Time&>()));

    static TypeId GetTypeId();

    /// Null if another kind of simulator is in use.
    static EventLoop* InUse()
    {
        return s_inUse;
    }

    uint64_t Present() const
    {
        return m_queue.Present();
    }

    /// When the next event is due, in ns-3's time steps; null if there is none. It may be one that
    /// was removed.
    std::optional<uint64_t> NextTime() const
    {
        return m_queue.IsEmpty() ? std::nullopt : std::optional(m_queue.NextTime());
    }

    /// Runs the next event alone, for a caller that keeps the loop in step with a real clock.
    void RunNext()
    {
        const Pending next = m_queue.Pop();
        if (next.uid != EventId::UID::INVALID && m_removed.erase({Present(), next.uid}) > 0)
        {
            delete next.task;
            return;
        }
        m_context = next.context;
        ++m_eventsRun;
        next.task->RunAndDelete();
    }

    /// `time` is in ns-3's time steps, and not before Present().
    void Post(uint64_t time, uint32_t context, std::unique_ptr<LoopTask> task)
    {
        m_queue.Push(time, {task.release(), context, EventId::UID::INVALID});
    }

    uint32_t GetContext() const override
    {
        return m_context;
    }

    void Run() override;
    void Stop() override;
    StopResult Stop(const Time& delay) override;
    bool IsFinished() const override;
    void Destroy() override;

    EventId Schedule(const Time& delay, EventImpl* event) override;
    void ScheduleWithContext(uint32_t context, const Time& delay, EventImpl* event) override;
    EventId ScheduleNow(EventImpl* event) override;
    EventId ScheduleDestroy(EventImpl* event) override;
    void Remove(const EventId& id) override;
    void Cancel(const EventId& id) override;
    bool IsExpired(const EventId& id) const override;
    Time GetDelayLeft(const EventId& id) const override;

    Time Now() const override;
    Time GetMaximumSimulationTime() const override;
    uint32_t GetSystemId() const override;
    uint64_t GetEventCount() const override;
    void SetScheduler(ObjectFactory schedulerFactory) override;

  private:
    struct Pending
    {
        LoopTask* task; ///< Owned.
        uint32_t context;
        uint32_t uid; ///< Only ns-3's events have one.

        friend void PrefetchQueued(const Pending& pending)
        {
            PrefetchBytes<128>(pending.task); // Enough for a message's.
        }
    };

    using TimeAndUid = std::pair<uint64_t, uint32_t>;

    struct HashOfUid
    {
        std::size_t operator()(const TimeAndUid& event) const noexcept
        {
            return event.second;
        }
    };

    void DoDispose() override;
    /// Returns the event's uid.
    uint32_t Queue(uint32_t context, const Time& delay, EventImpl* event);

    static inline EventLoop* s_inUse = nullptr;

    uint32_t m_context = Simulator::NO_CONTEXT;
    bool m_stopping = false;
    uint64_t m_eventsRun = 0;
    uint32_t m_nextUid = EventId::UID::VALID;
    /// Of the latest ns-3 event to have begun.
    TimeAndUid m_lastBegun;
    std::deque<EventId> m_atDestroy;
    RadixQueue<Pending> m_queue;
    /// Removed events that are still queued. Finding one among n that are due together would take
    /// time n.
    std::unordered_set<TimeAndUid, HashOfUid> m_removed;
};

} // namespace ns3::fever
