#include "run-figures.h"
#include "stored/summary-json.h"
#include "support/text/numbers.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::fever
{
namespace
{

constexpr int FIGURE_HEIGHT = 230;

using ByColumn = std::function<std::optional<double>(std::size_t column)>;

/// A level stroke across each column that has a value, with no needless corners.
Rows
Staircase(const ByColumn& valueAt)
{
    Rows rows;
    for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
    {
        const auto x = static_cast<double>(column);
        const std::optional<double> value = valueAt(column);
        const bool inLine = !rows.empty() && !rows.back().empty();
        if (value && inLine && rows.back()[1] == *value)
        {
            rows.back()[0] = x + 1;
        }
        else if (value)
        {
            rows.insert(rows.end(), {{x, *value}, {x + 1, *value}});
        }
        else if (inLine)
        {
            rows.emplace_back();
        }
    }
    return rows;
}

Table
ColumnData(const TimeAxis& axis, const std::vector<std::pair<std::string, ByColumn>>& columns)
{
    Table data{{"from", "to"}};
    for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
    {
        data.push_back(TimeCells(axis, column));
    }
    for (const auto& [name, valueAt] : columns)
    {
        data[0].push_back(name);
        for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
        {
            data[column + 1].push_back(NumberCell(valueAt(column)));
        }
    }
    return data;
}

void
IncludeAll(Extent& extent, const ByColumn& valueAt)
{
    for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
    {
        if (const std::optional<double> value = valueAt(column))
        {
            extent.Include(*value);
        }
    }
}

void
DrawLevel(Plot& plot, double level, const std::string& style, const std::string& name)
{
    plot.Draw({{0, level}, {TimeAxis::COLUMNS, level}},
              "with lines lw 1.3 lc rgb " + style,
              name + " = " + Describe(FromSeconds(level)));
}

/// An axis of whole numbers.
void
SetCountAxis(Plot& plot, const std::string& label, std::pair<double, double> ends)
{
    plot.Axis("y", label, ends);
    std::vector<Tick> ticks = Scale{ends}.TicksDown(14);
    std::erase_if(ticks, [](const Tick& one) { return one.at < 0 || std::fmod(one.at, 1) != 0; });
    plot.Ticks("y", ticks);
}

/// The same strokes, each once: nodes that are in step would draw the same ones over and over.
Rows
Thinned(const Rows& lines)
{
    std::set<std::pair<std::vector<double>, std::vector<double>>> seen;
    Rows kept;
    for (std::size_t i = 1; i < lines.size(); ++i)
    {
        if (lines[i - 1].empty() || lines[i].empty() ||
            !seen.emplace(lines[i - 1], lines[i]).second)
        {
            continue;
        }
        if (kept.empty() || kept.back() != lines[i - 1])
        {
            kept.insert(kept.end(), {{}, lines[i - 1]});
        }
        kept.push_back(lines[i]);
    }
    return kept;
}

/// Names the nodes that are furthest behind, where they are. Nodes that lag alike share a label.
void
NameLaggards(Plot& plot, const std::vector<Lane>& lanes, const std::vector<ByColumn>& lags)
{
    constexpr std::size_t MOST_LABELS = 4;
    constexpr double FAR_APART = 0.15;
    std::map<std::pair<double, std::size_t>, std::vector<NodeId>, std::greater<>> peaks;
    for (std::size_t row = 0; row < lanes.size() && lanes[0].first == lanes[0].last; ++row)
    {
        std::pair<double, std::size_t> peak;
        for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
        {
            peak = std::max(peak, {lags[row](column).value_or(0), column});
        }
        peaks[peak].push_back(lanes[row].first);
    }
    std::vector<double> taken;
    for (const auto& [peak, nodes] : peaks)
    {
        const auto [lag, column] = peak;
        if (lag > std::max(1.0, taken.empty() ? 0 : FAR_APART * taken.front()) &&
            taken.size() < MOST_LABELS &&
            (taken.empty() || taken.back() - lag > FAR_APART * taken.front()))
        {
            plot.Label(NodesInWords(nodes),
                       fmt::format("{}, {}", column, NumberCell(lag)),
                       std::string(2 * column < TimeAxis::COLUMNS ? "left" : "right") +
                           " offset 0,-0.5 front font ',11' tc rgb " + INK);
            taken.push_back(lag);
        }
    }
}

} // namespace

std::vector<std::string>
TimeCells(const TimeAxis& axis, std::size_t column, std::size_t count)
{
    return {ExactSeconds(axis.Edge(column).SinceZero()),
            ExactSeconds(axis.Edge(column + count).SinceZero())};
}

Figure
ViewsFigure(const Timelines& timelines)
{
    const RunSeries& series = timelines.series;
    const auto stored = [&series](const std::vector<View>& views) -> ByColumn {
        return [&series, &views](std::size_t i) {
            return series.skipped[i] || views[i] == NO_VIEW ? std::nullopt
                                                            : std::optional<double>(views[i]);
        };
    };
    std::vector<std::pair<std::string, ByColumn>> columns{{"highest", stored(series.highestView)},
                                                          {"lowest", stored(series.lowestView)}};
    const double k = NumberOf(timelines.run.figures, "k").value_or(3);
    Extent extent;
    extent.Include(0);
    extent.Include(k + 1);
    std::vector<ByColumn> lags;
    Rows lines;
    for (const Lane& lane : series.lanes)
    {
        columns.emplace_back("node " + NameOf(lane), stored(lane.view));
        const ByColumn& lag = lags.emplace_back([&](std::size_t i) {
            return series.skipped[i] || lane.IsAllFaulty()
                       ? std::nullopt
                       : std::optional<double>(series.highestView[i] - lane.view[i]);
        });
        IncludeAll(extent, lag);
        std::ranges::copy(Staircase(lag), std::back_inserter(lines));
        lines.emplace_back();
    }
    Plot plot = TimePlot(timelines.axis, FIGURE_HEIGHT + 30);
    const auto [top, bottom] = extent.Padded(0.14, 0.14);
    SetCountAxis(plot, "views behind", {bottom, top});
    plot.Draw(Thinned(lines), "with lines lw 1.3 " + SeriesLine(0), "a correct node");
    plot.Draw({{0, k}, {TimeAxis::COLUMNS, k}},
              std::string("with lines lw 1.3 dt (8,6) lc rgb ") + INK,
              "a whole turn behind");
    NameLaggards(plot, series.lanes, lags);
    std::string caption =
        "Each line is a correct node. It shows how many views that node is behind the correct "
        "node that is furthest ahead. Nodes that keep in step stay at 0 or 1.";
    if (series.lanes[0].first != series.lanes[0].last)
    {
        caption += " Here a line stands for several nodes, and shows the one furthest behind.";
    }
    if (const std::optional<GlobalTime> since = timelines.run.StalledSince();
        since && *since < timelines.axis.Edge(TimeAxis::COLUMNS))
    {
        const double from = timelines.axis.X(std::max(*since, timelines.axis.Edge(0)));
        plot.Draw({{from, top * 0.6}, {TimeAxis::COLUMNS, top * 0.6}},
                  std::string("with lines lw 5 lc rgb ") + RED,
                  "stalled: nothing is committed");
    }
    if (std::ranges::count(series.skipped, true) > 0)
    {
        caption += " There are no lines where the simulator skipped part of a blackout.";
    }
    return {"views",
            "How far each node is behind",
            caption,
            plot,
            ColumnData(timelines.axis, columns)};
}

Figure
GapFigure(const Timelines& timelines)
{
    const std::vector<double>& gap = timelines.series.gap;
    const double gamma = NumberOf(timelines.run.figures, "gamma").value_or(0);
    const double turn = NumberOf(timelines.run.figures, "k").value_or(0) * gamma;
    const double largest = *std::max_element(gap.begin(), gap.end());
    Extent extent(gamma > 0 && std::max(largest, turn) > 30 * gamma);
    for (const double value : {0.0, gamma / 10, turn, largest})
    {
        extent.Include(value);
    }
    const auto ends = extent.Padded(0.02, 0.08);
    Plot plot = TimePlot(timelines.axis, FIGURE_HEIGHT);
    plot.Axis("y", "gap (s)", ends, extent.IsLogarithmic());
    plot.Draw(Staircase([&](std::size_t i) { return std::max(gap[i], ends.first); }),
              "with lines lw 1.5 lc rgb " + SeriesColour(0),
              "clock gap");
    DrawLevel(plot, gamma, std::string(INK) + " dt (8,6)", "Γ");
    DrawLevel(plot, turn, std::string(RED) + " dt (2,4)", "kΓ");
    return {
        "gap",
        "Clock gap",
        "The gap is how far the fastest correct clock is ahead of the (t+1)th fastest. The paper's "
        "proof assumes a gap of at most Γ. With a gap above kΓ, a node can miss a leader's whole "
        "turn. The line keeps every peak, however short.",
        plot,
        ColumnData(timelines.axis,
                   {{"gap", [&gap](std::size_t i) { return gap[i]; }},
                    {"gamma", [gamma](std::size_t /*i*/) { return gamma; }},
                    {"k_gamma", [turn](std::size_t /*i*/) { return turn; }}})};
}

Figure
HeightFigure(const Timelines& timelines)
{
    const RunSeries& series = timelines.series;
    const ByColumn highest = [&](size_t i) { return static_cast<double>(series.highestCommit[i]); };
    const ByColumn lowest = [&](size_t i) { return static_cast<double>(series.lowestCommit[i]); };
    Extent extent;
    IncludeAll(extent, highest);
    IncludeAll(extent, lowest);
    Plot plot = TimePlot(timelines.axis, FIGURE_HEIGHT);
    SetCountAxis(plot, "blocks", extent.Padded(0.03, 0.05));
    plot.Draw(Staircase(lowest), "with lines lw 1.2 " + SeriesLine(1), "lowest");
    plot.Draw(Staircase(highest), "with lines lw 1.8 lc rgb " + SeriesColour(0), "highest");
    return {"height",
            "Committed height",
            "The length of the committed chain, at the correct node that has most and at the one "
            "that has least.",
            plot,
            ColumnData(timelines.axis, {{"highest", highest}, {"lowest", lowest}})};
}

Figure
WordsFigure(const Timelines& timelines)
{
    constexpr std::size_t BIN = TimeAxis::BIN;
    const TimeAxis& axis = timelines.axis;
    Table data{{"from", "to"}};
    for (std::size_t column = 0; column < TimeAxis::COLUMNS; column += BIN)
    {
        data.push_back(TimeCells(axis, column, BIN));
    }
    Plot plot = TimePlot(axis, FIGURE_HEIGHT);
    Extent extent;
    extent.Include(0);
    std::vector<double> stack(TimeAxis::COLUMNS / BIN);
    for (const auto& [type, words] : timelines.series.words)
    {
        Rows band;
        for (std::size_t bin = 0; bin < stack.size(); ++bin)
        {
            const auto first = words.begin() + static_cast<std::ptrdiff_t>(bin * BIN);
            const Duration width =
                std::max(axis.Edge(bin * BIN + BIN) - axis.Edge(bin * BIN), Duration::Nanos(1));
            const double rate = std::accumulate(first, first + BIN, 0.0) / width.InSeconds();
            const auto x = static_cast<double>(bin * BIN);
            band.push_back({x, stack[bin], stack[bin] + rate});
            band.push_back({x + BIN, stack[bin], stack[bin] + rate});
            extent.Include(stack[bin] += rate);
            data[bin + 1].push_back(NumberCell(rate));
        }
        plot.Draw(band, "with filledcurves " + SeriesFill(data[0].size() - 2), type);
        data[0].push_back(type);
    }
    plot.Axis("y", "words a second", extent.Padded(0, 0.05));
    return {"words",
            "Words a second, by type of message",
            "What correct nodes sent to other nodes. The bands are stacked, so the top edge is the "
            "total. A word is one signature or certificate.",
            plot,
            data};
}

Figure
DelayFigure(const Timelines& timelines)
{
    const std::vector<Delays>& delays = timelines.series.delays;
    const auto positive = [](double value) {
        return value > 0 ? std::optional(value) : std::nullopt;
    };
    const std::vector<std::pair<std::string, ByColumn>> columns{
        {"longest", [&](std::size_t i) { return positive(delays[i].longest); }},
        {"mean",
         [&](std::size_t i) {
             return positive(delays[i].sum / std::max(static_cast<double>(delays[i].count), 1.0));
         }},
        {"longest_in_window", [&](std::size_t i) { return positive(delays[i].longestInWindow); }}};
    const double delta = NumberOf(timelines.run.figures, "delta").value_or(1);
    Extent extent(true);
    extent.Include(delta);
    for (const auto& [name, valueAt] : columns)
    {
        IncludeAll(extent, valueAt);
    }
    Plot plot = TimePlot(timelines.axis, FIGURE_HEIGHT);
    plot.Axis("y", "delay (s)", extent.Padded(0.08, 0.08), true);
    const auto draw = [&](std::size_t which, const std::string& style, const char* title) {
        Rows strokes;
        for (std::size_t i = 0; i < TimeAxis::COLUMNS; ++i)
        {
            if (const std::optional<double> value = columns[which].second(i))
            {
                const auto x = static_cast<double>(i);
                strokes.insert(strokes.end(), {{x - 0.2, *value}, {x + 1.2, *value}, {}});
            }
        }
        plot.Draw(strokes, "with lines " + style, title);
    };
    draw(1, "lw 2.5 lc rgb " + SeriesColour(4), "mean");
    draw(0, "lw 2.5 lc rgb " + SeriesColour(0), "longest");
    draw(2, "lw " + ByMedium("2.5", "5") + " lc rgb " + SeriesColour(1), "in a window");
    DrawLevel(plot, delta, std::string(INK) + " dt (8,6)", "Δ");
    return {
        "delay",
        "Message delay",
        "How long messages between correct nodes took, by the time at which they were sent. "
        "Messages "
        "that never arrived are not shown. Δ applies only to messages sent outside windows. For "
        "those sent in a window, only the longest delay is drawn.",
        plot,
        ColumnData(timelines.axis, columns)};
}

} // namespace ns3::fever
