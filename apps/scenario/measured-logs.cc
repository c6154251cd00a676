#include "measured-logs.h"

#include "sections.h"
#include "support/text/lists.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

void
WarnOfReplay(const TextFile& file, const ClockLog& log, Scenario& scenario)
{
    const auto warn = [&](std::size_t line, const std::string& text) {
        scenario.warnings.push_back(MessagePrefix(file, line) + text);
    };
    scenario.warnings.insert(scenario.warnings.end(), log.warnings.begin(), log.warnings.end());
    if (const std::size_t summaries = std::ranges::count_if(log.readings, &ClockReading::isSummary))
    {
        warn(0, "skipped " + CountOf(summaries, "summary line") + ", whose offsets have no sign");
    }
    if (log.stepRule != StepRule::WRITTEN && !log.steps.empty())
    {
        const LoggedStep& first = log.steps.front();
        warn(first.line,
             "the clock steps by " + Describe(first.by) + " at " + Describe(first.time) +
                 "; the run replays " + CountOf(log.steps.size(), "step") +
                 " in all. To leave a start-up out, remove the lines up to its step");
    }
    if (const Duration covered = log.samples.back().time.SinceZero(); covered < scenario.duration)
    {
        warn(0,
             "the offsets cover " + Describe(covered) +
                 " of the run; after that the clock keeps its last offset");
    }
}

} // namespace

void
MeasuredLogs::Load(const Setting& root,
                   const Setting& table,
                   Scenario& scenario,
                   ClockOverride& clock)
{
    if (!clock.measured)
    {
        for (const char* key : {"series", "column", "unit", "sign"})
        {
            if (const std::optional<Setting> setting = table.Find(key))
            {
                setting->Fail("this key says how to read a clock's log, but the table names no "
                              "log; add measured = \"FILE\", or remove this");
            }
        }
        return;
    }
    const Setting path = table.At("measured");
    const auto [entry, isNew] = m_files.try_emplace(
        {(path.Folder() / path.AsText()).string(), path.OverrideIndex().has_value()});
    NamedFile& named = entry->second;
    if (isNew)
    {
        named.file = LoadNamedFile(root, path, scenario, named.savedName);
    }
    clock.measured = named.savedName;
    for (const ClockOverride& other : scenario.clocks.overrides)
    {
        if (other.log && other.measured == clock.measured && other.reading == clock.reading)
        {
            clock.log = other.log;
            return;
        }
    }
    ClockLog log = ParseClockLog(named.file, clock.reading);
    if (log.samples.empty())
    {
        throw InputError(
            MessagePrefix(named.file, log.readings.front().line) +
            "the log has only summaries, whose offsets have no sign, so a clock cannot "
            "follow it; log every offset, with summary_interval no higher than "
            "logSyncInterval, or use the [clocks.ntp] that `fever clock` prints for it");
    }
    WarnOfReplay(named.file, log, scenario);
    clock.log = std::make_shared<const OffsetLog>(std::move(log.samples));
}

} // namespace ns3::fever
