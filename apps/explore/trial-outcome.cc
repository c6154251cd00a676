#include "trial-outcome.h"

#include "trial-scenario.h"

#include "ns3/fever-catalogue.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

std::optional<Failure>
FirstFailure(const Summary& summary)
{
    for (const Check& check : summary.checks)
    {
        if (check.guarantee && check.verdict.status == Status::VIOLATED &&
            summary.Excuses(check).empty())
        {
            return Failure{check.name, check.verdict.time, check.verdict.detail};
        }
    }
    return std::nullopt;
}

void
CountSorts(const Scenario& scenario, Outcome& outcome)
{
    outcome.counts["pacemaker." + scenario.protocol.pacemaker] = 1;
    outcome.counts["core." + scenario.protocol.core] = 1;
    outcome.counts["transport." + scenario.network.transport] = 1;
    outcome.counts[fmt::format("nodes.{}", scenario.protocol.nodes)] = 1;
    for (const FaultSettings& fault : scenario.faults)
    {
        outcome.counts["behaviour." + fault.behaviour] = 1;
    }
    for (const Window& window : scenario.windows)
    {
        outcome.counts["window." + std::string(NameOf(window.kind))] = 1;
    }
}

void
NoteExcuses(const Summary& summary, Outcome& outcome)
{
    for (const Check& check : summary.checks)
    {
        for (const std::string& assumption : summary.Excuses(check))
        {
            outcome.counts["broken." + assumption] = 1;
            if (check.guarantee && check.verdict.status == Status::VIOLATED)
            {
                outcome.counts["excused." + check.name] = 1;
            }
        }
    }
}

/// Whether Δ was missed on a thin link, with few enough faults for catch_up to be judged.
bool
MissedDeltaOnThinLinks(const Scenario& scenario, const Summary& summary)
{
    return HasThinLinks(scenario) && summary.VerdictOf("faults").status == Status::HELD &&
           summary.VerdictOf("delay_bound").status == Status::VIOLATED;
}

void
NoteFeversBounds(const Scenario& scenario, const Summary& summary, Outcome& outcome)
{
    const Duration gap = summary.maxGap.value_or(Duration{});
    outcome.NoteApproach("clock_gap", gap.InSeconds() / scenario.protocol.gamma.InSeconds());
    for (const Recovery& recovery : summary.recoveries)
    {
        // A longer wait is one that began before any node's clock had started.
        if (recovery.latency && *recovery.latency <= recovery.latencyBound)
        {
            outcome.NoteApproach("latency_bound",
                                 recovery.latency->InSeconds() / recovery.latencyBound.InSeconds());
            outcome.NoteApproach("word_bound",
                                 static_cast<double>(recovery.pacemakerMessages) /
                                     static_cast<double>(recovery.wordBound));
        }
    }
}

} // namespace

void
Outcome::NoteApproach(const std::string& bound, double share)
{
    double& closest = approaches[bound];
    closest = std::max(closest, share);
}

bool
AssumptionsHeld(const Summary& summary)
{
    // A rescue's own guarantee covers gaps and steps, so a run with those is still judged.
    if (const auto rescue = std::ranges::find(summary.checks, "rescue_bound", &Check::name);
        rescue != summary.checks.end() && summary.Excuses(*rescue).empty() &&
        rescue->verdict.status != Status::NOT_APPLICABLE)
    {
        return true;
    }
    return std::ranges::all_of(summary.checks, [&summary](const Check& check) {
        return summary.Excuses(check).empty();
    });
}

bool
PapersBoundsApply(const Summary& summary)
{
    return summary.BrokenAssumptions().empty() && !(summary.rescue && summary.rescue->firstHalt);
}

Outcome
OutcomeFromSummary(const Scenario& scenario, const Summary& summary)
{
    Outcome outcome{FirstFailure(summary)};
    outcome.chain = fmt::format("{}. {}", NameOf(summary.outcome.state), summary.outcome.cause);
    outcome.counts["qcs"] = summary.qcs;
    outcome.counts["commits"] = summary.commits;
    outcome.counts["with_restarts"] = scenario.restarts.empty() ? 0 : 1;
    outcome.counts["rescues"] = summary.rescue ? summary.rescue->rescues : 0;
    CountSorts(scenario, outcome);
    if (!AssumptionsHeld(summary))
    {
        const char* const sort =
            MissedDeltaOnThinLinks(scenario, summary) ? "thin_links" : "outside_assumptions";
        outcome.counts[sort] = outcome.failure ? 0 : 1;
        NoteExcuses(summary, outcome);
        return outcome;
    }
    outcome.counts["recoveries"] = summary.recoveries.size();
    if (const std::optional<RescueFigures>& rescue = summary.rescue; rescue && rescue->longestWait)
    {
        outcome.NoteApproach("rescue_bound",
                             rescue->longestWait->InSeconds() / rescue->bound.InSeconds());
    }
    if (Pacemakers().Get(scenario.protocol.pacemaker).keepsFeversLemmas &&
        PapersBoundsApply(summary))
    {
        outcome.counts["turns_judged"] = summary.turnsJudged;
        NoteFeversBounds(scenario, summary, outcome);
    }
    return outcome;
}

} // namespace ns3::fever
