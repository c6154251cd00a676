#include "measure.h"

#include "stored/conclusion.h"
#include "support/text/numbers.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{

std::string
Measure::WhyNone() const
{
    std::vector<std::string> reasons;
    for (const auto& [count, why] : {std::pair{neverRecovered, "no QC"},
                                     std::pair{failed, "unfinished"},
                                     std::pair{undefined, "no value"}})
    {
        if (count > 0)
        {
            reasons.push_back(fmt::format("{}/{} {}", count, runs, why));
        }
    }
    return fmt::format("{}", fmt::join(reasons, ", "));
}

std::vector<Measure>
MeasureGroups(const SweepResults& results, const Grouping& grouping, const std::string& expression)
{
    const RunsTable& table = results.table;
    const Expression compiled = Compile(table, expression);
    const bool isShare = IsShare(expression);
    const bool isLatency = std::ranges::any_of(compiled.Columns(), [](const std::string& column) {
        return column.starts_with("tx_latency.") || column.starts_with("commit_latency.");
    });
    std::vector<Measure> measures;
    for (const Group& group : grouping.groups)
    {
        Measure& measure = measures.emplace_back();
        std::set<std::string> counted;
        for (const std::size_t run : group.runs)
        {
            // Points that resolve alike, as 1 and "t" do at n = 4, share runs: count each once.
            if (!counted.insert(table.Cell(run, "folder")).second)
            {
                continue;
            }
            measure.overloaded +=
                table.Cell(run, "outcome") == NameOf(ChainState::OVERLOADED) ? 1 : 0;
            if (const std::optional<double> value = ValueFor(compiled, table, run))
            {
                measure.values.push_back(*value);
                measure.understated +=
                    isLatency && table.Cell(run, "latency_understated") == "1" ? 1 : 0;
            }
            else if (table.Cell(run, "status") != "ok")
            {
                ++measure.failed;
            }
            else
            {
                ++(table.Cell(run, "recovered") == "0" ? measure.neverRecovered
                                                       : measure.undefined);
            }
        }
        measure.runs = counted.size();
        if (measure.values.size() == measure.runs)
        {
            measure.estimate = isShare ? ShareOf(measure.values) : MeanOf(measure.values);
        }
    }
    return measures;
}

std::string
BacklogNote(const std::vector<Measure>& measures)
{
    const bool any =
        std::ranges::any_of(measures, [](const Measure& one) { return one.understated > 0; });
    return any ? " Warning: in some of the runs, " + std::string(BACKLOG_WARNING) + "." : "";
}

std::vector<std::string>
MeasureHeadings()
{
    return {"mean",
            "low",
            "high",
            "min",
            "max",
            "runs",
            "no_qc",
            "unfinished",
            "no_value",
            "understated",
            "overloaded"};
}

std::vector<std::string>
MeasureCells(const Measure& measure)
{
    std::vector<std::string> cells(5);
    if (const std::optional<Estimate>& estimate = measure.estimate)
    {
        const auto [least, most] =
            std::minmax_element(measure.values.begin(), measure.values.end());
        cells = {NumberCell(estimate->mean),
                 NumberCell(estimate->low),
                 NumberCell(estimate->high),
                 NumberCell(*least),
                 NumberCell(*most)};
    }
    for (const std::size_t count : {measure.runs,
                                    measure.neverRecovered,
                                    measure.failed,
                                    measure.undefined,
                                    measure.understated,
                                    measure.overloaded})
    {
        cells.push_back(std::to_string(count));
    }
    return cells;
}

} // namespace ns3::fever
