#include "run-figures.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

using LaneTest = std::function<bool(const Lane& lane, std::size_t column)>;

/// Strokes along each lane where the test holds. Near ones are joined until they are few enough.
Rows
Strokes(const std::vector<Lane>& lanes, const LaneTest& holds)
{
    constexpr std::size_t MOST_STROKES = 900;
    for (double joinWithin = 0;; joinWithin = 2 * joinWithin + 1)
    {
        Rows strokes;
        for (std::size_t row = 0; row < lanes.size(); ++row)
        {
            const auto y = static_cast<double>(row);
            for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
            {
                const auto x = static_cast<double>(column);
                if (!holds(lanes[row], column))
                {
                    continue;
                }
                if (strokes.empty() || strokes.back()[1] != y ||
                    x - strokes.back()[0] - strokes.back()[2] > joinWithin)
                {
                    strokes.push_back({x, y, 0, 0});
                }
                strokes.back()[2] = x + 1 - strokes.back()[0];
            }
        }
        if (strokes.size() <= MOST_STROKES)
        {
            return strokes;
        }
    }
}

/// A row whenever something changes in a lane.
Table
LaneData(const Timelines& timelines)
{
    Table data{{"from", "to", "first_node", "last_node", "site", "faulty", "view", "leads", "qc"}};
    for (const Lane& lane : timelines.series.lanes)
    {
        std::vector<std::string> previous;
        for (std::size_t column = 0; column < TimeAxis::COLUMNS; ++column)
        {
            const std::vector<std::string> state{
                std::to_string(lane.first),
                std::to_string(lane.last),
                lane.first == lane.last ? lane.site : "",
                std::to_string(lane.faulty),
                timelines.series.skipped[column] ? "" : std::to_string(lane.view[column]),
                lane.leads[column] || lane.faultyLeads[column] ? "1" : "0",
                lane.formedQc[column] ? "1" : "0"};
            const std::vector<std::string> times = TimeCells(timelines.axis, column);
            if (state != previous)
            {
                data.push_back(times);
                data.back().insert(data.back().end(), state.begin(), state.end());
            }
            data.back()[1] = times[1];
            previous = state;
        }
    }
    return data;
}

} // namespace

std::string
NameOf(const Lane& lane)
{
    if (lane.first != lane.last)
    {
        return fmt::format("{}–{}", lane.first, lane.last);
    }
    return std::to_string(lane.first) + (lane.site == "uniform" ? "" : " " + lane.site);
}

void
NameRows(Plot& plot, const std::vector<std::pair<std::string, bool>>& names)
{
    plot.Axis("y", "", {static_cast<double>(names.size()) - 0.4, -0.6});
    plot.Set("ytics scale 0");
    std::vector<Tick> blanks;
    std::size_t longest = 0;
    for (const auto& [name, faulty] : names)
    {
        plot.Label(name,
                   fmt::format("graph 0, first {}", blanks.size()),
                   std::string("right offset -0.6,0 font ',11' tc rgb ") + (faulty ? RED : INK));
        blanks.push_back({static_cast<double>(blanks.size()), " "});
        longest = std::max(longest, LengthOf(name));
    }
    plot.Categories("y", blanks);
    plot.Set(ByMedium("lmargin at screen 0.165", fmt::format("lmargin {}", longest * 5 / 6 + 2)));
}

Figure
NodesFigure(const Timelines& timelines)
{
    const RunSeries& series = timelines.series;
    const std::vector<Lane>& lanes = series.lanes;
    const auto count = static_cast<int>(lanes.size());
    Plot plot = TimePlot(timelines.axis, 92 + std::max(count * 14, 90));
    std::vector<std::pair<std::string, bool>> names;
    for (const Lane& lane : lanes)
    {
        std::string name = NameOf(lane);
        constexpr std::size_t LONGEST = 20;
        if (name.size() > LONGEST + 3)
        {
            std::size_t cut = LONGEST;
            while ((name[cut] & 0xc0) == 0x80)
            {
                --cut;
            }
            name = name.substr(0, cut) + "…";
        }
        if (lane.faulty > 0)
        {
            name += lane.first == lane.last ? " ✕" : fmt::format(" ({} ✕)", lane.faulty);
        }
        names.emplace_back(name, lane.IsAllFaulty());
    }
    NameRows(plot, names);
    const auto k = static_cast<View>(NumberOf(timelines.run.figures, "k").value_or(3));
    const auto lag = [&series](const Lane& lane, std::size_t column) {
        return series.skipped[column] ? 0 : series.highestView[column] - lane.view[column];
    };
    const auto draw = [&](const LaneTest& holds, const std::string& style, const char* title) {
        plot.Draw(Strokes(lanes, holds), "with vectors nohead " + style, title);
    };
    draw([&](const Lane& lane, size_t i) { return lag(lane, i) > 1 && lag(lane, i) <= k; },
         "lw 11 lc rgb '#fbe3b0'",
         "lags 2 to k views");
    draw([&](const Lane& lane, size_t i) { return lag(lane, i) > k; },
         "lw 11 lc rgb '#f0b860'",
         "lags more");
    draw([](const Lane& lane, size_t i) { return lane.leads[i]; },
         "lw 5 lc rgb '#7db8e0'",
         "leads");
    draw([](const Lane& lane, size_t i) { return lane.faultyLeads[i]; },
         std::string("lw 5 lc rgb ") + RED,
         "faulty leader");
    const Rows qcs = Strokes(lanes, [](const Lane& lane, size_t i) { return lane.formedQc[i]; });
    plot.Draw(qcs, "with vectors nohead lw 9 lc rgb '#12406b'", "forms a QC");

    const bool grouped = lanes[0].first != lanes[0].last;
    return {"nodes",
            "Nodes: leaders, QCs and laggards",
            std::string(
                "Each row is a node, and ✕ marks a faulty one. Blue marks the current leader, or "
                "red if that leader is faulty. Yellow means that the node is two or more views "
                "behind the correct node that is furthest ahead. Marks that are too close to tell "
                "apart are joined.") +
                (grouped ? " Here a row holds several nodes, and is yellow if any correct one of "
                           "them is behind."
                         : ""),
            plot,
            LaneData(timelines)};
}

} // namespace ns3::fever
