#include "layout.h"

#include "number-readings.h"
#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "topology/delay-cell.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr const char* NAME_COLUMNS_REMEDY = "or if each row is a pair or a site, name its columns, "
                                            "as in network.columns = {source = \"1\", "
                                            "target = \"2\", value = \"3\"}";

/// The layout that the user gave, or implied by naming columns.
std::optional<TableLayout>
StatedLayout(const TopologyOptions& options)
{
    const auto names = [&](const char* a, const char* b) {
        return options.columns.contains(a) && options.columns.contains(b);
    };
    if (options.layout)
    {
        return options.layout;
    }
    if (names("source", "target"))
    {
        return TableLayout::PAIRS;
    }
    return names("latitude", "longitude") ? std::optional(TableLayout::SITES) : std::nullopt;
}

/// Whether the rows are two or more matrices, one below the other, as for several times of day.
bool
IsStackOfMatrices(const NumberBlock& block)
{
    const std::size_t size = block.Width();
    if (block.named || size < 3 || block.rows.size() <= size || block.rows.size() % size != 0)
    {
        return false;
    }
    for (std::size_t row = 0; row < block.rows.size(); ++row)
    {
        if (DelayNotation().Nanos(block.rows[row].Cell(row % size)).value_or(0) != 0)
        {
            return false;
        }
    }
    return true;
}

/// Zeros down the diagonal show a matrix. With text in many of its rows, it would pass for pairs.
void
RefuseTextInMatrix(const TextFile& file, std::span<const TextRow> rows)
{
    if (rows.size() < 4)
    {
        return;
    }
    rows = rows.first(rows.size() - 1); // The last may be a note.
    for (std::size_t i = 0; i < rows.size(); ++i)
    {
        if (DelayNotation().Nanos(rows[i].Cell(i)) != 0.0)
        {
            return;
        }
    }
    for (const TextRow& row : rows)
    {
        if (const auto text = std::ranges::find_if_not(row.cells, IsNumberOrGap);
            text != row.cells.end())
        {
            throw InputError(
                MessagePrefix(file, row.line) + "has " + Quoted(*text) +
                " in a matrix of delays; leave only numbers, with '-' where there is no value");
        }
    }
}

/// Why rows of numbers are no matrix, with the remedy.
InputError
ShapeError(const TextFile& file, const NumberBlock& block)
{
    const std::size_t size = block.rows.size();
    const auto isOdd = [&](const TextRow& row) {
        return row.cells.size() < size || row.Width() > size;
    };
    const std::size_t odd = std::ranges::count_if(block.rows, isOdd);
    if (odd == 0 && size > 1)
    {
        return InputError(
            MessagePrefix(file) +
            "is a square of numbers, but its diagonal is not small and the two "
            "directions of its pairs differ; if these are delays between sites, set " +
            LayoutSetting(TableLayout::MATRIX) + ", " + NAME_COLUMNS_REMEDY);
    }
    if (2 * odd <= size)
    {
        const TextRow& row = *std::ranges::find_if(block.rows, isOdd);
        return InputError(MessagePrefix(file, row.line) +
                          fmt::format("has {}, but the matrix has {}; give each row a cell for "
                                      "each site, with '-' where there is no value",
                                      CountOf(row.cells.size(), "cell"),
                                      CountOf(size, "row")));
    }
    return InputError(
        MessagePrefix(file) +
        fmt::format(
            "has {} of up to {}, so it is not a matrix; give a row and a column for each site, {}",
            CountOf(size, "row"),
            CountOf(block.Width(), "number"),
            NAME_COLUMNS_REMEDY));
}

InputError
AmbiguityError(const TextFile& file, const std::vector<NumberReading>& readings)
{
    std::string choices;
    for (const NumberReading& reading : readings)
    {
        choices += fmt::format("{}{} for {}",
                               choices.empty() ? "" : ", or ",
                               LayoutSetting(reading.layout),
                               reading.description);
    }
    return InputError(MessagePrefix(file) + "can be read in more than one way; set " + choices);
}

/// The reading in the layout that the user stated; of several, one that fits.
ChosenLayout
FollowLayout(const TextFile& file, const std::optional<NumberBlock>& block, TableLayout layout)
{
    std::vector<NumberReading> readings;
    if (block)
    {
        readings = ReadingsOf(*block, false);
    }
    std::erase_if(readings, [&](const NumberReading& other) { return other.layout != layout; });
    if (!readings.empty())
    {
        NumberReading& best = *std::ranges::max_element(readings, {}, &NumberReading::fits);
        return {layout, best.MakeGrid(*block)};
    }
    if (layout == TableLayout::MATRIX && block && !block->named)
    {
        throw ShapeError(file, *block);
    }
    const char* const wanted =
        layout == TableLayout::SQUARE   ? "the rows and the columns do not name the same sites"
        : layout == TableLayout::MATRIX ? "it holds text among its numbers"
                                        : "its rows do not form a triangle of numbers";
    throw InputError(MessagePrefix(file) + LayoutSetting(layout) + ", but " + wanted +
                     "; correct that key, or remove it");
}

} // namespace

ChosenLayout
ChooseLayout(const TextFile& file, const DelimitedText& table, const TopologyOptions& options)
{
    const std::optional<TableLayout> stated = StatedLayout(options);
    if (stated == TableLayout::PAIRS || stated == TableLayout::SITES)
    {
        return {stated};
    }
    if (stated.value_or(TableLayout::SQUARE) == TableLayout::SQUARE)
    {
        if (std::optional<Grid> grid = FindNamedGrid(table.rows))
        {
            if (!stated && LooksLikeDelay(grid->header.Cell(1)))
            {
                grid->assumption = "the numbers in its first row and column were read as names of "
                                   "sites; set " +
                                   LayoutSetting(TableLayout::SQUARE) +
                                   " to confirm that, or if they are delays, write 0 in the corner";
            }
            return {TableLayout::SQUARE, std::move(grid)};
        }
    }
    const std::optional<NumberBlock> block = FindNumberBlock(table.rows);
    if (stated)
    {
        return FollowLayout(file, block, *stated);
    }
    RefuseTextInMatrix(file, table.rows);
    if (!block)
    {
        return {};
    }
    if (IsStackOfMatrices(*block))
    {
        throw InputError(MessagePrefix(file, block->rows[block->Width()].line) +
                         "a second matrix begins here, so the file holds several tables; keep one");
    }
    const bool spaced = table.separator == ' ';
    std::vector<NumberReading> readings = ReadingsOf(*block, spaced);
    std::erase_if(readings, [](const NumberReading& reading) { return !reading.fits; });
    if (readings.size() > 1)
    {
        throw AmbiguityError(file, readings);
    }
    if (readings.empty())
    {
        if (block->named || !options.columns.empty() || IsUnderHeadings(*block, spaced))
        {
            return {};
        }
        throw ShapeError(file, *block);
    }
    ChosenLayout chosen{readings[0].layout, readings[0].MakeGrid(*block)};
    if (chosen.grid && !readings[0].certain)
    {
        chosen.grid->assumption =
            fmt::format("was read as {}; set {} to confirm that, or another layout to change it",
                        readings[0].description,
                        LayoutSetting(readings[0].layout));
    }
    return chosen;
}

} // namespace ns3::fever
