// The columns are those in ntpd's "Monitoring Options". ntpd adds the offset to its clock, so a
// positive offset means that the clock is behind.

#include "clocklog/series.h"
#include "clocklog/skipped-rows.h"
#include "daemon-logs.h"
#include "log-lines.h"
#include "support/input-error.h"
#include "support/text/numbers.h"

namespace ns3::fever
{
namespace
{

enum LoopstatsField
{
    LOOP_DAY,
    LOOP_SECOND,
    LOOP_OFFSET,
    LOOP_FREQUENCY,
    LOOP_JITTER
};

/// The Modified Julian Day of 1 January 1970.
constexpr int MJD_OF_1970 = 40'587;
/// ntpd slews by at most 500 ppm, and the oscillator may be wrong by as much again.
constexpr double FASTEST_UNDER_NTPD = 1000e-6;

/// Each of ntpd's statistics begins with a Modified Julian Day and the seconds since its midnight.
std::optional<Duration>
NtpdStamp(const LogLine& line)
{
    const std::optional<int> day = IntegerIn<int>(line.Field(LOOP_DAY));
    const std::optional<Duration> second = line.Time(LOOP_SECOND, "s");
    if (!day || line.Field(LOOP_DAY).size() != 5 || !second || *second < Duration{} ||
        *second > Duration::Days(1) + Duration::Secs(1))
    {
        return std::nullopt;
    }
    return Duration::Days(*day - MJD_OF_1970) + *second;
}

} // namespace

std::optional<ClockLog>
ReadLoopstats(const TextFile& file, const ClockLogOptions& options)
{
    const std::optional<LogLine> first = FirstLogRow(file);
    if (!first || first->fields.size() <= LOOP_JITTER || !NtpdStamp(*first))
    {
        return std::nullopt;
    }
    constexpr std::size_t MOST_FIELDS = 7;
    if (first->fields.size() > MOST_FIELDS ||
        !(first->Number(LOOP_OFFSET) || IsMissedSample(first->Field(LOOP_OFFSET))))
    {
        throw InputError(MessagePrefix(file, first->number) +
                         "this looks like ntpd's peerstats, or another of its statistics; give "
                         "loopstats, which `statistics loopstats` turns on");
    }
    ClockLog log{"ntpd's loopstats"};
    RefuseSeries(file, log, options);
    log.fastestSlew = FASTEST_UNDER_NTPD;
    std::vector<std::size_t> missed;
    const std::string example = "70001 4.500 0.000002000 -12.250 0.000003000 0.002000 6";
    ReadLogRows(file, example, log, [&](const LogLine& line) {
        const std::optional<Duration> stamp = NtpdStamp(line);
        if (!stamp || line.fields.size() <= LOOP_JITTER || line.fields.size() > MOST_FIELDS)
        {
            return false;
        }
        if (IsMissedSample(line.Field(LOOP_OFFSET)))
        {
            missed.push_back(line.number);
            return true;
        }
        const std::optional<Duration> behind = line.Time(LOOP_OFFSET, "s");
        const std::optional<double> ppm = line.Number(LOOP_FREQUENCY);
        if (!behind || !ppm)
        {
            return false;
        }
        log.readings.push_back({line.number, *stamp, *behind, *ppm / 1e6});
        log.readings.back().stampBehind = behind;
        return true;
    });
    if (log.readings.empty())
    {
        RefuseEmptyLog(file, log);
    }
    WarnOfSkipped(file, missed, "with no offset", log);
    log.assumptions = {
        "Offsets are from column 3, in seconds; positive means behind.",
        "Frequencies are from column 4, in ppm.",
        "ntpd logs 0 for an offset that it has stepped away, so steps may not show."};
    return log;
}

} // namespace ns3::fever
