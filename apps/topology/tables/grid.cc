#include "grid.h"

#include "long-table.h"
#include "records.h"
#include "support/text/words.h"
#include "topology/geography.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::fever
{
namespace
{

std::set<std::string>
NamesOfRows(std::span<const TextRow> rows)
{
    std::set<std::string> names;
    for (const TextRow& row : rows)
    {
        names.insert(FoldName(row.Cell(0)));
    }
    names.erase("");
    return names;
}

/// Whether the row heads another table: it has no number, and most of its cells name rows.
bool
IsLaterHeader(const TextRow& row, const std::set<std::string>& rowNames)
{
    if (row.Width() < 2 || std::ranges::any_of(row.cells, LooksLikeDelay))
    {
        return false;
    }
    const std::size_t named =
        std::count_if(row.cells.begin() + 1, row.cells.end(), [&](const std::string& cell) {
            return rowNames.contains(FoldName(cell));
        });
    return 2 * named >= row.Width() - 1;
}

/// Whether the row has text, and is no row of delays with a cell mistyped.
bool
MayBeNamedHeader(const TextRow& row)
{
    const auto names = std::span(row.cells).first(row.Width()).subspan(1);
    const auto numbers = std::ranges::count_if(names, LooksLikeDelay);
    if (std::ranges::all_of(row.cells, IsNumberOrGap) ||
        (numbers > 0 && LooksLikeDelay(row.cells[0])))
    {
        return false;
    }
    // Names that are numbers are whole. After an empty corner, only totals stand among them.
    return 2 * numbers <= std::ssize(names) ||
           std::ranges::all_of(names, [&](const std::string& name) {
               return IsWholeNumber(name) || IsSummaryName(name) ||
                      (!row.cells[0].empty() && !IsBareNumber(FoldName(name)));
           });
}

/// Whether the row holds what `headings` announce: a pair of sites, with a delay or a gap for one.
bool
IsPairUnder(const TextRow& headings, const TextRow& row)
{
    if (!NamesBothEnds(headings.cells))
    {
        return false;
    }
    if (std::ranges::any_of(row.cells, LooksLikeDelay))
    {
        return headings.Width() == row.Width();
    }
    return headings.Width() > 2 && headings.Width() == row.cells.size() && !row.cells[0].empty() &&
           std::ranges::count_if(row.cells, IsNumberOrGap) + 2 == std::ssize(row.cells);
}

/// The grid under this row if the names of the rows stand in a later column than the first.
std::optional<Grid>
GridWithLaterNames(TextRow header, std::span<const TextRow> body, bool firstReader)
{
    if (body.size() > MAX_GRID_LINES || std::ranges::any_of(header.cells, LooksLikeDelay))
    {
        return std::nullopt;
    }
    std::set<std::string> names;
    for (const std::string& cell : header.cells)
    {
        // LON and LAT are also the codes of places.
        if (!NamesAxis(cell, MapAxis::LATITUDE) && !NamesAxis(cell, MapAxis::LONGITUDE))
        {
            names.insert(FoldName(cell));
        }
    }
    names.erase("");
    const auto sample = body.first(std::min(body.size(), MAX_TITLE_ROWS));
    for (std::size_t column = 1; column < header.cells.size(); ++column)
    {
        std::multiset<std::string> named;
        for (const TextRow& row : sample)
        {
            if (const std::string name = FoldName(row.Cell(column));
                names.contains(name) && (firstReader || !named.contains(name)))
            {
                named.insert(name);
            }
        }
        if (2 * named.size() <= sample.size())
        {
            continue;
        }
        const auto bringForward = [&](TextRow& row) {
            if (const auto first = row.cells.begin(); column < row.cells.size())
            {
                std::rotate(first, first + column, first + column + 1);
            }
        };
        std::vector<TextRow> rows(body.begin(), body.end());
        std::ranges::for_each(rows, bringForward);
        bringForward(header);
        return GridUnder(std::move(header), rows, firstReader);
    }
    return std::nullopt;
}

} // namespace

std::optional<Grid>
GridUnder(TextRow header, std::span<const TextRow> body, bool firstReader)
{
    if (header.Width() < 2)
    {
        return std::nullopt;
    }
    const auto sample = body.first(std::min(body.size(), MAX_GRID_LINES));
    // The first reader looks for neither later headers nor pairs among the rows.
    const std::set<std::string> allNames =
        firstReader ? std::set<std::string>() : NamesOfRows(sample);
    std::set<std::string> rowNames;
    std::size_t rows = 0;
    std::size_t widest = 0;
    for (const TextRow& row : sample)
    {
        if (IsLaterHeader(row, allNames))
        {
            continue;
        }
        // A site's name where a delay should be makes the row a pair of sites.
        if (allNames.contains(FoldName(row.Cell(1))) && !LooksLikeDelay(row.Cell(1)) &&
            !IsBlankCell(row.Cell(1)) && FoldName(row.Cell(1)) != FoldName(row.Cell(0)))
        {
            return std::nullopt;
        }
        rowNames.insert(FoldName(row.Cell(0)));
        widest = std::max(widest, row.Width());
        ++rows;
    }
    rowNames.erase("");
    const auto headsRow = [&](const std::string& name) {
        return rowNames.contains(FoldName(name));
    };
    // R, and any table aligned with spaces, has no corner cell.
    if (headsRow(header.cells[0]) && widest == header.Width() + 1)
    {
        header.cells.insert(header.cells.begin(), "");
    }
    const std::size_t shared =
        std::count_if(header.cells.begin() + 1, header.cells.end(), headsRow);
    const bool plainHeader =
        header.cells[0].empty() && header.Width() > 2 && !LooksLikeDelay(header.cells[2]);
    const bool repeatsCorner = headsRow(header.cells[0]) && rowNames.size() < rows;
    if (shared < (plainHeader ? 1U : 2U) ||
        2 * shared < std::min(header.Width() - 1, rowNames.size()) || repeatsCorner)
    {
        return std::nullopt;
    }
    return Grid{std::move(header), {body.begin(), body.end()}};
}

std::optional<Grid>
GridWithNamesAnywhere(const TextRow& header, std::span<const TextRow> body, bool firstReader)
{
    std::optional<Grid> grid = GridUnder(header, body, firstReader);
    return grid || header.Width() < 2 ? std::move(grid)
                                      : GridWithLaterNames(header, body, firstReader);
}

std::optional<Grid>
FindNamedGrid(std::span<const TextRow> rows)
{
    for (std::size_t i = 0; i < std::min(rows.size(), MAX_TITLE_ROWS); ++i)
    {
        const TextRow& row = rows[i];
        if (row.Width() < 2)
        {
            continue;
        }
        if (i > 0 && IsPairUnder(rows[i - 1], row))
        {
            break;
        }
        if (MayBeNamedHeader(row))
        {
            if (std::optional<Grid> grid = GridWithNamesAnywhere(row, rows.subspan(i + 1)))
            {
                grid->titleRows = i;
                return grid;
            }
        }
        if (row.Width() > 2 && LooksLikeDelay(row.cells[row.Width() - 1]))
        {
            break; // The data have begun.
        }
    }
    return std::nullopt;
}

std::vector<Grid>
SplitAtLaterHeaders(Grid grid)
{
    const std::set<std::string> names = NamesOfRows(grid.rows);
    std::vector<TextRow> rows = std::exchange(grid.rows, {});
    std::vector<Grid> grids;
    grids.push_back(std::move(grid));
    for (std::size_t i = 0; i < rows.size(); ++i)
    {
        TextRow& row = rows[i];
        const bool last = i + 1 == rows.size();
        if (!last && (row.cells == grids[0].header.cells || IsLaterHeader(row, names)))
        {
            if (rows[i + 1].Width() == row.Width() + 1 && !row.cells[0].empty())
            {
                row.cells.insert(row.cells.begin(), "");
            }
            grids.push_back({std::move(row)});
        }
        else
        {
            grids.back().rows.push_back(std::move(row));
        }
    }
    return grids;
}

} // namespace ns3::fever
