#include "stated-unit.h"

#include "support/text/words.h"

#include <algorithm>

namespace ns3::fever
{

bool
StandsAsUnit(std::string_view heading,
             const std::vector<std::string>& words,
             std::size_t index,
             bool (*namesQuantity)(std::string_view word))
{
    const std::string& word = words[index];
    const std::string before = index > 0 ? words[index - 1] : "";
    const std::string folded = FoldName(heading);
    const auto has = [&](const std::string& part) {
        return folded.find(part) != std::string::npos;
    };
    if (word == "us" && heading.find("US") != std::string_view::npos && !has("_us") &&
        (before == "in" ||
         std::ranges::any_of(heading, [](char c) { return c >= 'a' && c <= 'z'; })))
    {
        return false;
    }
    if (has("(" + word + ")") || has("[" + word + "]"))
    {
        return true;
    }
    if (!before.empty() && before.find_first_not_of("0123456789") == std::string::npos)
    {
        return false;
    }
    if (!IsOneOf(word, {"us", "ns", "s", "sec", "secs", "second", "seconds", "micro", "nano"}))
    {
        return true;
    }
    const bool isLast = index + 1 == words.size();
    const bool endsPhrase = isLast || word.size() > 2 || has(word + ")") || has(word + ",");
    return endsPhrase && !has("'" + word) &&
           (namesQuantity(before) || (isLast && has("_" + word)) ||
            IsOneOf(before,
                    {"in",
                     "unit",
                     "units",
                     "time",
                     "way",
                     "trip",
                     "avg",
                     "mean",
                     "median",
                     "p50",
                     "p90"}));
}

std::optional<std::string>
UnitCell(std::string_view cell, UnitLookup unitNamed)
{
    const std::vector<std::string> words = HeadingWords(cell);
    return words.size() == 1 && unitNamed(words[0]) != nullptr ? std::optional("(" + words[0] + ")")
                                                               : std::nullopt;
}

} // namespace ns3::fever
