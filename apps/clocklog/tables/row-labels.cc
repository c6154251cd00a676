#include "row-labels.h"

#include "clocklog/series.h"
#include "clocklog/skipped-rows.h"
#include "heading-roles.h"
#include "support/text/words.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Whether the column holds names rather than figures.
bool
IsLabelColumn(const LogTable& table, std::size_t column)
{
    const std::string& heading = table.headings[column];
    if (NamesHost(heading))
    {
        return true;
    }
    if (NamesLogTime(heading) || NamesOffset(heading) || NamesOtherMeasure(heading))
    {
        return false;
    }
    const auto filled = std::ranges::find_if(table.rows, [column](const TextRow& row) {
        return !IsMissedSample(row.Cell(column));
    });
    if (filled == table.rows.end())
    {
        return false;
    }
    // An address begins like a number, but does not read as one.
    return !ParseCellNumber(filled->Cell(column), table.decimalMark) ||
           std::ranges::count(filled->Cell(column), ':') > 0 ||
           IsOneOf(FoldName(heading), {"id", "source", "peer", "server", "ip", "address"});
}

/// Whether the labels belong to series that run side by side. A note, or the name of the source
/// that one clock follows for the time being, does not.
bool
TellsSeriesApart(const LogTable& table, std::size_t column)
{
    std::map<std::string_view, std::size_t> rowsOf;
    std::map<std::string_view, std::string_view> firstLabelAt;
    std::size_t changes = 0;
    std::size_t sharedTimes = 0;
    for (std::size_t i = 0; i < table.rows.size(); ++i)
    {
        const std::string_view label = table.rows[i].Cell(column);
        if (label.empty())
        {
            continue;
        }
        ++rowsOf[label];
        changes += i > 0 && label != table.rows[i - 1].Cell(column) ? 1 : 0;
        const auto first = firstLabelAt.try_emplace(table.rows[i].Cell(table.time), label).first;
        sharedTimes += first->second != label ? 1 : 0;
    }
    if (rowsOf.size() < 2 || NamesHost(table.headings[column]))
    {
        return rowsOf.size() >= 2;
    }
    const std::size_t rows = table.rows.size();
    const bool labelsRecur = 2 * rowsOf.size() <= rows;
    const bool shareTimes = 5 * sharedTimes > 2 * rows;
    const bool takeTurns = 4 * changes >= 3 * rows;
    return labelsRecur && (shareTimes || takeTurns);
}

} // namespace

bool
NamesHost(std::string_view heading)
{
    const std::vector<std::string> words = HeadingWords(heading);
    const auto isNoun = [](const std::string& word) {
        return IsOneOf(word,
                       {"host",
                        "hostname",
                        "instance",
                        "node",
                        "nodename",
                        "machine",
                        "device",
                        "replica",
                        "series",
                        "metric",
                        "field"});
    };
    return !words.empty() && isNoun(words[0]) &&
           (words.size() == 1 || (words.size() == 2 && IsOneOf(words[1], {"name", "id"})));
}

bool
KeepOneSeries(const TextFile& file, LogTable& table, const ClockLogOptions& options)
{
    std::vector<std::size_t> columns;
    bool isNamed = false;
    for (std::size_t column = 0; column < table.headings.size(); ++column)
    {
        if (!IsLabelColumn(table, column))
        {
            continue;
        }
        const bool hasWanted =
            options.series && std::ranges::any_of(table.rows, [&](const TextRow& row) {
                return HasPart(row.Cell(column), *options.series);
            });
        const bool namesMetric = HeadingHas(table.headings[column], {"metric", "series", "field"});
        const bool splits = TellsSeriesApart(table, column);
        if (hasWanted || splits || namesMetric)
        {
            columns.push_back(column);
        }
        isNamed = isNamed || hasWanted || splits;
    }
    if (columns.empty())
    {
        return false;
    }
    std::map<std::string, std::vector<TextRow>> all;
    for (TextRow& row : table.rows)
    {
        std::string name;
        for (const std::size_t column : columns)
        {
            name.append(name.empty() ? "" : " ").append(row.Cell(column));
        }
        all[name].push_back(std::move(row));
    }
    std::tie(table.series, table.rows) =
        ChooseSeries(file, std::move(all), isNamed ? options : ClockLogOptions{}, "host");
    return isNamed;
}

} // namespace ns3::fever
