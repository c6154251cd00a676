#include "runs-table.h"

#include "cell-value.h"
#include "run-record.h"
#include "summary-json.h"
#include "support/tables/csv.h"
#include "support/text/hash.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <functional>
#include <set>

namespace ns3::fever
{
namespace
{

/// Whether the first release lacked this column. A script may count on the places of the others.
bool
IsAddedColumn(const std::string& column)
{
    static const std::set<std::string> added{"outcome",
                                             "tx_latency.mean",
                                             "tx_latency.p50",
                                             "tx_latency.p99",
                                             "tx_latency.max",
                                             "latency_understated",
                                             "backlog",
                                             "backlog_age",
                                             "longest_stall",
                                             "longest_stall_from",
                                             "last_commit",
                                             "lowest_height",
                                             "lowest_node",
                                             "duration_needed",
                                             "recovery.kept_going",
                                             "recovery.catch_up",
                                             "caught_up",
                                             "checks.lemma_1",
                                             "checks.commit_progress",
                                             "checks.catch_up",
                                             "checks.lemma_4",
                                             "checks.one_vote",
                                             "checks.rescue_bound"};
    return added.contains(column) || column.starts_with("rescue.") ||
           column.starts_with("emulat") || column == "checks.real_time";
}

} // namespace

RunsTable::RunsTable(const Sweep& sweep, const std::filesystem::path& folder)
    : m_rows(sweep.Runs())
{
    std::vector<std::string> errors;
    for (std::size_t run = 0; run < sweep.Runs(); ++run)
    {
        for (std::size_t key = 0; key < sweep.keys.size(); ++key)
        {
            Set(run, sweep.keys[key], sweep.points[sweep.PointOf(run)].cells[key]);
        }
        Set(run, "seed", std::to_string(sweep.SeedOf(run)));
        RunRecord record = ReadRunRecord(folder / sweep.FolderOf(run));
        Set(run, "status", record.status);
        // The same columns stand in every sweep, whether or not a run fills them.
        for (const auto& [column, cell] : run == 0 ? BlankCells(sweep.emulated) : Cells())
        {
            Set(run, column, Cell(run, column));
        }
        for (auto& [column, cell] : record.cells)
        {
            if (std::count(sweep.keys.begin(), sweep.keys.end(), column) == 0)
            {
                Set(run, column, std::move(cell));
            }
        }
        errors.push_back(record.error);
    }
    std::set<std::string> folders;
    for (std::size_t run = 0; run < sweep.Runs(); ++run)
    {
        m_isRepeat.push_back(!folders.insert(sweep.FolderOf(run)).second);
        Set(run, "folder", sweep.FolderOf(run));
        Set(run, "error", errors[run]);
    }
    MoveAddedColumnsLast();
}

void
RunsTable::MoveAddedColumnsLast()
{
    std::vector<std::string> columns = m_columns;
    std::stable_partition(columns.begin(), columns.end(), std::not_fn(IsAddedColumn));
    for (std::vector<std::string>& row : m_rows)
    {
        std::vector<std::string> cells;
        cells.reserve(columns.size());
        for (const std::string& column : columns)
        {
            cells.push_back(std::move(row[m_indexOf.at(column)]));
        }
        row = std::move(cells);
    }
    m_columns = std::move(columns);
    for (std::size_t place = 0; place < m_columns.size(); ++place)
    {
        m_indexOf[m_columns[place]] = place;
    }
}

void
RunsTable::Set(std::size_t run, const std::string& column, std::string cell)
{
    const auto [entry, isNew] = m_indexOf.try_emplace(column, m_columns.size());
    if (isNew)
    {
        m_columns.push_back(column);
    }
    m_rows[run].resize(m_columns.size());
    m_rows[run][entry->second] = std::move(cell);
}

const std::vector<std::string>&
RunsTable::Columns() const
{
    return m_columns;
}

bool
RunsTable::Has(const std::string& column) const
{
    return m_indexOf.contains(column);
}

const std::string&
RunsTable::Cell(std::size_t run, const std::string& column) const
{
    static const std::string none;
    return Has(column) ? m_rows[run][m_indexOf.at(column)] : none;
}

std::optional<double>
RunsTable::Number(std::size_t run, const std::string& column) const
{
    return NumberOfCell(Cell(run, column));
}

bool
RunsTable::IsRepeat(std::size_t run) const
{
    return m_isRepeat[run];
}

std::size_t
RunsTable::Distinct() const
{
    return std::count(m_isRepeat.begin(), m_isRepeat.end(), false);
}

std::vector<std::size_t>
RunsTable::Where(const std::string& column, const std::string& cell) const
{
    std::vector<std::size_t> runs;
    for (std::size_t run = 0; run < m_rows.size(); ++run)
    {
        if (!IsRepeat(run) && Cell(run, column) == cell)
        {
            runs.push_back(run);
        }
    }
    return runs;
}

std::string
RunsTable::OutcomesInWords() const
{
    std::vector<std::string> counts;
    for (const ChainState state : CHAIN_STATES)
    {
        if (const std::size_t runs = Where("outcome", NameOf(state)).size(); runs > 0)
        {
            counts.push_back(Grouped(runs) + " " + NameOf(state));
        }
    }
    return Listed(counts);
}

std::size_t
RunsTable::RunsWithChains() const
{
    return Where("status", "ok").size() - Where("emulation.replicas", "0").size();
}

std::vector<std::size_t>
RunsTable::RunsWithFailedProcesses() const
{
    std::vector<std::size_t> runs = Where("emulated", "1");
    std::erase_if(runs, [this](std::size_t run) {
        return Cell(run, "emulation.failed_processes") == "0";
    });
    return runs;
}

std::string
RunsTable::Csv() const
{
    std::string text = CsvLine(m_columns);
    std::set<std::string> seen;
    for (const std::vector<std::string>& row : m_rows)
    {
        const std::string line = CsvLine(row);
        text += seen.insert(HashOf(line)).second ? line : "";
    }
    return text;
}

const std::vector<std::string>&
ExpectedColumns()
{
    static const std::vector<std::string> columns = [] {
        std::vector<std::string> names{"seed", "status"};
        for (const auto& [name, cell] : BlankCells(true))
        {
            names.push_back(name);
        }
        for (const std::string& check : CheckNames())
        {
            names.push_back("checks." + check);
        }
        names.insert(names.end(),
                     {"checks.real_time",
                      "rescue.first_halt",
                      "rescue.rescues",
                      "rescue.max_wait",
                      "rescue.bound"});
        return names;
    }();
    return columns;
}

} // namespace ns3::fever
