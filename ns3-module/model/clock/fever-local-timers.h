#pragma once

#include "fever-node-clock.h"

#include "ns3/fever-replica.h"

#include <functional>
#include <vector>

namespace ns3::fever
{

/**
 * A replica's timers, in its node's local time.
 *
 * They share one ns-3 event, which moves only when it would be too late. Fever re-arms its timer
 * in every view, and an event that ns-3 merely cancels stays queued until it is due.
 */
class LocalTimers
{
  public:
    /// `wake` is called when a timer may be due, and should call TakeDue() until none is.
    LocalTimers(Ptr<NodeClock> clock, std::function<void()> wake);

    void Set(TimerId timer, LocalTime deadline);

    /// Disarms and returns a timer that is due at `now`, if any is.
    std::optional<TimerId> TakeDue(GlobalTime now)
    {
        return now < m_due ? std::nullopt : std::optional<TimerId>(TakeFirst());
    }

    /// To be called when the clock has been stepped, or has changed its rate.
    void Rearm();
    /// To be called after the timeline has skipped.
    void Reschedule();

    void CancelAll();

    GlobalTime NextDue() const;
    /// The same, in local time.
    LocalTime NextDeadline() const;
    /// Of timers that fall due together, those with a lower rank fire first.
    uint32_t Rank() const;

  private:
    TimerId TakeFirst();

    GlobalTime m_due = GlobalTime::Never();
    GlobalTime m_eventTime = GlobalTime::Never();
    Ptr<NodeClock> m_clock;
    std::vector<LocalTime> m_deadlines;
    std::function<void()> m_wake;
    EventId m_event;
};

} // namespace ns3::fever
