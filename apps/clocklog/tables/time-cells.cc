#include "time-cells.h"

#include "clocklog/replay.h"
#include "heading-roles.h"
#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/quantities.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

bool
NamesValue(std::string_view heading)
{
    return NamesOffset(heading) || HeadingHas(heading, {"value"});
}

/// The unit in the column's heading. It is in doubt if another heading shows that the word may be a
/// label: "offset_us" beside "offset_eu", or "offset_min" beside "offset_max".
StatedUnit
UnitAmongHeadings(const LogTable& table, std::size_t column, const std::string& name)
{
    const std::vector<std::string> words = HeadingWords(WithoutLabels(name));
    for (std::size_t other = 0; other < table.headings.size() && column == table.offset; ++other)
    {
        const std::string& heading = table.headings[other];
        std::vector<std::string> others = HeadingWords(WithoutLabels(heading));
        const auto [mine, theirs] = std::ranges::mismatch(words, others);
        if (other == table.time || NamesOtherOffset(heading) || mine == words.end() ||
            theirs == others.end() || !IsOneOf(*mine, {"us", "ns", "min", "h", "d"}) ||
            ClockLogUnitNamed(*theirs) != nullptr)
        {
            continue;
        }
        *theirs = *mine;
        if (others == words && UnitOfHeading(name).unit == ClockLogUnitNamed(*mine))
        {
            return {nullptr, *mine, true};
        }
    }
    return UnitOfHeading(name);
}

} // namespace

TimeCells::TimeCells(const TextFile& file,
                     const LogTable& table,
                     std::size_t column,
                     const TimeUnit* given,
                     const StatedUnit& title)
    : m_file(file),
      m_table(table),
      m_column(column),
      m_name(column == table.offset ? table.OffsetName() : table.headings[column]),
      m_unitColumn(FindUnitColumn(table.headings,
                                  column,
                                  column == table.offset ? NamesValue : NamesLogTime)),
      m_stated(UnitAmongHeadings(table, column, m_name)),
      m_statedBy("as the heading says"),
      m_headingStates(m_stated.unit != nullptr)
{
    // A column that is headed plainly "unit" goes with the offsets.
    if (m_unitColumn && column != table.offset && !NamesLogTime(table.headings[*m_unitColumn]))
    {
        m_unitColumn.reset();
    }
    if (given != nullptr)
    {
        m_stated = {given};
        m_statedBy = "as given";
        m_headingStates = true;
    }
    else if (!m_headingStates && (title.unit != nullptr || title.isLikely) &&
             (!m_stated.isLikely || ClockLogUnitNamed(m_stated.word) != nullptr))
    {
        m_stated = title;
        m_statedBy = "as the title says";
        m_name = title.isLikely ? "" : m_name;
    }
}

Duration
TimeCells::Read(const TextRow& row)
{
    const std::string_view cell = row.Cell(m_column);
    const std::optional<CellNumber> number = ParseCellNumber(cell, m_table.decimalMark);
    const TimeUnit* unit = nullptr;
    if (number)
    {
        unit = number->unit.empty() ? UnitOfBareNumber(row) : UnitNamedAlone(number->unit);
    }
    if (!number && ParseCellNumber(cell, DecimalMark::POINT))
    {
        throw InputError(MessagePrefix(m_file, row.line) + "the separator in " + Quoted(cell) +
                         " may mark decimals or thousands; write the number with no thousands "
                         "separator, and with the decimal mark of the other cells");
    }
    if (!number || unit == nullptr)
    {
        throw InputError(
            MessagePrefix(m_file, row.line) + Quoted(cell) +
            " is not a length of time; write numbers such as 12.5 or 12.5 ms" +
            (m_column == m_table.offset ? "" : ", or dates such as 2031-03-04 10:00:00"));
    }
    const Duration value = ParseDuration(FormatNumber(number->value).append(unit->symbol));
    if (SizeOf(value) > MAX_LOGGED_TIME)
    {
        throw InputError(MessagePrefix(m_file, row.line) +
                         fmt::format("{} {} is beyond {}; {}",
                                     Quoted(cell),
                                     unit->symbol,
                                     FormatDuration(MAX_LOGGED_TIME),
                                     Remedy()));
    }
    return value;
}

const TimeUnit*
TimeCells::UnitOfBareNumber(const TextRow& row)
{
    const std::string_view cell = m_unitColumn ? row.Cell(*m_unitColumn) : "";
    if (!IsBlankCell(cell))
    {
        const TimeUnit* const unit = UnitNamedAlone(cell);
        if (unit != nullptr && m_headingStates && unit != m_stated.unit)
        {
            throw InputError(MessagePrefix(m_file, row.line) +
                             fmt::format("this row's unit is {}, but the column is in {}, {}; "
                                         "remove one of the two",
                                         Quoted(cell),
                                         m_stated.unit->symbol,
                                         m_statedBy));
        }
        if (unit != nullptr)
        {
            return unit;
        }
        if (!m_headingStates)
        {
            throw InputError(MessagePrefix(m_file, row.line) + Quoted(cell) +
                             " is not a unit of time; write ns, us, ms or s");
        }
    }
    if (m_stated.unit != nullptr)
    {
        m_usedStated = true;
        return m_stated.unit;
    }
    if (m_stated.isLikely)
    {
        throw InputError(MessagePrefix(m_file, m_table.headerLine) +
                         fmt::format("{} in {} leaves the unit in doubt; {}",
                                     Quoted(m_stated.word),
                                     m_name.empty() ? "the title" : Quoted(m_name),
                                     Remedy()));
    }
    if (m_unitColumn)
    {
        throw InputError(MessagePrefix(m_file, row.line) + "the row has no unit under " +
                         Quoted(m_table.headings[*m_unitColumn]) + "; fill it in, or " + Remedy());
    }
    m_assumedSeconds = true;
    return ClockLogUnitNamed("s");
}

bool
TimeCells::TakeAsEpoch(const TextRow& row)
{
    constexpr double YEAR_2000 = 946'684'800;
    constexpr double YEAR_2100 = 4'102'444'800;
    const auto number = ParseCellNumber(row.Cell(m_column), m_table.decimalMark);
    if (!number || !number->unit.empty() || m_stated.isLikely || m_unitColumn)
    {
        return false;
    }
    for (const char* name : {"s", "ms", "us", "ns"})
    {
        const TimeUnit* const unit = ClockLogUnitNamed(name);
        const double seconds = number->value * unit->size.InSeconds();
        if (seconds >= YEAR_2000 && seconds < YEAR_2100 &&
            (!m_headingStates || m_stated.unit == unit))
        {
            m_stated = {unit};
            m_statedBy = "since 1970";
            return true;
        }
    }
    return false;
}

bool
TimeCells::AssumedSeconds() const
{
    return m_assumedSeconds;
}

std::string
TimeCells::DescribeUnit() const
{
    if (m_usedStated && m_stated.unit != nullptr)
    {
        return fmt::format("in {}, {}", m_stated.unit->symbol, m_statedBy);
    }
    return m_assumedSeconds ? "in s, since no unit is stated" : "in the unit that each row gives";
}

void
TimeCells::WarnOfDoubt(ClockLog& log) const
{
    const bool isUnnamed = m_column == m_table.offset && !NamesOffset(m_name);
    if (m_assumedSeconds && (!m_stated.word.empty() || isUnnamed))
    {
        log.warnings.push_back(MessagePrefix(m_file, m_table.headerLine) + Quoted(m_name) +
                               " names no known unit, and is read as seconds; to be sure, " +
                               Remedy());
    }
}

std::string
TimeCells::Remedy() const
{
    return m_column == m_table.offset
               ? "put the unit in the heading, as in offset_ms, or set unit = \"ms\" or the like"
               : "put the unit in the heading, as in time_ms";
}

} // namespace ns3::fever
