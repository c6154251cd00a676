#include "delay-cell.h"

#include "support/text/words.h"
#include "support/units/stated-unit.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

std::optional<double>
NanosInUnit(std::string_view word)
{
    const TimeUnit* const unit = DelayUnitNamed(word);
    return unit != nullptr ? std::optional(static_cast<double>(unit->size.ns)) : std::nullopt;
}

/// Whether the heading says "RTT/2" or "round trip / 2". The 2 is then dropped from `words`, lest a
/// unit after it be taken for a count of seconds.
bool
TakeDivisionByTwo(std::string_view heading, std::vector<std::string>& words)
{
    std::string tight = FoldName(heading);
    std::erase(tight, ' ');
    const auto dividend = std::ranges::adjacent_find(words, [](const auto& a, const auto& b) {
        return b == "2" && (NamesDelay(a) || IsOneOf(a, {"trip", "roundtrip", "time"}));
    });
    if (dividend == words.end() || tight.find(*dividend + "/2") == std::string::npos)
    {
        return false;
    }
    words.erase(dividend + 1);
    return true;
}

/// Chinese and Japanese keyboards type brackets at full width.
std::string
WithNarrowBrackets(std::string_view heading)
{
    std::string text(heading);
    for (const auto& [wide, narrow] :
         std::initializer_list<std::pair<std::string_view, const char*>>{{"（", "("},
                                                                         {"）", ")"},
                                                                         {"［", "["},
                                                                         {"］", "]"}})
    {
        for (std::size_t at = text.find(wide); at != std::string::npos; at = text.find(wide, at))
        {
            text.replace(at, wide.size(), narrow);
        }
    }
    return text;
}

} // namespace

void
DelayNotation::Learn(std::string_view heading)
{
    heading = heading.substr(0, MAX_HEADING_BYTES);
    const std::string narrowed = WithNarrowBrackets(heading);
    heading = firstReader ? heading : narrowed;
    std::vector<std::string> words = HeadingWords(heading);
    const bool divided = TakeDivisionByTwo(heading, words);
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        if (NanosInUnit(words[i]) && StandsAsUnit(heading, words, i, NamesDelay))
        {
            unit = NanosInUnit(words[i]);
            break;
        }
    }
    const auto hasPhrase = [&](const std::string& first, const std::string& second) {
        for (std::size_t i = 0; i < words.size(); ++i)
        {
            if (words[i] == first + second ||
                (i > 0 && words[i - 1] == first && words[i] == second))
            {
                return true;
            }
        }
        return false;
    };
    const bool oneWay =
        hasPhrase("one", "way") || hasPhrase("1", "way") || HeadingHas(heading, {"owd"});
    const bool bothWays = hasPhrase("round", "trip") || HeadingHas(heading, {"rtt"});
    if (divided || hasPhrase("half", "rtt") || hasPhrase("half", "round") ||
        hasPhrase("half", "roundtrip"))
    {
        roundTrip = false;
    }
    else if (oneWay != bothWays)
    {
        roundTrip = bothWays;
    }
}

std::optional<double>
DelayNotation::Nanos(std::string_view cell) const
{
    const auto number = ParseCellNumber(cell, decimalMark);
    if (!number)
    {
        return std::nullopt;
    }
    const std::optional<double> scale =
        number->unit.empty() ? unit.value_or(1e6) : NanosInUnit(FoldName(number->unit));
    return scale ? std::optional(number->value * *scale) : std::nullopt;
}

bool
LooksLikeDelay(std::string_view cell)
{
    return DelayNotation().Nanos(cell).has_value();
}

bool
IsNumberOrGap(std::string_view cell)
{
    return LooksLikeDelay(cell) || IsBlankCell(cell) ||
           IsOneOf(FoldName(cell), {"x", "nan", "inf"});
}

bool
IsWholeNumber(std::string_view cell)
{
    return !cell.empty() && cell.find_first_not_of("0123456789") == std::string_view::npos;
}

bool
NamesDelay(std::string_view heading)
{
    return HeadingHas(heading, {"latency", "latencies", "delay", "delays", "rtt", "ping", "owd"});
}

} // namespace ns3::fever
