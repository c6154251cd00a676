// linuxptp's programs print one of two messages, in nanoseconds and parts per billion:
//
//     ptp4l[502.100]: master offset 4200 s2 freq -9000 path delay 700
//     ptp4l[503.100]: rms 12 max 30 freq -9000 +/- 5 delay 700 +/- 1
//
// The servo subtracts the offset from its clock, so a positive offset means that the clock is
// ahead.

#include "clocklog/series.h"
#include "clocklog/skipped-rows.h"
#include "daemon-logs.h"
#include "log-lines.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/dates.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// How far back the copy of a line is looked for. A journal gets each line twice from a program
/// that writes both to its output and to syslog.
constexpr std::size_t MAX_ROWS_TO_COPY = 32;

/// The field at which the line's message has "offset" or "rms".
std::optional<std::size_t>
FindPtpMessage(const LogLine& line)
{
    for (std::size_t at = 0; at + 3 < line.fields.size(); ++at)
    {
        const bool isOffset =
            line.fields[at] == "offset" && IsOneOf(line.fields[at + 2], {"s0", "s1", "s2", "s3"});
        const bool isSummary = line.fields[at] == "rms" && line.fields[at + 2] == "max";
        if ((isOffset && line.Field(at + 3) == "freq") ||
            (isSummary && line.Field(at + 4) == "freq" && line.Number(at + 1)))
        {
            return at;
        }
    }
    return std::nullopt;
}

/// For a line in which FindPtpMessage() finds nothing.
bool
IsDamagedPtpMessage(const LogLine& line)
{
    const auto beginsOffset = [](std::string_view first, std::string_view second) {
        return second == "offset" && IsOneOf(first, {"master", "phc", "sys"});
    };
    return std::ranges::adjacent_find(line.fields, beginsOffset) != line.fields.end();
}

/// The host's uptime in "ptp4l[502.100]:" or "[502.100]". A process's number has no point.
std::optional<Duration>
UptimeIn(std::string_view field)
{
    const std::size_t open = field.rfind('[');
    const std::size_t close = field.rfind(']');
    if (open == std::string_view::npos || close == std::string_view::npos || close < open)
    {
        return std::nullopt;
    }
    const LogLine inside{0, {field.substr(open + 1, close - open - 1)}};
    return inside.fields[0].find('.') != std::string_view::npos ? inside.Time(0, "s")
                                                                : std::nullopt;
}

/// The date with which a system's log begins the line.
std::optional<Duration>
SyslogStamp(const LogLine& line)
{
    const auto& fields = line.fields;
    // The oldest form has no year: "Mar 4 10:00:00".
    for (const std::string& text : {fmt::format("{} {}", fields[0], fields[1]),
                                    std::string(fields[0]),
                                    fmt::format("{} {} 2001 {}", fields[0], fields[1], fields[2])})
    {
        if (const std::optional<DateTime> date = ParseDateTime(text))
        {
            return date->since1970;
        }
    }
    return std::nullopt;
}

/// What stands before a message: when it was printed, and of which clock.
struct PtpPrefix
{
    std::optional<Duration> time;
    std::string clock; ///< Such of these as the line has: host, program, tag and device.
};

PtpPrefix
ReadPtpPrefix(const LogLine& line, std::size_t message)
{
    PtpPrefix prefix;
    std::string host;
    std::string program;
    std::string rest;
    for (std::size_t at = 0; at < message; ++at)
    {
        const std::string_view field = line.fields[at];
        const std::string_view path = field.substr(0, field.find_first_of("[:"));
        const std::string_view name = path.substr(path.rfind('/') + 1);
        const bool isProgram = IsOneOf(name, {"ptp4l", "phc2sys", "ts2phc"});
        const std::optional<Duration> uptime = UptimeIn(field);
        if (isProgram && program.empty())
        {
            program = name;
            // The host stands before the program, or before a wrapper such as "sh[81]:".
            const std::size_t back = at > 0 && line.fields[at - 1].ends_with(':') ? 2 : 1;
            const std::string_view before = at >= back ? line.fields[at - back] : "";
            host = before.find_first_of(":[]") == std::string_view::npos ? before : "";
        }
        if (uptime || isProgram)
        {
            prefix.time = uptime ? uptime : prefix.time;
            rest.clear();
        }
        else if (!IsOneOf(field, {"master", "phc", "sys"}))
        {
            rest.append(" ").append(field);
        }
    }
    const bool isMarked = prefix.time || !program.empty();
    if (program.empty() && message > 0 && line.fields[message - 1] == "master")
    {
        program = "ptp4l";
    }
    prefix.clock = CollapseSpaces(host + " " + program + (isMarked ? rest : ""));
    prefix.clock = prefix.clock.empty() ? "ptp4l" : prefix.clock;
    prefix.time = prefix.time ? prefix.time : SyslogStamp(line);
    return prefix;
}

std::optional<ClockReading>
ReadPtpMessage(const LogLine& line, std::size_t at, Duration time)
{
    const bool isSummary = line.fields[at] == "rms";
    const std::optional<Duration> ahead = line.Time(at + (isSummary ? 3 : 1), "ns");
    const std::size_t frequency = at + (isSummary ? 5 : 4);
    const std::optional<double> ppb = line.Number(frequency);
    if (!ahead || !ppb)
    {
        return std::nullopt;
    }
    ClockReading reading{line.number, time, -*ahead};
    // At the very end of a file, the number may be cut short.
    if (!line.isLast || frequency + 1 < line.fields.size())
    {
        reading.frequency = *ppb / 1e9;
    }
    reading.isSummary = isSummary;
    // The servo is unlocked in s0, steps the clock in s1, and is locked in s2 and s3.
    reading.isLocked = !IsOneOf(line.fields[at + 2], {"s0", "s1"});
    reading.isStepped = line.fields[at + 2] == "s1";
    return reading;
}

void
AddUnlessCopy(std::vector<ClockReading>& readings, ClockReading reading)
{
    const auto recent = readings.end() - std::min(readings.size(), MAX_ROWS_TO_COPY);
    if (std::none_of(recent, readings.end(), [&reading](const ClockReading& other) {
            return other.time == reading.time && other.behind == reading.behind;
        }))
    {
        reading.resumes = reading.isLocked && !readings.empty() && !readings.back().isLocked;
        readings.push_back(reading);
    }
}

} // namespace

std::optional<ClockLog>
ReadLinuxPtpLog(const TextFile& file, const ClockLogOptions& options)
{
    if (file.text.find("freq") == std::string::npos && file.text.find("ptp4l") == std::string::npos)
    {
        return std::nullopt;
    }
    ClockLog log{"linuxptp's output"};
    std::map<std::string, std::vector<ClockReading>> clocks;
    std::vector<std::size_t> damaged;
    bool sawProgram = false;
    ForEachLogLine(file, [&](const LogLine& line) {
        sawProgram = sawProgram || std::ranges::any_of(line.fields, [](std::string_view field) {
                         return field.starts_with("ptp4l[") && field.ends_with("]:");
                     });
        const std::optional<std::size_t> at = FindPtpMessage(line);
        if (!at)
        {
            if (IsDamagedPtpMessage(line))
            {
                damaged.push_back(line.number);
            }
            return true;
        }
        const PtpPrefix prefix = ReadPtpPrefix(line, *at);
        if (const auto reading =
                prefix.time ? ReadPtpMessage(line, *at, *prefix.time) : std::nullopt)
        {
            AddUnlessCopy(clocks[prefix.clock], *reading);
        }
        else
        {
            RejectLogLine(file, line, "ptp4l[502.100]: master offset 4200 s2 freq -9000 ...", log);
        }
        return true;
    });
    if (clocks.empty())
    {
        if (sawProgram)
        {
            RefuseEmptyLog(file, log);
        }
        return std::nullopt;
    }
    auto [clock, readings] = ChooseSeries(file, std::move(clocks), options, "clock");
    log.readings = std::move(readings);
    WarnOfSkipped(file, damaged, "with only a part of a message", log);
    log.assumptions = {"Offsets are those of " + Quoted(clock) +
                           ", in nanoseconds; positive means ahead.",
                       "Frequencies are from 'freq', in ppb."};
    if (std::ranges::any_of(log.readings, &ClockReading::isSummary))
    {
        log.assumptions.emplace_back("A summary line gives its 'max', which has no sign, and its "
                                     "mean frequency. A run cannot replay it.");
    }
    if (!HasPart(clock, "CLOCK_REALTIME") && !HasPart(clock, "phc2sys"))
    {
        log.assumptions.emplace_back("With hardware time stamps, this is the network card's clock. "
                                     "phc2sys logs the system clock's further error.");
    }
    return log;
}

} // namespace ns3::fever
