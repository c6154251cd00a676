#include "stored-run.h"

#include "input/input-error.h"
#include "input/suggest.h"
#include "process/interrupt.h"
#include "run/run-folder.h"
#include "run/summary-json.h"
#include "run/terminal.h"
#include "scenario/scenario-file.h"
#include "scenario/scenario-limits.h"
#include "sweep/csv.h"
#include "sweep/sweep.h"
#include "topology/topology.h"
#include "trace-check.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::fever
{
namespace
{

using StoredJson = nlohmann::ordered_json;

void
AddNamed(const std::string& prefix, const StoredJson& object, Named& values)
{
    for (const auto& item : object.items())
    {
        const StoredJson& value = item.value();
        if (value.is_object())
        {
            AddNamed(prefix + item.key() + ".", value, values);
        }
        else if (value.is_string())
        {
            values[prefix + item.key()] = value.get<std::string>();
        }
        else if (!value.is_null() && item.key() != "recoveries")
        {
            values[prefix + item.key()] = value.dump();
        }
    }
}

void
ReadSummary(StoredRun& run)
{
    const std::filesystem::path path = run.folder / "summary.json";
    const std::string damaged = Quoted(path.string()) + " is damaged; run its scenario.toml again";
    try
    {
        const StoredJson summary = StoredJson::parse(StoredText(path));
        if (summary.at("format").get<int>() > RUN_FORMAT)
        {
            throw InputError(Quoted(path.string()) +
                             " was written by a later release of fever; use that one");
        }
        AddNamed("", summary, run.figures);
        for (const auto& check : summary.at("checks").items())
        {
            AddNamed("", check.value(), run.checks.emplace_back(check.key(), Named()).second);
        }
        for (const StoredJson& recovery : summary.at("recoveries"))
        {
            AddNamed("", recovery, run.recoveries.emplace_back());
            for (const auto& item : recovery.items())
            {
                if (run.recoveries.size() == 1 && !item.value().is_structured())
                {
                    run.recoveryFields.push_back(item.key());
                }
            }
        }
        summary.at("nodes").get_to(run.nodes);
        run.duration = FromSeconds(summary.at("simulated").get<double>());
    }
    catch (const StoredJson::exception&)
    {
        throw InputError(damaged);
    }
    if (run.nodes == 0 || run.nodes > 100 * MAX_NODES || run.duration <= Duration{})
    {
        throw InputError(damaged);
    }
}

/// Messages that a replay may cost: a second or two.
constexpr double REPLAY_BUDGET = 200'000;

struct OverBudget
{
};

/// By its figures and not by the clock, so that a report is the same on every machine.
bool
IsCheapToRepeat(const StoredRun& run, const Scenario& scenario)
{
    constexpr double PACKET_COST = 1e-3; // Of a byte, where each packet is simulated.
    constexpr double PACKET_MESSAGE = 3;
    const double messages = NumberOf(run.figures, "messages").value_or(0) + run.nodes;
    if (scenario.network.transport == "message")
    {
        // Most of a long blackout's messages may have been skipped; only trying will tell.
        return messages <= REPLAY_BUDGET ||
               std::any_of(scenario.windows.begin(),
                           scenario.windows.end(),
                           [&](const Window& window) {
                               return window.drop && 2 * window.duration > run.duration;
                           });
    }
    // Each hop costs about a packet, and the summary does not count background traffic.
    const auto isLoaded = [](const auto& part) { return part.load > 0; };
    if (std::ranges::any_of(scenario.windows, isLoaded) ||
        std::ranges::any_of(scenario.network.links, isLoaded))
    {
        return false;
    }
    const double hops = IsRouted(scenario.network, *scenario.placement)
                            ? std::sqrt(scenario.placement->topology->sites.size())
                            : 1;
    return hops * PACKET_MESSAGE * (messages + std::pow(run.nodes, 2)) +
               hops * PACKET_COST * NumberOf(run.figures, "bytes").value_or(0) <=
           REPLAY_BUDGET;
}

} // namespace

std::optional<double>
NumberOf(const Named& values, const std::string& name)
{
    return NumberIn(TextOf(values, name));
}

std::string
TextOf(const Named& values, const std::string& name)
{
    const auto found = values.find(name);
    return found == values.end() ? "" : found->second;
}

Duration
FromSeconds(double seconds)
{
    return Duration::Nanos(static_cast<Int128>(std::round(std::clamp(seconds, -1e20, 1e20) * 1e9)));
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
    StoredRun run{folder};
    ReadSummary(run);
    const std::string text = StoredText(folder / "scenario.toml");
    run.settings = text.substr(0, std::min(text.find("\n# The files"), text.find("\n[files]")));
    try
    {
        run.scenario = ReadScenario(ScenarioSource::FromFile(folder / "scenario.toml"));
    }
    catch (const InputError&)
    {
        // The summary and the trace say all but a few names.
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

RunTrace::RunTrace(const StoredRun& run, bool always)
    : m_path(run.folder / "trace.jsonl")
{
    const std::string shortfall = Exists() ? TraceShortfall(run, m_path) : "";
    if (run.scenario && run.scenario->trace == "messages" && Exists() && shortfall.empty())
    {
        return;
    }
    const std::string problem = Quoted(m_path.string()) + " is incomplete: " + shortfall;
    m_note = Exists() ? "The trace has no messages" : "The run kept no trace";
    Repeat(run, always);
    if (shortfall.empty())
    {
        return;
    }
    if (!HasMessages())
    {
        const bool mayRepeat = run.scenario && !always;
        RemoveScratch();
        throw InputError(problem + "; " + (mayRepeat ? "add --replay, " : "") +
                         "run its scenario again, or remove the trace");
    }
    std::cerr << "warning: " << problem << "; the run was repeated, and that is shown instead\n";
}

void
RunTrace::Repeat(const StoredRun& run, bool always)
{
    if (!run.scenario)
    {
        m_note += ", as far as can be told without a scenario.toml that this release reads.";
        return;
    }
    const std::string remedy = ". To get them all, run with --set trace=messages, or let fever "
                               "report DIR --replay repeat the run.";
    if (!always && !IsCheapToRepeat(run, *run.scenario))
    {
        m_note += remedy;
        return;
    }
    Scenario scenario = *run.scenario;
    scenario.trace = "messages";
    scenario.capture = {};
    m_scratch = run.folder / "replay.partial";
    try
    {
        std::filesystem::create_directories(m_scratch);
        ProgressBar bar;
        double ticks = 0;
        RunIntoFolder(scenario, m_scratch, [&](GlobalTime now) {
            ThrowIfInterrupted();
            constexpr double MESSAGES_A_TICK = 25;
            if (!always && ++ticks * MESSAGES_A_TICK > REPLAY_BUDGET)
            {
                throw OverBudget();
            }
            if (bar.IsDue())
            {
                bar.Show(now.InSeconds() / run.duration.InSeconds(), "repeating the run");
            }
        });
    }
    catch (const OverBudget&)
    {
        m_note += remedy;
        return;
    }
    catch (...)
    {
        std::filesystem::remove_all(m_scratch);
        throw;
    }
    // A later release may add figures; it must agree on all that were stored.
    StoredRun repeat{m_scratch};
    ReadSummary(repeat);
    const auto covers = [](const Named& fresh, const Named& stored) {
        return std::all_of(stored.begin(), stored.end(), [&fresh](const auto& entry) {
            return entry.first.ends_with(".detail") || TextOf(fresh, entry.first) == entry.second;
        });
    };
    if (covers(repeat.figures, run.figures) && std::equal(repeat.recoveries.begin(),
                                                          repeat.recoveries.end(),
                                                          run.recoveries.begin(),
                                                          run.recoveries.end(),
                                                          covers))
    {
        m_path = m_scratch / "trace.jsonl";
        m_note.clear();
        return;
    }
    m_note += ", and repeating the run gave other results than those stored. Run its "
              "scenario.toml with --set trace=messages.";
}

RunTrace::~RunTrace()
{
    RemoveScratch();
}

void
RunTrace::RemoveScratch()
{
    if (std::error_code ignored; !m_scratch.empty())
    {
        std::filesystem::remove_all(m_scratch, ignored);
    }
}

bool
RunTrace::Exists() const
{
    return std::filesystem::exists(m_path);
}

bool
RunTrace::HasMessages() const
{
    return m_note.empty();
}

const std::filesystem::path&
RunTrace::Path() const
{
    return m_path;
}

const std::string&
RunTrace::Note() const
{
    return m_note;
}

} // namespace ns3::fever
