#pragma once

#include "clock-log.h"

namespace ns3::fever
{

/// The values for [clocks.ntp] that a log supports, and the figures behind them.
struct NtpAdvice
{
    std::size_t rows = 0; ///< Those that count: the settled ones.
    Duration from;        ///< The time of the first of them.
    Duration span;

    /// The largest offset, rounded up to two digits.
    std::optional<Duration> accuracy;
    std::string whyNoAccuracy;
    Duration largestOffset;
    Duration p99Offset;
    std::optional<Duration> errorBound; ///< The median of the daemon's own.

    /// The range of the frequency, as a ratio, rounded up to two digits.
    std::optional<double> holdover;
    std::string whyNoHoldover;
    double lowestFrequency = 0;
    double highestFrequency = 0;

    std::vector<std::string> warnings;
};

NtpAdvice AdviseNtp(const TextFile& file, const ClockLog& log);

} // namespace ns3::fever
