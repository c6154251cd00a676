#include "stored-run.h"

#include "scenario/scenario-file.h"
#include "scenario/scenario-limits.h"
#include "stored/summary-json.h"
#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/json/own-json.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

void
AddNamed(const Json& object, NamedValues& values)
{
    ForEachLeaf(object, "", [&values](const std::string& name, const Json& value) {
        if (value.is_string())
        {
            values[name] = value.get<std::string>();
        }
        else if (!value.is_null() && name != "recoveries" && name != "late_messages" &&
                 name != "processes" && name != "tx_percentiles")
        {
            values[name] = value.dump();
        }
    });
}

} // namespace

std::optional<double>
NumberOf(const NamedValues& values, const std::string& name)
{
    return NumberIn(TextOf(values, name));
}

std::string
TextOf(const NamedValues& values, const std::string& name)
{
    const auto found = values.find(name);
    return found == values.end() ? "" : found->second;
}

Duration
DurationIn(const NamedValues& values, const std::string& name)
{
    return FromSeconds(NumberOf(values, name).value_or(0));
}

std::string
TimeIn(const NamedValues& values, const std::string& name, const std::string& otherwise)
{
    const std::optional<double> seconds = NumberOf(values, name);
    return seconds ? Describe(FromSeconds(*seconds)) : otherwise;
}

std::string
CountIn(const NamedValues& values, const std::string& name)
{
    const std::optional<double> count = NumberOf(values, name);
    if (!count)
    {
        return "–";
    }
    constexpr double MOST_EXACT = 1e15;
    return *count >= 1000 && *count < MOST_EXACT ? Grouped(std::llround(*count)) : Rounded(*count);
}

bool
StoredRun::IsEmulated() const
{
    return TextOf(figures, "emulated") == "true";
}

bool
StoredRun::HasChain() const
{
    return TextOf(figures, "emulation.replicas") != "false";
}

std::optional<GlobalTime>
StoredRun::StalledSince() const
{
    if (TextOf(figures, "outcome") != NameOf(ChainState::STALLED))
    {
        return std::nullopt;
    }
    return GlobalTime::At(DurationIn(figures, "last_commit"));
}

StoredRun
ReadSummary(const std::filesystem::path& folder)
{
    StoredRun run{folder};
    const std::filesystem::path path = folder / "summary.json";
    const bool readable = ReadOwnJson(path, [&](const Json& summary) {
        RefuseLaterFormat(summary, RUN_FORMAT, path);
        AddNamed(summary, run.figures);
        for (const auto& check : summary.at("checks").items())
        {
            AddNamed(check.value(), run.checks.emplace_back(check.key(), NamedValues()).second);
        }
        for (const Json& recovery : summary.at("recoveries"))
        {
            AddNamed(recovery, run.recoveries.emplace_back());
            for (const auto& item : recovery.items())
            {
                if (run.recoveries.size() == 1 && !item.value().is_structured())
                {
                    run.recoveryFields.push_back(item.key());
                }
            }
        }
        for (const Json& message : summary.value("late_messages", Json::array()))
        {
            AddNamed(message, run.lateMessages.emplace_back());
        }
        for (const Json& process : summary.value("processes", Json::array()))
        {
            AddNamed(process, run.processes.emplace_back());
        }
        run.txPercentiles = summary.value("tx_percentiles", std::vector<double>());
        run.tracesReasons = summary.contains("tx_percentiles"); // They came in one release.
        summary.at("nodes").get_to(run.nodes);
        run.duration = FromSeconds(summary.at("simulated").get<double>());
    });
    if (!readable || run.nodes == 0 || run.nodes > 100 * MAX_NODES || run.duration <= Duration{})
    {
        throw InputError(Quoted(path.string()) + " is damaged; run its scenario.toml again");
    }
    return run;
}

StoredRun
ReadStoredRun(const std::filesystem::path& folder)
{
    if (!std::filesystem::exists(folder / "summary.json"))
    {
        throw InputError(Quoted(folder.string()) +
                         (std::filesystem::exists(folder / "sweep.json")
                              ? " holds a sweep; name one of the folders in its runs/"
                              : " holds no finished run and no sweep; name the folder that fever "
                                "run or fever sweep wrote"));
    }
    StoredRun run = ReadSummary(folder);
    const std::string text = StoredText(folder / "scenario.toml");
    run.settings = text.substr(0, std::min(text.find("\n# The files"), text.find("\n[files]")));
    try
    {
        ScenarioSource source = ScenarioSource::FromFile(folder / "scenario.toml");
        source.emulated = run.IsEmulated();
        run.scenario = ReadScenario(source);
    }
    catch (const InputError&)
    {
        // A report can do without the scenario: it adds little to the summary and the trace.
    }
    if (run.scenario &&
        std::abs(run.scenario->duration.InSeconds() / run.duration.InSeconds() - 1) < 1e-14)
    {
        run.duration = run.scenario->duration; // To the nanosecond.
    }
    return run;
}

std::pair<GlobalTime, GlobalTime>
SpanOf(const StoredRun& run, const ReportOptions& options)
{
    const GlobalTime end = GlobalTime::At(run.duration);
    const GlobalTime from = std::max(options.from.value_or(GlobalTime{}), GlobalTime{});
    const GlobalTime to = std::min(options.to.value_or(end), end);
    if (from >= to)
    {
        throw InputError("--from and --to leave nothing of the run; give times in order, within "
                         "its " +
                         Describe(run.duration));
    }
    return {from, to};
}

} // namespace ns3::fever
