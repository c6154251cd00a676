#include "runs-table.h"

#include "cell-value.h"
#include "csv.h"
#include "run-record.h"
#include "run/simulation.h"
#include "run/stored-text.h"

#include "ns3/fever-wording.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{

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
        for (const auto& [column, cell] : run == 0 ? BlankCells() : Cells())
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
    return CellNumber(Cell(run, column));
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
        for (const auto& [name, cell] : BlankCells())
        {
            names.push_back(name);
        }
        for (const std::string& check : CheckNames())
        {
            names.push_back("checks." + check);
        }
        return names;
    }();
    return columns;
}

} // namespace ns3::fever
