#include "clock-log.h"

#include "daemons/daemon-logs.h"
#include "replay.h"
#include "support/input-error.h"
#include "tables/offset-table.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

void
RefuseTableOptions(const TextFile& file, const ClockLog& log, const ClockLogOptions& options)
{
    for (const auto& [key, given] : {std::pair{"column", options.column.has_value()},
                                     std::pair{"unit", options.unit.has_value()},
                                     std::pair{"sign", options.ahead.has_value()}})
    {
        if (given)
        {
            throw InputError(MessagePrefix(file) +
                             fmt::format("is {}, whose columns, units and sign are fixed; remove "
                                         "{} = \"...\"",
                                         log.format,
                                         key));
        }
    }
}

ClockLog
ReadAnyFormat(const TextFile& file, const ClockLogOptions& options)
{
    for (const auto read : {ReadLinuxPtpLog, ReadChronyLog, ReadLoopstats})
    {
        if (std::optional<ClockLog> log = read(file, options))
        {
            RefuseTableOptions(file, *log, options);
            return std::move(*log);
        }
    }
    return ReadOffsetTable(file, options);
}

} // namespace

ClockLog
ParseClockLog(const TextFile& file, const ClockLogOptions& options)
{
    ClockLog log = ReadAnyFormat(file, options);
    log.warnings.insert(log.warnings.begin(), file.warnings.begin(), file.warnings.end());
    AddReplay(file, log);
    return log;
}

} // namespace ns3::fever
