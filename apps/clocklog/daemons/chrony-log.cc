// The columns and signs are those under `log` in chrony.conf(5).

#include "clocklog/replay.h"
#include "clocklog/series.h"
#include "clocklog/skipped-rows.h"
#include "daemon-logs.h"
#include "log-lines.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/dates.h"

#include <utility>

namespace ns3::fever
{
namespace
{

enum TrackingField
{
    TRACKING_FREQUENCY = 4,
    TRACKING_OFFSET = 6,
    TRACKING_LEAP = 7,
    TRACKING_REMAINING = 10,
    TRACKING_MAX_ERROR = 13
};

enum MeasurementField
{
    MEASUREMENT_SOURCE = 2,
    MEASUREMENT_LEAP = 3,
    MEASUREMENT_TESTS = 5, ///< The first of three.
    MEASUREMENT_OFFSET = 11
};

/// A remaining correction above this shows that chronyd is still slewing a large error away.
constexpr Duration LARGE_REMAINDER = Duration::Millis(1);

std::optional<DateTime>
ChronyStamp(const LogLine& line)
{
    return ParseDateTime(std::string(line.Field(0)).append(" ").append(line.Field(1)));
}

bool
IsLeapStatus(std::string_view field)
{
    return IsOneOf(field, {"N", "+", "-", "?"});
}

bool
IsTrackingRow(const LogLine& line)
{
    return IsLeapStatus(line.Field(TRACKING_LEAP)) && line.Number(TRACKING_FREQUENCY);
}

bool
IsMeasurementRow(const LogLine& line)
{
    const std::string_view tests = line.Field(MEASUREMENT_TESTS);
    return IsLeapStatus(line.Field(MEASUREMENT_LEAP)) && tests.size() >= 3 &&
           tests.find_first_not_of("01") == std::string_view::npos;
}

ClockLog
ReadTracking(const TextFile& file, const ClockLogOptions& options)
{
    ClockLog log{"chrony's tracking log"};
    RefuseSeries(file, log, options);
    std::vector<std::size_t> missed;
    std::size_t slewing = 0;
    std::size_t width = 0;
    bool lost = false;
    const std::string example = "2031-03-04 10:00:00 192.0.2.7 3 -7.250 0.040 2.000e-04 N ...";
    ReadLogRows(file, example, log, [&](const LogLine& line) {
        const std::optional<DateTime> stamp = ChronyStamp(line);
        // A last row with fewer fields than the one before may end within a number.
        const bool isCut = line.fields.size() < std::exchange(width, line.fields.size());
        if (!stamp || !IsTrackingRow(line) || (isCut && line.isLast))
        {
            return false;
        }
        // Without a source, chronyd logs an offset of 0 that it did not measure.
        if (line.Field(TRACKING_LEAP) == "?" || IsMissedSample(line.Field(TRACKING_OFFSET)))
        {
            missed.push_back(line.number);
            lost = lost || line.Field(TRACKING_LEAP) == "?";
            return true;
        }
        const std::optional<Duration> ahead = line.Time(TRACKING_OFFSET, "s");
        if (!ahead)
        {
            return false;
        }
        ClockReading reading{line.number, stamp->since1970, -*ahead};
        reading.frequency = line.Number(TRACKING_FREQUENCY).value_or(0) / 1e6;
        reading.errorBound = line.Time(TRACKING_MAX_ERROR, "s");
        reading.stampBehind = reading.behind;
        reading.resumes = std::exchange(lost, false);
        // The offset is measured as if the last correction were complete.
        const Duration remaining = line.Time(TRACKING_REMAINING, "s").value_or(Duration{});
        if (SizeOf(remaining) > LARGE_REMAINDER &&
            SizeOf(reading.behind + remaining) <= MAX_LOGGED_TIME)
        {
            reading.behind = reading.behind + remaining;
            ++slewing;
        }
        log.readings.push_back(reading);
        return true;
    });
    WarnOfSkipped(file, missed, "in which chronyd had no source or no offset", log);
    log.assumptions = {"Offsets are from 'Offset', in seconds; positive means ahead.",
                       "Frequencies are from 'Freq ppm'."};
    if (slewing > 0)
    {
        log.assumptions.push_back("'Rem. corr.' is added in " + CountOf(slewing, "row") +
                                  " where chronyd had over 1 ms left to slew.");
    }
    return log;
}

bool
PassedChronysTests(const LogLine& line)
{
    for (std::size_t field = MEASUREMENT_TESTS; field < MEASUREMENT_TESTS + 3; ++field)
    {
        if (line.Field(field).find('0') != std::string_view::npos)
        {
            return false;
        }
    }
    return line.Field(MEASUREMENT_LEAP) != "?";
}

ClockLog
ReadMeasurements(const TextFile& file, const ClockLogOptions& options)
{
    ClockLog log{"chrony's measurements log"};
    std::map<std::string, std::vector<ClockReading>> sources;
    std::map<std::string, std::vector<std::size_t>> failed;
    const std::string example =
        "2031-03-04 10:00:00 192.0.2.7 N 2 111 111 1111 6 6 0.00 2.000e-04 1.200e-02 ...";
    ReadLogRows(file, example, log, [&](const LogLine& line) {
        const std::optional<DateTime> stamp = ChronyStamp(line);
        // The field after the offset shows that the offset was not cut short.
        if (!stamp || !IsMeasurementRow(line) || line.Field(MEASUREMENT_OFFSET + 1).empty())
        {
            return false;
        }
        const std::string source(line.Field(MEASUREMENT_SOURCE));
        if (!PassedChronysTests(line) || IsMissedSample(line.Field(MEASUREMENT_OFFSET)))
        {
            failed[source].push_back(line.number);
            return true;
        }
        const std::optional<Duration> behind = line.Time(MEASUREMENT_OFFSET, "s");
        if (behind)
        {
            sources[source].push_back({line.number, stamp->since1970, *behind});
            sources[source].back().stampBehind = behind;
        }
        return behind.has_value();
    });
    if (sources.empty())
    {
        RefuseEmptyLog(file, log);
    }
    auto [source, readings] = ChooseSeries(file, std::move(sources), options, "source");
    log.readings = std::move(readings);
    WarnOfSkipped(file, failed[source], "that failed chronyd's own tests", log);
    log.assumptions = {"Offsets are from 'Offset', in seconds; positive means behind.",
                       "They are raw measurements against " + Quoted(source) +
                           ", so they include the network's jitter."};
    log.frequencyRemedy = "Give chrony's tracking.log, which `log tracking` turns on.";
    return log;
}

} // namespace

std::optional<ClockLog>
ReadChronyLog(const TextFile& file, const ClockLogOptions& options)
{
    const std::optional<LogLine> first = FirstLogRow(file);
    if (!first || first->fields.size() <= TRACKING_LEAP || !ChronyStamp(*first))
    {
        return std::nullopt;
    }
    if (!IsTrackingRow(*first) && !IsMeasurementRow(*first))
    {
        if (file.text.find("Date (UTC) Time") == std::string::npos)
        {
            return std::nullopt;
        }
        throw InputError(
            MessagePrefix(file, first->number) +
            "fever cannot read this kind of chrony log; give tracking.log or measurements.log");
    }
    ClockLog log =
        IsTrackingRow(*first) ? ReadTracking(file, options) : ReadMeasurements(file, options);
    if (log.readings.empty())
    {
        RefuseEmptyLog(file, log);
    }
    return log;
}

} // namespace ns3::fever
