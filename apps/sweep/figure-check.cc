#include "figure-check.h"

#include "stored/cell-value.h"
#include "stored/expression.h"
#include "stored/figure-request.h"
#include "stored/runs-table.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/units/quantities.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// By size if the values are quantities, and otherwise by spelling.
std::string
SuggestValue(const std::string& wanted, const std::set<std::string>& values)
{
    const std::optional<Quantity> target = QuantityOf(wanted);
    std::optional<std::pair<double, std::string>> nearest;
    for (const std::string& value : values)
    {
        if (const std::optional<Quantity> quantity = QuantityOf(value); target && quantity)
        {
            const std::pair candidate{std::abs(quantity->number - target->number), value};
            nearest = std::min(nearest.value_or(candidate), candidate);
        }
    }
    return nearest ? "the nearest is " + Quoted(nearest->second)
                   : Suggest(wanted, {values.begin(), values.end()});
}

class FigureChecker
{
  public:
    FigureChecker(const Sweep& sweep, KnownCells known)
        : m_columns(ExpectedColumns()),
          m_cells(std::move(known))
    {
        m_cells["status"] = {"ok", "failed", "timeout", "missing"};
        m_cells["recovered"] = m_cells["counterexample"] = {"0", "1"};
        for (const uint64_t seed : sweep.seeds)
        {
            m_cells["seed"].insert(std::to_string(seed));
        }
        for (const std::string& column : m_columns)
        {
            if (column.starts_with("checks."))
            {
                m_cells[column] = {"held", "violated", "not-applicable"};
            }
        }
        m_labels = m_cells;
        for (std::size_t key = 0; key < sweep.keys.size(); ++key)
        {
            m_columns.push_back(sweep.keys[key]);
            for (const SweepPoint& point : sweep.points)
            {
                m_cells[sweep.keys[key]].insert(point.cells[key]);
                m_labels[sweep.keys[key]].insert(point.labels[key]);
            }
        }
    }

    void CheckColumns(const Setting& table, const FigureRequest& figure) const
    {
        CheckFormula(table.At("x"), figure.x, figure.along.empty() && !figure.xRange);
        for (const Plotted& curve : figure.y)
        {
            CheckFormula(table.At("y"), curve.expression, !figure.colour.empty());
        }
        for (const Plotted& curve : figure.references)
        {
            CheckFormula(table.At("reference"), curve.expression, false);
        }
        CheckFormula(table.At("colour"), figure.colour, false);
        CheckFormula(table.At("where"), figure.condition, false);
        for (const std::string& column : figure.series)
        {
            CheckColumn(table.At("series"), column);
        }
        for (const auto& [column, values] : figure.only)
        {
            CheckColumn(table.At("where"), column);
        }
    }

    /// A sentence for each value in `where` that no run will have.
    std::vector<std::string> Unmatched(const FigureRequest& figure) const
    {
        std::vector<std::string> problems;
        for (const auto& [column, values] : figure.only)
        {
            for (const std::string& value : values)
            {
                if (m_cells.contains(column) && !HasValue(m_cells.at(column), value) &&
                    !HasValue(m_labels.at(column), value))
                {
                    problems.push_back(fmt::format("no run has {} = {}; {}",
                                                   Printable(column),
                                                   Quoted(value),
                                                   SuggestValue(value, m_labels.at(column))));
                }
            }
        }
        return problems;
    }

  private:
    static bool HasValue(const std::set<std::string>& values, const std::string& wanted)
    {
        return std::any_of(values.begin(), values.end(), [&wanted](const std::string& value) {
            return IsSameValue(value, wanted);
        });
    }

    void CheckColumn(const Setting& setting, const std::string& column) const
    {
        if (std::find(m_columns.begin(), m_columns.end(), column) == m_columns.end())
        {
            setting.Fail("runs.csv has no column " + Quoted(column) + "; " +
                         Suggest(column, m_columns));
        }
    }

    /// An axis of categories may be a column of words, alone.
    void CheckFormula(const Setting& setting, const std::string& text, bool mayBeWords) const
    {
        if (text.empty())
        {
            return;
        }
        const Expression expression(text);
        for (const std::string& column : expression.Columns())
        {
            CheckColumn(setting, column);
            const auto cells = m_cells.find(column);
            if (cells != m_cells.end() && !(mayBeWords && column == text) &&
                std::none_of(cells->second.begin(), cells->second.end(), NumberOfCell))
            {
                setting.Fail(Quoted(column) +
                             " holds words, not numbers; use it as x or series, "
                             "or choose runs with where = { " +
                             TomlString(column) + " = " + TomlString(*cells->second.begin()) +
                             " }");
            }
        }
    }

    std::vector<std::string> m_columns;
    KnownCells m_cells;
    KnownCells m_labels; ///< The same, but with swept keys as the file has them.
};

} // namespace

std::vector<std::string>
CheckFigures(const Setting& list, const Sweep& sweep, KnownCells known, bool narrowed)
{
    const FigureChecker checker(sweep, std::move(known));
    const std::vector<Setting> tables = list.AsList();
    const std::vector<FigureRequest> figures = ReadFigures(list, sweep.keys);
    std::vector<std::string> warnings;
    for (std::size_t i = 0; i < figures.size(); ++i)
    {
        checker.CheckColumns(tables[i], figures[i]);
        const Setting where = tables[i].At("where");
        for (const std::string& problem : checker.Unmatched(figures[i]))
        {
            if (!narrowed)
            {
                where.Fail(problem);
            }
            warnings.push_back(where.Where() + problem);
        }
    }
    return warnings;
}

} // namespace ns3::fever
