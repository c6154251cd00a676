#include "plot.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "sweep-figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_MAPS = 12;

/// As many of the names as fit in `room` ticks.
std::vector<Tick>
CellTicks(const std::vector<std::string>& names, std::size_t room)
{
    std::vector<Tick> ticks;
    for (std::size_t i = 0; i < names.size(); i += (names.size() + room - 1) / room)
    {
        ticks.push_back({static_cast<double>(i), names[i]});
    }
    return ticks;
}

class MapDrawing
{
  public:
    MapDrawing(const SweepResults& results, const FigureRequest& request)
        : m_request(request),
          m_grouping(GroupRuns(results, request)),
          m_measures(MeasureGroups(results, m_grouping, request.colour)),
          m_isShare(IsShare(request.colour)),
          m_scale(request.logColour),
          m_quantity(request.colourLabel.empty() ? results.TitleOf(request.colour)
                                                 : request.colourLabel)
    {
        for (const Measure& measure : m_measures)
        {
            if (measure.estimate)
            {
                m_scale.Include(measure.estimate->mean);
            }
        }
        if (m_isShare)
        {
            m_scale.Include(0);
            m_scale.Include(1);
        }
    }

    std::vector<Figure> DrawAll() const
    {
        std::vector<Figure> figures;
        for (std::size_t series = 0; series < std::min(m_grouping.series.size(), MOST_MAPS);
             ++series)
        {
            figures.push_back(Draw(series));
        }
        return figures;
    }

  private:
    Plot EmptyMap() const
    {
        const std::vector<std::string>& columns = m_grouping.categories;
        const std::vector<std::string>& rows = m_grouping.rows;
        Plot plot(760, static_cast<int>(std::clamp<std::size_t>(120 + 40 * rows.size(), 280, 560)));
        plot.Set("grid noytics");
        plot.Set("palette maxcolors 64 defined (0 '#440154', 1 '#3b528b', 2 '#21918c', "
                 "3 '#5ec962', 4 '#fde725')");
        plot.Axis("x",
                  m_request.xLabel.empty() ? m_request.x : m_request.xLabel,
                  {-0.5, static_cast<double>(columns.size()) - 0.5});
        plot.Axis("y",
                  m_request.yLabel.empty() ? m_request.y[0].label : m_request.yLabel,
                  {-0.5, static_cast<double>(rows.size()) - 0.5});
        plot.Axis("cb", m_quantity, m_scale.Padded(0, 0), m_scale.IsLogarithmic());
        plot.Set(ByMedium("rmargin at screen 0.82", "rmargin"));
        plot.Categories("x", CellTicks(columns, 24));
        plot.Categories("y", CellTicks(rows, 24));
        return plot;
    }

    /// Whether the palette is dark at this value.
    bool IsDark(double value) const
    {
        const auto [low, high] = m_scale.Padded(0, 0);
        return value < (m_scale.IsLogarithmic() ? std::sqrt(low * high) : (low + high) / 2);
    }

    std::string TextOf(const Measure& measure) const
    {
        if (!measure.estimate)
        {
            return measure.WhyNone();
        }
        const double mean = measure.estimate->mean;
        return m_isShare ? fmt::format("{}/{}",
                                       Rounded(mean * static_cast<double>(measure.runs)),
                                       measure.runs)
                         : Rounded(mean);
    }

    Figure Draw(std::size_t series) const
    {
        Plot plot = EmptyMap();
        Table data{MeasureHeadings()};
        data[0].insert(data[0].begin(), {m_request.x, m_request.y[0].expression});
        const bool roomy = m_grouping.categories.size() <= 12 && m_grouping.rows.size() <= 24;
        Rows filled;
        Rows empty;
        for (std::size_t i = 0; i < m_measures.size(); ++i)
        {
            const Group& group = m_grouping.groups[i];
            const Measure& measure = m_measures[i];
            if (group.series != series)
            {
                continue;
            }
            const auto y = static_cast<double>(group.row);
            const double mean = measure.estimate ? measure.estimate->mean : 0;
            const bool coloured = measure.estimate && m_scale.CanShow(mean);
            (coloured ? filled : empty).push_back({group.x, y, 0.49, 0.48, mean});
            if (roomy)
            {
                plot.Label(TextOf(measure),
                           NumberCell(group.x) + "," + NumberCell(y),
                           std::string("center front font ',11' tc rgb ") +
                               (coloured && IsDark(mean) ? "'#ffffff'" : INK));
            }
            std::vector<std::string>& row = data.emplace_back(MeasureCells(measure));
            row.insert(row.begin(),
                       {m_grouping.categories[static_cast<std::size_t>(group.x)],
                        m_grouping.rows[group.row]});
        }
        plot.Draw(filled, "using 1:2:3:4:5 with boxxyerror fs solid noborder lc palette");
        plot.Draw(empty, "using 1:2:3:4 with boxxyerror fs solid noborder lc rgb '#dddddd'");

        const std::size_t maps = m_grouping.series.size();
        const std::string title = m_request.title.empty() ? m_quantity : m_request.title;
        std::string caption =
            m_isShare ? "Each cell is a share of the seeds" : "Each cell is a mean over the seeds";
        caption += "; the data give its 95% interval.";
        caption += empty.empty()
                       ? ""
                       : " In a grey cell some runs have no value, as when no QC followed "
                         "a GST, or the mean is off the scale.";
        caption += maps > MOST_MAPS ? fmt::format(" Only {} of {} are drawn; choose with 'where'.",
                                                  MOST_MAPS,
                                                  CountOf(maps, "map"))
                                    : "";
        return {m_request.name + (maps > 1 ? fmt::format(".{}", series + 1) : ""),
                title + (m_grouping.columns.empty() ? "" : ": " + m_grouping.NameOf(series)),
                caption + m_grouping.Note() + BacklogNote(m_measures),
                plot,
                data,
                data.size() == 2};
    }

    const FigureRequest& m_request;
    Grouping m_grouping;
    std::vector<Measure> m_measures;
    bool m_isShare;
    Extent m_scale;
    std::string m_quantity;
};

} // namespace

std::vector<Figure>
MapFigures(const SweepResults& results, const FigureRequest& request)
{
    return MapDrawing(results, request).DrawAll();
}

} // namespace ns3::fever
