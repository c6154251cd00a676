#include "ntp-bounds.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// The errors that the scenario's disturbances can each cause.
struct ClockErrors
{
    void Add(Duration error)
    {
        largest = std::max({largest, error, -error});
        sum = sum + std::max(error, -error);
    }

    Duration largest;
    Duration sum;
};

Duration
ScaledUp(Duration time, double factor)
{
    return Duration::Nanos(static_cast<Int128>(std::ceil(static_cast<double>(time.ns) * factor)));
}

/// Counts only the disturbances that are over before `end`, since no daemon sees the others'
/// errors.
ClockErrors
ErrorsBefore(GlobalTime end, const Scenario& scenario, const NtpSettings& ntp)
{
    ClockErrors errors;
    const double rate = LargestHoldoverRate(scenario.clocks);
    const auto addHoldover = [&](GlobalTime from, GlobalTime until) {
        if (until < end)
        {
            errors.Add(ScaledUp(until - from + ntp.daemon.poll, rate));
        }
    };
    for (const Window& window : scenario.windows)
    {
        if (std::ranges::count(CutOffFromSource(window, scenario.protocol.nodes), true) == 0)
        {
            continue;
        }
        const GlobalTime last =
            window.every && !window.until ? GlobalTime::At(scenario.duration) : end;
        for (WindowTimes times(window); times.Opens() < last; times.Next())
        {
            addHoldover(times.Opens(), times.Closes());
        }
    }
    for (const SourceEvent& event : ntp.events)
    {
        if (!event.error)
        {
            addHoldover(event.at, event.End());
        }
        else if (event.at < end)
        {
            errors.Add(*event.error);
        }
    }
    for (const ClockEvent& event : scenario.clocks.events)
    {
        if (event.at + event.pause.value_or(Duration{}) < end)
        {
            errors.Add(event.step.value_or(event.pause.value_or(Duration{})));
        }
    }
    // No error makes a daemon exit at boot, so these count only towards the sum.
    for (const RestartSettings& restart : scenario.restarts)
    {
        errors.sum = errors.sum + restart.clockError + ScaledUp(restart.down, rate);
    }
    return errors;
}

} // namespace

double
LargestHoldoverRate(const ClockSettings& clocks)
{
    if (!clocks.ntp)
    {
        return 0;
    }
    double holdover = clocks.ntp->holdover;
    for (const ClockOverride& clock : clocks.overrides)
    {
        holdover = std::max(holdover, std::abs(clock.drift.value_or(0)));
    }
    return holdover + clocks.wander + clocks.swing;
}

Duration
LargestErrorOfOneCause(const Scenario& scenario)
{
    const std::optional<NtpSettings>& ntp = scenario.clocks.ntp;
    return ntp ? ErrorsBefore(GlobalTime::At(scenario.duration), scenario, *ntp).largest
               : Duration{};
}

GlobalTime
LastSourceEvent(const ClockSettings& clocks, GlobalTime end)
{
    GlobalTime last;
    if (!clocks.ntp)
    {
        return last;
    }
    for (const SourceEvent& event : clocks.ntp->events)
    {
        for (const GlobalTime time : {event.at, event.End()})
        {
            last = time < end ? std::max(last, time) : last;
        }
    }
    return last;
}

LastCorrections
LastCorrectionsOf(const Scenario& scenario)
{
    if (!scenario.clocks.ntp)
    {
        return {};
    }
    const DaemonSettings& daemon = scenario.clocks.ntp->daemon;
    const Duration causes = ErrorsBefore(GlobalTime::Never(), scenario, *scenario.clocks.ntp).sum;
    if (causes == Duration{})
    {
        return {};
    }
    // The first poll sees a spike, and the step comes at the first later poll past the stepout.
    // Until then the clock is in holdover.
    const Duration wait = daemon.poll + std::max(daemon.poll, daemon.stepout);
    Duration error = causes + ScaledUp(wait, LargestHoldoverRate(scenario.clocks));
    error = std::min(error, daemon.panic.value_or(error));
    const Duration slewed = std::min(error, daemon.stepThreshold.value_or(error));
    const Duration untilSlewed = wait + ScaledUp(slewed, 1 / daemon.slew);
    return error > slewed ? LastCorrections{wait, error, untilSlewed}
                          : LastCorrections{{}, {}, untilSlewed};
}

} // namespace ns3::fever
