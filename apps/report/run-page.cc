#include "run-page.h"

#include "input/suggest.h"
#include "run-figures.h"
#include "run-trace.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

std::string
TimeIn(const Named& values, const std::string& name, const std::string& otherwise = "–")
{
    const std::optional<double> seconds = NumberOf(values, name);
    return seconds ? Describe(FromSeconds(*seconds)) : otherwise;
}

std::string
CountIn(const Named& values, const std::string& name)
{
    const std::optional<double> count = NumberOf(values, name);
    return count ? Rounded(*count) : "–";
}

std::string
SettingsInWords(const StoredRun& run)
{
    const Named& figures = run.figures;
    std::string text = "n = " + CountIn(figures, "nodes") + ", t = " + CountIn(figures, "t") +
                       ", f = " + CountIn(figures, "f") + ", Δ = " + TimeIn(figures, "delta") +
                       ", Γ = " + TimeIn(figures, "gamma") + ", k = " + CountIn(figures, "k") +
                       "; " + Describe(run.duration) + " simulated";
    if (const std::optional<Scenario>& scenario = run.scenario)
    {
        text += " over " + scenario->network.transport + " on " + scenario->placement->description +
                "; seed " + std::to_string(scenario->seed);
    }
    return text + ".";
}

void
AddConclusion(Page& page, const StoredRun& run)
{
    std::vector<std::string> failed;
    std::vector<std::string> broken;
    std::vector<std::string> open;
    for (const auto& [name, check] : run.checks)
    {
        const bool guarantee = TextOf(check, "kind") == "guarantee";
        if (TextOf(check, "status") == "violated")
        {
            (guarantee ? failed : broken).push_back(name);
        }
        else if (guarantee && TextOf(check, "status") != "held" &&
                 TextOf(check, "other_pacemakers") != "true")
        {
            open.push_back(name);
        }
    }
    const std::string assumptions =
        broken.empty() ? "" : " The run broke " + Abridged(broken) + ".";
    if (TextOf(run.figures, "counterexample") == "true")
    {
        page.Banner(Tone::BAD,
                    "A counterexample: a guarantee failed although its assumptions held. Failed: " +
                        Abridged(failed) + "." + assumptions);
    }
    else if (!failed.empty())
    {
        page.Banner(Tone::DOUBTFUL,
                    "Failed: " + Abridged(failed) + "." + assumptions +
                        " So that is no counterexample.");
    }
    else
    {
        page.Banner(broken.empty() && open.empty() ? Tone::GOOD : Tone::DOUBTFUL,
                    (open.empty() ? "Every guarantee held."
                                  : "No guarantee failed. Not judged: " + Abridged(open) + ".") +
                        assumptions);
    }
    const auto stalled = std::count_if(run.recoveries.begin(),
                                       run.recoveries.end(),
                                       [](const Named& one) { return !one.contains("latency"); });
    if (stalled > 0)
    {
        page.Banner(Tone::DOUBTFUL,
                    "After " + std::to_string(stalled) + " of " +
                        CountOf(run.recoveries.size(), "GST") +
                        ", no QC came before the next window or the end.");
    }
}

void
AddChecks(Page& page, const StoredRun& run)
{
    AddConclusion(page, run);
    Table checks{{"check", "kind", "status", "detail"}};
    for (const auto& [name, check] : run.checks)
    {
        const std::optional<double> time = NumberOf(check, "time");
        const std::string status = TextOf(check, "status");
        checks.push_back(
            {name,
             TextOf(check, "kind"),
             status == "not-applicable" ? "not judged" : status,
             (time ? "at " + Describe(GlobalTime::At(FromSeconds(*time))) + ": " : "") +
                 TextOf(check, "detail")});
    }
    page.Add(checks);
    const Named& figures = run.figures;
    page.Facts({{"blocks committed", CountIn(figures, "commits")},
                {"tx a second", CountIn(figures, "throughput")},
                {"commit latency, p50", TimeIn(figures, "commit_latency.p50")},
                {"p99", TimeIn(figures, "commit_latency.p99")},
                {"words", CountIn(figures, "words")},
                {"longest delay, δ", TimeIn(figures, "max_delay")},
                {"largest clock gap", TimeIn(figures, "max_gap")}});
}

void
AddTimelines(Page& page, const StoredRun& run, const ReportOptions& options)
{
    const auto [from, to] = SpanOf(run, options);
    const RunTrace trace(run, options.replay);
    page.Heading(options.from || options.to ? "From " + Describe(from) + " to " + Describe(to)
                                            : "Over time");
    if (!trace.Exists())
    {
        page.Paragraph("There are no figures of views, clocks or messages. " + trace.Note());
        return;
    }
    const Outages outages = Outages::Read(trace.Path(), GlobalTime::At(run.duration));
    const TimeAxis axis(from, to, outages);
    const RunSeries series = ReadSeries(run, trace.Path(), axis, outages);
    page.Paragraph(std::string(outages.windows.empty() ? "" : "Windows are shaded. ") +
                   (axis.IsSqueezed() ? "The long ones are squeezed, and times after them count "
                                        "from their end. "
                                      : "") +
                   "To look closer, give fever report the options --from and --to.");
    const Timelines timelines{run, axis, series};
    page.Add(NodesFigure(timelines));
    page.Add(ViewsFigure(timelines));
    if (!series.gap.empty())
    {
        page.Add(GapFigure(timelines));
    }
    page.Add(HeightFigure(timelines));
    if (trace.HasMessages() || !series.words.empty())
    {
        page.Add(WordsFigure(timelines));
        page.Add(DelayFigure(timelines));
    }
    else
    {
        page.Banner(Tone::DOUBTFUL, "There are no figures of words or delay. " + trace.Note());
    }
}

void
AddRecoveries(Page& page, const StoredRun& run)
{
    page.Heading("Recoveries");
    if (run.recoveries.empty())
    {
        page.Paragraph("No window ended during the run, so it has no GST to recover from.");
        return;
    }
    for (Figure& figure : RecoveryFigures(run))
    {
        page.Add(std::move(figure));
    }
    Table table{{"GST",
                 "synchronous for",
                 "clock gap",
                 "f*",
                 "first QC",
                 "its bound",
                 "first commit",
                 "words",
                 "pacemaker messages",
                 "their bound"}};
    for (const Named& recovery : run.recoveries)
    {
        table.push_back({TimeIn(recovery, "gst"),
                         TimeIn(recovery, "interval"),
                         TimeIn(recovery, "gap"),
                         CountIn(recovery, "faulty_leaders"),
                         TimeIn(recovery, "latency", "no QC"),
                         TimeIn(recovery, "latency_bound"),
                         TimeIn(recovery, "commit_latency", "none"),
                         CountIn(recovery, "words"),
                         CountIn(recovery, "pacemaker_messages"),
                         CountIn(recovery, "word_bound")});
    }
    page.Add(table, "figures/recoveries.csv");
}

} // namespace

Page
RunPage(const StoredRun& run, const ReportOptions& options)
{
    const std::optional<Scenario>& scenario = run.scenario;
    Page page(scenario ? "Run: " + scenario->protocol.pacemaker + " with " +
                             scenario->protocol.core + " HotStuff"
                       : "Run",
              SettingsInWords(run));
    AddChecks(page, run);
    AddTimelines(page, run, options);
    AddRecoveries(page, run);
    if (scenario && scenario->placement->topology)
    {
        page.Heading("Network");
        for (Figure& figure : SiteFigures(*scenario))
        {
            page.Add(std::move(figure));
        }
    }
    if (!run.settings.empty())
    {
        page.Heading("Scenario");
        page.Listing("Every setting", run.settings);
    }
    return page;
}

} // namespace ns3::fever
