#include "fever-local-timers.h"

#include <algorithm>

namespace ns3::fever
{

LocalTimers::LocalTimers(Ptr<NodeClock> clock, std::function<void()> wake)
    : m_clock(clock),
      m_deadlines(1, LocalTime::Never()),
      m_wake(std::move(wake))
{
}

void
LocalTimers::Set(TimerId timer, LocalTime deadline)
{
    if (timer >= m_deadlines.size())
    {
        m_deadlines.resize(timer + 1, LocalTime::Never());
    }
    m_deadlines[timer] = deadline;
    Rearm();
}

TimerId
LocalTimers::TakeFirst()
{
    const auto first = std::min_element(m_deadlines.begin(), m_deadlines.end());
    const auto timer = static_cast<TimerId>(first - m_deadlines.begin());
    Set(timer, LocalTime::Never());
    return timer;
}

void
LocalTimers::Rearm()
{
    m_due = m_clock->GetOscillator().When(NextDeadline());
    if (m_due >= m_eventTime)
    {
        return;
    }
    Simulator::Remove(m_event);
    m_eventTime = m_due;
    m_event = Timeline::UnlessSkipped(m_due, [this] {
        m_eventTime = GlobalTime::Never();
        m_event = EventId();
        m_wake();
        Rearm();
    });
}

void
LocalTimers::Reschedule()
{
    Simulator::Remove(std::exchange(m_event, EventId()));
    m_eventTime = GlobalTime::Never();
    Rearm();
}

void
LocalTimers::CancelAll()
{
    m_deadlines.assign(1, LocalTime::Never());
    Reschedule();
}

LocalTime
LocalTimers::NextDeadline() const
{
    return *std::min_element(m_deadlines.begin(), m_deadlines.end());
}

GlobalTime
LocalTimers::NextDue() const
{
    return m_due;
}

uint32_t
LocalTimers::Rank() const
{
    return m_event.GetUid();
}

} // namespace ns3::fever
