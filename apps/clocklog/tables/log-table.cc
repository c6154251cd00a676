#include "log-table.h"

#include "clocklog/series.h"
#include "column-unit.h"
#include "heading-roles.h"
#include "row-labels.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/dates.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// How far down a file its headings are looked for.
constexpr std::size_t MAX_ROWS_ABOVE_LOG = 1000;

bool
CouldBeTime(std::string_view cell)
{
    return ParseCellNumber(cell, DecimalMark::POINT) || ParseDateTime(cell) ||
           (!cell.empty() && cell[0] >= '0' && cell[0] <= '9');
}

/// How surely a heading is that of the rows' times. "Time (s)" beats "Date" and "response_time".
int
TimeRank(const std::string& heading)
{
    if (!NamesLogTime(heading))
    {
        return 0;
    }
    const bool isPlain = std::ranges::all_of(HeadingWords(heading), [](const std::string& word) {
        return NamesLogTime(word) || IsQualifier(word) || ClockLogUnitNamed(word) != nullptr;
    });
    return 1 + (isPlain ? 2 : 0) +
           (HeadingHas(heading, {"time", "t", "timestamp", "elapsed"}) ? 1 : 0);
}

/// The row of headings has a time. Best if it also has an offset, and times follow beneath it.
std::size_t
FindLogHeader(const TextFile& file, const std::vector<TextRow>& rows)
{
    constexpr int SURE = 3;
    std::size_t header = 0;
    int best = 0;
    for (std::size_t i = 0; i < std::min(rows.size(), MAX_ROWS_ABOVE_LOG) && best < SURE; ++i)
    {
        const std::vector<std::string>& cells = rows[i].cells;
        const auto time = std::ranges::max_element(cells, {}, TimeRank);
        if (TimeRank(*time) == 0 || rows[i].Width() < 2)
        {
            continue;
        }
        const bool hasRows =
            i + 1 < rows.size() && (CouldBeTime(rows[i + 1].Cell(time - cells.begin())) ||
                                    IsUnitsRow(rows[i + 1], ClockLogUnitNamed));
        const int rank = (std::ranges::any_of(cells, NamesOffset) ? 1 : 0) + (hasRows ? 2 : 0);
        // Under the first headings, a line such as "start time,0" in a title does not count.
        const bool hasNumbers = std::ranges::any_of(cells, IsBareNumber);
        if (rank > best && (rank != 2 || !hasNumbers))
        {
            best = rank;
            header = i;
        }
    }
    if (best == 0)
    {
        throw InputError(
            MessagePrefix(file) +
            "is not a log of chrony, ntpd or ptp4l, nor a table with the headings 'time' and "
            "'offset'; begin the table with a line such as time_s,offset_ms");
    }
    return header;
}

std::vector<std::string>
TitleLines(const DelimitedText& text, std::size_t header)
{
    std::vector<std::string> lines;
    for (std::size_t start = 0; start < text.preamble.size(); start += lines.back().size() + 1)
    {
        lines.push_back(text.preamble.substr(start, text.preamble.find('\n', start) - start));
    }
    for (std::size_t i = 0; i < header; ++i)
    {
        lines.push_back(fmt::format("{}", fmt::join(text.rows[i].cells, " ")));
    }
    return lines;
}

bool
HasNumbers(const LogTable& table, std::size_t column)
{
    return std::ranges::any_of(table.rows, [&](const TextRow& row) {
        const auto number = ParseCellNumber(row.Cell(column), table.decimalMark);
        return number && (number->unit.empty() || UnitNamedAlone(number->unit) != nullptr);
    });
}

/// The columns that may hold the offsets: those that say so, or else all with unexplained numbers.
std::vector<std::size_t>
OffsetCandidates(const LogTable& table, bool anyHeading)
{
    std::vector<std::size_t> best;
    int bestRank = 1;
    for (std::size_t column = 0; column < table.headings.size(); ++column)
    {
        const std::string& heading = table.headings[column];
        int rank = 0;
        if (anyHeading)
        {
            rank = column != table.time ? 1 : 0;
        }
        else if (NamesOffset(heading))
        {
            rank = NamesOtherOffset(heading) ? 2 : 3;
            // Beside a column of offsets, one headed "ahead" is a flag.
            rank += rank == 3 && HeadingHas(heading, {"offset", "behind"}) ? 1 : 0;
        }
        else if (column != table.time && TimeRank(heading) < 3 && !NamesOtherMeasure(heading) &&
                 !NamesHost(heading))
        {
            rank = HasNumbers(table, column) ? 1 : 0;
        }
        if (rank > bestRank)
        {
            best.clear();
            bestRank = rank;
        }
        if (rank == bestRank)
        {
            best.push_back(column);
        }
    }
    return best;
}

/// `series`, if it chose no rows, must be a part of the heading.
std::size_t
ChooseOffsetColumn(const TextFile& file,
                   const LogTable& table,
                   const std::optional<std::string>& column,
                   const std::optional<std::string>& series)
{
    std::vector<std::size_t> columns = OffsetCandidates(table, false);
    const auto names = [&] {
        std::vector<std::string> headings(columns.size());
        std::ranges::transform(columns, headings.begin(), [&](auto i) {
            return table.headings[i];
        });
        return headings;
    };
    if (column)
    {
        const auto isNamed = [&](const std::string& heading) { return HasPart(heading, *column); };
        const auto isIt = [&](const std::string& h) { return FoldName(h) == FoldName(*column); };
        if (std::ranges::none_of(names(), isNamed) || std::ranges::any_of(table.headings, isIt))
        {
            columns = OffsetCandidates(table, true);
        }
    }
    if (columns.empty())
    {
        throw InputError(MessagePrefix(file, table.headerLine) + "none of " +
                         QuotedList(table.headings) +
                         " seems to hold offsets; head the table like time_s,offset_ms, or set "
                         "column = \"...\"");
    }
    if (series)
    {
        const auto isOther = [&](std::size_t i) { return !HasPart(table.headings[i], *series); };
        if (!column || std::ranges::all_of(columns, isOther))
        {
            return columns[ChooseByName(file, names(), series, "column", "series")];
        }
        std::erase_if(columns, isOther);
    }
    return columns[ChooseByName(file, names(), column, "column", "column")];
}

/// With a time column for each series, the one that goes with the offsets is to their left.
void
SettleTimeColumns(LogTable& table)
{
    const std::vector<std::string>& headings = table.headings;
    const std::vector<std::string> words = HeadingWords(headings[table.time]);
    for (std::size_t column = table.time + 1; column < table.offset; ++column)
    {
        if (NamesLogTime(headings[column]) && HeadingWords(headings[column])[0] == words[0] &&
            TimeRank(headings[column]) >= TimeRank(headings[table.time]))
        {
            table.time = column;
        }
    }
    const TextRow& row = table.rows.front();
    const std::string timeOfDay = " " + std::string(row.Cell(table.time));
    for (std::size_t column = 0; column < headings.size(); ++column)
    {
        const std::string date = std::string(row.Cell(column)) + timeOfDay;
        if (HeadingHas(headings[column], {"date", "day"}) &&
            timeOfDay.find(':') != timeOfDay.npos &&
            (ParseDateTime(date) || ParseDateTime(date, DateOrder::MONTH_FIRST)))
        {
            table.date = column;
        }
    }
}

/// The only column of frequencies, or the only one with the same labels as the offsets.
std::optional<std::size_t>
FindFrequencyColumn(const LogTable& table)
{
    const auto labels = [&](std::size_t column) {
        const std::string& heading = table.headings[column];
        return heading.substr(std::min(heading.find('{'), heading.size()));
    };
    const std::size_t clocks = OffsetCandidates(table, false).size();
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < table.headings.size(); ++column)
    {
        if (column != table.offset && NamesFrequency(table.headings[column]) &&
            (clocks <= 1 || (!labels(column).empty() && labels(column) == labels(table.offset))))
        {
            found.push_back(column);
        }
    }
    return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

} // namespace

const std::string&
LogTable::OffsetName() const
{
    return !NamesOffset(headings[offset]) && NamesOffset(series) ? series : headings[offset];
}

LogTable
FindLogTable(const TextFile& file, const ClockLogOptions& options)
{
    DelimitedText text = ParseDelimitedText(file);
    const std::size_t at = FindLogHeader(file, text.rows);
    const TextRow& header = text.rows[at];
    const std::size_t time =
        std::ranges::max_element(header.cells, {}, TimeRank) - header.cells.begin();
    const auto isNote = [time](const TextRow& row) {
        return (row.Width() == 1 || IsSummaryName(row.cells[0])) && !CouldBeTime(row.Cell(time));
    };
    LogTable table{TakeHeadedRows(file,
                                  &header,
                                  std::span(text.rows).subspan(at + 1),
                                  ClockLogUnitNamed,
                                  isNote),
                   header.line,
                   TitleLines(text, at),
                   text.decimalMark};
    if (table.rows.empty())
    {
        throw InputError(MessagePrefix(file) + "there are no offsets under the headings");
    }
    table.time = time;
    const bool choseRows = KeepOneSeries(file, table, options);
    table.offset =
        ChooseOffsetColumn(file, table, options.column, choseRows ? std::nullopt : options.series);
    SettleTimeColumns(table);
    table.frequency = FindFrequencyColumn(table);
    return table;
}

} // namespace ns3::fever
