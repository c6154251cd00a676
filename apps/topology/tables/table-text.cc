#include "table-text.h"

#include "markdown.h"
#include "support/units/stated-unit.h"
#include "topology/delay-cell.h"
#include "topology/text-lines.h"

#include <algorithm>
#include <optional>

namespace ns3::fever
{
namespace
{

constexpr std::size_t ROWS_TO_JUDGE_SEPARATOR = 100;

/// What a split at decimal commas leaves of "0 1,5 2,5".
bool
IsRunOfNumbers(std::string_view cell)
{
    return cell.find_first_of(" \t") != std::string_view::npos &&
           cell.find_first_not_of("0123456789.- \t") == std::string_view::npos;
}

/// Whether most rows have a number in a cell of its own, as those of every layout do.
bool
SetsNumbersApart(const DelimitedText& table)
{
    const std::size_t count = std::min(table.rows.size(), ROWS_TO_JUDGE_SEPARATOR);
    std::size_t apart = 0;
    for (std::size_t i = 0; i < count; ++i)
    {
        const std::vector<std::string>& cells = table.rows[i * table.rows.size() / count].cells;
        if (cells.size() > 2 && std::ranges::any_of(cells, LooksLikeDelay) &&
            std::ranges::none_of(cells, IsRunOfNumbers))
        {
            ++apart;
        }
    }
    return 2 * apart >= count;
}

/// Spaces part a heading from its unit too: "rtt (us)".
void
RejoinUnits(TextRow& row)
{
    for (std::size_t i = row.cells.size(); i-- > 1;)
    {
        if (row.cells[i].find_first_of("([") == 0 && UnitCell(row.cells[i]))
        {
            row.cells[i - 1] += " " + row.cells[i];
            row.cells.erase(row.cells.begin() + i);
        }
    }
}

/// Whether most lines end in a number that white space parts from the rest.
bool
EndsInSpacedNumbers(const TextFile& file)
{
    const std::vector<TextLine> lines = LinesOf(file, ROWS_TO_JUDGE_SEPARATOR);
    const std::size_t count = std::ranges::count_if(lines, [](const TextLine& line) {
        const std::vector<std::string_view> words = line.Words();
        return words.size() > 2 && LooksLikeDelay(words.back());
    });
    return 2 * count > lines.size();
}

/// The table under the next likeliest separator, if there is one.
std::optional<DelimitedText>
SplitAnotherWay(TextFile file, char first)
{
    if (EndsInSpacedNumbers(file))
    {
        std::ranges::replace(file.text, '\t', ' ');
        return ParseDelimitedText(file, ' ');
    }
    return first == '|' || first == ';' ? std::optional(ParseDelimitedText(file, ','))
                                        : std::nullopt;
}

} // namespace

DelimitedText
SplitTableText(const TextFile& file)
{
    if (const std::optional<TextFile> cells = MarkdownAsCells(file))
    {
        return ParseDelimitedText(*cells, '|');
    }
    DelimitedText table = ParseDelimitedText(file);
    // The mark that splits the most rows may be part of the names, or of the numbers.
    if (table.separator != ' ' && !SetsNumbersApart(table))
    {
        if (auto again = SplitAnotherWay(file, table.separator); again && SetsNumbersApart(*again))
        {
            table = std::move(*again);
        }
    }
    if (table.separator == ' ')
    {
        std::ranges::for_each(table.rows, RejoinUnits);
    }
    return table;
}

} // namespace ns3::fever
