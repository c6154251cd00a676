#pragma once

#include "sweep.h"

#include <map>
#include <optional>

namespace ns3::fever
{

/// What runs.csv holds: a row for each run of a sweep, in its order.
class RunsTable
{
  public:
    /// Reads every run's folder. One with no result has the status "missing".
    RunsTable(const Sweep& sweep, const std::filesystem::path& folder);

    const std::vector<std::string>& Columns() const;
    bool Has(const std::string& column) const;
    /// Empty if the run has no such figure.
    const std::string& Cell(std::size_t run, const std::string& column) const;
    /// True and "held" are 1; false and "violated" are 0.
    std::optional<double> Number(std::size_t run, const std::string& column) const;
    /// Whether it is an earlier run again, because their points resolve alike.
    bool IsRepeat(std::size_t run) const;
    /// How many runs there are, without repeats.
    std::size_t Distinct() const;
    /// The runs, without repeats, that have this text in the column.
    std::vector<std::size_t> Where(const std::string& column, const std::string& cell) const;

    /// "12 live, 3 stalled"; empty if no run has an outcome.
    std::string OutcomesInWords() const;
    /// The distinct runs that finished, less any emulations without replicas.
    std::size_t RunsWithChains() const;
    /// The distinct emulated runs in which a program of the user's failed.
    std::vector<std::size_t> RunsWithFailedProcesses() const;

    /// A repeat has a row only if some swept key tells it apart.
    std::string Csv() const;

  private:
    void Set(std::size_t run, const std::string& column, std::string cell);
    void MoveAddedColumnsLast();

    std::vector<std::string> m_columns;
    std::map<std::string, std::size_t> m_indexOf;
    std::vector<std::vector<std::string>> m_rows;
    std::vector<bool> m_isRepeat;
};

/// The columns of any sweep, but for its keys.
const std::vector<std::string>& ExpectedColumns();

} // namespace ns3::fever
