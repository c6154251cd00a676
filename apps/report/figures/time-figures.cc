#include "run-figures.h"
#include "stored/summary-json.h"
#include "support/text/numbers.h"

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
SetCountAxis(Plot& plot, const std::string& label, const Extent& extent)
{
    const auto [low, high] = extent.Padded(0.03, 0.05);
    plot.Axis("y", label, {low, high});
    plot.Set(high < 1e12 ? "format y '%.0f'" : "format y '%.6g'");
    if (high - low < 8)
    {
        plot.Set("ytics 1");
    }
}

/// The view that each column counts from. After years of timeouts, the views of the next minute
/// would all be one height.
std::vector<View>
ViewOrigins(const Timelines& timelines)
{
    constexpr View FAR = 1'000'000;
    const std::vector<View>& highest = timelines.series.highestView;
    std::vector<View> origins;
    View origin = highest[0] > FAR && highest.back() - highest[0] < highest[0] ? highest[0] : 0;
    for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
    {
        if (column > 0 && timelines.axis.IsSqueezed(column - 1) &&
            !timelines.axis.IsSqueezed(column))
        {
            origin = std::max<View>(highest[column - 1], 0);
        }
        origins.push_back(origin);
    }
    return origins;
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
    const TimeAxis& axis = timelines.axis;
    const std::vector<View> origins = ViewOrigins(timelines);
    const auto stored = [&series](const std::vector<View>& views) -> ByColumn {
        return [&series, &views](std::size_t i) {
            return series.skipped[i] || views[i] == NO_VIEW ? std::nullopt
                                                            : std::optional<double>(views[i]);
        };
    };
    const auto drawn = [&](const std::vector<View>& views) -> ByColumn {
        return [&](std::size_t i) {
            return axis.IsSqueezed(i) || !stored(views)(i)
                       ? std::nullopt
                       : std::optional<double>(views[i] - origins[i]);
        };
    };
    const bool relative = origins.back() != 0;
    Extent extent;
    IncludeAll(extent, drawn(series.highestView));
    const double lowest = relative ? -extent.Padded(0, 0).second : 0;
    std::vector<std::pair<std::string, ByColumn>> columns{{"highest", stored(series.highestView)},
                                                          {"lowest", stored(series.lowestView)}};
    for (const Lane& lane : series.lanes)
    {
        columns.emplace_back("node " + NameOf(lane), stored(lane.view));
        IncludeAll(extent, [&](std::size_t i) {
            const std::optional<double> view = drawn(lane.view)(i);
            return view >= lowest ? view : std::nullopt;
        });
    }
    Plot plot = TimePlot(axis, FIGURE_HEIGHT + 30);
    SetCountAxis(plot, relative ? "views gained" : "view", extent);

    // A node's line is drawn only where the highest would not hide it.
    const double visible = (extent.Padded(0, 0).second - extent.Padded(0, 0).first) / 150;
    for (const bool faulty : {false, true})
    {
        Rows rows;
        for (const Lane& lane : series.lanes)
        {
            const Rows own = Staircase([&](std::size_t i) {
                const auto apart = static_cast<double>(series.highestView[i] - lane.view[i]);
                const std::optional<double> view = drawn(lane.view)(i);
                return lane.IsAllFaulty() == faulty && std::abs(apart) > visible && view >= lowest
                           ? view
                           : std::nullopt;
            });
            rows.insert(rows.end(), own.begin(), own.end());
            rows.emplace_back();
        }
        plot.Draw(rows,
                  "with lines lw 1.2 lc rgb " + (faulty ? RED : SeriesColour(1)),
                  faulty ? "faulty nodes" : "correct nodes behind it");
    }
    plot.Draw(Staircase(drawn(series.highestView)),
              "with lines lw 1.8 lc rgb " + SeriesColour(0),
              "highest correct node");
    std::string caption = "Nodes that are in step share the line of the highest.";
    if (relative)
    {
        caption += fmt::format(" Views count afresh where the axis starts or a squeezed window "
                               "ends, at last from {}; nodes far behind are off the scale.",
                               origins.back());
    }
    return {"views", "Each node's view", caption, plot.Svg(), ColumnData(axis, columns)};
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
        "The most advanced correct clock less the (t+1)th most advanced, at its largest in each "
        "step. The proof assumes at most Γ; beyond kΓ a leader's whole turn can be missed.",
        plot.Svg(),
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
    SetCountAxis(plot, "blocks", extent);
    plot.Draw(Staircase(lowest), "with lines lw 1.2 lc rgb " + SeriesColour(1), "lowest");
    plot.Draw(Staircase(highest), "with lines lw 1.8 lc rgb " + SeriesColour(0), "highest");
    return {"height",
            "Committed height",
            "Among correct nodes.",
            plot.Svg(),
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
        plot.Draw(band,
                  "with filledcurves fs solid noborder lc rgb " + SeriesColour(data[0].size() - 2),
                  type);
        data[0].push_back(type);
    }
    plot.Axis("y", "words a second", extent.Padded(0, 0.05));
    return {"words",
            "Words a second, by type of message",
            "Sent by correct nodes to other nodes, stacked.",
            plot.Svg(),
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
    const auto draw = [&](std::size_t which, const std::string& colour, const char* title) {
        Rows strokes;
        for (std::size_t i = 0; i < TimeAxis::COLUMNS; ++i)
        {
            if (const std::optional<double> value = columns[which].second(i))
            {
                const auto x = static_cast<double>(i);
                strokes.insert(strokes.end(), {{x - 0.2, *value}, {x + 1.2, *value}, {}});
            }
        }
        plot.Draw(strokes, "with lines lw 2.5 lc rgb " + colour, title);
    };
    draw(1, SeriesColour(4), "mean");
    draw(0, SeriesColour(0), "longest");
    draw(2, SeriesColour(1), "in a window");
    DrawLevel(plot, delta, std::string(INK) + " dt (8,6)", "Δ");
    return {
        "delay",
        "Message delay",
        "Between correct nodes, at the time of sending; messages that never arrived are not "
        "shown. Δ binds only what is sent outside windows; of the others, the longest is drawn.",
        plot.Svg(),
        ColumnData(timelines.axis, columns)};
}

} // namespace ns3::fever
