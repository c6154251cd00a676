#include "run-page.h"

#include "emulation-section.h"
#include "report/data/run-trace.h"
#include "report/figures/run-figures.h"
#include "report/sequence/exchange-tables.h"
#include "report/sequence/focus.h"
#include "report/sequence/sequence-figure.h"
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

/// A run's trace, and what every section needs to know of it.
struct TracedRun
{
    TracedRun(const StoredRun& stored, const ReportOptions& options)
        : run(stored),
          span(SpanOf(run, options)),
          isPart(options.from || options.to),
          trace(run, options),
          outages(trace.Exists() ? Outages::Read(trace.Path(), GlobalTime::At(run.duration))
                                 : Outages{}),
          axis(span.first, span.second, outages),
          series(trace.Exists() ? ReadSeries(run, trace.Path(), axis, outages) : RunSeries{})
    {
    }

    bool HasMessages() const
    {
        return trace.HasMessages() || !series.words.empty();
    }

    const StoredRun& run;
    std::pair<GlobalTime, GlobalTime> span;
    bool isPart;
    RunTrace trace;
    Outages outages;
    TimeAxis axis;
    RunSeries series;
};

void
AddSequence(Page& page, const TracedRun& traced)
{
    const auto [from, to] = traced.span;
    std::optional<Focus> focus = Focus{"Message by message", "", from, from, to};
    if (traced.trace.Exists() && !traced.isPart)
    {
        focus = FocusOf(traced.run, traced.trace.Path(), traced.outages);
    }
    if (!traced.trace.Exists() || !focus)
    {
        return;
    }
    const Exchange exchange = ReadExchange(traced.run, traced.trace, *focus);
    page.Heading(focus->heading);
    if (focus->history.size() > 1)
    {
        page.Add(focus->history);
    }
    if (!focus->reason.empty())
    {
        page.Paragraph(focus->reason +
                       " To draw another stretch, give fever report the options --from and --to.");
    }
    if (!traced.trace.HasReasons())
    {
        page.Banner(Tone::DOUBTFUL,
                    (traced.HasMessages() ? "The diagram counts no votes, and gives no reasons. "
                                          : "The diagram has views, but no arrows. ") +
                        traced.trace.Note());
    }
    page.Add(SequenceFigure(traced.run, exchange, traced.outages));
    if (const std::optional<GlobalTime> silence = exchange.SilentFrom();
        silence && exchange.to == GlobalTime::At(traced.run.duration) &&
        traced.run.StalledSince() && exchange.to - *silence > *silence - exchange.from)
    {
        page.Paragraph("No node sends anything after " + Describe(*silence) + ".");
    }
    if (const Table quorums = QuorumTable(exchange); quorums.size() > 1)
    {
        page.Subheading("What each leader gathered");
        page.Add(quorums);
    }
    if (const Table mishaps = MishapTable(exchange); mishaps.size() > 1)
    {
        page.Subheading("Messages that were lost or did not count");
        page.Add(mishaps, "figures/sequence.csv, which has every message");
    }
}

void
AddTimelines(Page& page, const TracedRun& traced)
{
    const auto& [run, span, isPart, trace, outages, axis, series] = traced;
    page.Heading(isPart ? "From " + Describe(span.first) + " to " + Describe(span.second)
                        : "Over time");
    if (!trace.Exists())
    {
        page.Paragraph("There are no figures of views, clocks or messages. " + trace.Note());
        return;
    }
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
    if (traced.HasMessages())
    {
        page.Add(WordsFigure(timelines));
        page.Add(DelayFigure(timelines));
        if (!series.links.empty())
        {
            page.Add(LinksFigure(series.links));
        }
    }
    else
    {
        page.Banner(Tone::DOUBTFUL,
                    "There are no figures of words, delay or links. " + trace.Note());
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
    RequireGnuplot(); // Before a long trace is read.
    std::optional<TracedRun> traced;
    if (run.HasChain())
    {
        traced.emplace(run, options);
    }
    AddRunOutcome(page, run);
    // What was asked for, or what went wrong, comes before the list of checks.
    const bool explainsFirst = traced && (traced->isPart || run.StalledSince());
    if (traced && explainsFirst)
    {
        AddSequence(page, *traced);
    }
    AddRunChecks(page, run);
    if (run.IsEmulated())
    {
        AddEmulationSection(page, run);
    }
    if (traced)
    {
        AddTimelines(page, *traced);
        if (std::optional<Figure> cdf = CdfFigure(run))
        {
            page.Heading("Latency, over the whole run");
            page.Add(std::move(*cdf));
        }
        AddRecoveries(page, run);
        if (!explainsFirst)
        {
            AddSequence(page, *traced);
        }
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
