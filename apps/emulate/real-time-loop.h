#pragma once

#include "run-clock.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>

#include <functional>

namespace ns3::fever
{

/**
 * Keeps ns-3's events in step with the host's clock, and waits for sockets and devices between
 * them.
 *
 * An event sees its own planned time in Timeline::Now(), even if it runs late. A handler of Asio's
 * must not act at once: it schedules an event for RealNow().
 */
class RealTimeLoop
{
  public:
    /// The simulator must not have run yet. Its time starts `lead` before time 0.
    explicit RealTimeLoop(Duration lead);

    /// Says when time 0 is. Of what is below, only Io() may be called sooner.
    void Start(const RunClock& clock);
    boost::asio::io_context& Io();
    const RunClock& Clock() const;
    GlobalTime RealNow() const;

    /**
     * Runs the events before `end`, and calls `afterEvents` whenever it has caught up. It returns
     * early if it is still behind a second after the end.
     */
    void RunUntil(GlobalTime end, const std::function<void()>& afterEvents);

  private:
    GlobalTime NextDue() const;
    /// Runs Asio's handlers, after waiting for one, or for `time`.
    void WaitUntil(GlobalTime time);

    RunClock m_clock;
    Duration m_lead;
    boost::asio::io_context m_io{1};
    boost::asio::steady_timer m_timer{m_io};
    GlobalTime m_alarm = GlobalTime::Never(); ///< What the timer is set for.
};

} // namespace ns3::fever
