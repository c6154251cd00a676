#include "report/data/curves.h"
#include "report/data/latency-distribution.h"
#include "run-figures.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "sweep-figures.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

constexpr const char* CDF_TITLE = "How long transactions waited";
constexpr const char* CDF_MEANING =
    "The share of the committed transactions that waited at most this long, from their arrival to "
    "their first commit.";

struct CdfCurve
{
    std::string label;
    std::vector<std::string> series; ///< Its first cells in the data.
    LatencyDistribution distribution;
};

/// "12%", and never "0%" for a share above zero.
std::string
PercentOf(double share)
{
    return share < 0.001
               ? "under 0.1%"
               : fmt::format("{:.{}f}%", 100 * share, share < 0.1 || share > 0.99 ? 1 : 0);
}

Figure
DrawCdf(const FigureRequest& request,
        const std::vector<std::string>& columns,
        const std::vector<CdfCurve>& curves)
{
    Figure figure{request.name,
                  request.title.empty() ? CDF_TITLE : request.title,
                  CDF_MEANING,
                  Plot::OfCurves(),
                  {columns}};
    figure.data[0].insert(figure.data[0].end(), {"percent", "latency", "backlog_share"});
    Extent seconds(request.logX);
    seconds.Include(0);
    bool understated = false;
    for (std::size_t i = 0; i < curves.size(); ++i)
    {
        const auto& [label, series, distribution] = curves[i];
        const std::vector<double> percentiles = distribution.Percentiles();
        Rows line;
        for (std::size_t percent = 0; percent < percentiles.size(); ++percent)
        {
            std::vector<std::string>& row = figure.data.emplace_back(series);
            row.insert(row.end(),
                       {std::to_string(percent),
                        NumberCell(percentiles[percent]),
                        NumberCell(distribution.BacklogShare())});
            if (i < MOST_CURVES && seconds.CanShow(percentiles[percent]))
            {
                seconds.Include(percentiles[percent]);
                line.push_back({percentiles[percent], static_cast<double>(percent)});
            }
        }
        understated = understated || distribution.IsUnderstated();
        figure.plot.Draw(line,
                         fmt::format("with linespoints pi 20 lw 1.8 ps 0.7 {} {}",
                                     SeriesPoint(i),
                                     SeriesLine(i)),
                         WithComma(label,
                                   distribution.IsUnderstated()
                                       ? PercentOf(distribution.BacklogShare()) + " still waiting"
                                       : ""));
    }
    figure.plot.Axis("x",
                     request.xLabel.empty() ? "transaction latency (s)" : request.xLabel,
                     request.xRange.value_or(seconds.Padded(request.logX ? 0.03 : 0, 0.03)),
                     request.logX);
    figure.plot.Axis("y",
                     request.yLabel.empty() ? "transactions (%)" : request.yLabel,
                     request.yRange.value_or(std::pair(0.0, 103.0)));
    if (understated)
    {
        figure.caption +=
            " Warning: the legend says what share of the transactions were still waiting when the "
            "run ended. A curve leaves those out, and looks better without them.";
    }
    return figure;
}

} // namespace

std::optional<Figure>
CdfFigure(const StoredRun& run)
{
    CdfCurve curve;
    if (!curve.distribution.Add(run) || run.txPercentiles.empty())
    {
        return std::nullopt;
    }
    FigureRequest request{"tx-latency-cdf"};
    const std::vector<double>& seconds = run.txPercentiles;
    request.logX = seconds.back() > 30 * seconds[50] && seconds.front() > 0;
    Figure figure = DrawCdf(request, {}, {curve});
    figure.trivial = seconds.front() == seconds.back();
    return figure;
}

Figure
CdfFigure(const SweepResults& results, const FigureRequest& request)
{
    const Grouping grouping = GroupRuns(results, request);
    std::vector<CdfCurve> curves;
    std::vector<std::string> leftOut;
    for (const Group& group : grouping.groups)
    {
        CdfCurve curve{grouping.NameOf(group.series), grouping.series[group.series]};
        std::set<std::string> folders;
        bool finished = true;
        for (const std::size_t run : group.runs)
        {
            const std::string folder = results.sweep.FolderOf(run);
            finished = finished && results.table.Cell(run, "status") == "ok";
            if (finished && folders.insert(folder).second &&
                !curve.distribution.Add(ReadSummary(results.folder / folder)))
            {
                throw InputError("an earlier release stored these runs, without the percentiles "
                                 "that a CDF needs; sweep again");
            }
        }
        if (finished && !curve.distribution.Percentiles().empty())
        {
            curves.push_back(curve);
            continue;
        }
        leftOut.push_back(
            (curve.label.empty() ? "the sweep" : curve.label) +
            (finished ? " (no transaction has a latency)" : " (a run did not finish)"));
    }
    if (curves.empty())
    {
        throw InputError("there is no curve for " + Abridged(leftOut, 3) +
                         "; a CDF needs a workload.rate that is a number, and commits");
    }
    Figure figure = DrawCdf(request, grouping.columns, curves);
    figure.caption += " Each curve pools the transactions of all its seeds, and is right to "
                      "within one percentage point." +
                      (leftOut.empty() ? "" : " There is no curve for " + Abridged(leftOut) + ".") +
                      grouping.Note() + NoteOnTooMany(curves.size());
    return figure;
}

} // namespace ns3::fever
