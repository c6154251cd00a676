#include "run-trace.h"

#include "support/input-error.h"
#include "support/process/interrupt.h"
#include "support/terminal.h"
#include "support/text/quoting.h"
#include "topology/topology.h"
#include "trace-check.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::fever
{
namespace
{

/// The most messages that an automatic replay may simulate, which take a second or two. The budget
/// is larger if the chain stalled or Δ was missed, since the messages then matter more.
double
ReplayBudget(const StoredRun& run)
{
    return run.StalledSince() || TextOf(run.figures, "checks.delay_bound.status") == "violated"
               ? 2'000'000
               : 200'000;
}

struct OverBudget
{
};

/// Judged by the run's figures and not by timing it, so that a report is the same on every machine.
bool
IsCheapToRepeat(const StoredRun& run, const Scenario& scenario)
{
    constexpr double PACKET_COST = 1e-3; // A byte's cost in messages, where packets are simulated.
    constexpr double PACKET_MESSAGE = 3;
    const double messages = NumberOf(run.figures, "messages").value_or(0) + run.nodes;
    if (scenario.network.transport == "message")
    {
        // Most of a long blackout's messages may have been skipped; only trying will tell.
        return messages <= ReplayBudget(run) ||
               std::any_of(scenario.windows.begin(),
                           scenario.windows.end(),
                           [&](const Window& window) {
                               return window.drop && 2 * window.duration > run.duration;
                           });
    }
    if (scenario.network.transport == "flow")
    {
        return PACKET_MESSAGE * messages <= ReplayBudget(run);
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
           ReplayBudget(run);
}

/// Whether this field of a summary is a verdict on the run, and not a measurement of it.
bool
IsJudgement(const std::string& name)
{
    return name.starts_with("checks.") || name.starts_with("explanation.") || name == "outcome" ||
           name == "counterexample" || name == "duration_needed";
}

} // namespace

RunTrace::RunTrace(const StoredRun& run, const ReportOptions& options)
    : m_path(run.folder / "trace.jsonl")
{
    const std::string shortfall = Exists() ? TraceShortfall(run, m_path) : "";
    m_hasMessages =
        run.scenario && run.scenario->trace == "messages" && Exists() && shortfall.empty();
    if (m_hasMessages && run.tracesReasons)
    {
        return;
    }
    const std::string problem = Quoted(m_path.string()) + " is incomplete: " + shortfall;
    m_note = Exists() ? "The trace has no messages" : "The run kept no trace";
    m_note = m_hasMessages ? "An earlier release stored this trace, with fewer details" : m_note;
    Repeat(run, options);
    if (shortfall.empty())
    {
        return;
    }
    if (!HasMessages())
    {
        const bool mayRepeat = run.scenario && !options.replay && !run.IsEmulated();
        RemoveScratch();
        throw InputError(problem + "; " + (mayRepeat ? "add --replay, " : "") +
                         "run its scenario again, or remove the trace");
    }
    std::cerr << "warning: " << problem << "; the run was repeated, and that is shown instead\n";
}

void
RunTrace::Repeat(const StoredRun& run, const ReportOptions& options)
{
    if (!run.scenario)
    {
        m_note += ", as far as can be told without a scenario.toml that this release reads.";
        return;
    }
    if (run.IsEmulated())
    {
        m_note += ", and a report never repeats an emulation. To get them all, emulate it again "
                  "with --set trace=messages.";
        return;
    }
    const std::string remedy = ". To get them all, run with --set trace=messages, or let fever "
                               "report DIR --replay repeat the run.";
    if (!options.replay && !IsCheapToRepeat(run, *run.scenario))
    {
        m_note += remedy;
        return;
    }
    Scenario scenario = *run.scenario;
    scenario.trace = "messages";
    scenario.capture = {};
    m_scratch = run.folder / "replay.partial";
    m_unfinished.emplace_back(m_scratch);
    for (const char* name : {"scenario.toml", "trace.jsonl", "summary.json", "run.json"})
    {
        m_unfinished.emplace_back(m_scratch / name);
    }
    try
    {
        std::filesystem::create_directories(m_scratch);
        ProgressBar bar;
        const double budget = ReplayBudget(run);
        double ticks = 0;
        options.repeatRun(scenario, m_scratch, [&](GlobalTime now) {
            ThrowIfInterrupted();
            constexpr double MESSAGES_A_TICK = 25;
            if (!options.replay && ++ticks * MESSAGES_A_TICK > budget)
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
    // A later release may add figures and judge them anew; it must agree on all that were stored.
    const StoredRun repeat = ReadSummary(m_scratch);
    const auto covers = [](const NamedValues& fresh, const NamedValues& stored) {
        return std::all_of(stored.begin(), stored.end(), [&fresh](const auto& entry) {
            return IsJudgement(entry.first) || TextOf(fresh, entry.first) == entry.second;
        });
    };
    if (covers(repeat.figures, run.figures) && std::equal(repeat.recoveries.begin(),
                                                          repeat.recoveries.end(),
                                                          run.recoveries.begin(),
                                                          run.recoveries.end(),
                                                          covers))
    {
        m_path = m_scratch / "trace.jsonl";
        m_hasMessages = true;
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
    return m_hasMessages;
}

bool
RunTrace::HasReasons() const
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
