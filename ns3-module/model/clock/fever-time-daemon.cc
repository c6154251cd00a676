#include "fever-time-daemon.h"

#include "ns3/fever-oscillator.h"
#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverTimeDaemon");

TimeDaemon::TimeDaemon(const DaemonSettings& settings, GlobalTime firstPoll)
    : m_settings(settings),
      m_firstPoll(firstPoll)
{
    if (!(settings.slew >= DaemonSettings::LEAST_SLEW && settings.slew <= Drift::LIMIT))
    {
        throw std::invalid_argument("a time daemon's slew must be from 1e-6 to 0.1");
    }
    const auto isPositive = [](std::optional<Duration> time) { return !time || time->ns > 0; };
    if (!isPositive(settings.poll) || !isPositive(settings.stepThreshold) ||
        !isPositive(settings.panic) || settings.stepout < Duration{})
    {
        throw std::invalid_argument("a time daemon's poll interval and thresholds must be above "
                                    "zero, and its stepout must not be negative");
    }
}

TimeSource&
TimeDaemon::GetSource()
{
    return m_source;
}

void
TimeDaemon::AddDowntime(GlobalTime from, GlobalTime until)
{
    if (from != until)
    {
        m_source.AddOutage(from, until);
    }
    m_boots.insert(until);
}

TimeDaemon::Correction
TimeDaemon::Steer(GlobalTime now, const Reading& clock)
{
    const TimeSource::State source = m_source.AdvanceTo(now);
    const bool canPoll = source.reachable && !clock.paused;

    // The daemon learns of a new error only at its next poll.
    if (m_state == State::LOCKED && (!canPoll || clock.upset || source.ahead != m_sourceAhead))
    {
        m_state = State::HOLDOVER;
        m_lastGoodPoll = LastPollBy(now - Duration::Nanos(1));
    }
    m_sourceAhead = source.ahead;
    if (m_boots.erase(now) > 0)
    {
        m_state = State::STARTING;
        m_firstPoll = now;
    }
    m_nextChange =
        std::min(source.nextChange, m_boots.empty() ? GlobalTime::Never() : *m_boots.begin());

    const auto awaitsPoll = [this, canPoll] {
        return canPoll && m_state != State::LOCKED && m_state != State::EXITED;
    };
    const Duration behind = source.ahead - clock.ahead;
    Correction correction;
    if (awaitsPoll() && LastPollBy(now) == now)
    {
        correction.step = Poll(now, behind);
    }
    if (awaitsPoll())
    {
        m_nextChange = std::min(m_nextChange, LastPollBy(now) + m_settings.poll);
    }
    if (m_state == State::LOCKED)
    {
        correction.ratio = Slew(now, behind - correction.step);
    }
    return correction;
}

// The rules are from "Clock State Machine" in the manual of ntpd 4.2.8.
Duration
TimeDaemon::Poll(GlobalTime now, Duration behind)
{
    const Duration error = std::max(behind, -behind);

    // Beyond the panic threshold the daemon exits. With the option -g, its first poll is exempt.
    if (m_state != State::STARTING && error > m_settings.panic.value_or(error))
    {
        NS_LOG_WARN("at " << Describe(now) << " a daemon finds an error of " << Describe(error)
                          << ", and exits");
        m_state = State::EXITED;
        return {};
    }
    // An error within the step threshold is slewed.
    if (error <= m_settings.stepThreshold.value_or(error))
    {
        m_state = State::LOCKED;
        return {};
    }
    // A larger error is first ignored, as a spike. It is stepped once the time since the last good
    // poll exceeds the stepout.
    if (m_state == State::HOLDOVER ||
        (m_state == State::SPIKE && now - m_lastGoodPoll <= m_settings.stepout))
    {
        m_state = State::SPIKE;
        return {};
    }
    NS_LOG_INFO("at " << Describe(now) << " a daemon steps its clock by " << Describe(behind));
    m_state = State::LOCKED;
    return behind;
}

double
TimeDaemon::Slew(GlobalTime now, Duration behind)
{
    if (behind == Duration{})
    {
        return 0;
    }
    // The time is rounded down, so a slew never overshoots. It may leave a nanosecond for the next.
    constexpr int64_t BILLION = 1'000'000'000;
    const int64_t nanosASecond = std::llround(m_settings.slew * BILLION);
    m_nextChange = std::min(m_nextChange, now + BILLION * std::max(behind, -behind) / nanosASecond);
    return static_cast<double>(behind > Duration{} ? nanosASecond : -nanosASecond) / BILLION;
}

GlobalTime
TimeDaemon::LastPollBy(GlobalTime time) const
{
    const Int128 polls = (time - m_firstPoll) / m_settings.poll;
    return m_firstPoll + polls * m_settings.poll;
}

} // namespace ns3::fever
