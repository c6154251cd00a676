#include "records.h"

#include "long-table.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"
#include "topology/geography.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// A table may open with all the pairs of a site that was never measured.
constexpr std::size_t MAX_ROWS_BEFORE_DATA = 10 * MAX_SITES;

std::size_t
FilledCells(const TextRow& row)
{
    return row.cells.size() - std::ranges::count(row.cells, "");
}

/// Spaces part the words of a title too, but these seldom match the columns, or name any.
bool
IsSpacedTitle(const TextRow& header, const TextRow& data)
{
    return header.Width() > data.Width() && !NamesBothEnds(header.cells) &&
           std::ranges::none_of(header.cells, [](const std::string& cell) {
               return NamesAxis(cell, MapAxis::LONGITUDE);
           });
}

} // namespace

Records
ToRecords(const TextFile& file, DelimitedText table, bool firstReader)
{
    std::vector<TextRow>& rows = table.rows;
    // The header is the fullest row above the first row of data, which has a number in it.
    const auto isData = [](const TextRow& row) {
        return FilledCells(row) >= 3 && std::ranges::any_of(row.cells, [](const std::string& cell) {
                   return LooksLikeDelay(cell) || ParseDegrees(cell, MapAxis::LONGITUDE);
               });
    };
    const auto searchEnd = rows.begin() + std::min(rows.size(), MAX_ROWS_BEFORE_DATA);
    const auto data = std::find_if(rows.begin(), searchEnd, isData);
    auto header = rows.end();
    for (auto row = rows.begin(); row != data; ++row)
    {
        if (FilledCells(*row) >= 3 &&
            (header == rows.end() || FilledCells(*row) > FilledCells(*header)))
        {
            header = row;
        }
    }
    if (!firstReader && header != rows.end() && data != searchEnd && table.separator == ' ' &&
        IsSpacedTitle(*header, *data))
    {
        header = rows.end();
    }
    Records records;
    if (data == searchEnd || data->Width() > MAX_RECORD_COLUMNS ||
        (header != rows.end() && header->Width() > MAX_RECORD_COLUMNS))
    {
        return records;
    }
    const bool hasHeader = header != rows.end();
    const std::size_t titleRows = (hasHeader ? header : data) - rows.begin();
    records.notation = NotationOfTitles(table, std::min(titleRows, MAX_TITLE_ROWS), firstReader);
    // "Max" may be a site, and then it is the target of a pair too.
    std::set<std::string> summaryTargets;
    for (auto row = data; row != rows.end(); ++row)
    {
        if (!firstReader && IsSummaryName(row->Cell(1)))
        {
            summaryTargets.insert(FoldName(row->Cell(1)));
        }
    }
    HeadedRows headed = TakeHeadedRows(
        file,
        hasHeader ? &*header : nullptr,
        {hasHeader ? header + 1 : data, rows.end()},
        DelayUnitNamed,
        [&](const TextRow& row) {
            return row.Width() == 1 || (IsSummaryName(row.cells[0]) &&
                                        !summaryTargets.contains(FoldName(row.cells[0])));
        });
    records.headings = std::move(headed.headings);
    records.rows = std::move(headed.rows);
    records.warnings = std::move(headed.warnings);
    return records;
}

DelayNotation
NotationOfTitles(const DelimitedText& table, std::size_t titleRows, bool firstReader)
{
    DelayNotation notation{.decimalMark = table.decimalMark, .firstReader = firstReader};
    notation.Learn(table.preamble);
    for (std::size_t i = 0; i < titleRows; ++i)
    {
        const std::vector<std::string>& cells = table.rows[i].cells;
        if (!firstReader && cells[0] != "US" && UnitCell(cells[0]) &&
            std::ranges::all_of(cells, [&](const std::string& cell) {
                return cell.empty() || cell == cells[0];
            }))
        {
            notation.Learn("(" + cells[0] + ")");
        }
        if (!firstReader && table.separator == ' ')
        {
            notation.Learn(fmt::format("{}", fmt::join(cells, " ")));
            continue;
        }
        for (const std::string& cell : cells)
        {
            notation.Learn(cell);
        }
    }
    return notation;
}

std::optional<std::size_t>
NamedColumn(const TextFile& file,
            const Records& records,
            const TopologyOptions& options,
            const std::string& role)
{
    const auto given = options.columns.find(role);
    if (given == options.columns.end())
    {
        return std::nullopt;
    }
    const std::vector<std::string>& headings = records.headings;
    std::vector<std::size_t> matches;
    for (std::size_t column = 0; column < headings.size(); ++column)
    {
        if (FoldName(headings[column]) == FoldName(given->second))
        {
            matches.push_back(column);
        }
    }
    if (matches.size() == 1)
    {
        return matches[0];
    }
    throw InputError(
        MessagePrefix(file) + "network.columns." + role + " is " + Quoted(given->second) +
        (matches.empty() ? ", but there is no such column; " + Suggest(given->second, headings)
                         : ", but several columns have that name; rename one"));
}

bool
IsNumericColumn(const Records& records, std::size_t column)
{
    std::size_t numbers = 0;
    std::size_t others = 0;
    for (const TextRow& row : records.rows)
    {
        if (!IsBlankCell(row.Cell(column)))
        {
            ++(LooksLikeDelay(row.Cell(column)) ? numbers : others);
        }
        if (numbers + others == 1000)
        {
            break;
        }
    }
    return numbers > 0 && numbers >= others;
}

std::optional<Coordinates>
ReadCoordinates(const TextFile& file,
                const TextRow& row,
                std::size_t latitude,
                std::size_t longitude)
{
    if (IsBlankCell(row.Cell(latitude)) && IsBlankCell(row.Cell(longitude)))
    {
        return std::nullopt;
    }
    const auto north = ParseDegrees(row.Cell(latitude), MapAxis::LATITUDE);
    const auto east = ParseDegrees(row.Cell(longitude), MapAxis::LONGITUDE);
    if (!north || !east)
    {
        throw InputError(MessagePrefix(file, row.line) +
                         fmt::format("latitude {} and longitude {} are not a place on Earth; give "
                                     "decimal degrees, within ±90 and ±180",
                                     Quoted(row.Cell(latitude)),
                                     Quoted(row.Cell(longitude))));
    }
    return Coordinates{*north, *east};
}

} // namespace ns3::fever
