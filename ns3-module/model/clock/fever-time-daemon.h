#pragma once

#include "fever-time-source.h"

#include <optional>
#include <set>

namespace ns3::fever
{

/// What an operator tunes in a time daemon. The defaults are ntpd's.
struct DaemonSettings
{
    static constexpr double LEAST_SLEW = 1e-6;

    /// The rate at which an error is slewed away, as a ratio. It is kept to the nearest 1e-9.
    double slew = 500e-6;
    /// A larger error is stepped. Null never steps.
    std::optional<Duration> stepThreshold = Duration::Millis(128);
    /// The least time from the last poll that was within the threshold to a step.
    Duration stepout = Duration::Secs(300);
    /// A larger error makes the daemon exit. Null never does.
    std::optional<Duration> panic = Duration::Secs(1000);
    Duration poll = Duration::Secs(64);
};

/**
 * Keeps one clock's time of day on its source, by the rules of ntpd's clock state machine.
 *
 * The daemon is *locked* while it steers the clock: it holds the clock on the source, or slews it
 * there. Otherwise the clock is in *holdover*, and runs at its own rate. The daemon starts locked.
 * Polls take no event unless the daemon is in holdover and can reach its source.
 */
class TimeDaemon
{
  public:
    /// It polls at `firstPoll`, and every `settings.poll` before and after. Throws
    /// std::invalid_argument if the settings make no sense.
    TimeDaemon(const DaemonSettings& settings, GlobalTime firstPoll);

    /// For planning outages and errors.
    TimeSource& GetSource();

    /// The node is down from `from`, and boots at `until`, which may be GlobalTime::Never(). A new
    /// daemon then polls at once, and corrects the first error that it sees, however large.
    void AddDowntime(GlobalTime from, GlobalTime until);

    /// What the clock tells its daemon.
    struct Reading
    {
        Duration ahead; ///< The error of the time of day.
        bool upset;     ///< Something else has just stepped the clock, or begun or ended a pause.
        bool paused;
    };

    struct Correction
    {
        Duration step;               ///< Of the time of day.
        std::optional<double> ratio; ///< The clock's rate error from now on. Null in holdover.
    };

    /// The clock calls this at each of its changes, which include every NextChange().
    Correction Steer(GlobalTime now, const Reading& clock);

    GlobalTime NextChange() const
    {
        return m_nextChange;
    }

  private:
    enum class State
    {
        LOCKED,
        HOLDOVER,
        SPIKE,    ///< In holdover, and the last poll was beyond the step threshold.
        STARTING, ///< In holdover, with no poll since the node booted.
        EXITED,
    };

    /// Moves to the state that a poll leads to. Returns the step to make.
    Duration Poll(GlobalTime now, Duration behind);
    /// The rate that takes a locked clock to its source.
    double Slew(GlobalTime now, Duration behind);
    GlobalTime LastPollBy(GlobalTime time) const;

    DaemonSettings m_settings;
    TimeSource m_source;
    std::set<GlobalTime> m_boots;
    State m_state = State::LOCKED;
    GlobalTime m_firstPoll;
    GlobalTime m_lastGoodPoll;
    Duration m_sourceAhead;
    GlobalTime m_nextChange;
};

} // namespace ns3::fever
