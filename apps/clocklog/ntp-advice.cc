#include "ntp-advice.h"

#include "settling.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// A day's log is a little shorter than a day, and may have lost its start-up.
constexpr Duration NEARLY_A_DAY = Duration::Hours(23);

/// The least number of two significant digits that is at least `count`.
Int128
UpToTwoDigits(Int128 count)
{
    Int128 scale = 1;
    while (count > 100 * scale)
    {
        scale *= 10;
    }
    return (count + scale - 1) / scale * scale;
}

void
AdviseAccuracy(const std::vector<ClockReading>& settled, NtpAdvice& advice)
{
    advice.largestOffset = OffsetQuantile(settled, 1);
    advice.p99Offset = OffsetQuantile(settled, 0.99);
    if (advice.largestOffset == Duration{})
    {
        advice.whyNoAccuracy =
            "Every offset is 0, so the log measures nothing. Give the log of the "
            "daemon that steers the clock.";
        return;
    }
    advice.accuracy = Duration::Nanos(UpToTwoDigits(advice.largestOffset.ns));
    std::vector<Duration> bounds;
    for (const ClockReading& reading : settled)
    {
        if (reading.errorBound)
        {
            bounds.push_back(*reading.errorBound);
        }
    }
    if (!bounds.empty())
    {
        std::sort(bounds.begin(), bounds.end());
        advice.errorBound = bounds[bounds.size() / 2];
    }
}

/// A daemon that loses its source keeps its last correction. At worst, that is one end of the
/// frequency's range, and the oscillator then moves to the other.
void
AdviseHoldover(const ClockLog& log, const std::vector<ClockReading>& settled, NtpAdvice& advice)
{
    const auto range = FrequencyRange(settled);
    if (!range)
    {
        advice.whyNoHoldover =
            log.frequencyRemedy.empty()
                ? "The log has too few frequency corrections. Give a longer one."
                : "The log has no frequency corrections, and the offsets of a steered clock do not "
                  "show how it would run alone. " +
                      log.frequencyRemedy;
        return;
    }
    std::tie(advice.lowestFrequency, advice.highestFrequency) = *range;
    // Counted in parts of 10^12, which hides the rounding of the subtraction.
    constexpr double PARTS = 1e12;
    const double width = range->second - range->first;
    if (width * PARTS < 1)
    {
        advice.whyNoHoldover =
            "The frequency correction never moves in this log. Give a longer one.";
    }
    else if (width > Drift::LIMIT)
    {
        advice.whyNoHoldover = "The frequency moves by over 10%, which is too much for a real "
                               "oscillator. Check its unit.";
    }
    else
    {
        advice.holdover = static_cast<double>(UpToTwoDigits(std::llround(width * PARTS))) / PARTS;
    }
}

/// Start-up is a guess, and a wrong one makes both values too small. So say what it has hidden.
void
WarnOfStartUp(const TextFile& file, const ClockLog& log, NtpAdvice& advice)
{
    std::vector<ClockReading> locked;
    std::ranges::copy_if(log.readings, std::back_inserter(locked), &ClockReading::isLocked);
    NtpAdvice whole;
    AdviseAccuracy(locked, whole);
    AdviseHoldover(log, locked, whole);
    std::vector<std::string> values;
    if (whole.accuracy && *whole.accuracy > 2 * advice.accuracy.value_or(Duration{}))
    {
        values.push_back("accuracy would be " + Describe(*whole.accuracy));
    }
    if (whole.holdover && *whole.holdover > 2 * advice.holdover.value_or(0))
    {
        values.push_back(fmt::format("holdover would be {:g} ppm", *whole.holdover * 1e6));
    }
    if (!values.empty())
    {
        advice.warnings.push_back(fmt::format(
            "{}{} rows look like a daemon's start-up, and are left out. If they counted, {}; use "
            "that instead if the daemon was already running when the log began",
            MessagePrefix(file),
            locked.size() - advice.rows,
            fmt::join(values, " and ")));
    }
}

} // namespace

NtpAdvice
AdviseNtp(const TextFile& file, const ClockLog& log)
{
    NtpAdvice advice;
    const std::vector<ClockReading> settled = SettledReadings(log);
    if (settled.empty())
    {
        advice.whyNoAccuracy = advice.whyNoHoldover =
            "The daemon never locked to its source. Give a log with rows in state s2.";
        return advice;
    }
    advice.rows = settled.size();
    advice.from = settled.front().time;
    advice.span = settled.back().time - advice.from;
    AdviseAccuracy(settled, advice);
    AdviseHoldover(log, settled, advice);
    WarnOfStartUp(file, log, advice);
    if (advice.span < NEARLY_A_DAY)
    {
        advice.warnings.push_back(MessagePrefix(file) + "the rows after start-up cover " +
                                  Describe(advice.span) +
                                  ", less than a day's cycle of temperature, so accuracy and "
                                  "holdover are likely too small; give a log of a day or more");
    }
    return advice;
}

} // namespace ns3::fever
