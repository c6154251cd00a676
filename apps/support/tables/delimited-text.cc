#include "delimited-text.h"

#include "support/input-error.h"
#include "support/text/words.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MAX_PREAMBLE_BYTES = 4096;

/// RFC 4180, with any separator. Boost.Tokenizer knows neither doubled quotes nor quoted newlines.
class RowSplitter
{
  public:
    RowSplitter(const TextFile& file, char separator)
        : m_file(file),
          m_rest(file.text),
          m_stops{separator, '\n'}
    {
    }

    /// Up to `maxRows` rows, stopping short at a quote that is never closed.
    std::vector<TextRow> Split(std::size_t maxRows)
    {
        std::vector<TextRow> rows;
        while (!m_rest.empty() && rows.size() < maxRows && m_openQuoteLine == 0)
        {
            const std::string_view line = m_rest.substr(0, m_rest.find('\n'));
            const std::string_view content = TrimSpaces(line);
            const bool isRule = content.find("---") != std::string_view::npos &&
                                content.find_first_not_of("-:|+ ") == std::string_view::npos;
            if (content.empty() || content == "#" || content.starts_with("# ") || isRule ||
                (content.size() <= 5 && content.starts_with("sep=")))
            {
                if (rows.empty() && content.starts_with('#') &&
                    m_preamble.size() < MAX_PREAMBLE_BYTES)
                {
                    m_preamble.append(content).append("\n");
                }
                Advance(line.size() + 1);
            }
            else if (TextRow row = NextRow(); row.Width() > 0)
            {
                rows.push_back(std::move(row));
            }
        }
        return rows;
    }

    std::size_t OpenQuoteLine() const
    {
        return m_openQuoteLine;
    }

    const std::string& Preamble() const
    {
        return m_preamble;
    }

  private:
    void Advance(std::size_t count)
    {
        const std::string_view passed = m_rest.substr(0, count);
        m_line += std::ranges::count(passed, '\n');
        m_rest.remove_prefix(passed.size());
    }

    TextRow NextRow()
    {
        TextRow row{m_line};
        for (bool more = true; more; Advance(1))
        {
            if (++m_cells > MAX_TABLE_CELLS)
            {
                throw InputError(
                    MessagePrefix(m_file, m_line) +
                    fmt::format("the table has more than {} cells; cut it down", MAX_TABLE_CELLS));
            }
            Advance(m_rest.find_first_not_of(' '));
            std::string cell = m_rest.starts_with('"') ? NextQuoted() : "";
            const std::string_view bare = m_rest.substr(0, m_rest.find_first_of(m_stops));
            cell += bare;
            Advance(bare.size());
            row.cells.emplace_back(TrimSpaces(cell));
            more = m_rest.starts_with(m_stops.front());
        }
        return row;
    }

    std::string NextQuoted()
    {
        const std::size_t line = m_line;
        std::string cell;
        while (true)
        {
            const std::size_t close = m_rest.find('"', 1);
            if (close == std::string_view::npos)
            {
                m_openQuoteLine = line;
                return cell;
            }
            cell += m_rest.substr(1, close - 1);
            Advance(close + 1);
            if (!m_rest.starts_with('"'))
            {
                return cell;
            }
            cell += '"';
        }
    }

    const TextFile& m_file;
    std::string_view m_rest;
    std::string m_stops;
    std::string m_preamble;
    std::size_t m_line = 1;
    std::size_t m_cells = 0;
    std::size_t m_openQuoteLine = 0;
};

/// The file's separator. Commas also occur in numbers, names and titles, so any other mark that
/// splits most rows is preferred.
char
DetectSeparator(const TextFile& file)
{
    constexpr std::array CANDIDATES{'\t', ';', '|', ','};
    const TextFile head{file.name, file.text.substr(0, 1 << 20)};
    std::array<std::size_t, CANDIDATES.size()> split{};
    for (std::size_t i = 0; i < CANDIDATES.size(); ++i)
    {
        split[i] = std::ranges::count_if(RowSplitter(head, CANDIDATES[i]).Split(100),
                                         [](const TextRow& row) { return row.Width() > 1; });
    }
    const std::size_t most = std::ranges::max(split);
    for (std::size_t i = 0; i < CANDIDATES.size(); ++i)
    {
        if (2 * split[i] > most)
        {
            return CANDIDATES[i];
        }
    }
    return ' ';
}

DecimalMark
DetectDecimalMark(const std::vector<TextRow>& rows, char separator)
{
    bool point = false;
    bool comma = false;
    std::size_t numbers = 0;
    std::size_t withPoint = 0;
    for (const TextRow& row : rows)
    {
        for (const std::string& cell : row.cells)
        {
            const DecimalMark mark = ProvenDecimalMark(cell);
            point = point || mark == DecimalMark::POINT;
            comma = comma || mark == DecimalMark::COMMA;
            if (separator == ';' && IsBareNumber(cell) && cell != "0")
            {
                ++numbers;
                withPoint += cell.find('.') != std::string::npos ? 1 : 0;
            }
        }
    }
    if (point != comma)
    {
        return point ? DecimalMark::POINT : DecimalMark::COMMA;
    }
    // Spreadsheets write semicolons where the comma is taken for decimals. But points in most
    // numbers are three decimals, not thousands.
    return !point && separator == ';' && 2 * withPoint <= numbers ? DecimalMark::COMMA
                                                                  : DecimalMark::UNKNOWN;
}

void
DropLeftMargin(std::vector<TextRow>& rows)
{
    std::ptrdiff_t margin = PTRDIFF_MAX;
    for (const TextRow& row : rows)
    {
        const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
        margin = std::min(margin, first - row.cells.begin());
    }
    for (TextRow& row : rows)
    {
        row.cells.erase(row.cells.begin(), row.cells.begin() + margin);
    }
}

} // namespace

std::string_view
TextRow::Cell(std::size_t column) const
{
    return column < cells.size() ? cells[column] : std::string_view();
}

std::size_t
TextRow::Width() const
{
    std::size_t width = cells.size();
    while (width > 0 && cells[width - 1].empty())
    {
        --width;
    }
    return width;
}

DelimitedText
ParseDelimitedText(const TextFile& file)
{
    return ParseDelimitedText(file, DetectSeparator(file));
}

DelimitedText
ParseDelimitedText(const TextFile& file, char separator)
{
    RowSplitter splitter(file, separator);
    DelimitedText table{splitter.Split(SIZE_MAX)};
    if (splitter.OpenQuoteLine() != 0)
    {
        throw InputError(MessagePrefix(file, splitter.OpenQuoteLine()) +
                         "a quotation mark is never closed; close it or remove it");
    }
    DropLeftMargin(table.rows);
    table.decimalMark = DetectDecimalMark(table.rows, separator);
    table.preamble = splitter.Preamble();
    table.separator = separator;
    return table;
}

} // namespace ns3::fever
