#include "time-axis.h"

#include "support/text/numbers.h"
#include "trace-reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_SQUEEZED = 4;

struct TickStep
{
    Duration length;
    Duration unit;
    const char* unitName;
};

/// The smallest round step that is at least `least`.
TickStep
StepOfAtLeast(Duration least)
{
    const std::vector<int> decimal{1, 2, 5, 10, 20, 50, 100, 200, 500};
    const std::vector<std::tuple<Duration, const char*, std::vector<int>>> units{
        {Duration::Nanos(1), "ns", decimal},
        {Duration::Micros(1), "µs", decimal},
        {Duration::Millis(1), "ms", decimal},
        {Duration::Secs(1), "s", {1, 2, 5, 10, 20, 50, 100}},
        {Duration::Mins(1), "min", {2, 5, 10, 20, 30}},
        {Duration::Hours(1), "h", {1, 2, 3, 6, 12}},
        {Duration::Days(1), "d", {1, 2, 5, 10, 20, 50, 100}}};
    for (const auto& [unit, name, counts] : units)
    {
        for (const int count : counts)
        {
            if (count * unit >= least)
            {
                return {count * unit, unit, name};
            }
        }
    }
    for (Duration power = Duration::Years(1);; power = 10 * power)
    {
        for (const int count : {1, 2, 5})
        {
            if (count * power >= least)
            {
                return {count * power, Duration::Years(1), "y"};
            }
        }
    }
}

std::string
InUnitsOf(const TickStep& step, Duration time)
{
    if (step.unit == Duration::Millis(1) && time >= Duration::Secs(1))
    {
        return ExactSeconds(time) + " s";
    }
    return ToString(time / step.unit) + " " + step.unitName;
}

void
ShadeBetween(Plot& plot, double left, double right, const std::string& fill)
{
    plot.Set(fmt::format("object rectangle from {}, graph 0 to {}, graph 1 behind {} noborder",
                         NumberCell(left),
                         NumberCell(right),
                         fill));
}

} // namespace

Outages
Outages::Read(const std::filesystem::path& trace, GlobalTime end)
{
    Outages outages;
    std::vector<Stretch>& windows = outages.windows;
    std::size_t open = 0;
    const auto onLine = [&](const TraceLine& line) {
        if (line.event == "skip" && GlobalTime::At(line.to) > line.time)
        {
            outages.skips.push_back({line.time, GlobalTime::At(line.to)});
        }
        else if (line.event == "window" && line.flag)
        {
            if (open++ == 0 && (windows.empty() || windows.back().end < line.time))
            {
                windows.push_back({line.time, end, line.text});
            }
            windows.back().end = end;
            windows.back().kind = windows.back().kind == line.text ? line.text : "windows";
        }
        else if (line.event == "window" && open > 0 && --open == 0)
        {
            windows.back().end = line.time;
        }
        return true;
    };
    ReadTrace(trace, onLine, {"window", "skip"});
    return outages;
}

bool
Outages::InWindow(GlobalTime time) const
{
    const auto next = std::partition_point(windows.begin(), windows.end(), [time](const auto& one) {
        return one.end <= time;
    });
    return next != windows.end() && next->start <= time;
}

TimeAxis::TimeAxis(GlobalTime from, GlobalTime to, const Outages& outages)
    : m_outages(outages)
{
    Divide(from, to);
    for (const Part& part : m_parts)
    {
        for (std::size_t i = 0; i < part.columns; ++i)
        {
            m_edges.push_back(part.start + Int128{i} * (part.end - part.start) / part.columns);
        }
    }
    m_edges.push_back(to);
}

void
TimeAxis::Divide(GlobalTime from, GlobalTime to)
{
    std::vector<Part> outages;
    for (const Stretch& window : m_outages.windows)
    {
        if (window.end > from && window.start < to)
        {
            outages.push_back({std::max(window.start, from), std::min(window.end, to), true});
        }
    }
    std::sort(outages.begin(), outages.end(), [](const Part& a, const Part& b) {
        return a.end - a.start > b.end - b.start;
    });
    // The longest few, if each of them is several times all that would be left.
    std::size_t squeezed = 0;
    Duration left = to - from;
    for (std::size_t i = 0; i < std::min(outages.size(), MOST_SQUEEZED); ++i)
    {
        const Duration length = outages[i].end - outages[i].start;
        left = left - length;
        squeezed = left > Duration{} && length > 5 * left ? i + 1 : squeezed;
    }
    outages.resize(squeezed);
    std::sort(outages.begin(), outages.end(), [](const Part& a, const Part& b) {
        return a.start < b.start;
    });
    const std::size_t outageColumns = squeezed < 3 ? 24 * BIN : 12 * BIN;
    GlobalTime reached = from;
    double rest = 0;
    outages.push_back({to, to});
    for (Part outage : outages)
    {
        if (outage.start > reached)
        {
            m_parts.push_back({reached, outage.start});
            rest += (outage.start - reached).InSeconds();
        }
        if (outage.squeezed)
        {
            outage.columns = outageColumns;
            m_parts.push_back(outage);
        }
        reached = outage.end;
    }
    // Each of the other parts has some room, and shares the remainder by its length.
    constexpr std::size_t LEAST = 8 * BIN;
    const std::size_t spare =
        COLUMNS - squeezed * outageColumns - (m_parts.size() - squeezed) * LEAST;
    std::size_t unused = spare;
    Part* last = nullptr;
    for (Part& part : m_parts)
    {
        if (!part.squeezed)
        {
            const double share = (part.end - part.start).InSeconds() / rest;
            const auto more =
                static_cast<std::size_t>(share * static_cast<double>(spare)) / BIN * BIN;
            part.columns = LEAST + more;
            unused -= more;
            last = &part;
        }
    }
    if (last != nullptr)
    {
        last->columns += unused;
    }
}

GlobalTime
TimeAxis::Edge(std::size_t column) const
{
    return m_edges[column];
}

std::size_t
TimeAxis::ColumnOf(GlobalTime time) const
{
    return std::upper_bound(m_edges.begin() + 1, m_edges.end() - 1, time) - m_edges.begin() - 1;
}

double
TimeAxis::X(GlobalTime time) const
{
    const std::size_t column = ColumnOf(time);
    const Duration width = std::max(Edge(column + 1) - Edge(column), Duration::Nanos(1));
    const double within = (time - Edge(column)).InSeconds() / width.InSeconds();
    return static_cast<double>(column) + std::clamp(within, 0.0, 1.0);
}

bool
TimeAxis::IsSqueezed() const
{
    return m_parts.size() > 1;
}

bool
TimeAxis::IsSqueezed(std::size_t column) const
{
    return std::any_of(m_parts.begin(), m_parts.end(), [time = Edge(column)](const Part& part) {
        return part.squeezed && part.start <= time && time < part.end;
    });
}

std::vector<Tick>
TimeAxis::Ticks() const
{
    constexpr double ROOM = 40; // Columns that a label needs.
    std::vector<Tick> ticks;
    const auto add = [&](GlobalTime time, const std::string& label) {
        if (ticks.empty() || X(time) - ticks.back().at >= ROOM * 0.7)
        {
            ticks.push_back({X(time), label});
        }
    };
    for (const Part& part : m_parts)
    {
        if (part.squeezed)
        {
            if (ticks.empty())
            {
                add(part.start, Describe(part.start.SinceZero()));
            }
            continue;
        }
        const Duration length = part.end - part.start;
        const TickStep step = StepOfAtLeast(static_cast<Int128>(ROOM) * length / part.columns);
        // Far from zero, or after a squeeze, only the time since the part began can be read.
        const bool relative = &part != m_parts.data() || part.start.SinceZero() > 1000 * length;
        const GlobalTime origin = relative ? part.start : GlobalTime{};
        if (relative)
        {
            add(part.start, Describe(part.start.SinceZero()));
        }
        for (Duration time = ((part.start - origin) / step.length) * step.length;
             origin + time <= part.end;
             time = time + step.length)
        {
            if (origin + time >= part.start)
            {
                add(origin + time, (relative ? "+" : "") + InUnitsOf(step, time));
            }
        }
    }
    return ticks;
}

void
TimeAxis::Shade(Plot& plot) const
{
    constexpr std::size_t MOST_SHADED = 120;
    const auto isShown = [this](const Stretch& one) {
        return one.end > m_edges.front() && one.start < m_edges.back();
    };
    std::vector<Stretch> shown;
    std::copy_if(m_outages.windows.begin(),
                 m_outages.windows.end(),
                 std::back_inserter(shown),
                 isShown);
    std::vector<double> covered(COLUMNS / BIN);
    for (const Stretch& window : shown)
    {
        const double left = X(window.start);
        const double right = X(window.end);
        for (auto bin = static_cast<std::size_t>(left) / BIN;
             bin < covered.size() && static_cast<double>(bin * BIN) < right;
             ++bin)
        {
            const auto start = static_cast<double>(bin * BIN);
            covered[bin] += (std::min(right, start + BIN) - std::max(left, start)) / BIN;
        }
        if (shown.size() > MOST_SHADED)
        {
            continue;
        }
        ShadeBetween(plot, left, std::max(right, left + 0.7), "fc rgb '#e4e4ec' fs solid 1");
        const std::string named = window.kind + ", " + Describe(window.end - window.start);
        for (const std::string& label : {named, window.kind})
        {
            if (right - left > (shown.size() > 4 ? 3.6 : 1.5) * static_cast<double>(label.size()))
            {
                plot.Label(label,
                           NumberCell((left + right) / 2) + ", graph 1",
                           std::string("center offset 0,0.5 font ',11' tc rgb ") + GREY);
                break;
            }
        }
    }
    // Too many to tell apart: the darker, the more of the time a window was open.
    for (std::size_t bin = 0; shown.size() > MOST_SHADED && bin < covered.size(); ++bin)
    {
        if (const auto left = static_cast<double>(bin * BIN); covered[bin] > 0)
        {
            ShadeBetween(plot,
                         left,
                         left + BIN,
                         "fc rgb '#c8c8d8' fs solid " + NumberCell(0.2 + 0.6 * covered[bin]));
        }
    }
}

Plot
TimeAxis::NewPlot(int height) const
{
    Plot plot(960, height);
    plot.Set("lmargin at screen 0.165");
    plot.Set("rmargin at screen 0.97");
    plot.Set("tmargin 1.3");
    plot.Set("bmargin 3.4");
    plot.Set("key at screen 0.165, screen 0.01 left bottom horizontal maxrows 1 font ',12'");
    plot.Axis("x", "", {0, COLUMNS});
    plot.Ticks("x", Ticks());
    Shade(plot);
    return plot;
}

} // namespace ns3::fever
