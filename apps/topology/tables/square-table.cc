#include "square-table.h"

#include "latency-table.h"
#include "long-table.h"
#include "records.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "topology/geography.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// A corner cell labels the rows and then the columns, as in "To\From", unless it points otherwise.
bool
RowsAreTargets(std::string_view corner)
{
    const std::size_t split = corner.find_first_of("\\/|");
    if (split == std::string_view::npos)
    {
        return false;
    }
    const std::string_view first = corner.substr(0, split);
    return EndpointSide(first) > 0 && EndpointSide(corner.substr(split)) < 0 &&
           first.find("→") == std::string_view::npos &&
           !HeadingHas(first, {"col", "cols", "column", "columns"});
}

/// The names that head the rows and the columns of all of a file's tables, folded.
struct GridNames
{
    explicit GridNames(std::span<const Grid> grids)
    {
        for (const Grid& grid : grids)
        {
            for (std::size_t column = 1; column < grid.header.Width(); ++column)
            {
                columns.insert(FoldName(grid.header.cells[column]));
            }
        }
        for (const Grid& grid : grids)
        {
            for (const TextRow& row : grid.rows)
            {
                if (!IsNote(row, grid))
                {
                    rows.insert(FoldName(row.Cell(0)));
                }
            }
        }
    }

    bool IsNote(const TextRow& row, const Grid& grid) const
    {
        return (row.Width() == 1 && !columns.contains(FoldName(row.Cell(0)))) ||
               IsSummaryName(row.Cell(0)) || row.cells == grid.header.cells;
    }

    std::set<std::string> rows;
    std::set<std::string> columns;
};

class GridReader
{
  public:
    GridReader(const TextFile& file, const Grid& grid, const GridNames& names, LatencyTable& table)
        : m_file(file),
          m_grid(grid),
          m_names(names),
          m_table(table),
          m_ignored(grid.notes)
    {
    }

    void Read()
    {
        if (std::max(m_grid.rows.size(), m_grid.header.Width()) > MAX_GRID_LINES)
        {
            throw InputError(MessagePrefix(m_file) + "has rows or columns for more than " +
                             CountOf(MAX_SITES, "site") + "; keep those that the run needs");
        }
        // Rows first: their order is the order of the sites.
        std::vector<std::pair<const TextRow*, std::size_t>> rows;
        std::set<std::size_t> seen;
        for (const TextRow& row : m_grid.rows)
        {
            if (m_names.IsNote(row, m_grid))
            {
                m_ignored.emplace_back(row.Cell(0));
                continue;
            }
            rows.emplace_back(&row, NewSite(row, 0, seen, "rows"));
        }
        ReadHeader();
        const bool transposed = RowsAreTargets(m_grid.header.Cell(0));
        if (transposed)
        {
            m_table.Warn("its corner says " + Quoted(m_grid.header.Cell(0)) +
                         ", so delays were read from the column to the row; if they are from the "
                         "row to the column, empty that cell");
        }
        std::vector<std::string> rowsAlone;
        for (const auto& [row, site] : rows)
        {
            CheckWidth(*row, site);
            if (!HasColumn(row->Cell(0)))
            {
                CheckSpelling(*row);
                rowsAlone.emplace_back(row->Cell(0));
            }
            for (const auto& [column, other] : m_siteByColumn)
            {
                m_table.Add(transposed ? other : site,
                            transposed ? site : other,
                            row->Cell(column),
                            row->line);
            }
            if (m_latitude != 0 && m_longitude != 0)
            {
                m_table.Place(site, ReadCoordinates(m_file, *row, m_latitude, m_longitude));
            }
        }
        if (!rowsAlone.empty() && !m_columnsAlone.empty())
        {
            m_table.Warn(fmt::format("there is no column for the rows {}, and no row for the "
                                     "columns {}; all were taken as different sites",
                                     QuotedList(rowsAlone),
                                     QuotedList(m_columnsAlone)));
        }
        if (!m_ignored.empty())
        {
            m_table.Warn("these rows or columns are not sites, and were skipped: " +
                         QuotedList(m_ignored));
        }
    }

  private:
    bool HasColumn(std::string_view name) const
    {
        return m_names.columns.contains(FoldName(name));
    }

    std::size_t NewSite(const TextRow& row,
                        std::size_t column,
                        std::set<std::size_t>& seen,
                        const std::string& kind)
    {
        const std::size_t site = m_table.Site(row.Cell(column), row.line);
        if (!seen.insert(site).second)
        {
            throw InputError(MessagePrefix(m_file, row.line) +
                             fmt::format("two {} are named {}; rename or remove one",
                                         kind,
                                         Quoted(row.Cell(column))));
        }
        return site;
    }

    /// Whether the column numbers the rows, from 0 or from 1.
    bool IsCounter(std::size_t column) const
    {
        std::size_t next = !m_grid.rows.empty() && m_grid.rows[0].Cell(column) == "0" ? 0 : 1;
        return std::ranges::all_of(m_grid.rows, [&](const TextRow& row) {
            return row.Cell(column) == std::to_string(next++);
        });
    }

    void ReadHeader()
    {
        std::set<std::size_t> seen;
        for (std::size_t column = 1; column < m_grid.header.Width(); ++column)
        {
            const std::string& name = m_grid.header.cells[column];
            const bool headsRow = m_names.rows.contains(FoldName(name));
            const bool mayBeAxis = !headsRow && HeadingWords(name).size() == 1;
            const auto holdsDelay = [&](const TextRow& row) {
                return LooksLikeDelay(row.Cell(column));
            };
            if (mayBeAxis && NamesAxis(name, MapAxis::LATITUDE))
            {
                m_latitude = column;
            }
            else if (mayBeAxis && NamesAxis(name, MapAxis::LONGITUDE) &&
                     std::ranges::any_of(m_grid.header.cells, [](const std::string& other) {
                         return NamesAxis(other, MapAxis::LATITUDE);
                     }))
            {
                m_longitude = column;
            }
            else if (headsRow || (!IsSummaryName(name) && !IsCounter(column) &&
                                  std::ranges::any_of(m_grid.rows, holdsDelay)))
            {
                m_siteByColumn[column] = NewSite(m_grid.header, column, seen, "columns");
                if (!headsRow)
                {
                    m_columnsAlone.push_back(name);
                }
            }
            else if (!name.empty())
            {
                m_ignored.push_back(name);
            }
        }
    }

    /// A zero where a row meets a column of another name is most likely a misspelt diagonal.
    void CheckSpelling(const TextRow& row) const
    {
        for (const auto& [column, site] : m_siteByColumn)
        {
            const std::string& name = m_grid.header.cells[column];
            if (DelayNotation().Nanos(row.Cell(column)) == 0.0 &&
                !m_names.rows.contains(FoldName(name)))
            {
                throw InputError(MessagePrefix(m_file, row.line) +
                                 fmt::format("the row {} has a zero under {}; if they are one "
                                             "site, spell them alike, and if not, give their delay",
                                             Quoted(row.Cell(0)),
                                             Quoted(name)));
            }
        }
    }

    /// A cell too many or too few would shift delays to other pairs. Only a triangle's rows,
    /// which end at the diagonal, may be short.
    void CheckWidth(const TextRow& row, std::size_t site) const
    {
        const std::size_t width = m_grid.header.Width();
        const auto isDiagonal = [&](std::size_t column) {
            const auto found = m_siteByColumn.find(column);
            return found != m_siteByColumn.end() && found->second == site;
        };
        const std::size_t size = row.cells.size();
        const std::size_t needed = m_siteByColumn.empty() ? 0 : m_siteByColumn.rbegin()->first + 1;
        if (row.Width() > width || (size < needed && !isDiagonal(size) && !isDiagonal(size - 1)))
        {
            throw InputError(MessagePrefix(m_file, row.line) +
                             fmt::format("the row {} has {} and the header {}; give it one for "
                                         "each column, empty where there is no value",
                                         Quoted(row.Cell(0)),
                                         CountOf(size, "cell"),
                                         width));
        }
    }

    const TextFile& m_file;
    const Grid& m_grid;
    const GridNames& m_names;
    LatencyTable& m_table;
    std::map<std::size_t, std::size_t> m_siteByColumn;
    std::size_t m_latitude = 0;
    std::size_t m_longitude = 0;
    std::vector<std::string> m_columnsAlone;
    std::vector<std::string> m_ignored;
};

/// A later table is read in the first one's notation, so its title and corner must state no other.
void
CheckSameNotation(const TextFile& file, const Grid& before, const Grid& grid, DelayNotation first)
{
    DelayNotation own = first;
    if (!before.rows.empty() && before.rows.back().Width() == 1)
    {
        own.Learn(before.rows.back().cells[0]);
    }
    own.Learn(grid.header.Cell(0));
    if (own.unit.value_or(1e6) != first.unit.value_or(1e6) ||
        own.roundTrip.value_or(true) != first.roundTrip.value_or(true))
    {
        throw InputError(MessagePrefix(file, grid.header.line) +
                         "the file holds several tables, and this one has another unit or kind of "
                         "delay than the first; keep one, or write all alike");
    }
}

/// Joins the tables that a wide one was cut into.
Topology
ReadGrids(const TextFile& file,
          std::span<const Grid> grids,
          DelayNotation notation,
          const TopologyOptions& options)
{
    LatencyTable latencies(file, options, notation);
    if (!grids[0].assumption.empty())
    {
        latencies.Warn(grids[0].assumption + latencies.AssumedNotation());
    }
    const GridNames names(grids);
    for (std::size_t i = 0; i < grids.size(); ++i)
    {
        if (i > 0)
        {
            CheckSameNotation(file, grids[i - 1], grids[i], notation);
            latencies.BeginTable(grids[i].header.line);
        }
        GridReader(file, grids[i], names, latencies).Read();
    }
    if (grids.size() > 1)
    {
        latencies.Warn("its " + CountOf(grids.size(), "table") + " were read as parts of one");
    }
    Topology topology = latencies.Measured();
    topology.format = "square table";
    return topology;
}

} // namespace

Topology
ReadSquareTable(const TextFile& file,
                Grid grid,
                DelayNotation notation,
                const TopologyOptions& options)
{
    notation.Learn(grid.header.Cell(0));
    if (const TextRow& first = grid.rows.at(0);
        first.Width() > 1 && first.Cell(0).empty() && IsUnitsRow(first))
    {
        std::set<std::string> units;
        for (const std::string& cell : first.cells)
        {
            units.insert(UnitCell(cell).value_or(""));
        }
        units.erase("");
        if (units.size() > 1)
        {
            throw InputError(MessagePrefix(file, first.line) +
                             "the columns have different units; use one, or write each cell's own");
        }
        notation.Learn(units.empty() ? "" : *units.begin());
        grid.rows.erase(grid.rows.begin());
    }
    if (options.firstReader)
    {
        return ReadGrids(file, {&grid, 1}, notation, options);
    }
    return ReadGrids(file, SplitAtLaterHeaders(std::move(grid)), notation, options);
}

Topology
ReadSquareRecords(const TextFile& file, Records records, const TopologyOptions& options)
{
    const Grid grid{{0, std::move(records.headings)}, std::move(records.rows)};
    return ReadGrids(file, {&grid, 1}, records.notation, options);
}

} // namespace ns3::fever
