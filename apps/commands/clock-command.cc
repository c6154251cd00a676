#include "clocklog/clock-summary.h"
#include "command.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <iostream>

namespace ns3::fever
{
namespace
{

ClockLogOptions
ClockLogOptionsFrom(const Arguments& arguments)
{
    ClockLogOptions options{arguments.Get("series"),
                            arguments.Get("column"),
                            arguments.Get("unit")};
    if (const std::optional<std::string> sign = arguments.Get("sign"))
    {
        if (!IsOneOf(FoldName(*sign), {"behind", "ahead"}))
        {
            throw InputError("--sign: " + Quoted(*sign) + " is neither 'behind' nor 'ahead'");
        }
        options.ahead = FoldName(*sign) == "ahead";
    }
    return options;
}

/// The readers' remedies name the keys of a scenario; here they are options.
std::string
WithClockOptionHint(const std::string& message)
{
    for (const char* key : {"series", "column", "unit", "sign"})
    {
        if (message.find(fmt::format(" {} = \"", key)) != std::string::npos)
        {
            return fmt::format("{0}\n  For this command, {1} is the option --{1}.", message, key);
        }
    }
    return message;
}

ExitStatus
ShowClockLog(const Arguments& arguments)
{
    const ClockLogOptions options = ClockLogOptionsFrom(arguments);
    const TextFile file = ReadTextFile(arguments.operand.value_or(""), MAX_CLOCK_LOG_BYTES);
    ClockLog log;
    try
    {
        log = ParseClockLog(file, options);
    }
    catch (const InputError& error)
    {
        throw InputError(WithClockOptionHint(error.what()));
    }
    const NtpAdvice advice = AdviseNtp(file, log);
    for (const std::string& warning : log.warnings)
    {
        PrintWarnings({WithClockOptionHint(warning)});
    }
    PrintWarnings(advice.warnings);
    std::cout << (arguments.Has("json") ? ClockLogJson(log, advice) : ClockLogText(log, advice));
    return EXIT_RAN;
}

const CommandRegistration CLOCK_COMMAND({
    "clock",
    "LOG",
    "Show what a clock's log holds, and the accuracy and holdover to use.",
    {{"json", "", "for scripts: times in seconds, rates as ratios, and warnings"},
     {"series", "NAME", "the host, source or program, in a log of several"},
     {"column", "HEADING", "a table's column of offsets"},
     {"unit", "UNIT", "the unit of a table's offsets, such as ms"},
     {"sign", "WAY", "what a table's positive offsets mean: behind, the default, or ahead"}},
    "fever clock /var/log/chrony/tracking.log",
    ShowClockLog,
});

} // namespace
} // namespace ns3::fever
