#include "sweep-page.h"

#include "report/figures/sweep-figures.h"
#include "stored/summary-json.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"

#include "ns3/fever-summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// A key's values as written, each once.
std::vector<std::string>
ValuesOfKey(const Sweep& sweep, std::size_t key)
{
    std::set<std::string> seen;
    std::vector<std::string> values;
    for (const SweepPoint& point : sweep.points)
    {
        if (seen.insert(point.labels[key]).second)
        {
            values.push_back(point.labels[key]);
        }
    }
    return values;
}

std::vector<double>
NumbersIn(const SweepResults& results, const std::string& column)
{
    std::vector<double> numbers;
    for (std::size_t run = 0; run < results.sweep.Runs(); ++run)
    {
        if (const std::optional<double> number = results.table.Number(run, column))
        {
            numbers.push_back(*number);
        }
    }
    return numbers;
}

bool
SpansDecades(const std::vector<double>& numbers)
{
    const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
    return !numbers.empty() && *least > 0 && *most >= 15 * *least;
}

/// The chief figures, against the key with the most values; a number is preferred to a word.
std::vector<FigureRequest>
DefaultFigures(const SweepResults& results)
{
    const Sweep& sweep = results.sweep;
    std::string x = "seed";
    std::pair<bool, std::size_t> best{false, 1};
    for (std::size_t key = 0; key < sweep.keys.size(); ++key)
    {
        const std::size_t count = ValuesOfKey(sweep, key).size();
        const std::pair merit{NumbersIn(results, sweep.keys[key]).size() == sweep.Runs(), count};
        if (count > 1 && merit > best)
        {
            best = merit;
            x = sweep.keys[key];
        }
    }
    const bool anyStall = !results.table.Where("recovered", "0").empty();
    std::vector<FigureRequest> figures;
    for (const auto& [name, title, y] :
         {std::tuple{"recovery",
                     "Time from the end of an outage to a QC, in each run's slowest recovery",
                     "recovery.latency"},
          std::tuple{"recovered", "Share of runs that recovered from every outage", "recovered"},
          std::tuple{"tx-latency",
                     "A transaction's mean time from arrival to commit",
                     "tx_latency.mean"},
          std::tuple{"commit-latency",
                     "A block's median time from proposal to commit",
                     "commit_latency.p50"},
          std::tuple{"throughput", "Committed transactions a second", "throughput"},
          std::tuple{"words", "Words sent by correct nodes", "words"}})
    {
        const std::vector<double> numbers = NumbersIn(results, y);
        if (!numbers.empty() && (!IsShare(y) || anyStall))
        {
            FigureRequest& figure = figures.emplace_back(FigureRequest{name, title, x, {{y, y}}});
            figure.logX = x != "seed" && SpansDecades(NumbersIn(results, x));
            figure.logY = SpansDecades(numbers);
        }
    }
    return figures;
}

void
AddRunList(Page& page,
           const SweepResults& results,
           const std::string& heading,
           const std::vector<std::size_t>& runs)
{
    if (runs.empty())
    {
        return;
    }
    Table list{{"folder", "settings", "what happened"}};
    for (const std::size_t run : runs)
    {
        std::vector<std::string> violated;
        for (const std::string& column : results.table.Columns())
        {
            if (column.starts_with("checks.") && results.table.Cell(run, column) == "violated")
            {
                violated.push_back(column.substr(column.find('.') + 1));
            }
        }
        const std::string& error = results.table.Cell(run, "error");
        const std::string& status = results.table.Cell(run, "status");
        std::string what =
            violated.empty() ? "no check violated" : "violated " + Abridged(violated);
        if (const std::string& outcome = results.table.Cell(run, "outcome"); !outcome.empty())
        {
            const double stall = results.table.Number(run, "longest_stall").value_or(0);
            what.insert(0, outcome + ", longest stall " + Describe(FromSeconds(stall)) + "; ");
        }
        what = status == "ok" ? what : (error.empty() ? "not run yet" : error);
        list.push_back({results.sweep.FolderOf(run), results.sweep.Describe(run), what});
    }
    page.Heading(heading);
    page.Add(list, "runs.csv");
}

void
AddVerdicts(Page& page, const SweepResults& results)
{
    const RunsTable& table = results.table;
    const std::size_t all = table.Distinct();
    const std::size_t finished = table.Where("status", "ok").size();
    const std::size_t chains = table.RunsWithChains();
    const std::size_t stalled = table.Where("recovered", "0").size();
    const std::string allRuns = CountOf(all, "run");
    const std::size_t live = table.Where("outcome", "live").size();
    if (chains > 0)
    {
        const std::string outcomes = table.OutcomesInWords();
        page.Lead(live == chains ? Tone::GOOD : Tone::DOUBTFUL,
                  outcomes.empty()
                      ? "Outcomes: not recorded. An earlier release stored these runs. "
                        "To learn whether their chains were live, sweep again."
                      : "Outcomes: " + outcomes + ".");
    }
    if (const std::size_t found = table.Where("counterexample", "1").size(); found > 0)
    {
        page.Banner(Tone::BAD,
                    fmt::format("In {} of {}, a guarantee failed although its assumptions held.",
                                found,
                                allRuns));
    }
    else if (chains > 0)
    {
        page.Banner(live == chains ? Tone::GOOD : Tone::DOUBTFUL,
                    "In " + CountOf(chains, "run") +
                        ", no guarantee failed while its assumptions held.");
    }
    if (const std::size_t late = table.Where("checks.real_time", "violated").size(); late > 0)
    {
        page.Banner(Tone::BAD,
                    fmt::format("In {} of {}, the emulator fell behind real time. The figures "
                                "include those runs.",
                                late,
                                allRuns));
    }
    if (const std::size_t failed = table.RunsWithFailedProcesses().size(); failed > 0)
    {
        page.Banner(Tone::BAD, fmt::format("In {} of {}, a process failed.", failed, allRuns));
    }
    if (finished < all)
    {
        page.Banner(Tone::BAD, fmt::format("{} of {} did not finish.", all - finished, allRuns));
    }
    if (stalled > 0)
    {
        page.Banner(Tone::DOUBTFUL,
                    fmt::format("{} of {} never recovered from some outage: no correct leader "
                                "formed a QC before the next outage or the end of the run.",
                                stalled,
                                allRuns));
    }
    if (all < results.sweep.Runs())
    {
        page.Banner(Tone::DOUBTFUL,
                    "Some points resolve to the same scenario, and share their runs. Each of the " +
                        CountOf(all, "distinct run") + " is counted once.");
    }
    Table checks{
        {"check", "runs that held it", "that violated it", "not judged, or not applicable"}};
    for (const std::string& column : table.Columns())
    {
        if (column.starts_with("checks."))
        {
            checks.push_back({column.substr(column.find('.') + 1)});
            for (const char* status : {"held", "violated", "not-applicable"})
            {
                checks.back().push_back(std::to_string(table.Where(column, status).size()));
            }
        }
    }
    if (finished > 0)
    {
        page.Add(checks);
    }
}

/// The parts of a figure's `where` that no run met. For measured figures only the runs can tell.
std::vector<std::string>
UnmetValues(const SweepResults& results, const FigureRequest& request)
{
    std::vector<std::string> unmet;
    for (const auto& [column, values] : request.only)
    {
        for (const std::string& value : values)
        {
            bool met = false;
            for (std::size_t run = 0; !met && run < results.sweep.Runs(); ++run)
            {
                met = results.Has(run, column, value);
            }
            if (!met)
            {
                unmet.push_back(Printable(column) + " = " + Quoted(value));
            }
        }
    }
    return unmet;
}

std::vector<Figure>
FiguresFor(const SweepResults& results, const FigureRequest& request)
{
    if (!request.colour.empty())
    {
        return MapFigures(results, request);
    }
    return {request.cdf ? CdfFigure(results, request) : LineFigure(results, request)};
}

/// Returns a warning if the request renames what the legend does not have; or else "".
std::string
RenameLegend(Figure& figure, const FigureRequest& request)
{
    const std::vector<std::string> legend = figure.plot.Legend();
    const std::set<std::string> found = figure.plot.Rename(request.legend);
    std::vector<std::string> unknown;
    for (const auto& [name, other] : request.legend)
    {
        if (!found.contains(name))
        {
            unknown.push_back(name);
        }
    }
    return unknown.empty()
               ? ""
               : fmt::format("the figure {} renames {}, but its legend has {}",
                             Quoted(request.name),
                             QuotedList(unknown),
                             legend.empty() ? "no entries" : "only " + QuotedList(legend, 6));
}

void
AddFigures(Page& page,
           const SweepResults& results,
           const std::string& origin,
           std::vector<std::string>& warnings)
{
    const Setting stored =
        Setting::Parse(ScenarioSource::FromText("figure = " + results.sweep.figures, origin));
    std::vector<FigureRequest> requests = ReadFigures(stored.At("figure"), results.sweep.keys);
    requests = requests.empty() ? DefaultFigures(results) : requests;
    if (!requests.empty())
    {
        page.Heading("Figures");
    }
    for (const FigureRequest& request : requests)
    {
        if (const std::vector<std::string> unmet = UnmetValues(results, request); !unmet.empty())
        {
            warnings.push_back(fmt::format("the figure {} asks for {}, which no run has",
                                           Quoted(request.name),
                                           Abridged(unmet)));
            page.Banner(Tone::DOUBTFUL, "Warning: " + warnings.back());
        }
        try
        {
            for (Figure& figure : FiguresFor(results, request))
            {
                if (const std::string problem = RenameLegend(figure, request); !problem.empty())
                {
                    warnings.push_back(problem);
                    page.Banner(Tone::DOUBTFUL, "Warning: " + problem);
                }
                if (figure.trivial)
                {
                    page.Paragraph(figure.title + ": there is only one point. " + figure.caption);
                    page.Add(figure.data);
                }
                page.Add(std::move(figure));
            }
        }
        catch (const InputError& error)
        {
            warnings.push_back("the figure " + Quoted(request.name) +
                               " is not drawn: " + error.what());
            page.Banner(Tone::DOUBTFUL, "Warning: " + warnings.back());
        }
    }
}

} // namespace

Page
SweepPage(const std::filesystem::path& folder, std::vector<std::string>& warnings)
{
    const Sweep sweep = ReadSweep(folder);
    const SweepResults results{sweep, RunsTable(sweep, folder), folder};
    Page page((sweep.emulated ? "Emulated sweep: " : "Sweep: ") + sweep.name,
              CountOf(sweep.points.size(), "point") + " × " + CountOf(sweep.seeds.size(), "seed") +
                  ". For the report of one run, give its folder under runs/ to fever report.");
    AddVerdicts(page, results);
    AddFigures(page, results, (folder / "sweep.json").string(), warnings);

    std::vector<std::size_t> unfinished;
    for (const char* status : {"failed", "timeout", "missing"})
    {
        const std::vector<std::size_t> runs = results.table.Where("status", status);
        unfinished.insert(unfinished.end(), runs.begin(), runs.end());
    }
    AddRunList(page, results, "Counterexamples", results.table.Where("counterexample", "1"));
    AddRunList(page, results, "Runs that did not finish", unfinished);
    AddRunList(page,
               results,
               "Runs in which a process failed",
               results.table.RunsWithFailedProcesses());
    for (const ChainState state : CHAIN_STATES)
    {
        if (state != ChainState::LIVE)
        {
            const std::string outcome = NameOf(state);
            AddRunList(page,
                       results,
                       "Runs that ended " + outcome,
                       results.table.Where("outcome", outcome));
        }
    }
    AddRunList(page,
               results,
               "Runs that never recovered from some outage",
               results.table.Where("recovered", "0"));
    if (!sweep.keys.empty())
    {
        Table keys{{"key", "values"}};
        for (std::size_t key = 0; key < sweep.keys.size(); ++key)
        {
            keys.push_back({sweep.keys[key], Abridged(ValuesOfKey(sweep, key), 40)});
        }
        page.Heading("What was swept");
        page.Add(keys);
    }
    return page;
}

} // namespace ns3::fever
