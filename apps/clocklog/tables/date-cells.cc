#include "date-cells.h"

#include "support/input-error.h"
#include "support/text/quoting.h"
#include "support/units/dates.h"

namespace ns3::fever
{
namespace
{

std::string
DateOfRow(const LogTable& table, const TextRow& row)
{
    return (table.date ? std::string(row.Cell(*table.date)) + " " : "") +
           std::string(row.Cell(table.time));
}

/// The rows' dates, up to the first that cannot be read in this order.
std::vector<DateTime>
LeadingDates(const LogTable& table, DateOrder order)
{
    std::vector<DateTime> dates;
    for (const TextRow& row : table.rows)
    {
        const std::optional<DateTime> date = ParseDateTime(DateOfRow(table, row), order);
        if (!date)
        {
            break;
        }
        dates.push_back(*date);
    }
    return dates;
}

} // namespace

std::optional<std::vector<Duration>>
ReadDateCells(const TextFile& file, const LogTable& table, ClockLog& log)
{
    const std::vector<DateTime> dayFirst = LeadingDates(table, DateOrder::DAY_FIRST);
    const std::vector<DateTime> monthFirst = LeadingDates(table, DateOrder::MONTH_FIRST);
    const std::vector<DateTime>& dates =
        monthFirst.size() > dayFirst.size() ? monthFirst : dayFirst;
    if (dates.empty())
    {
        return std::nullopt;
    }
    const auto refuse = [&](std::size_t index, const std::string& problem) {
        const TextRow& row = table.rows[index];
        return InputError(MessagePrefix(file, row.line) + Quoted(DateOfRow(table, row)) + problem);
    };
    if (dates.size() < table.rows.size())
    {
        throw refuse(dates.size(),
                     " is not a date like those above it; write dates such as 2031-03-04 10:00:00");
    }
    std::vector<Duration> times;
    times.reserve(dates.size());
    for (std::size_t i = 0; i < dates.size(); ++i)
    {
        if (dates[i].hasZone != dates[0].hasZone)
        {
            throw refuse(i,
                         " and the first date do not match: only one has a time zone; give every "
                         "date a zone, or none");
        }
        // Only the time between rows matters, so within one day the order does not.
        if (dayFirst.size() == monthFirst.size() &&
            dayFirst[i].since1970 - dayFirst[0].since1970 !=
                monthFirst[i].since1970 - monthFirst[0].since1970)
        {
            throw refuse(i, " may have the day or the month first; write dates such as 2031-03-04");
        }
        times.push_back(dates[i].since1970);
    }
    log.assumptions.push_back(
        "Times are the dates in " + Quoted(table.headings[table.time]) +
        (dates[0].hasZone ? "." : ", with no change to or from summer time."));
    return times;
}

} // namespace ns3::fever
