#include "report/data/curves.h"
#include "stored/conclusion.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/words.h"
#include "sweep-figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace ns3::fever
{
namespace
{

/// Whether an overload changes what the expression measures.
bool
DependsOnLoad(const std::string& expression)
{
    return std::ranges::any_of(Expression(expression).Columns(), [](const std::string& column) {
        return column.starts_with("tx_latency.") || column.starts_with("commit_latency.") ||
               IsOneOf(column, {"throughput", "transactions", "backlog", "backlog_age"});
    });
}

bool
IsOutside(double value, const std::optional<std::pair<double, double>>& range)
{
    return range && (value < range->first || value > range->second);
}

bool
HasInterval(const Estimate& estimate)
{
    return estimate.low && estimate.high && *estimate.low < *estimate.high;
}

void
IncludeWithInterval(Extent& extent, const Estimate& estimate)
{
    extent.Include(estimate.mean);
    extent.Include(estimate.low.value_or(estimate.mean));
    extent.Include(estimate.high.value_or(estimate.mean));
}

/// Once a point is overloaded, more load only lengthens a latency that means nothing. Drops such
/// points, unless their x has moved, and returns how many.
std::size_t
DropRepeatedOverloads(Curve& curve)
{
    constexpr double ALIKE = 0.05;
    std::optional<double> limit;
    std::vector<Mark> kept;
    for (const Mark& mark : curve.marks)
    {
        const bool overloaded = mark.x && mark.y.overloaded > 0;
        const double x = mark.x.value_or(Estimate{}).mean;
        if (!overloaded || !limit || std::abs(x - *limit) > ALIKE * std::abs(*limit))
        {
            kept.push_back(mark);
            limit = overloaded ? std::optional(x) : std::nullopt;
        }
    }
    std::swap(kept, curve.marks);
    return kept.size() - curve.marks.size();
}

class LineDrawing
{
  public:
    LineDrawing(const SweepResults& results, const FigureRequest& request)
        : m_results(results),
          m_request(request),
          m_shown(results, request),
          m_x(request.logX && m_shown.categories.empty()),
          m_y(request.logY),
          m_marksOverload(DependsOnLoad(request.x) ||
                          std::ranges::any_of(request.y, DependsOnLoad, &Plotted::expression))
    {
    }

    Figure Draw()
    {
        const std::string method =
            Method() + m_shown.grouping.Note() + NoteOnTooMany(m_shown.curves.size());
        m_shown.curves.resize(std::min(m_shown.curves.size(), MOST_CURVES));
        m_shown.references.resize(std::min(m_shown.references.size(), MOST_CURVES));
        for (Curve& curve : m_shown.curves)
        {
            m_repeats += DependsOnLoad(m_request.x) && !m_request.along.empty()
                             ? DropRepeatedOverloads(curve)
                             : 0;
        }
        const std::size_t stacked = FindExtents();
        const std::string xTitle =
            m_request.xLabel.empty() ? m_results.TitleOf(m_request.x) : m_request.xLabel;
        const std::string yTitle = m_request.yLabel.empty() ? YTitle() : m_request.yLabel;
        SetAxes(xTitle, yTitle, stacked);
        for (const ReferenceCurve& reference : m_shown.references)
        {
            DrawReference(reference);
        }
        for (std::size_t i = 0; i < m_shown.curves.size(); ++i)
        {
            DrawCurve(m_shown.curves[i], i);
        }
        m_plot.Draw(m_overloaded,
                    std::string("with points pt 4 ps 1.5 lw 1.2 lc rgb ") + INK,
                    "overloaded");
        m_plot.Draw(m_understated,
                    std::string("with points pt 6 ps 1.6 lw 1.2 lc rgb ") + RED,
                    "leaves out a backlog");
        return {m_request.name,
                m_request.title.empty() ? yTitle + " against " + xTitle : m_request.title,
                method + NotesOnMarks(stacked) + Advice(),
                m_plot,
                m_shown.data,
                m_shown.data.size() == 2};
    }

  private:
    /// Returns the most crosses that stand over one x.
    std::size_t FindExtents()
    {
        std::map<double, std::size_t> crosses;
        std::size_t most = 0;
        m_y.Include(0);
        if (IsShare(m_request.y[0].expression))
        {
            m_y.Include(1);
        }
        if (!m_request.along.empty() && DependsOnLoad(m_request.x))
        {
            m_x.Include(0);
        }
        for (const Curve& curve : m_shown.curves)
        {
            for (const Mark& mark : curve.marks)
            {
                if (!mark.x)
                {
                    continue;
                }
                IncludeWithInterval(m_x, *mark.x);
                most = std::max(most, mark.y.estimate ? 0 : ++crosses[mark.x->mean]);
                if (mark.y.estimate)
                {
                    IncludeWithInterval(m_y, *mark.y.estimate);
                }
            }
        }
        for (const ReferenceCurve& reference : m_shown.references)
        {
            for (const auto& [x, value] : reference.points)
            {
                m_y.Include(value);
            }
        }
        return most;
    }

    std::string YTitle() const
    {
        std::string title;
        for (const Plotted& y : m_request.y)
        {
            title = WithComma(title, m_results.TitleOf(y.expression));
        }
        return title;
    }

    std::string Method() const
    {
        std::set<std::size_t> sizes;
        for (const Curve& curve : m_shown.curves)
        {
            for (const Mark& mark : curve.marks)
            {
                sizes.insert(mark.y.runs);
            }
        }
        const std::string along =
            m_request.along.empty()
                ? ""
                : "Each curve has a point for each value of " + m_request.along + ". ";
        if (*sizes.rbegin() == 1)
        {
            return along + "Each point is one run, so there are no intervals.";
        }
        const std::string from = sizes.size() > 1 ? fmt::format("{} to ", *sizes.begin()) : "";
        const bool isShare = IsShare(m_request.y[0].expression);
        return along + (isShare ? "Shares of " : "Means of ") + from +
               CountOf(*sizes.rbegin(), "seed") + ", with 95% intervals by " +
               (isShare ? "Wilson's method." : "Student's t.");
    }

    std::string NotesOnMarks(std::size_t stacked) const
    {
        std::string notes;
        if (!m_overloaded.empty())
        {
            notes +=
                " A black frame marks a point where at least one run was overloaded: transactions "
                "arrived faster than the chain committed them. A latency there leaves out a "
                "backlog, and would grow in a longer run.";
        }
        if (!m_understated.empty())
        {
            notes += " Warning: at a ringed point, " + std::string(BACKLOG_WARNING) + ".";
        }
        if (stacked > 0)
        {
            notes += " A cross at the top marks a point where some runs have no value, as when no "
                     "QC followed a GST. That point has no mean, since a mean of the other runs "
                     "would look too good.";
        }
        if (m_offAxis > 0)
        {
            notes += " A log axis cannot show " + CountOf(m_offAxis, "point") +
                     " with x at zero or below; see the data.";
        }
        if (m_outOfRange > 0)
        {
            notes += " The axes' ranges leave out " + CountOf(m_outOfRange, "point") + ".";
        }
        if (m_repeats > 0)
        {
            notes += " Not shown: " + CountOf(m_repeats, "further overloaded point") +
                     " at nearly the same x as the one before.";
        }
        if (m_withoutX > 0)
        {
            notes += " Not shown: " + CountOf(m_withoutX, "point") +
                     " where some run has no value for x.";
        }
        return notes;
    }

    /// A measured x parts the seeds of a point, so that curves fall into loose dots.
    std::string Advice() const
    {
        return m_request.along.empty() && DependsOnLoad(m_request.x)
                   ? " To join the points into curves, name the swept key that traces them, as in "
                     "along = \"workload.rate\"."
                   : "";
    }

    void SetAxes(const std::string& xTitle, const std::string& yTitle, std::size_t stacked)
    {
        const std::vector<std::string>& categories = m_shown.categories;
        const auto crosses = static_cast<double>(std::min<std::size_t>(stacked, 10));
        m_yEnds = m_y.Padded(m_y.IsLogarithmic() ? 0.08 : 0.03,
                             0.05 + 0.06 * crosses / (1 - 0.06 * crosses));
        m_yEnds = m_request.yRange.value_or(m_yEnds);
        m_crossStep = stacked > 10 ? 0.55 / static_cast<double>(stacked) : 0.055;
        m_plot.Axis("y", yTitle, m_yEnds, m_y.IsLogarithmic());
        m_plot.Set("y2range [0:1]");
        m_plot.Set("errorbars " + ByMedium("0.8", "0.5") + " dt solid");
        if (categories.empty())
        {
            const double side = stacked > 0 ? 0.08 : 0.04;
            m_xEnds = m_request.xRange.value_or(m_x.Padded(side, side));
            m_plot.Set("clip two");
            m_plot.Axis("x", xTitle, m_xEnds, m_x.IsLogarithmic());
            if (m_request.along.empty() && !m_request.xRange)
            {
                SetTicksAtPoints();
            }
            return;
        }
        if (m_request.xRange)
        {
            throw InputError("x holds words, so it has no x_range; choose its values with where");
        }
        std::vector<Tick> ticks;
        ticks.reserve(categories.size());
        for (const std::string& category : categories)
        {
            ticks.push_back({static_cast<double>(ticks.size()), category});
        }
        m_plot.Axis("x", xTitle, {-0.5, static_cast<double>(categories.size()) - 0.5});
        m_plot.Categories("x", ticks);
    }

    /// Where the points are few and well apart, their own values are the best ticks.
    void SetTicksAtPoints()
    {
        std::set<double> places;
        for (const Group& group : m_shown.grouping.groups)
        {
            if (m_x.CanShow(group.x))
            {
                places.insert(group.x);
            }
        }
        Scale scale{m_xEnds, m_x.IsLogarithmic()};
        for (const double x : places)
        {
            scale.ticks.push_back({x, Rounded(x)});
        }
        constexpr double CHARACTERS = 80;
        if (!places.empty() && scale.TicksAcross(CHARACTERS).size() == places.size())
        {
            m_plot.Ticks("x", scale.ticks);
        }
    }

    void DrawReference(const ReferenceCurve& reference)
    {
        Rows rows;
        for (const auto& [x, value] : reference.points)
        {
            if (!m_x.CanShow(x) || !m_y.CanShow(value))
            {
                continue;
            }
            if (m_shown.categories.empty())
            {
                rows.push_back({x, value});
            }
            else
            {
                rows.insert(rows.end(), {{x - 0.4, value}, {x + 0.4, value}, {}});
            }
        }
        constexpr std::array DASHES{"(8,6)", "(2,4)", "(12,4,2,4)"};
        // In grey, only its points tell whose reference it is.
        const std::string line =
            reference.series ? ByMedium("with lines",
                                        "with linespoints ps 0.4 " + SeriesPoint(*reference.series))
                             : "with lines";
        m_plot.Draw(rows,
                    fmt::format("{} lw {} lc rgb {} dt {}",
                                rows.size() == 1 ? "with points pt 1" : line,
                                ByMedium("1.4", "0.9"),
                                reference.series ? SeriesColour(*reference.series) : INK,
                                DASHES[reference.number % DASHES.size()]),
                    reference.label);
    }

    /// Adds the intervals of a point that is drawn at `x`, and notes whether it needs a warning.
    void Qualify(double x, const Mark& mark, Rows& intervals)
    {
        const Estimate& y = mark.y.estimate.value_or(Estimate{});
        const Estimate& across = mark.x.value_or(Estimate{});
        m_outOfRange +=
            IsOutside(x, m_request.xRange) || IsOutside(y.mean, m_request.yRange) ? 1 : 0;
        if (m_marksOverload && mark.y.overloaded > 0)
        {
            m_overloaded.push_back({x, y.mean});
        }
        else if (mark.y.understated > 0)
        {
            m_understated.push_back({x, y.mean});
        }
        if (HasInterval(y) || HasInterval(across))
        {
            intervals.push_back({x,
                                 y.mean,
                                 across.low ? std::max(*across.low, m_xEnds.first) : x,
                                 across.high.value_or(x),
                                 std::max(y.low.value_or(y.mean), m_yEnds.first),
                                 y.high.value_or(y.mean)});
        }
    }

    void DrawCurve(const Curve& curve, std::size_t style)
    {
        const bool joined = m_shown.categories.empty();
        const auto count = static_cast<double>(m_shown.curves.size());
        const double shift = joined ? 0 : 0.6 * ((static_cast<double>(style) + 0.5) / count - 0.5);
        const std::string colour = SeriesColour(style);
        Rows means;
        Rows intervals;
        Rows crosses;
        Rows floor; // Below a log axis: drawn at its foot, with their value.
        for (const Mark& mark : curve.marks)
        {
            const std::optional<Estimate>& estimate = mark.y.estimate;
            std::vector<double>& mean = means.emplace_back();
            if (!mark.x || !m_x.CanShow(mark.x->mean))
            {
                ++(mark.x ? m_offAxis : m_withoutX);
                continue;
            }
            const double x = mark.x->mean + shift;
            if (estimate && m_y.CanShow(estimate->mean))
            {
                mean = {x, estimate->mean};
                Qualify(x, mark, intervals);
            }
            else if (IsOutside(x, m_request.xRange))
            {
                ++m_outOfRange;
            }
            else if (estimate)
            {
                floor.push_back({x, 0.02});
                m_plot.Label(Rounded(estimate->mean),
                             "first " + NumberCell(x) + ", second 0.02",
                             "left offset 0.8,0 font ',11' front tc rgb " + colour);
            }
            else
            {
                const double top =
                    0.95 - m_crossStep * static_cast<double>(m_crosses[mark.x->mean]++);
                crosses.push_back({x, top});
                m_plot.Label(mark.y.WhyNone(),
                             "first " + NumberCell(x) + ", second " + NumberCell(top),
                             "center offset 0,0.55 font ',9' front tc rgb " + colour);
            }
        }
        const bool anyMean =
            std::any_of(means.begin(), means.end(), [](const auto& row) { return !row.empty(); });
        m_plot.Draw(
            intervals,
            (m_request.along.empty() ? "using 1:2:5:6 with yerrorbars" : "with xyerrorbars") +
                (" pt -1 lc rgb " + colour));
        m_plot.Draw(means,
                    fmt::format("{} lw 1.8 ps 0.7 {} {}",
                                joined ? "with linespoints" : "with points",
                                SeriesPoint(style),
                                SeriesLine(style)),
                    curve.label);
        m_plot.Draw(crosses,
                    "axes x1y2 with points pt 2 lw 2 ps 0.8 lc rgb " + colour,
                    anyMean ? "" : curve.label);
        m_plot.Draw(floor,
                    "axes x1y2 with points pt 10 lw 1.5 ps 0.9 lc rgb " + colour,
                    anyMean || !crosses.empty() ? "" : curve.label);
    }

    const SweepResults& m_results;
    const FigureRequest& m_request;
    Curves m_shown;
    Extent m_x;
    Extent m_y;
    bool m_marksOverload;
    Plot m_plot = Plot::OfCurves();
    std::pair<double, double> m_xEnds;
    std::pair<double, double> m_yEnds;
    std::map<double, std::size_t> m_crosses; ///< How many stand over each x so far.
    double m_crossStep = 0;
    std::size_t m_offAxis = 0;
    std::size_t m_withoutX = 0;
    std::size_t m_outOfRange = 0;
    std::size_t m_repeats = 0; ///< Overloaded points that would only pile up on an earlier one.
    Rows m_overloaded;
    Rows m_understated; ///< The other means that a backlog flatters.
};

} // namespace

std::string
NoteOnTooMany(std::size_t curves)
{
    return curves <= MOST_CURVES
               ? ""
               : fmt::format(" Only {} of {} are drawn; narrow them with 'where'.",
                             MOST_CURVES,
                             CountOf(curves, "curve"));
}

Figure
LineFigure(const SweepResults& results, const FigureRequest& request)
{
    return LineDrawing(results, request).Draw();
}

} // namespace ns3::fever
