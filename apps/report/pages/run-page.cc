#include "run-page.h"

#include "emulation-section.h"
#include "report/data/run-trace.h"
#include "report/figures/run-figures.h"
#include "run-verdicts.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

std::string
SettingsInWords(const StoredRun& run)
{
    const NamedValues& figures = run.figures;
    std::string text = "n = " + CountIn(figures, "nodes");
    if (run.HasChain())
    {
        text += fmt::format(", t = {}, f = {}, Δ = {}, Γ = {}, k = {}",
                            CountIn(figures, "t"),
                            CountIn(figures, "f"),
                            TimeIn(figures, "delta"),
                            TimeIn(figures, "gamma"),
                            CountIn(figures, "k"));
    }
    text += "; " + Describe(run.duration) + (run.IsEmulated() ? " emulated" : " simulated");
    if (const std::optional<Scenario>& scenario = run.scenario)
    {
        text += fmt::format(" over {} on {}; seed {}",
                            run.IsEmulated() ? "Linux's own stack" : scenario->network.transport,
                            scenario->placement->description,
                            scenario->seed);
    }
    return text + ".";
}

std::string
TitleOf(const StoredRun& run)
{
    const std::string kind = run.IsEmulated() ? "Emulated run" : "Run";
    if (!run.HasChain())
    {
        return kind + ": programs without replicas";
    }
    return run.scenario ? kind + ": " + run.scenario->protocol.PairInWords() : kind;
}

void
AddTimelines(Page& page, const StoredRun& run, const ReportOptions& options)
{
    const auto [from, to] = SpanOf(run, options);
    const RunTrace trace(run, options);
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
    const std::string shaded = run.scenario && !run.scenario->restarts.empty()
                                   ? "Windows and restarts are shaded. "
                                   : "Windows are shaded. ";
    page.Paragraph((outages.windows.empty() ? "" : shaded) +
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

std::string
YesOrNo(const NamedValues& values, const std::string& name)
{
    if (!values.contains(name))
    {
        return "–";
    }
    return TextOf(values, name) == "true" ? "yes" : "no";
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
                 "chain kept going",
                 "synchronous for",
                 "clock gap",
                 "f*",
                 "first QC",
                 "its bound",
                 "first commit",
                 "all caught up",
                 "words",
                 "pacemaker messages",
                 "their bound"}};
    for (const NamedValues& recovery : run.recoveries)
    {
        table.push_back({TimeIn(recovery, "gst"),
                         YesOrNo(recovery, "kept_going"),
                         TimeIn(recovery, "interval"),
                         TimeIn(recovery, "gap"),
                         CountIn(recovery, "faulty_leaders"),
                         TimeIn(recovery, "latency", "no QC"),
                         TimeIn(recovery, "latency_bound"),
                         TimeIn(recovery, "commit_latency", "none"),
                         TimeIn(recovery, "catch_up", recovery.contains("kept_going") ? "no" : "–"),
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
    Page page(TitleOf(run), SettingsInWords(run));
    AddRunVerdicts(page, run);
    if (run.IsEmulated())
    {
        AddEmulationSection(page, run);
    }
    if (run.HasChain())
    {
        AddTimelines(page, run, options);
        AddRecoveries(page, run);
    }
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
