#include "first-layout.h"

#include "records.h"

#include <algorithm>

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

std::optional<Grid>
FindFirstGrid(std::span<const TextRow> rows)
{
    if (IsBareMatrix(rows) && HasLeastOnDiagonal(rows))
    {
        TextRow numbers{rows[0].line};
        for (std::size_t i = 0; i < rows.size(); ++i)
        {
            numbers.cells.push_back(std::to_string(i));
        }
        return NameRowsAfterColumns(std::move(numbers), rows);
    }
    for (std::size_t i = 0; i < std::min(rows.size(), MAX_TITLE_ROWS); ++i)
    {
        const TextRow& row = rows[i];
        const auto body = rows.subspan(i + 1);
        const bool namesColumns = row.Width() == body.size() && IsBareMatrix(body) &&
                                  std::ranges::none_of(row.cells, LooksLikeDelay) &&
                                  HasLeastOnDiagonal(body);
        if (std::optional<Grid> grid = namesColumns ? NameRowsAfterColumns(row, body)
                                                    : GridWithNamesAnywhere(row, body, true))
        {
            grid->titleRows = i;
            return grid;
        }
        if (row.Width() > 2 && LooksLikeDelay(row.cells[row.Width() - 1]))
        {
            break;
        }
    }
    return std::nullopt;
}

} // namespace

ChosenLayout
ChooseFirstLayout(std::span<const TextRow> rows, const TopologyOptions& options)
{
    const bool pairs = options.columns.contains("source") && options.columns.contains("target");
    std::optional<Grid> grid = pairs ? std::nullopt : FindFirstGrid(rows);
    return grid ? ChosenLayout{TableLayout::SQUARE, std::move(grid)} : ChosenLayout{};
}

} // namespace ns3::fever
