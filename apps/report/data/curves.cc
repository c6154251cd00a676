#include "curves.h"

#include "support/text/numbers.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

class CurveMaker
{
  public:
    CurveMaker(const SweepResults& results, const FigureRequest& request, Curves& made)
        : m_results(results),
          m_request(request),
          m_grouping(made.grouping),
          m_made(made)
    {
        std::vector<std::string>& headings = m_made.data.emplace_back(m_grouping.columns);
        headings.insert(headings.end(), {"x", "curve"});
        std::ranges::copy(MeasureHeadings(), std::back_inserter(headings));
        if (request.along.empty())
        {
            m_made.categories = m_grouping.categories;
            for (const Group& group : m_grouping.groups)
            {
                m_xs.emplace_back(Estimate{group.x});
            }
            return;
        }
        headings.insert(headings.end(), {"along", "x_low", "x_high"});
        for (const Measure& x : MeasureGroups(results, m_grouping, request.x))
        {
            m_xs.push_back(x.estimate);
        }
    }

    void AddCurves(const Plotted& y)
    {
        const std::size_t first = m_made.curves.size();
        const bool named = m_request.y.size() > 1 || y.label != y.expression ||
                           (m_grouping.columns.empty() && !m_request.references.empty());
        for (std::size_t series = 0; series < m_grouping.series.size(); ++series)
        {
            m_made.curves.push_back({WithComma(named ? y.label : "", m_grouping.NameOf(series))});
        }
        for (const Mark& mark : MarksOf(y))
        {
            m_made.curves[first + mark.series].marks.push_back(mark);
        }
    }

    /// One curve if the series agree on it, and otherwise one for each.
    void AddReference(const Plotted& reference, std::size_t number)
    {
        std::vector<ReferenceCurve> each;
        for (std::size_t series = 0; series < m_grouping.series.size(); ++series)
        {
            each.push_back({WithComma(reference.label, m_grouping.NameOf(series)), series, number});
        }
        std::map<double, double> shared;
        bool agree = m_request.along.empty(); // Measured places differ from series to series.
        for (const Mark& mark : MarksOf(reference))
        {
            if (mark.x && mark.y.estimate)
            {
                const double value = mark.y.estimate->mean;
                each[mark.series].points.emplace_back(mark.x->mean, value);
                const double earlier = shared.try_emplace(mark.x->mean, value).first->second;
                agree = agree && std::abs(earlier - value) <= std::abs(value) * 1e-9;
            }
        }
        if (agree)
        {
            each = {{reference.label, std::nullopt, number, {shared.begin(), shared.end()}}};
        }
        m_made.references.insert(m_made.references.end(), each.begin(), each.end());
    }

  private:
    /// One for each group. It also adds them to the data.
    std::vector<Mark> MarksOf(const Plotted& y)
    {
        std::vector<Mark> marks;
        for (const Measure& measure : MeasureGroups(m_results, m_grouping, y.expression))
        {
            const Group& group = m_grouping.groups[marks.size()];
            const std::optional<Estimate>& x = m_xs[marks.size()];
            const std::string place =
                m_grouping.categories.empty()
                    ? NumberCell(group.x)
                    : m_grouping.categories[static_cast<std::size_t>(group.x)];
            std::vector<std::string> row = m_grouping.series[group.series];
            row.push_back(m_request.along.empty() ? place : (x ? NumberCell(x->mean) : ""));
            row.push_back(y.label);
            std::ranges::copy(MeasureCells(measure), std::back_inserter(row));
            if (!m_request.along.empty())
            {
                row.insert(row.end(),
                           {place, x ? NumberCell(x->low) : "", x ? NumberCell(x->high) : ""});
            }
            m_made.data.push_back(row);
            marks.push_back({group.series, x, measure});
        }
        return marks;
    }

    const SweepResults& m_results;
    const FigureRequest& m_request;
    const Grouping& m_grouping;
    Curves& m_made;
    std::vector<std::optional<Estimate>> m_xs; ///< Of each group.
};

} // namespace

Curves::Curves(const SweepResults& results, const FigureRequest& request)
    : grouping(GroupRuns(results, request))
{
    CurveMaker maker(results, request, *this);
    for (const Plotted& y : request.y)
    {
        maker.AddCurves(y);
    }
    for (std::size_t i = 0; i < request.references.size(); ++i)
    {
        maker.AddReference(request.references[i], i);
    }
}

std::string
WithComma(const std::string& first, const std::string& second)
{
    return first + (first.empty() || second.empty() ? "" : ", ") + second;
}

} // namespace ns3::fever
