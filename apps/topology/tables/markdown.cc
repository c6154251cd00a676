#include "markdown.h"

#include "support/text/words.h"
#include "topology/delay-cell.h"
#include "topology/text-lines.h"

#include <algorithm>
#include <span>

namespace ns3::fever
{
namespace
{

constexpr std::size_t LINES_TO_JUDGE_MARKDOWN = 1000;

bool
HasBar(const TextLine& line)
{
    return line.text.find('|') != std::string_view::npos;
}

/// Whether it could be the line under a table's header: "|---|:-:|".
bool
IsMarkdownRule(const TextLine& line)
{
    return HasBar(line) && line.text.find_first_not_of("-:| \t") == std::string_view::npos &&
           line.text.find('-') != std::string_view::npos;
}

bool
LooksLikeMarkdown(const std::vector<TextLine>& lines)
{
    const auto isBetweenBars = [](const TextLine& line) {
        return line.text.starts_with('|') && line.text.ends_with('|');
    };
    return std::ranges::any_of(lines, IsMarkdownRule) || std::ranges::all_of(lines, isBetweenBars);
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

/// Takes the table with which `lines` begin, or else their first line, off them.
std::span<const TextLine>
TakeMarkdownBlock(std::span<const TextLine>& lines)
{
    std::size_t count = 1;
    // A rule stands on a table's second line, so the line before it begins another table.
    while (HasBar(lines[0]) && count < lines.size() && HasBar(lines[count]) &&
           (count + 1 == lines.size() || !IsMarkdownRule(lines[count + 1]) ||
            lines[count].number == lines[count - 1].number + 1))
    {
        ++count;
    }
    const auto block = lines.first(count);
    lines = lines.subspan(count);
    return block;
}

std::vector<std::string_view>
MarkdownCells(std::string_view rest)
{
    std::vector<std::string_view> cells;
    rest.remove_prefix(rest.starts_with('|') ? 1 : 0);
    while (!rest.empty())
    {
        const std::string_view cell = rest.substr(0, rest.find('|'));
        cells.push_back(WithoutMarkup(cell));
        rest.remove_prefix(std::min(cell.size() + 1, rest.size()));
    }
    return cells;
}

} // namespace

std::optional<TextFile>
MarkdownAsCells(const TextFile& file)
{
    if (!LooksLikeMarkdown(LinesOf(file, LINES_TO_JUDGE_MARKDOWN)))
    {
        return std::nullopt;
    }
    TextFile plain{file.name};
    std::size_t number = 1;
    bool belowTable = false;
    const std::vector<TextLine> lines = LinesOf(file);
    for (std::span<const TextLine> rest = lines; !rest.empty();)
    {
        const auto block = TakeMarkdownBlock(rest);
        const bool ofNumbers =
            HasBar(block[0]) && std::ranges::any_of(block, [](const TextLine& line) {
                return std::ranges::any_of(MarkdownCells(line.text), [](std::string_view cell) {
                    return LooksLikeDelay(cell) || ParseDegrees(cell, MapAxis::LONGITUDE);
                });
            });
        belowTable = belowTable || ofNumbers;
        for (const TextLine& line : block)
        {
            plain.text.append(line.number - number, '\n');
            number = line.number;
            if (!HasBar(line))
            {
                plain.text += belowTable ? "" : "# ";
                plain.text += line.text.substr(
                    std::min(line.text.find_first_not_of("#\" "), line.text.size()));
            }
            else if (ofNumbers && !(&line == block.data() + 1 && IsMarkdownRule(line)))
            {
                for (const std::string_view cell : MarkdownCells(line.text))
                {
                    plain.text.append(cell).append("|");
                }
            }
        }
    }
    return plain;
}

std::optional<TextFile>
WithoutCodeFence(const TextFile& file)
{
    const std::string_view text = TrimSpaces(file.text);
    if (!text.starts_with("```") || !text.ends_with("\n```"))
    {
        return std::nullopt;
    }
    const std::size_t open = text.data() - file.text.data();
    TextFile bare = file;
    bare.text.erase(open + text.rfind('\n'));
    bare.text.erase(open, text.find('\n'));
    return bare;
}

} // namespace ns3::fever
