#include "plot.h"
#include "stored/conclusion.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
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

constexpr std::size_t MOST_CURVES = 32;

struct Curve
{
    std::string label;
    std::size_t style = 0;
    std::vector<std::pair<double, Measure>> marks;
};

struct ReferenceCurve
{
    std::string label;
    std::string colour;
    std::size_t dashes = 0;
    std::map<double, double> values;
};

std::string
Joined(const std::string& first, const std::string& second)
{
    return first + (first.empty() || second.empty() ? "" : ", ") + second;
}

class LineDrawing
{
  public:
    LineDrawing(const SweepResults& results, const FigureRequest& request)
        : m_results(results),
          m_request(request),
          m_grouping(GroupRuns(results, request)),
          m_x(request.logX && m_grouping.categories.empty()),
          m_y(request.logY)
    {
        m_data.push_back(m_grouping.columns);
        for (const auto& more : {std::vector<std::string>{"x", "curve"}, MeasureHeadings()})
        {
            m_data[0].insert(m_data[0].end(), more.begin(), more.end());
        }
        for (const Plotted& y : request.y)
        {
            AddCurves(y);
        }
        for (std::size_t i = 0; i < request.references.size(); ++i)
        {
            AddReference(request.references[i], i);
        }
    }

    Figure Draw()
    {
        std::string caption = Method() + m_grouping.Note();
        if (m_curves.size() > MOST_CURVES)
        {
            caption += fmt::format(" Only {} of {} are drawn; narrow them with 'where'.",
                                   MOST_CURVES,
                                   CountOf(m_curves.size(), "curve"));
            m_curves.resize(MOST_CURVES);
        }
        m_references.resize(std::min(m_references.size(), MOST_CURVES));
        const std::size_t stacked = FindExtents();
        Plot plot(760, 400 + 19 * KeyLines());
        const std::string xTitle =
            m_request.xLabel.empty() ? m_results.TitleOf(m_request.x) : m_request.xLabel;
        const std::string yTitle = m_request.yLabel.empty() ? YTitle() : m_request.yLabel;
        SetAxes(plot, xTitle, yTitle, stacked);
        for (const ReferenceCurve& reference : m_references)
        {
            DrawReference(plot, reference);
        }
        for (const Curve& curve : m_curves)
        {
            DrawCurve(plot, curve);
        }
        plot.Draw(m_understated,
                  std::string("with points pt 6 ps 1.6 lw 1.2 lc rgb ") + RED,
                  "too low: leaves out a backlog");
        if (!m_understated.empty())
        {
            caption += " Warning: at a ringed point, " + std::string(BACKLOG_WARNING) + ".";
        }
        if (stacked > 0)
        {
            caption += " A cross at the top stands where some runs have no value, as when no QC "
                       "followed a GST; no mean is taken of the others.";
        }
        if (m_hidden > 0)
        {
            caption += " A log axis cannot show " + CountOf(m_hidden, "point") +
                       " with x at zero or below; see the data.";
        }
        return {m_request.name,
                m_request.title.empty() ? yTitle + " against " + xTitle : m_request.title,
                caption,
                plot.Svg(),
                m_data};
    }

  private:
    void Record(const Group& group, const std::string& label, const Measure& measure)
    {
        std::vector<std::string>& row = m_data.emplace_back(m_grouping.series[group.series]);
        row.push_back(m_grouping.categories.empty()
                          ? NumberCell(group.x)
                          : m_grouping.categories[static_cast<std::size_t>(group.x)]);
        row.push_back(label);
        const std::vector<std::string> cells = MeasureCells(measure);
        row.insert(row.end(), cells.begin(), cells.end());
    }

    void AddCurves(const Plotted& y)
    {
        const std::size_t first = m_curves.size();
        const bool named = m_request.y.size() > 1 || y.label != y.expression ||
                           (m_grouping.columns.empty() && !m_request.references.empty());
        for (std::size_t series = 0; series < m_grouping.series.size(); ++series)
        {
            m_curves.push_back(
                {Joined(named ? y.label : "", m_grouping.NameOf(series)), m_curves.size()});
        }
        const std::vector<Measure> measures = MeasureGroups(m_results, m_grouping, y.expression);
        for (std::size_t i = 0; i < measures.size(); ++i)
        {
            const Group& group = m_grouping.groups[i];
            m_curves[first + group.series].marks.emplace_back(group.x, measures[i]);
            Record(group, y.label, measures[i]);
        }
    }

    /// One curve if the series agree on it, and otherwise one for each.
    void AddReference(const Plotted& reference, std::size_t index)
    {
        std::vector<ReferenceCurve> each;
        for (std::size_t series = 0; series < m_grouping.series.size(); ++series)
        {
            each.push_back(
                {Joined(reference.label, m_grouping.NameOf(series)), SeriesColour(series), index});
        }
        ReferenceCurve shared{reference.label, INK, index};
        bool agree = true;
        const std::vector<Measure> measures =
            MeasureGroups(m_results, m_grouping, reference.expression);
        for (std::size_t i = 0; i < measures.size(); ++i)
        {
            const Group& group = m_grouping.groups[i];
            Record(group, reference.label, measures[i]);
            if (const std::optional<Estimate>& estimate = measures[i].estimate)
            {
                const double value = estimate->mean;
                each[group.series].values[group.x] = value;
                const double earlier = shared.values.try_emplace(group.x, value).first->second;
                agree = agree && std::abs(earlier - value) <= std::abs(value) * 1e-9;
            }
        }
        each = agree ? std::vector{shared} : each;
        m_references.insert(m_references.end(), each.begin(), each.end());
    }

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
        for (const Curve& curve : m_curves)
        {
            for (const auto& [x, measure] : curve.marks)
            {
                m_x.Include(x);
                most = std::max(most, measure.estimate ? 0 : ++crosses[x]);
                if (const std::optional<Estimate>& estimate = measure.estimate)
                {
                    m_y.Include(estimate->mean);
                    m_y.Include(estimate->low.value_or(estimate->mean));
                    m_y.Include(estimate->high.value_or(estimate->mean));
                }
            }
        }
        for (const ReferenceCurve& reference : m_references)
        {
            for (const auto& [x, value] : reference.values)
            {
                m_y.Include(value);
            }
        }
        return most;
    }

    /// About how many lines the key will take.
    int KeyLines() const
    {
        std::size_t longest = 0;
        for (const Curve& curve : m_curves)
        {
            longest = std::max(longest, curve.label.size());
        }
        for (const ReferenceCurve& reference : m_references)
        {
            longest = std::max(longest, reference.label.size());
        }
        const std::size_t across = std::max<std::size_t>(1, 72 / (longest + 6));
        return static_cast<int>((m_curves.size() + m_references.size() + across - 1) / across);
    }

    std::string YTitle() const
    {
        std::string title;
        for (const Plotted& y : m_request.y)
        {
            title = Joined(title, m_results.TitleOf(y.expression));
        }
        return title;
    }

    std::string Method() const
    {
        std::set<std::size_t> sizes;
        for (const Curve& curve : m_curves)
        {
            for (const auto& [x, measure] : curve.marks)
            {
                sizes.insert(measure.runs);
            }
        }
        if (*sizes.rbegin() == 1)
        {
            return "Each point is one run, so there are no intervals.";
        }
        const std::string from = sizes.size() > 1 ? fmt::format("{} to ", *sizes.begin()) : "";
        const bool isShare = IsShare(m_request.y[0].expression);
        return (isShare ? "Shares of " : "Means of ") + from + CountOf(*sizes.rbegin(), "seed") +
               ", with 95% intervals by " + (isShare ? "Wilson's method." : "Student's t.");
    }

    void SetAxes(Plot& plot, const std::string& xTitle, const std::string& yTitle, size_t stacked)
    {
        const std::vector<std::string>& categories = m_grouping.categories;
        const auto crosses = static_cast<double>(std::min<std::size_t>(stacked, 10));
        m_yEnds = m_y.Padded(m_y.IsLogarithmic() ? 0.08 : 0.03,
                             0.05 + 0.06 * crosses / (1 - 0.06 * crosses));
        m_crossStep = stacked > 10 ? 0.55 / static_cast<double>(stacked) : 0.055;
        plot.Axis("y", yTitle, m_yEnds, m_y.IsLogarithmic());
        plot.Set("y2range [0:1]");
        plot.Set("errorbars 0.8");
        plot.Set(
            "pointintervalbox 0.001"); // Without this, gnuplot erases the curves behind each mean.
        std::vector<Tick> ticks;
        if (categories.empty())
        {
            const double side = stacked > 0 ? 0.08 : 0.04;
            plot.Axis("x", xTitle, m_x.Padded(side, side), m_x.IsLogarithmic());
            SetTicksAtPoints(plot);
            return;
        }
        std::size_t longest = 0;
        for (const std::string& category : categories)
        {
            ticks.push_back({static_cast<double>(ticks.size()), category});
            longest = std::max(longest, category.size());
        }
        plot.Axis("x", xTitle, {-0.5, static_cast<double>(categories.size()) - 0.5});
        plot.Ticks("x", ticks);
        if (longest * categories.size() > 90)
        {
            plot.Set("xtics rotate by 30 right");
        }
    }

    /// Where the points are few and well apart, their own values are the best ticks.
    void SetTicksAtPoints(Plot& plot) const
    {
        std::set<double> places;
        for (const Group& group : m_grouping.groups)
        {
            if (m_x.CanShow(group.x))
            {
                places.insert(group.x);
            }
        }
        const auto scaled = [this](double x) { return m_x.IsLogarithmic() ? std::log(x) : x; };
        const auto [low, high] = m_x.Padded(0, 0);
        std::vector<Tick> ticks;
        for (const double x : places)
        {
            const double room = 0.014 * static_cast<double>(Rounded(x).size() + 1);
            if (!ticks.empty() &&
                scaled(x) - scaled(ticks.back().at) < room * (scaled(high) - scaled(low)))
            {
                return;
            }
            ticks.push_back({x, Rounded(x)});
        }
        if (!ticks.empty())
        {
            plot.Ticks("x", ticks);
        }
    }

    void DrawReference(Plot& plot, const ReferenceCurve& reference) const
    {
        Rows rows;
        for (const auto& [x, value] : reference.values)
        {
            if (!m_x.CanShow(x) || !m_y.CanShow(value))
            {
                continue;
            }
            if (m_grouping.categories.empty())
            {
                rows.push_back({x, value});
            }
            else
            {
                rows.insert(rows.end(), {{x - 0.4, value}, {x + 0.4, value}, {}});
            }
        }
        constexpr std::array DASHES{"(8,6)", "(2,4)", "(12,4,2,4)"};
        plot.Draw(rows,
                  (rows.size() == 1 ? "with points pt 1" : "with lines") +
                      (" lw 1.4 lc rgb " + reference.colour) + " dt " +
                      DASHES[reference.dashes % DASHES.size()],
                  reference.label);
    }

    void DrawCurve(Plot& plot, const Curve& curve)
    {
        constexpr std::array POINTS{7, 5, 9, 13, 11, 6, 4};
        const bool joined = m_grouping.categories.empty();
        const auto count = static_cast<double>(m_curves.size());
        const double shift =
            joined ? 0 : 0.6 * ((static_cast<double>(curve.style) + 0.5) / count - 0.5);
        const std::string colour = SeriesColour(curve.style);
        Rows means;
        Rows intervals;
        Rows crosses;
        Rows floor; // Below a log axis: drawn at its foot, with their value.
        for (const auto& [x, measure] : curve.marks)
        {
            const std::optional<Estimate>& estimate = measure.estimate;
            std::vector<double>& mean = means.emplace_back();
            if (!m_x.CanShow(x))
            {
                ++m_hidden;
            }
            else if (estimate && !m_y.CanShow(estimate->mean))
            {
                floor.push_back({x + shift, 0.02});
                plot.Label(Rounded(estimate->mean),
                           "first " + NumberCell(x + shift) + ", second 0.02",
                           "left offset 0.8,0 font ',11' front tc rgb " + colour);
            }
            else if (!estimate)
            {
                const double top = 0.95 - m_crossStep * static_cast<double>(m_crosses[x]++);
                crosses.push_back({x + shift, top});
                plot.Label(measure.WhyNone(),
                           "first " + NumberCell(x + shift) + ", second " + NumberCell(top),
                           "center offset 0,0.55 font ',9' front tc rgb " + colour);
            }
            else
            {
                mean = {x + shift, estimate->mean};
                if (measure.understated > 0)
                {
                    m_understated.push_back(mean);
                }
                if (estimate->low && estimate->high && *estimate->low < *estimate->high)
                {
                    intervals.push_back({x + shift,
                                         estimate->mean,
                                         std::max(*estimate->low, m_yEnds.first),
                                         *estimate->high});
                }
            }
        }
        const bool anyMean =
            std::any_of(means.begin(), means.end(), [](const auto& row) { return !row.empty(); });
        plot.Draw(intervals, "with yerrorbars pt -1 lc rgb " + colour);
        plot.Draw(means,
                  fmt::format("{} lw 1.8 ps 0.7 pt {} lc rgb {}",
                              joined ? "with linespoints" : "with points",
                              POINTS[curve.style % POINTS.size()],
                              colour),
                  curve.label);
        plot.Draw(crosses,
                  "axes x1y2 with points pt 2 lw 2 ps 0.8 lc rgb " + colour,
                  anyMean ? "" : curve.label);
        plot.Draw(floor,
                  "axes x1y2 with points pt 10 lw 1.5 ps 0.9 lc rgb " + colour,
                  anyMean || !crosses.empty() ? "" : curve.label);
    }

    const SweepResults& m_results;
    const FigureRequest& m_request;
    Grouping m_grouping;
    Extent m_x;
    Extent m_y;
    std::pair<double, double> m_yEnds;
    std::vector<Curve> m_curves;
    std::vector<ReferenceCurve> m_references;
    std::map<double, std::size_t> m_crosses; ///< How many stand over each x so far.
    double m_crossStep = 0;
    std::size_t m_hidden = 0;
    Rows m_understated; ///< The means that a backlog flatters.
    Table m_data;
};

} // namespace

Figure
LineFigure(const SweepResults& results, const FigureRequest& request)
{
    return LineDrawing(results, request).Draw();
}

} // namespace ns3::fever
