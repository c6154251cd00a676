#include "run-verdicts.h"

#include "emulation-section.h"
#include "report/figures/run-figures.h"
#include "stored/conclusion.h"
#include "stored/summary-json.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

void
AddOutcome(Page& page, const StoredRun& run)
{
    const std::string outcome = TextOf(run.figures, "outcome");
    if (outcome.empty())
    {
        page.Lead(Tone::DOUBTFUL,
                  "Outcome: not recorded. An earlier release stored this run. To learn whether the "
                  "chain was live, and how long transactions waited, run its scenario.toml again.");
        return;
    }
    const std::string remedy = TextOf(run.figures, "explanation.remedy");
    const Tone unlessLive = outcome == NameOf(ChainState::UNDECIDED) ? Tone::DOUBTFUL : Tone::BAD;
    page.Lead(outcome == NameOf(ChainState::LIVE) ? Tone::GOOD : unlessLive,
              "Outcome: " + outcome + ". " + TextOf(run.figures, "explanation.cause") +
                  (remedy.empty() ? "" : " " + remedy));
}

void
AddChiefFigures(Page& page, const NamedValues& figures)
{
    const std::string lowestNode = TextOf(figures, "lowest_node");
    page.Facts({{"blocks committed", CountIn(figures, "commits")},
                {"lowest height" + (lowestNode.empty() ? "" : ", at node " + lowestNode),
                 CountIn(figures, "lowest_height")},
                {"longest stall, with windows", TimeIn(figures, "longest_stall")},
                {"tx a second", CountIn(figures, "throughput")},
                {"transactions in the backlog", CountIn(figures, "backlog")}});
    page.Facts({{"a transaction's latency, mean", TimeIn(figures, "tx_latency.mean")},
                {"p50", TimeIn(figures, "tx_latency.p50")},
                {"p99", TimeIn(figures, "tx_latency.p99")},
                {"max", TimeIn(figures, "tx_latency.max")},
                {"a block's latency, p50", TimeIn(figures, "commit_latency.p50")},
                {"a block's, p99", TimeIn(figures, "commit_latency.p99")}});
    if (TextOf(figures, "latency_understated") == "true")
    {
        page.Banner(Tone::DOUBTFUL,
                    fmt::format("Warning: {}. Its oldest transaction has waited {}.",
                                BACKLOG_WARNING,
                                TimeIn(figures, "backlog_age")));
    }
    page.Facts({{"words", CountIn(figures, "words")},
                {"longest delay outside windows, δ", TimeIn(figures, "max_delay")},
                {"largest clock gap", TimeIn(figures, "max_gap")}});
}

void
AddConclusion(Page& page, const StoredRun& run)
{
    Conclusion conclusion{TextOf(run.figures, "outcome")};
    for (const auto& [name, stored] : run.checks)
    {
        Check check{name, TextOf(stored, "kind") == "guarantee"};
        check.foreign = TextOf(stored, "other_pacemakers") == "true";
        check.verdict.status = Status::NOT_APPLICABLE;
        for (const Status status : {Status::HELD, Status::VIOLATED})
        {
            check.verdict.status =
                TextOf(stored, "status") == NameOf(status) ? status : check.verdict.status;
        }
        const std::string excuses = TextOf(stored, "broken_assumptions");
        conclusion.Add(check, !excuses.empty() && excuses != "[]");
    }
    const Tone unlessFailed = conclusion.IsClean() ? Tone::GOOD : Tone::DOUBTFUL;
    page.Banner(conclusion.counterexamples.empty() ? unlessFailed : Tone::BAD,
                conclusion.InWords());

    const auto cutShort = std::ranges::count_if(run.recoveries, [](const NamedValues& recovery) {
        return !recovery.contains("latency");
    });
    if (cutShort > 0)
    {
        page.Banner(Tone::DOUBTFUL,
                    fmt::format("After {}, no correct leader formed a QC before the next outage or "
                                "the end of the run.",
                                run.recoveries.size() == 1
                                    ? "the outage"
                                    : fmt::format("{} of the {} outages",
                                                  cutShort,
                                                  Grouped(run.recoveries.size()))));
    }
}

Table
ChecksTable(const StoredRun& run)
{
    Table checks{{"check", "kind", "status", "detail"}};
    for (const auto& [name, check] : run.checks)
    {
        const std::optional<double> time = NumberOf(check, "time");
        const std::string status = TextOf(check, "status");
        const char* const open =
            TextOf(check, "other_pacemakers") == "true" ? "not applicable" : "not judged";
        checks.push_back(
            {name,
             TextOf(check, "kind"),
             status == "not-applicable" ? open : status,
             (time ? "at " + Describe(GlobalTime::At(FromSeconds(*time))) + ": " : "") +
                 TextOf(check, "detail")});
    }
    return checks;
}

} // namespace

void
AddRunOutcome(Page& page, const StoredRun& run)
{
    if (run.HasChain())
    {
        AddOutcome(page, run);
        AddChiefFigures(page, run.figures);
        AddConclusion(page, run);
    }
    else
    {
        AddProgramsLead(page, run);
    }
}

void
AddRunChecks(Page& page, const StoredRun& run)
{
    page.Heading("Checks");
    page.Add(ChecksTable(run));
    if (!run.lateMessages.empty())
    {
        page.Add(LateMessagesFigure(run));
    }
}

} // namespace ns3::fever
