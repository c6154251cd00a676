#include "table-text.h"

#include "support/text/words.h"
#include "support/units/stated-unit.h"
#include "topology/delay-cell.h"
#include "topology/text-lines.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr std::size_t ROWS_TO_JUDGE_SEPARATOR = 100;

/// The line under a Markdown table's header: "|---|:-:|".
bool
IsMarkdownRule(const TextLine& line)
{
    return line.text.find_first_not_of("-:| \t") == std::string_view::npos &&
           line.text.find('|') != std::string_view::npos &&
           (line.text.find("---") != std::string_view::npos ||
            line.text.find(":-") != std::string_view::npos ||
            line.text.find("-:") != std::string_view::npos);
}

bool
IsBetweenBars(const TextLine& line)
{
    return line.text.starts_with('|') && line.text.ends_with('|');
}

/// "Oslo" of "**Oslo**", "`Oslo`" or "[Oslo](oslo.md)".
std::string_view
WithoutMarkup(std::string_view cell)
{
    for (cell = TrimSpaces(cell); cell.size() > 2; cell = TrimSpaces(cell))
    {
        const std::size_t link = cell.find("](");
        if (cell.front() == cell.back() && cell.find_first_of("*_`") == 0)
        {
            cell = cell.substr(1, cell.size() - 2);
        }
        else if (cell.starts_with('[') && cell.ends_with(')') && link != std::string_view::npos)
        {
            cell = cell.substr(1, link - 1);
        }
        else
        {
            break;
        }
    }
    return cell;
}

/// A Markdown page as plain cells between bars, each on the line where it was. The text above the
/// first table becomes comments, and any later text a row of one cell.
std::string
MarkdownAsCells(const std::vector<TextLine>& lines)
{
    std::string text;
    std::size_t number = 1;
    bool inTables = false;
    for (const TextLine& line : lines)
    {
        text.append(line.number - number, '\n');
        number = line.number;
        std::string_view rest = line.text;
        if (IsMarkdownRule(line))
        {
            continue;
        }
        if (rest.find('|') == std::string_view::npos)
        {
            text += inTables ? "" : "# ";
            text += rest.substr(std::min(rest.find_first_not_of("#\" "), rest.size()));
            continue;
        }
        inTables = true;
        rest.remove_prefix(rest.starts_with('|') ? 1 : 0);
        while (!rest.empty())
        {
            const std::string_view cell = rest.substr(0, rest.find('|'));
            text.append(WithoutMarkup(cell)).append("|");
            rest.remove_prefix(std::min(cell.size() + 1, rest.size()));
        }
    }
    return text;
}

/// What a split at decimal commas leaves of "0 1,5 2,5".
bool
IsRunOfNumbers(std::string_view cell)
{
    return cell.find(' ') != std::string_view::npos &&
           cell.find_first_not_of("0123456789 -") == std::string_view::npos;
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
        if (cells.size() > 1 && std::ranges::any_of(cells, LooksLikeDelay) &&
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

/// Whether the lines end in a number that a space, and no other mark, parts from the rest.
bool
EndsInSpacedNumbers(const std::vector<TextLine>& lines)
{
    const std::size_t count = std::ranges::count_if(lines, [](const TextLine& line) {
        const std::vector<std::string_view> words = line.Words();
        return words.size() > 2 && LooksLikeDelay(words.back()) &&
               std::ranges::none_of(words, [](std::string_view word) {
                   return word.starts_with(',') || word.ends_with(',');
               });
    });
    return 2 * count > lines.size();
}

} // namespace

DelimitedText
SplitTableText(const TextFile& file)
{
    const std::vector<TextLine> head = LinesOf(file, 10 * ROWS_TO_JUDGE_SEPARATOR);
    if (std::ranges::any_of(head, IsMarkdownRule) || std::ranges::all_of(head, IsBetweenBars))
    {
        return ParseDelimitedText({file.name, MarkdownAsCells(LinesOf(file))}, '|');
    }
    DelimitedText table = ParseDelimitedText(file);
    // The mark that splits the most rows may be part of the names, or of the numbers.
    if (table.separator != ' ' && !SetsNumbersApart(table))
    {
        const char other = EndsInSpacedNumbers(head) ? ' ' : ',';
        if (other == ' ' || table.separator == '|' || table.separator == ';')
        {
            if (DelimitedText again = ParseDelimitedText(file, other); SetsNumbersApart(again))
            {
                table = std::move(again);
            }
        }
    }
    if (table.separator == ' ')
    {
        std::ranges::for_each(table.rows, RejoinUnits);
    }
    return table;
}

} // namespace ns3::fever
