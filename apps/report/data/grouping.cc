#include "grouping.h"

#include "stored/cell-value.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

template <typename T>
std::size_t
IndexIn(std::vector<T>& known, const T& value)
{
    const std::size_t index = std::find(known.begin(), known.end(), value) - known.begin();
    if (index == known.size())
    {
        known.push_back(value);
    }
    return index;
}

void
RequireColumn(const RunsTable& table, const std::string& column)
{
    const std::size_t finished = table.Where("status", "ok").size();
    if ((column == "recovered" || column == "caught_up" || column.starts_with("recovery.")) &&
        finished > 0 && table.Where("recoveries", "0").size() == finished)
    {
        throw InputError("no run has a GST, and so a " + Quoted(column) +
                         "; add a window that ends within the run");
    }
    if (!table.Has(column))
    {
        throw InputError("no run has a value for " + Quoted(column) + "; " +
                         Suggest(column, table.Columns()));
    }
}

class Grouper
{
  public:
    Grouper(const SweepResults& results, const FigureRequest& request)
        : m_results(results),
          m_table(results.table),
          m_request(request)
    {
    }

    Grouping Make()
    {
        Select();
        Place();
        ChooseSeries();
        std::map<std::tuple<std::size_t, std::size_t, double>, std::vector<std::size_t>> groups;
        for (const Placed& placed : m_placed)
        {
            const std::size_t series = IndexIn(m_grouping.series, SeriesOf(placed));
            groups[{series, placed.row, placed.x}].push_back(placed.run);
        }
        for (auto& [place, runs] : groups)
        {
            const auto [series, row, x] = place;
            m_grouping.groups.push_back({series, x, row, std::move(runs)});
        }
        return m_grouping;
    }

  private:
    struct Placed
    {
        std::size_t run;
        std::size_t model; ///< The run whose figures place this one: itself, unless it failed.
        double x = 0;
        std::size_t row = 0;
    };

    /// A run that failed has no figures, so it goes where another seed of its point went.
    std::size_t ModelFor(std::size_t run) const
    {
        const std::size_t seeds = m_results.sweep.seeds.size();
        for (std::size_t i = 0; m_request.x != "seed" && i < seeds; ++i)
        {
            const std::size_t other = run - run % seeds + (run + i) % seeds;
            if (m_table.Cell(other, "status") == "ok")
            {
                return other;
            }
        }
        return run;
    }

    bool IsListed(std::size_t run) const
    {
        return std::all_of(m_request.only.begin(), m_request.only.end(), [&](const auto& entry) {
            const auto& [column, allowed] = entry;
            RequireColumn(m_table, column);
            return std::any_of(allowed.begin(), allowed.end(), [&](const std::string& value) {
                return m_results.Has(run, entry.first, value);
            });
        });
    }

    void Select()
    {
        const Expression condition =
            Compile(m_table, m_request.condition.empty() ? "1" : m_request.condition);
        // If no seed of a point finished, a `where` on measured figures cannot rule that point out.
        const bool onKeysAlone =
            std::all_of(m_request.only.begin(), m_request.only.end(), [this](const auto& entry) {
                return m_results.KeyOf(entry.first).has_value();
            });
        for (std::size_t run = 0; run < m_results.sweep.Runs(); ++run)
        {
            const std::size_t model = ModelFor(run);
            const std::optional<double> wanted = ValueFor(condition, m_table, model);
            if (!IsListed(model))
            {
                if (!onKeysAlone && m_table.Cell(model, "status") != "ok")
                {
                    LeaveOut(run);
                }
            }
            else if (!wanted)
            {
                LeaveOut(run);
            }
            else if (*wanted != 0)
            {
                m_placed.push_back({run, model});
            }
        }
    }

    void Place()
    {
        const std::string& x = m_request.x;
        const Expression expression = Compile(m_table, x);
        const bool isMap = !m_request.colour.empty();
        const bool isText = std::any_of(m_placed.begin(), m_placed.end(), [&](const Placed& one) {
            const std::string& cell = m_table.Cell(one.model, x);
            return !cell.empty() && !NumberIn(cell);
        });
        std::vector<Placed> kept;
        for (Placed placed : m_placed)
        {
            std::optional<double> value = ValueFor(expression, m_table, placed.model);
            if ((isMap || isText) && !m_table.Cell(placed.model, x).empty())
            {
                value = IndexIn(m_grouping.categories, m_results.LabelOf(placed.model, x));
            }
            if (isMap)
            {
                placed.row = IndexIn(m_grouping.rows,
                                     m_results.LabelOf(placed.run, m_request.y[0].expression));
            }
            if (value)
            {
                placed.x = *value;
                kept.push_back(placed);
            }
            else
            {
                LeaveOut(placed.run);
            }
        }
        m_grouping.unplaced = m_unplaced.size();
        m_placed = kept;
        if (m_placed.empty())
        {
            if (m_request.cdf)
            {
                throw InputError("'where' allows no run; loosen it");
            }
            throw InputError("no run has a value for " + Quoted(x) +
                             (m_request.condition.empty() && m_request.only.empty()
                                  ? ""
                                  : " among those that 'where' allows"));
        }
    }

    std::vector<std::string> SeriesOf(const Placed& placed) const
    {
        std::vector<std::string> values;
        values.reserve(m_grouping.columns.size());
        for (const std::string& column : m_grouping.columns)
        {
            values.push_back(m_results.LabelOf(placed.model, column));
        }
        return values;
    }

    /// Whether runs of two scenarios that differ in `key` would share a group.
    bool WouldMix(const std::vector<Placed>& runs, const std::string& key, bool byLabel) const
    {
        const Sweep& sweep = m_results.sweep;
        std::map<std::pair<std::vector<std::string>, std::size_t>, std::size_t> firstAt;
        return std::any_of(runs.begin(), runs.end(), [&](const Placed& placed) {
            std::vector<std::string> place = SeriesOf(placed);
            place.push_back(byLabel ? m_results.LabelOf(placed.run, m_request.x)
                                    : NumberCell(placed.x));
            const std::size_t first =
                firstAt.try_emplace({place, placed.row}, placed.run).first->second;
            return m_results.LabelOf(first, key) != m_results.LabelOf(placed.run, key) &&
                   sweep.points[sweep.PointOf(first)].id !=
                       sweep.points[sweep.PointOf(placed.run)].id;
        });
    }

    /// The placed runs, with a run that several points share counted once at each place.
    std::vector<Placed> DistinctPlaced() const
    {
        std::set<std::tuple<std::string, double, std::size_t, std::vector<std::string>>> seen;
        std::vector<Placed> distinct;
        for (const Placed& one : m_placed)
        {
            if (seen.emplace(m_table.Cell(one.run, "folder"), one.x, one.row, SeriesOf(one)).second)
            {
                distinct.push_back(one);
            }
        }
        return distinct;
    }

    void SplitWhereMixed(const std::vector<Placed>& runs, bool byLabel)
    {
        for (const std::string& key : m_results.sweep.keys)
        {
            if (key != m_request.x && WouldMix(runs, key, byLabel))
            {
                m_grouping.columns.push_back(key);
            }
        }
    }

    void ChooseSeries()
    {
        for (const std::string& column : m_request.series)
        {
            RequireColumn(m_table, column);
            m_grouping.columns.push_back(column);
        }
        const std::vector<Placed> distinct = DistinctPlaced();
        // First compare x as the file writes it: "3 delta" is one value, although its place on the
        // axis moves when Δ is swept too.
        SplitWhereMixed(distinct, m_results.KeyOf(m_request.x).has_value());
        SplitWhereMixed(distinct, false);
        // A run that several points share is drawn on the curve of each, and must not be averaged
        // with another scenario there.
        SplitWhereMixed(m_placed, false);
    }

    void LeaveOut(std::size_t run)
    {
        m_unplaced.insert(m_table.Cell(run, "folder"));
    }

    const SweepResults& m_results;
    const RunsTable& m_table;
    const FigureRequest& m_request;
    std::vector<Placed> m_placed;
    std::set<std::string> m_unplaced; ///< By folder.
    Grouping m_grouping;
};

} // namespace

std::optional<std::size_t>
SweepResults::KeyOf(const std::string& column) const
{
    const auto key = std::find(sweep.keys.begin(), sweep.keys.end(), column);
    return key == sweep.keys.end() ? std::nullopt : std::optional(key - sweep.keys.begin());
}

const std::string&
SweepResults::LabelOf(std::size_t run, const std::string& column) const
{
    const std::optional<std::size_t> key = KeyOf(column);
    return key ? sweep.points[sweep.PointOf(run)].labels[*key] : table.Cell(run, column);
}

bool
SweepResults::Has(std::size_t run, const std::string& column, const std::string& value) const
{
    return IsSameValue(table.Cell(run, column), value) || IsSameValue(LabelOf(run, column), value);
}

std::string
SweepResults::TitleOf(const std::string& expression) const
{
    std::string unit;
    if (const std::optional<std::size_t> key = KeyOf(expression))
    {
        unit = sweep.units[*key];
    }
    else if (IsShare(expression))
    {
        unit = "share of runs";
    }
    else if (expression == "throughput")
    {
        unit = "tx/s";
    }
    else if (expression.starts_with("commit_latency.") && table.Has(expression))
    {
        unit = "s, of a block";
    }
    else if (IsOneOf(expression,
                     {"longest_stall",
                      "longest_stall_from",
                      "last_commit",
                      "backlog_age",
                      "duration_needed",
                      "recovery.catch_up",
                      "max_wait"}) ||
             (table.Has(expression) &&
              HeadingHas(expression,
                         {"latency", "delay", "gap", "gamma", "gst", "interval", "simulated"})))
    {
        unit = "s";
    }
    return expression + (expression == "delta" ? " (s)" : unit.empty() ? "" : " (" + unit + ")");
}

std::string
Grouping::NameOf(std::size_t index) const
{
    std::string name;
    for (std::size_t i = 0; i < columns.size(); ++i)
    {
        const std::string& column = columns[i];
        const bool plain = column.starts_with("protocol.") || column.starts_with("network.");
        name += (i == 0 ? "" : ", ") + column.substr(plain ? column.find('.') + 1 : 0) + " = " +
                series[index][i];
    }
    return name;
}

std::string
Grouping::Note() const
{
    return unplaced == 0 ? ""
                         : " Not shown: " + CountOf(unplaced, "run") +
                               " with no value for x, or for the figure's condition.";
}

Grouping
GroupRuns(const SweepResults& results, const FigureRequest& request)
{
    FigureRequest placed = request;
    placed.x = request.cdf ? "0" : (request.along.empty() ? request.x : request.along);
    return Grouper(results, placed).Make();
}

bool
IsShare(const std::string& expression)
{
    return IsOneOf(expression,
                   {"recovered", "counterexample", "caught_up", "latency_understated"}) ||
           (expression.starts_with("checks.") &&
            Expression(expression).Columns() == std::vector{expression});
}

std::optional<double>
ValueFor(const Expression& expression, const RunsTable& table, std::size_t run)
{
    const auto lookup = [&](const std::string& name) { return table.Number(run, name); };
    // or_else stands in for what a run did not produce, never for a run that did not finish.
    const std::vector<std::string>& columns = expression.Columns();
    if (table.Cell(run, "status") != "ok" && !std::all_of(columns.begin(), columns.end(), lookup))
    {
        return std::nullopt;
    }
    return expression.Evaluate(lookup);
}

Expression
Compile(const RunsTable& table, const std::string& text)
{
    Expression expression(text);
    for (const std::string& column : expression.Columns())
    {
        RequireColumn(table, column);
    }
    return expression;
}

} // namespace ns3::fever
