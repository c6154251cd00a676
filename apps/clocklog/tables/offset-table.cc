#include "offset-table.h"

#include "clocklog/skipped-rows.h"
#include "date-cells.h"
#include "heading-roles.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "time-cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr double SHEET_DAY_OF_2000 = 36'526;
constexpr double SHEET_DAY_OF_2100 = 73'051;

void
DropMissedSamples(const TextFile& file, LogTable& table, ClockLog& log)
{
    std::vector<std::size_t> missed;
    const auto isMissed = [&table](const TextRow& row) {
        return IsMissedSample(row.Cell(table.offset));
    };
    for (const TextRow& row : table.rows)
    {
        if (isMissed(row))
        {
            missed.push_back(row.line);
        }
    }
    std::erase_if(table.rows, isMissed);
    if (table.rows.empty())
    {
        throw InputError(MessagePrefix(file, table.headerLine) + "there are no offsets under " +
                         Quoted(table.headings[table.offset]) +
                         "; fill them in, or choose others with column = \"...\"");
    }
    WarnOfSkipped(file, missed, "with no offset", log);
}

const TimeUnit*
GivenOffsetUnit(const TextFile& file, const ClockLogOptions& options)
{
    const TimeUnit* const unit = options.unit ? UnitNamedAlone(*options.unit) : nullptr;
    if (options.unit && unit == nullptr)
    {
        throw InputError(MessagePrefix(file) + "unit = \"" + Printable(*options.unit) +
                         "\" is not a unit of time; write ns, us, ms or s");
    }
    return unit;
}

/// Whether a positive offset means that the clock is ahead, and why that is thought.
std::pair<bool, std::string>
SignOfOffsets(const TextFile& file,
              const LogTable& table,
              const ClockLogOptions& options,
              ClockLog& log)
{
    if (options.ahead)
    {
        return {*options.ahead, "as given"};
    }
    const std::string name = WithoutLabels(table.OffsetName());
    const bool ahead = HeadingHas(name, {"ahead"});
    if (ahead != HeadingHas(name, {"behind"}))
    {
        return {ahead, "as the heading says"};
    }
    const auto warn = [&](const std::string& doubt, const char* other) {
        log.warnings.push_back(
            MessagePrefix(file, table.headerLine) +
            fmt::format("{}; if that is wrong, set sign = \"{}\"", doubt, other));
    };
    // chronyc's "Last offset" and PTP's offset from the master count how far a clock is ahead.
    if (NamesOffset(name) && (HeadingHas(name, {"master"}) ||
                              (HeadingHas(name, {"chrony"}) && HeadingHas(name, {"last"}))))
    {
        warn(Quoted(name) + " is taken to count how far the clock is ahead, as its daemon does",
             "behind");
        return {true, "as its daemon defines it"};
    }
    const auto hintsAtAhead = [](const std::string& text) {
        return HeadingHas(text, {"ahead", "fast", "chrony", "chronyd", "ptp", "ptp4l", "phc2sys"});
    };
    if (hintsAtAhead(name) || std::ranges::any_of(table.titles, hintsAtAhead))
    {
        warn("a positive offset is taken to mean that the clock is behind, although chrony's "
             "tracking and PTP count how far it is ahead",
             "ahead");
    }
    return {false, "by default"};
}

/// The parts of a ratio that the column counts: a million for ppm.
std::optional<double>
PartsInFrequencyUnit(std::string_view text)
{
    const std::string name = WithoutLabels(text);
    for (const auto& [word, parts] : {std::pair{"ppm", 1e6}, {"ppb", 1e9}, {"ratio", 1.0}})
    {
        if (HeadingHas(name, {word}))
        {
            return parts;
        }
    }
    return std::nullopt;
}

void
AddFrequencies(const LogTable& table, ClockLog& log)
{
    log.frequencyRemedy = "Add a column such as freq_ppm, or give the daemon's own log: chrony's "
                          "tracking.log, ntpd's loopstats or ptp4l's output.";
    if (!table.frequency)
    {
        return;
    }
    const std::string& heading = table.headings[*table.frequency];
    const std::optional<double> stated = PartsInFrequencyUnit(heading);
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const auto number =
            ParseCellNumber(table.rows[i].Cell(*table.frequency), table.decimalMark);
        const auto parts =
            number && !number->unit.empty() ? PartsInFrequencyUnit(number->unit) : stated;
        if (number && parts)
        {
            log.readings[i].frequency = number->value / *parts;
        }
    }
    if (std::ranges::any_of(log.readings,
                            [](const auto& row) { return row.frequency.has_value(); }))
    {
        log.assumptions.push_back("Frequencies are from " + Quoted(heading) + ".");
    }
    else if (!stated)
    {
        log.frequencyRemedy = "Put ppm or ppb in the heading " + Quoted(heading) + ".";
    }
}

/// Gives each row a reading with its time. Returns whether the times are dates, in words or as
/// counts since 1970.
bool
AddTimes(const TextFile& file, const LogTable& table, const StatedUnit& title, ClockLog& log)
{
    if (const auto dates = ReadDateCells(file, table, log))
    {
        for (std::size_t i = 0; i < table.rows.size(); ++i)
        {
            log.readings.push_back({table.rows[i].line, (*dates)[i]});
        }
        return true;
    }
    const std::string& heading = table.headings[table.time];
    TimeCells cells(file, table, table.time, nullptr, title);
    const bool isEpoch = cells.TakeAsEpoch(table.rows.front());
    for (const TextRow& row : table.rows)
    {
        log.readings.push_back({row.line, cells.Read(row)});
    }
    // A spreadsheet keeps a date as a count of days since 1900.
    if (cells.AssumedSeconds() && HeadingHas(heading, {"date", "datetime"}) &&
        !HeadingHas(heading, {"time"}))
    {
        throw InputError(MessagePrefix(file, table.rows.front().line) + Quoted(heading) +
                         " holds numbers with no unit; write dates such as 2031-03-04 10:00:00, or "
                         "put the unit in the heading, as in time_days");
    }
    if (const double start = log.readings.front().time.InSeconds();
        cells.AssumedSeconds() && start >= SHEET_DAY_OF_2000 &&
        log.readings.back().time.InSeconds() < SHEET_DAY_OF_2100 && start != std::floor(start))
    {
        log.warnings.push_back(
            MessagePrefix(file, table.headerLine) + Quoted(heading) +
            " is read as seconds; if it holds a spreadsheet's dates, rename the column time_days");
    }
    cells.WarnOfDoubt(log);
    log.assumptions.push_back("Times are from " + Quoted(heading) + ", " + cells.DescribeUnit() +
                              ".");
    if (const Duration first = log.readings.front().time; first != Duration{} && !isEpoch)
    {
        log.warnings.push_back(MessagePrefix(file) + "the first row, at " + ExactSeconds(first) +
                               " s, is taken as the run's time 0");
    }
    return isEpoch;
}

/// Rows that keep sharing their times are more likely several clocks than one that keeps stepping.
void
WarnOfSharedTimes(const TextFile& file, ClockLog& log)
{
    std::size_t shared = 0;
    for (std::size_t i = 1; i < log.readings.size(); ++i)
    {
        const ClockReading& previous = log.readings[i - 1];
        shared += log.readings[i].time == previous.time && log.readings[i].behind != previous.behind
                      ? 1
                      : 0;
    }
    if (shared >= 2 && 2 * shared >= log.readings.size())
    {
        log.warnings.push_back(MessagePrefix(file) + CountOf(shared, "row") +
                               " repeat the time of the row above, and are read as steps; if the "
                               "table has several clocks, name them in a column 'host'");
    }
}

} // namespace

ClockLog
ReadOffsetTable(const TextFile& file, const ClockLogOptions& options)
{
    LogTable table = FindLogTable(file, options);
    ClockLog log{"a table of offsets"};
    log.warnings = table.warnings;
    DropMissedSamples(file, table, log);
    if (!NamesOffset(table.OffsetName()) && !options.column && !options.series)
    {
        log.warnings.push_back(
            MessagePrefix(file, table.headerLine) + "the offsets were taken from the column " +
            Quoted(table.headings[table.offset]) + "; to choose, set column = \"...\"");
    }
    const TitleUnits titles = UnitsOfTitles(table.titles);
    const bool isDated = AddTimes(file, table, titles.time, log);

    TimeCells offsets(file, table, table.offset, GivenOffsetUnit(file, options), titles.offset);
    const auto [ahead, why] = SignOfOffsets(file, table, options, log);
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const Duration offset = offsets.Read(table.rows[i]);
        log.readings[i].behind = ahead ? -offset : offset;
    }
    offsets.WarnOfDoubt(log);
    log.assumptions.push_back(
        fmt::format("Offsets are from {}{}, {}.",
                    Quoted(table.headings[table.offset]),
                    table.series.empty() ? "" : " for " + Quoted(table.series),
                    offsets.DescribeUnit()));
    log.assumptions.push_back(
        fmt::format("Positive means {}, {}.", ahead ? "ahead" : "behind", why));
    AddFrequencies(table, log);

    // An export may list the newest row first.
    if (isDated && log.readings.back().time < log.readings.front().time &&
        std::ranges::is_sorted(log.readings, std::greater(), &ClockReading::time))
    {
        std::ranges::reverse(log.readings);
    }
    WarnOfSharedTimes(file, log);
    log.stepRule = isDated && !offsets.AssumedSeconds() ? StepRule::SAMPLED : StepRule::WRITTEN;
    return log;
}

} // namespace ns3::fever
