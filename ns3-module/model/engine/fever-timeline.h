#pragma once

#include "fever-event-loop.h"

#include "ns3/fever-time.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

namespace ns3::fever
{

inline Duration
ToDuration(const Time& time)
{
    return Duration::Nanos(time.GetNanoSeconds());
}

/// Throws std::out_of_range beyond ns-3's 292 years.
Time ToTime(Duration duration);

/**
 * Global time, on top of ns-3's. Like the simulator, it starts afresh at Simulator::Destroy().
 *
 * It can skip ahead while ns-3's time stands still, which is how a run outlasts ns-3's range. The
 * ways to schedule differ in what a skip does to them. Each runs its action at the given time, or
 * now if that has passed.
 */
class Timeline
{
  public:
    /// Makes this ns-3 time the global time 0, so that connections can open before a run begins.
    static void SetOrigin(const Time& origin);

    static GlobalTime Now()
    {
        return GlobalTime::At(Duration::Nanos(SimulatorTime()) + s_shift);
    }

    /// For what is under way, such as a message: nothing is skipped until it has run.
    template <typename Action>
    static void At(GlobalTime time, Action&& action)
    {
        const EventLoop* const loop = EventLoop::InUse();
        AtNode(loop != nullptr ? loop->GetContext() : Simulator::GetContext(),
               time,
               std::forward<Action>(action));
    }

    /// The same, as an event of the ns-3 node with this id.
    template <typename Action>
    static void AtNode(uint32_t node, GlobalTime time, Action&& action)
    {
        NoteActivity(time);
        const std::optional<int64_t> due = ToSimulatorTime(time);
        if (!due)
        {
            return;
        }
        std::unique_ptr<LoopTask> task = MakeLoopTask(std::forward<Action>(action));
        if (EventLoop* const loop = EventLoop::InUse())
        {
            loop->Post(*due, node, std::move(task));
        }
        else
        {
            ScheduleEvent(node, *due, std::move(task));
        }
    }

    /// For what is planned, such as a window's end: a skip stops short of it.
    static void Appoint(GlobalTime time, std::function<void()> action);

    /// For timers: after a skip, its owner must remove the event and schedule another.
    template <typename Action>
    static EventId UnlessSkipped(GlobalTime time, Action&& action)
    {
        return ScheduleTimer(time, MakeLoopTask(std::forward<Action>(action)));
    }

    /// When the last event from At() is or was due, or the last appointment was kept.
    static GlobalTime BusyUntil();
    static GlobalTime NextAppointment();
    /// Requires BusyUntil() < Now() <= time <= NextAppointment().
    static void SkipTo(GlobalTime time);

  private:
    /// ns-3's time, in nanoseconds.
    static int64_t SimulatorTime()
    {
        const EventLoop* const loop = EventLoop::InUse();
        return loop != nullptr ? static_cast<int64_t>(loop->Present()) : AskSimulatorTime();
    }

    /// When ns-3 should run what is due at `time`. Null if that is beyond ns-3's range, where its
    /// time would silently overflow.
    static std::optional<int64_t> ToSimulatorTime(GlobalTime time)
    {
        const Int128 due = (time.SinceZero() - s_shift).ns;
        if (due >= std::numeric_limits<int64_t>::max())
        {
            return std::nullopt;
        }
        return static_cast<int64_t>(std::max<Int128>(due, SimulatorTime()));
    }

    static int64_t AskSimulatorTime();
    static void ScheduleEvent(uint32_t context, int64_t due, std::unique_ptr<LoopTask> task);
    static EventId ScheduleTimer(GlobalTime time, std::unique_ptr<LoopTask> task);

    static void NoteActivity(GlobalTime time)
    {
        if (!s_inUse)
        {
            Use();
        }
        s_busyUntil.ns = std::max(s_busyUntil.ns, time.ns);
    }

    /// Arranges to start afresh with the simulator. Throws unless ns-3 counts nanoseconds.
    static void Use();

    static void KeepFirstAppointment();

    static inline bool s_inUse = false;
    static inline Duration s_shift; ///< Global time less ns-3's.
    static inline GlobalTime s_busyUntil;
};

} // namespace ns3::fever
