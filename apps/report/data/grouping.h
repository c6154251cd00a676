#pragma once

#include "stored/expression.h"
#include "stored/figure-request.h"
#include "stored/runs-table.h"

namespace ns3::fever
{

struct SweepResults
{
    Sweep sweep;
    RunsTable table;
    std::filesystem::path folder;

    /// The index of a swept key.
    std::optional<std::size_t> KeyOf(const std::string& column) const;
    /// A swept key's value as the file has it, or else the run's cell.
    const std::string& LabelOf(std::size_t run, const std::string& column) const;
    /// Whether the run has this value of a `where` in the column, however it is written.
    bool Has(std::size_t run, const std::string& column, const std::string& value) const;
    /// For an axis: the expression, with its unit if it is one column that has one.
    std::string TitleOf(const std::string& expression) const;
};

/// Runs that differ only in their seed, at one place of a figure.
struct Group
{
    std::size_t series = 0;
    double x = 0;
    std::size_t row = 0; ///< On a map.
    std::vector<std::size_t> runs;
};

/// The runs that a figure shows. Keys that the request leaves out become series: no mean mixes
/// different scenarios.
struct Grouping
{
    std::vector<std::string> columns;             ///< That tell the series apart.
    std::vector<std::vector<std::string>> series; ///< Each one's values in those columns.
    std::vector<std::string> categories;          ///< If x is not a number: x indexes these.
    std::vector<std::string> rows;                ///< Of a map.
    std::vector<Group> groups;                    ///< By series, row and x.
    std::size_t unplaced = 0;                     ///< Runs that have no x.

    /// "nodes = 16, core = basic"; empty if there is only the one series.
    std::string NameOf(std::size_t index) const;
    /// A sentence on the runs that have no place, if there are any.
    std::string Note() const;
};

/// With `along`, a group's x is that key's value, and in a CDF it is 0. Throws InputError if the
/// request names a column that the sweep lacks, or leaves no run.
Grouping GroupRuns(const SweepResults& results, const FigureRequest& request);

/// Whether the expression is a column of yes and no, whose mean is a share.
bool IsShare(const std::string& expression);

/// Throws InputError if the text names a column that the table lacks.
Expression Compile(const RunsTable& table, const std::string& text);
std::optional<double> ValueFor(const Expression& expression,
                               const RunsTable& table,
                               std::size_t run);

} // namespace ns3::fever
