#include "fever-timeline.h"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

constexpr Duration NS3_RANGE = Duration::Nanos(std::numeric_limits<int64_t>::max());

/// A task as one of ns-3's events.
class TaskEvent final : public EventImpl, public PoolAllocated<TaskEvent>
{
  public:
    explicit TaskEvent(std::unique_ptr<LoopTask> task)
        : m_task(std::move(task))
    {
    }

  private:
    void Notify() override
    {
        try
        {
            m_task.release()->RunAndDelete();
        }
        catch (...)
        {
            if (EventLoop::InUse() == nullptr)
            {
                Unref(); // ns-3's own simulator lets go of an event only if it returns.
            }
            throw;
        }
    }

    std::unique_ptr<LoopTask> m_task;
};

struct Appointment
{
    std::function<void()> action;
    EventId event;
};

/// In the order in which their events run.
std::multimap<GlobalTime, Appointment> g_appointments;

} // namespace

Time
ToTime(Duration duration)
{
    if (duration > NS3_RANGE || duration < -NS3_RANGE)
    {
        throw std::out_of_range(Describe(duration) + " is beyond the range of ns-3's Time");
    }
    return duration.ns < 0 ? Time() - NanoSeconds(static_cast<uint64_t>(-duration.ns))
                           : NanoSeconds(static_cast<uint64_t>(duration.ns));
}

void
Timeline::SetOrigin(const Time& origin)
{
    Use();
    s_shift = -ToDuration(origin);
}

void
Timeline::Use()
{
    if (Time::GetResolution() != Time::NS)
    {
        throw std::invalid_argument("Fever needs ns-3's default resolution of time, nanoseconds");
    }
    if (std::exchange(s_inUse, true))
    {
        return;
    }
    Simulator::ScheduleDestroy([] {
        s_inUse = false;
        s_shift = {};
        s_busyUntil = {};
        g_appointments.clear();
    });
}

void
Timeline::Appoint(GlobalTime time, std::function<void()> action)
{
    if (time == GlobalTime::Never())
    {
        return;
    }
    Use();
    time = std::max(time, Now());
    g_appointments.emplace(time, Appointment{std::move(action), UnlessSkipped(time, [] {
                                                 KeepFirstAppointment();
                                             })});
}

void
Timeline::KeepFirstAppointment()
{
    NoteActivity(Now());
    g_appointments.extract(g_appointments.begin()).mapped().action();
}

GlobalTime
Timeline::BusyUntil()
{
    return s_busyUntil;
}

GlobalTime
Timeline::NextAppointment()
{
    return g_appointments.empty() ? GlobalTime::Never() : g_appointments.begin()->first;
}

void
Timeline::SkipTo(GlobalTime time)
{
    if (s_busyUntil >= Now() || time < Now() || time > NextAppointment())
    {
        throw std::logic_error("a skip would pass over an event");
    }
    s_shift = s_shift + (time - Now());
    for (auto& [due, appointment] : g_appointments)
    {
        Simulator::Remove(appointment.event);
        appointment.event = UnlessSkipped(due, [] { KeepFirstAppointment(); });
    }
}

int64_t
Timeline::AskSimulatorTime()
{
    return Simulator::Now().GetTimeStep();
}

void
Timeline::ScheduleEvent(uint32_t context, int64_t due, std::unique_ptr<LoopTask> task)
{
    Simulator::ScheduleWithContext(context,
                                   Time(due - SimulatorTime()),
                                   new TaskEvent(std::move(task)));
}

EventId
Timeline::ScheduleTimer(GlobalTime time, std::unique_ptr<LoopTask> task)
{
    const std::optional<int64_t> due = ToSimulatorTime(time);
    if (!due)
    {
        return {};
    }
    return Simulator::Schedule(Time(*due - SimulatorTime()),
                               Ptr<EventImpl>(new TaskEvent(std::move(task)), false));
}

} // namespace ns3::fever
