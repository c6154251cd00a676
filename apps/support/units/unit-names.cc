#include "unit-names.h"

#include "support/text/words.h"

#include <algorithm>

namespace ns3::fever
{

const std::vector<TimeUnit>&
AllTimeUnits()
{
    // FoldName() turns the micro sign into the Greek letter, except in a very long text.
    static const std::vector<TimeUnit> units{
        {"ns", Duration::Nanos(1), {"ns", "nsec", "nano", "nanosec", "nanosecond"}},
        {"us",
         Duration::Micros(1),
         {"us", "\u03BCs", "\u00B5s", "usec", "\u03BCsec", "micro", "microsec", "microsecond"}},
        {"ms", Duration::Millis(1), {"ms", "msec", "milli", "millisec", "millisecond"}},
        {"s", Duration::Secs(1), {"s", "sec", "second"}},
        {"min", Duration::Mins(1), {"min", "minute"}},
        {"h", Duration::Hours(1), {"h", "hr", "hrs", "hour"}},
        {"d", Duration::Days(1), {"d", "day"}},
        {"y", Duration::Years(1), {}}};
    return units;
}

const TimeUnit*
DelayUnitNamed(std::string_view word)
{
    const TimeUnit* const unit = ClockLogUnitNamed(word);
    return unit != nullptr && unit->size <= Duration::Secs(1) ? unit : nullptr;
}

const TimeUnit*
ClockLogUnitNamed(std::string_view word)
{
    word.remove_suffix(word.size() > 3 && word.ends_with('s') ? 1 : 0);
    for (const TimeUnit& unit : AllTimeUnits())
    {
        if (std::ranges::count(unit.names, word) > 0)
        {
            return &unit;
        }
    }
    return nullptr;
}

std::optional<double>
BitsInRateUnit(std::string_view written)
{
    if (written.ends_with("Bps") || written.ends_with("B/s"))
    {
        return std::nullopt;
    }
    const std::string unit = FoldName(written);
    const auto is = [&](std::string_view prefix) {
        return unit.starts_with(prefix) &&
               IsOneOf(unit.substr(prefix.size()),
                       {"bit", "bits", "bps", "b/s", "bit/s", "bits/s"});
    };
    constexpr std::string_view PREFIXES[][4] = {{"", "", "", ""},
                                                {"k", "kilo", "ki", "kibi"},
                                                {"m", "mega", "mi", "mebi"},
                                                {"g", "giga", "gi", "gibi"},
                                                {"t", "tera", "ti", "tebi"}};
    double decimal = 1;
    double binary = 1;
    for (const auto& prefix : PREFIXES)
    {
        if (std::ranges::any_of(prefix, is))
        {
            return is(prefix[0]) || is(prefix[1]) ? decimal : binary;
        }
        decimal *= 1000;
        binary *= 1024;
    }
    return std::nullopt;
}

} // namespace ns3::fever
