#include "time-plot.h"

#include "support/text/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace ns3::fever
{
namespace
{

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

std::vector<Tick>
TimeTicks(const TimeAxis& axis)
{
    constexpr double ROOM = 40; // Columns that a label needs.
    std::vector<Tick> ticks;
    const auto add = [&](GlobalTime time, const std::string& label) {
        if (ticks.empty() || axis.X(time) - ticks.back().at >= ROOM * 0.7)
        {
            ticks.push_back({axis.X(time), label});
        }
    };
    for (const TimeAxis::Part& part : axis.Parts())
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
        // Far from zero, or after a squeezed window, labels give the time since the part began.
        const bool relative =
            &part != axis.Parts().data() || part.start.SinceZero() > 1000 * length;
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
ShadeWindows(Plot& plot, const TimeAxis& axis)
{
    constexpr std::size_t BIN = TimeAxis::BIN;
    constexpr std::size_t MOST_SHADED = 120;
    const auto isShown = [&axis](const Stretch& one) {
        return one.end > axis.Edge(0) && one.start < axis.Edge(TimeAxis::COLUMNS);
    };
    std::vector<Stretch> shown;
    std::copy_if(axis.Windows().begin(), axis.Windows().end(), std::back_inserter(shown), isShown);
    std::vector<double> covered(TimeAxis::COLUMNS / BIN);
    for (const Stretch& window : shown)
    {
        const double left = axis.X(window.start);
        const double right = axis.X(window.end);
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
        ShadeBetween(plot, left, std::max(right, left + 0.7));
        const std::string named = window.kind + ", " + Describe(window.end - window.start);
        for (const std::string& label : {named, window.kind})
        {
            if (right - left > (shown.size() > 4 ? 3.6 : 1.5) * static_cast<double>(label.size()))
            {
                plot.LabelIfRoom(label,
                                 NumberCell((left + right) / 2) + ", graph 1",
                                 std::string("center offset 0,0.5 font ',11' tc rgb ") + GREY,
                                 (shown.size() > 4 ? 1 : 2.4) * (right - left) / TimeAxis::COLUMNS);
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

} // namespace

void
ShadeBetween(Plot& plot, double left, double right, const std::string& fill)
{
    plot.Set(fmt::format("object rectangle from {}, graph 0 to {}, graph 1 behind {} noborder",
                         NumberCell(left),
                         NumberCell(right),
                         fill));
}

Plot
TimePlot(const TimeAxis& axis, int height)
{
    Plot plot(960, height);
    plot.Set(ByMedium("lmargin at screen 0.165", "lmargin"));
    plot.Set(ByMedium("rmargin at screen 0.97", "rmargin 4"));
    plot.Set("tmargin 1.3");
    plot.Set(ByMedium("bmargin 3.4", "bmargin"));
    plot.SpareLinesInPrint(0.8);
    plot.Set("key at screen 0.165, screen 0.01 left bottom horizontal maxrows 1 font ',12'");
    plot.Axis("x", "", {0, TimeAxis::COLUMNS});
    plot.Ticks("x", TimeTicks(axis));
    ShadeWindows(plot, axis);
    return plot;
}

} // namespace ns3::fever
