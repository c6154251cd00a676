#include "headed-rows.h"

#include "support/input-error.h"
#include "support/text/lists.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// A cell's unit of time or of frequency, as a heading would state it.
std::optional<std::string>
UnitUnderHeading(std::string_view cell, UnitLookup unitNamed)
{
    const std::vector<std::string> words = HeadingWords(cell);
    return words.size() == 1 && IsOneOf(words[0], {"ppm", "ppb"}) ? "(" + words[0] + ")"
                                                                  : UnitCell(cell, unitNamed);
}

} // namespace

HeadedRows
TakeHeadedRows(const TextFile& file,
               const TextRow* header,
               std::span<TextRow> body,
               UnitLookup unitNamed,
               const std::function<bool(const TextRow&)>& isNote)
{
    HeadedRows table;
    const std::size_t width = header != nullptr ? header->Width() : body.front().Width();
    for (std::size_t column = 0; column < width; ++column)
    {
        const std::string number = std::to_string(column + 1);
        const std::string& given = header != nullptr ? header->cells[column] : number;
        table.headings.push_back(given.empty() ? "unnamed " + number : given);
    }
    if (header != nullptr && !body.empty() && IsUnitsRow(body.front(), unitNamed))
    {
        for (std::size_t column = 0; column < width; ++column)
        {
            if (const auto unit = UnitUnderHeading(body.front().Cell(column), unitNamed))
            {
                table.headings[column] += " " + *unit;
            }
        }
        body = body.subspan(1);
    }

    std::vector<std::string> notes;
    for (TextRow& row : body)
    {
        if (isNote(row))
        {
            notes.push_back(fmt::format("line {} {}", row.line, Quoted(row.cells[0])));
        }
        else if (row.Width() > width)
        {
            throw InputError(MessagePrefix(file, row.line) +
                             fmt::format("has {} where the table has {}; put quotes round any cell "
                                         "that holds the separator, and give each column a heading",
                                         CountOf(row.Width(), "cell"),
                                         CountOf(width, "column")));
        }
        else if (header == nullptr || row.cells != header->cells) // Joined files repeat it.
        {
            table.rows.push_back(std::move(row));
        }
    }
    if (!notes.empty())
    {
        table.warnings.push_back(MessagePrefix(file) + "skipped " + CountOf(notes.size(), "row") +
                                 " with only a name, a note or totals: " + Abridged(notes));
    }
    return table;
}

bool
IsUnitsRow(const TextRow& row, UnitLookup unitNamed)
{
    return std::ranges::all_of(row.cells, [unitNamed](const std::string& cell) {
        return IsBlankCell(cell) || UnitUnderHeading(cell, unitNamed) ||
               IsOneOf(FoldName(cell), {"unit", "units", "°", "deg", "(deg)", "degrees"});
    });
}

bool
IsSummaryName(std::string_view name)
{
    return IsOneOf(
        FoldName(name),
        {"total", "grand total", "sum", "average", "avg", "mean", "median", "min", "max"});
}

std::optional<std::size_t>
FindUnitColumn(const std::vector<std::string>& headings,
               std::size_t value,
               bool (*namesQuantity)(std::string_view heading))
{
    const std::vector<std::string> valueWords = HeadingWords(headings[value]);
    const auto rank = [&](const std::string& heading) {
        std::vector<std::string> words = HeadingWords(heading);
        if (heading == headings[value] ||
            std::erase(words, "unit") + std::erase(words, "units") == 0)
        {
            return 0;
        }
        if (words.empty())
        {
            return 1;
        }
        if (std::ranges::all_of(words, [&](const std::string& word) {
                return std::ranges::count(valueWords, word) > 0;
            }))
        {
            return words == valueWords ? 4 : 3;
        }
        return namesQuantity(heading) ? 2 : 0;
    };
    const auto best = std::ranges::max_element(headings, {}, rank);
    return rank(*best) > 0 ? std::optional<std::size_t>(best - headings.begin()) : std::nullopt;
}

} // namespace ns3::fever
