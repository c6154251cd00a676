#include "grid.h"

#include "records.h"
#include "support/text/words.h"
#include "topology/geography.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

bool
IsBareMatrix(std::span<const TextRow> rows)
{
    return rows.size() >= 2 && std::ranges::all_of(rows, [&](const TextRow& row) {
               return row.cells.size() >= rows.size() && row.Width() <= rows.size() &&
                      std::ranges::all_of(row.cells, [](const std::string& cell) {
                          return LooksLikeDelay(cell) || IsBlankCell(cell);
                      });
           });
}

/// Tells a matrix without names from three rows of numbered source, target and delay.
bool
HasLeastOnDiagonal(std::span<const TextRow> rows)
{
    const auto value = [](std::string_view cell) { return DelayNotation().Nanos(cell); };
    for (std::size_t i = 0; i < rows.size(); ++i)
    {
        const std::optional<double> own = value(rows[i].cells[i]);
        if (!own || std::ranges::any_of(rows[i].cells, [&](const std::string& cell) {
                return value(cell).value_or(*own) < *own;
            }))
        {
            return false;
        }
    }
    return true;
}

Grid
NameRowsAfterColumns(TextRow names, std::span<const TextRow> rows)
{
    Grid grid{std::move(names), {rows.begin(), rows.end()}};
    for (std::size_t i = 0; i < rows.size(); ++i)
    {
        grid.rows[i].cells.insert(grid.rows[i].cells.begin(), grid.header.cells[i]);
    }
    grid.header.cells.insert(grid.header.cells.begin(), "");
    return grid;
}

/// The grid under this row, if it is a header: most of its names also head a row.
std::optional<Grid>
GridUnder(TextRow header, std::span<const TextRow> body)
{
    if (header.Width() == body.size() && IsBareMatrix(body) &&
        std::ranges::none_of(header.cells, LooksLikeDelay) && HasLeastOnDiagonal(body))
    {
        return NameRowsAfterColumns(std::move(header), body);
    }
    std::set<std::string> rowNames;
    std::size_t widest = 0;
    for (const TextRow& row : body.first(std::min(body.size(), MAX_GRID_LINES)))
    {
        rowNames.insert(FoldName(row.Cell(0)));
        widest = std::max(widest, row.Width());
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
    if (shared < (plainHeader ? 1U : 2U) ||
        2 * shared < std::min(header.Width() - 1, rowNames.size()) ||
        (headsRow(header.cells[0]) && rowNames.size() < std::min(body.size(), MAX_GRID_LINES)))
    {
        return std::nullopt;
    }
    Grid grid{std::move(header), {body.begin(), body.end()}};
    if (LooksLikeDelay(grid.header.cells[1]))
    {
        grid.assumption = "the numbers in its first row and column were read as names of sites; "
                          "if they are delays, add a row of names above them";
    }
    return grid;
}

/// The grid under this row if the names of the rows stand in a later column than the first.
std::optional<Grid>
GridWithLaterNames(TextRow header, std::span<const TextRow> body)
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
        const std::size_t named = std::ranges::count_if(sample, [&](const TextRow& row) {
            return names.contains(FoldName(row.Cell(column)));
        });
        if (2 * named <= sample.size())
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
        return GridUnder(std::move(header), rows);
    }
    return std::nullopt;
}

} // namespace

std::optional<Grid>
FindGrid(std::span<const TextRow> rows)
{
    if (IsBareMatrix(rows) && HasLeastOnDiagonal(rows))
    {
        TextRow numbers{rows[0].line};
        for (std::size_t i = 0; i < rows.size(); ++i)
        {
            numbers.cells.push_back(std::to_string(i));
        }
        Grid grid = NameRowsAfterColumns(std::move(numbers), rows);
        grid.assumption = "has no names, so its sites are numbered from 0";
        return grid;
    }
    for (std::size_t i = 0; i < std::min(rows.size(), MAX_TITLE_ROWS); ++i)
    {
        if (rows[i].Width() < 2)
        {
            continue;
        }
        const auto body = rows.subspan(i + 1);
        std::optional<Grid> grid = GridUnder(rows[i], body);
        if (!grid)
        {
            grid = GridWithLaterNames(rows[i], body);
        }
        if (grid)
        {
            grid->titleRows = i;
            return grid;
        }
        if (rows[i].Width() > 2 && LooksLikeDelay(rows[i].cells[rows[i].Width() - 1]))
        {
            break; // The data have begun.
        }
    }
    return std::nullopt;
}

} // namespace ns3::fever
