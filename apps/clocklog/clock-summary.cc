#include "clock-summary.h"

#include "replay.h"
#include "support/json/own-json.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_STEPS_SHOWN = 5;
constexpr std::size_t LABEL_WIDTH = 10;

/// `text` in lines of about 100 columns. The first begins with `first`, and the others with `next`.
std::string
InLines(const std::string& first, const std::string& next, std::string_view text)
{
    constexpr std::size_t WIDTH = 100;
    std::string lines;
    std::string line = first;
    for (bool isEmpty = true; !text.empty(); isEmpty = false)
    {
        const std::string_view word = text.substr(0, text.find(' '));
        text.remove_prefix(std::min(word.size() + 1, text.size()));
        if (!isEmpty && CharacterCount(line) + CharacterCount(word) >= WIDTH)
        {
            lines += line + "\n";
            line = next;
            isEmpty = true;
        }
        line.append(isEmpty ? "" : " ").append(word);
    }
    return lines + line + "\n";
}

std::string
LabelledLines(std::string label, const std::vector<std::string>& texts)
{
    std::string lines;
    for (const std::string& text : texts)
    {
        label.resize(LABEL_WIDTH, ' ');
        lines += InLines(label, std::string(LABEL_WIDTH, ' '), text);
        label.clear();
    }
    return lines;
}

std::string
TomlComment(const std::string& text)
{
    return InLines("# ", "# ", text);
}

/// As a scenario writes it. Exact for a value of two digits.
std::string
AccuracyValue(Duration accuracy)
{
    for (const auto& [size, name] : {std::pair{Duration::Secs(1), "s"},
                                     {Duration::Millis(1), "ms"},
                                     {Duration::Micros(1), "us"}})
    {
        if (accuracy >= size)
        {
            return ExactSeconds((Duration::Secs(1) / size) * accuracy) + name;
        }
    }
    return ToString(accuracy.ns) + "ns";
}

std::string
HoldoverValue(double holdover)
{
    return holdover < 1e-9 ? fmt::format("{:.6g}ppb", holdover * 1e9)
                           : fmt::format("{:.6g}ppm", holdover * 1e6);
}

Duration
SpanOfLog(const ClockLog& log)
{
    return log.readings.back().time - log.readings.front().time;
}

std::vector<std::string>
StepLines(const ClockLog& log)
{
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < std::min(log.steps.size(), MAX_STEPS_SHOWN); ++i)
    {
        const LoggedStep& step = log.steps[i];
        lines.push_back(fmt::format("{} {} at {}, on line {}",
                                    Describe(SizeOf(step.by)),
                                    step.by < Duration{} ? "back" : "forward",
                                    Describe(step.time),
                                    step.line));
    }
    if (log.steps.size() > MAX_STEPS_SHOWN)
    {
        lines.push_back(fmt::format("and {} more", log.steps.size() - MAX_STEPS_SHOWN));
    }
    return lines.empty() ? std::vector<std::string>{"none seen"} : lines;
}

std::string
StartUpText(const ClockLog& log, const NtpAdvice& advice)
{
    const std::size_t left = log.readings.size() - advice.rows;
    if (left == 0)
    {
        return "none seen, so every row counts below";
    }
    return fmt::format("left out below: {} in which the daemon had not yet settled",
                       CountOf(left, "row")) +
           (advice.rows > 0 ? "; the rest begin at " + Describe(advice.from) : "");
}

std::string
AccuracyLines(const NtpAdvice& advice)
{
    if (!advice.accuracy)
    {
        return TomlComment("No accuracy. " + advice.whyNoAccuracy);
    }
    return TomlComment(fmt::format("The largest offset, {}, rounded up; 99% are within {}.",
                                   Describe(advice.largestOffset),
                                   Describe(advice.p99Offset))) +
           TomlComment("Leaves out start-up, and what the daemon cannot see: its source's own "
                       "error, and unequal delays to and from the source." +
                       (advice.errorBound ? " With those, the daemon's own bound is typically " +
                                                Describe(*advice.errorBound) + "."
                                          : "")) +
           "accuracy = \"" + AccuracyValue(*advice.accuracy) + "\"\n";
}

std::string
HoldoverLines(const NtpAdvice& advice)
{
    if (!advice.holdover)
    {
        return TomlComment("No holdover. " + advice.whyNoHoldover) +
               TomlComment("Without such a log, allow 1 ppm for each °C by which a crystal's "
                           "temperature may change.");
    }
    // A correction may be logged as a rate near 1.
    const double base = advice.lowestFrequency > 0.5 ? 1 : 0;
    return TomlComment(
               fmt::format("How far the frequency correction moved, from {:.3f} to {:.3f} ppm, "
                           "rounded up. A daemon that loses its source keeps its last correction.",
                           (advice.lowestFrequency - base) * 1e6,
                           (advice.highestFrequency - base) * 1e6)) +
           TomlComment("Leaves out start-up, ageing, and temperatures that these " +
                       Describe(advice.span) + " did not see.") +
           "holdover = \"" + HoldoverValue(*advice.holdover) + "\"\n";
}

Json
SecondsOrNull(const std::optional<Duration>& duration)
{
    return duration ? Json(duration->InSeconds()) : Json();
}

} // namespace

std::string
ClockLogText(const ClockLog& log, const NtpAdvice& advice)
{
    std::string span = Describe(SpanOfLog(log)) + " in " + CountOf(log.readings.size(), "row");
    if (!log.samples.empty())
    {
        const Duration behind = log.samples.front().behind;
        span += "; the clock starts " + Describe(SizeOf(behind)) +
                (behind < Duration{} ? " ahead" : " behind");
    }
    return LabelledLines("Format", {log.format}) + LabelledLines("Assumed", log.assumptions) +
           LabelledLines("Span", {span}) + LabelledLines("Steps", StepLines(log)) +
           LabelledLines("Start-up", {StartUpText(log, advice)}) + "\n[clocks.ntp]\n" +
           AccuracyLines(advice) + HoldoverLines(advice);
}

std::string
ClockLogJson(const ClockLog& log, const NtpAdvice& advice)
{
    Json json;
    json["format"] = log.format;
    json["assumptions"] = log.assumptions;
    json["rows"] = log.readings.size();
    json["span"] = SpanOfLog(log).InSeconds();
    json["start"] = log.samples.empty() ? Json() : SecondsOrNull(-log.samples.front().behind);
    json["steps"] = Json::array();
    for (const LoggedStep& step : log.steps)
    {
        json["steps"].push_back({{"line", step.line},
                                 {"at", step.time.SinceZero().InSeconds()},
                                 {"by", step.by.InSeconds()}});
    }
    json["settled"] = {{"rows", advice.rows},
                       {"from", advice.from.InSeconds()},
                       {"span", advice.span.InSeconds()}};
    json["accuracy"] = SecondsOrNull(advice.accuracy);
    json["holdover"] = advice.holdover ? Json(*advice.holdover) : Json();
    json["error_bound"] = SecondsOrNull(advice.errorBound);
    json["toml"] = "[clocks.ntp]\n" + AccuracyLines(advice) + HoldoverLines(advice);
    json["warnings"] = log.warnings;
    for (const std::string& warning : advice.warnings)
    {
        json["warnings"].push_back(warning);
    }
    return JsonText(json) + "\n";
}

} // namespace ns3::fever
