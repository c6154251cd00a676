#include "dates.h"

#include "quantities.h"
#include "support/text/words.h"

#include <algorithm>
#include <chrono>
#include <ctime>
#include <string>

namespace ns3::fever
{
namespace
{

/// Takes the parts of a date off the front of a text, one after another.
class DateScanner
{
  public:
    explicit DateScanner(std::string_view text)
        : m_rest(CollapseSpaces(text))
    {
    }

    /// The days since 1970.
    std::optional<Duration> TakeDay(DateOrder order)
    {
        const bool dayFirst = order == DateOrder::DAY_FIRST;
        for (const char* format : {"%Y-%m-%d",
                                   "%Y/%m/%d",
                                   "%Y.%m.%d",
                                   "%d.%m.%Y",
                                   dayFirst ? "%d/%m/%Y" : "%m/%d/%Y",
                                   dayFirst ? "%d-%m-%Y" : "%m-%d-%Y",
                                   "%d %b %Y",
                                   "%d-%b-%Y",
                                   "%b %d, %Y",
                                   "%b %d %Y"})
        {
            std::tm parts{};
            const char* const end = strptime(m_rest.c_str(), format, &parts);
            const std::chrono::year_month_day day =
                std::chrono::year(1900 + parts.tm_year) / (parts.tm_mon + 1) / parts.tm_mday;
            // %Y also takes a year of one or two digits, which could as well be the day.
            if (end != nullptr && parts.tm_year >= 0 && day.ok())
            {
                m_rest.erase(0, end - m_rest.c_str());
                return Duration::Days(std::chrono::sys_days(day).time_since_epoch().count());
            }
        }
        return std::nullopt;
    }

    /// The time since midnight; 0 if there is none.
    Duration TakeTimeOfDay()
    {
        Take(",");
        Take("T");
        std::optional<std::tm> parts = Take("%H:%M:%S");
        const Duration fraction = parts ? TakeFraction() : Duration{};
        parts = parts ? parts : Take("%H:%M");
        if (!parts)
        {
            return {};
        }
        int hour = parts->tm_hour;
        if (Take(" AM") || Take(" am"))
        {
            hour %= 12;
        }
        else if (Take(" PM") || Take(" pm"))
        {
            hour = hour % 12 + 12;
        }
        return Duration::Hours(hour) + Duration::Mins(parts->tm_min) +
               Duration::Secs(parts->tm_sec) + fraction;
    }

    /// How far the zone is ahead of UTC.
    std::optional<Duration> TakeZone()
    {
        const bool named = Take(" UTC") || Take(" GMT");
        const std::optional<std::tm> parts = Take(" %z");
        if (!parts)
        {
            return named ? std::optional(Duration{}) : std::nullopt;
        }
        // After the figure, a zone's name adds nothing: "+0100 CET".
        if (m_rest.starts_with(' ') &&
            std::ranges::all_of(m_rest, [](char c) { return c == ' ' || (c >= 'A' && c <= 'Z'); }))
        {
            m_rest.clear();
        }
        return Duration::Secs(parts->tm_gmtoff);
    }

    bool AtEnd() const
    {
        return m_rest.empty();
    }

  private:
    std::optional<std::tm> Take(const char* format)
    {
        std::tm parts{};
        const char* const end = strptime(m_rest.c_str(), format, &parts);
        if (end == nullptr)
        {
            return std::nullopt;
        }
        m_rest.erase(0, end - m_rest.c_str());
        return parts;
    }

    Duration TakeFraction()
    {
        const std::size_t end = std::min(m_rest.find_first_not_of("0123456789", 1), m_rest.size());
        if (end < 2 || (m_rest[0] != '.' && m_rest[0] != ','))
        {
            return {};
        }
        const Duration fraction = ParseDuration("0." + m_rest.substr(1, end - 1) + "s");
        m_rest.erase(0, end);
        return fraction;
    }

    std::string m_rest;
};

} // namespace

std::optional<DateTime>
ParseDateTime(std::string_view text, DateOrder order)
{
    DateScanner scanner(text);
    const std::optional<Duration> day = scanner.TakeDay(order);
    if (!day)
    {
        return std::nullopt;
    }
    const Duration timeOfDay = scanner.TakeTimeOfDay();
    const std::optional<Duration> zone = scanner.TakeZone();
    if (!scanner.AtEnd())
    {
        return std::nullopt;
    }
    return DateTime{*day + timeOfDay - zone.value_or(Duration{}), zone.has_value()};
}

} // namespace ns3::fever
