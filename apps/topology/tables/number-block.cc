#include "number-block.h"

#include "records.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

bool
HasOnlyNumbersFrom(const TextRow& row, std::size_t first)
{
    return row.cells.size() > first &&
           std::all_of(row.cells.begin() + first, row.cells.end(), IsNumberOrGap);
}

bool
IsNoteBelowNumbers(const TextRow& row)
{
    return !IsNumberOrGap(row.cells[0]) &&
           (row.Width() == 1 || IsSummaryName(row.cells[0]) ||
            2 * std::ranges::count_if(row.cells, LooksLikeDelay) + 1 < std::ssize(row.cells));
}

/// Whether the first row only gives the size of what is below it: "4" or "4 4" for a matrix, or
/// "4 6" for four sites in six pairs.
bool
BeginsWithSize(std::span<const TextRow> rows)
{
    if (rows.size() <= 2)
    {
        return false;
    }
    const TextRow& top = rows[0];
    const std::size_t below = rows.size() - 1;
    const std::string size = std::to_string(below);
    const std::size_t first = rows[1].Width();
    const std::size_t last = rows.back().Width();
    if (top.Width() == 2)
    {
        return top.cells[1] == size &&
               (top.cells[0] == size || (IsWholeNumber(top.cells[0]) && first == 3 && last == 3));
    }
    // A triangle's first row is as short, but each of its rows is one longer than the last.
    if (top.Width() != 1 || (first == 2 && last == rows.size()))
    {
        return false;
    }
    // A triangle without its diagonal has one row fewer than it has sites.
    return top.cells[0] == size || (top.cells[0] == std::to_string(below + 1) &&
                                    std::min(first, last) == 1 && std::max(first, last) == below);
}

} // namespace

std::size_t
NumberBlock::Width() const
{
    return std::ranges::max_element(rows, {}, &TextRow::Width)->Width();
}

std::optional<NumberBlock>
FindNumberBlock(std::span<const TextRow> rows)
{
    const auto head = rows.first(std::min(rows.size(), MAX_TITLE_ROWS + 1));
    const auto isData = [](const TextRow& row) {
        return row.cells.size() > 2 && row.Width() > 1 && HasOnlyNumbersFrom(row, 1);
    };
    const auto first = std::ranges::find_if(head, [&](const TextRow& row) {
        if (&row == &rows.back() || !HasOnlyNumbersFrom((&row)[1], 0))
        {
            return HasOnlyNumbersFrom(row, 0) || isData(row);
        }
        // Above bare numbers, a row with text in it is a title unless it is all but one of them.
        const std::size_t numbers = std::ranges::count_if(row.cells, IsNumberOrGap);
        return numbers == row.cells.size() ||
               (numbers + 1 == row.cells.size() && row.Width() > 2 &&
                row.cells.size() == (&row)[1].cells.size() &&
                std::ranges::count_if(row.cells, LooksLikeDelay) > 1);
    });
    if (first == head.end())
    {
        return std::nullopt;
    }
    NumberBlock block;
    block.titleRows = first - head.begin();
    block.rows = rows.subspan(block.titleRows);
    block.above = first == head.begin() ? nullptr : &first[-1];
    while (block.rows.size() > 1 && !HasOnlyNumbersFrom(block.rows.back(), 0) &&
           IsNoteBelowNumbers(block.rows.back()) &&
           (IsSummaryName(block.rows.back().cells[0]) || !isData(block.rows.back())))
    {
        block.notes.insert(block.notes.begin(), block.rows.back().cells[0]);
        block.rows = block.rows.first(block.rows.size() - 1);
    }
    if (BeginsWithSize(block.rows))
    {
        block.statedSites = block.rows[0].cells[0];
        block.rows = block.rows.subspan(1);
        ++block.titleRows;
    }
    block.named =
        !IsNumberOrGap(block.rows[0].cells[0]) && !IsNumberOrGap(block.rows.back().cells[0]);
    // A few cells may be mistyped: the reader then names their line.
    const auto sample = block.rows.first(std::min(block.rows.size(), MAX_TITLE_ROWS));
    const std::size_t plain = std::ranges::count_if(sample, [&](const TextRow& row) {
        return HasOnlyNumbersFrom(row, block.named ? 1 : 0);
    });
    return 2 * plain >= sample.size() ? std::optional(block) : std::nullopt;
}

} // namespace ns3::fever
