#pragma once

#include "clocklog/clock-log.h"
#include "ntp-settings.h"

#include "ns3/fever-parameters.h"
#include "ns3/fever-rate-variation.h"

#include <optional>
#include <span>
#include <string>

namespace ns3::fever
{

struct ClockOverride
{
    std::vector<NodeId> nodes;
    std::optional<Duration> offset;
    std::optional<double> drift;
    /// A key of Scenario::files, and the offsets in it.
    std::optional<std::string> measured;
    ClockLogOptions reading;
    std::shared_ptr<const OffsetLog> log; ///< Shared by all overrides that read the file alike.

    /// Empty without a log.
    std::span<const OffsetSample> Samples() const
    {
        return log ? log->Samples() : std::span<const OffsetSample>();
    }
};

struct ClockEvent
{
    std::vector<NodeId> nodes;
    GlobalTime at;
    /// One or the other.
    std::optional<Duration> step;
    std::optional<Duration> pause;
    /// Whether a step spares interval timers, if the scenario says.
    std::optional<bool> timeOfDayAlone;

    /// No real interval clock goes back, so by default a step back is of the time of day alone.
    bool StepsTimeOfDayAlone() const
    {
        return step && timeOfDayAlone.value_or(*step < Duration{});
    }
};

struct ClockSettings
{
    Duration offset;
    double drift = 0;
    bool worstCase = false;
    std::optional<uint32_t> fast; ///< In the worst case.
    double wander = 0;
    Duration wanderInterval = Duration::Mins(10);
    double swing = 0;
    Duration swingPeriod = Duration::Days(1);
    std::vector<ClockOverride> overrides;
    std::vector<ClockEvent> events;
    std::optional<NtpSettings> ntp;
};

} // namespace ns3::fever
