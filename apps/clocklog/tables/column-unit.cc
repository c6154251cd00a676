#include "column-unit.h"

#include "heading-roles.h"
#include "support/text/words.h"
#include "support/units/stated-unit.h"

#include <algorithm>
#include <array>

namespace ns3::fever
{
namespace
{

/// A word of a heading, and the characters on either side of it.
struct PlacedWord
{
    std::string text;
    char before = ' ';
    char after = ' ';
    bool inBrackets = false;
    bool isJoined = false; ///< To the next word, as in a host's name: "ms-01", "ns.example".

    bool IsAloneInBrackets() const
    {
        return (before == '(' || before == '[') && (after == ')' || after == ']');
    }
};

std::vector<PlacedWord>
PlacedWords(std::string_view heading)
{
    const std::string folded = " " + FoldName(heading) + "  ";
    std::vector<PlacedWord> words;
    std::size_t end = 1;
    for (const std::string& text : HeadingWords(heading))
    {
        const std::size_t start = folded.find(text, end);
        if (start == std::string::npos || text.empty())
        {
            continue;
        }
        end = start + text.size();
        // One unit may come as two words: "micro seconds", "mS".
        if (words.empty() || ClockLogUnitNamed(text) != ClockLogUnitNamed("s") ||
            !IsOneOf(words.back().text, {"m", "u", "n", "milli", "micro", "nano"}) ||
            ClockLogUnitNamed(words.back().text + text) == nullptr)
        {
            const std::size_t bracket = folded.find_last_of("([])", start);
            words.push_back({"", folded[start - 1]});
            words.back().inBrackets =
                bracket != std::string::npos && (folded[bracket] == '(' || folded[bracket] == '[');
        }
        PlacedWord& word = words.back();
        word.text += text;
        word.after = folded[end];
        word.isJoined = (word.after == '-' || word.after == '.') &&
                        std::string_view(" )]").find(folded[end + 1]) == std::string_view::npos;
    }
    return words;
}

bool
NamesTimeOrOffset(std::string_view word)
{
    return NamesOffset(word) || NamesLogTime(word);
}

bool
IsDigits(std::string_view word)
{
    return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Whether a word that names no known unit of time looks like some other unit.
bool
IsOtherUnit(std::string_view word)
{
    constexpr std::array STEMS{"second", "sekund", "segund", "mikro", "micros", "millis", "pico"};
    return !IsOneOf(word, {"secondary", "microsoft", "microsemi"}) &&
           (std::ranges::any_of(STEMS,
                                [word](auto stem) { return word.find(stem) != word.npos; }) ||
            word.ends_with("secs") ||
            IsOneOf(word, {"m",       "ps",     "fs",     "cs",     "ds",      "ks",
                           "mus",     "psec",   "csec",   "ppm",    "ppb",     "hz",
                           "tick",    "ticks",  "cycles", "jiffy",  "jiffies", "mjd",
                           "samples", "frames", "weeks",  "months", "years",   "percent"}));
}

/// "Fortnights" could, but "hosts", "aws" and "paris" could not.
bool
CouldBePluralUnit(std::string_view word)
{
    const std::string_view ending =
        word.substr(word.size() - std::min<std::size_t>(word.size(), 2));
    return word.ends_with('s') &&
           !(word.size() > 3 && IsOneOf(ending, {"as", "is", "os", "ss", "us"})) &&
           !IsOneOf(word, {"aws", "dns", "nts", "hosts", "nodes", "peers", "servers", "clocks"});
}

/// How surely a unit's name in a heading is the unit of the column.
enum class UnitStanding
{
    NONE,
    DOUBTFUL,
    ANYWHERE,
    IN_PLACE, ///< After the column's name, or last.
    BRACKETED
};

UnitStanding
StandingOf(std::string_view heading, const std::vector<PlacedWord>& words, std::size_t index)
{
    const PlacedWord& word = words[index];
    const bool isLast = index + 1 == words.size();
    const std::string before = index > 0 ? words[index - 1].text : "";
    const std::string after = isLast ? "" : words[index + 1].text;
    if (word.text == "us")
    {
        for (const char* region : {"east", "west", "central", "north", "south", "gov"})
        {
            if (after.starts_with(region))
            {
                return UnitStanding::NONE;
            }
        }
        const bool hasLowerCase =
            std::ranges::any_of(heading, [](char c) { return c >= 'a' && c <= 'z'; });
        if (hasLowerCase && word.before != '_' && heading.find("US") != std::string_view::npos)
        {
            return UnitStanding::DOUBTFUL;
        }
    }
    if (word.IsAloneInBrackets())
    {
        return UnitStanding::BRACKETED;
    }
    const bool beginsLabel = word.isJoined && (word.before == ' ' || word.inBrackets);
    const bool isLabelValue = (word.before == '=' || word.before == ':') &&
                              !NamesTimeOrOffset(before) && !before.starts_with("unit");
    if (word.before == '\'' || beginsLabel || isLabelValue ||
        (word.text == "min" && NamesTimeOrOffset(after)))
    {
        return UnitStanding::NONE;
    }
    if (IsDigits(before) && word.inBrackets)
    {
        // "(100 ns)" may be a unit, and "(5 min mean)" is not.
        return word.after == ')' || word.after == ']' ? UnitStanding::DOUBTFUL : UnitStanding::NONE;
    }
    const bool endsLabel = index > 0 && words[index - 1].isJoined;
    if (NamesTimeOrOffset(before) || before == "in" || (isLast && !endsLabel))
    {
        return UnitStanding::IN_PLACE;
    }
    const bool isShort = IsOneOf(word.text, {"ns", "us", "ms", "s", "min", "h", "d"});
    if (isShort && word.isJoined)
    {
        return UnitStanding::NONE;
    }
    const bool isPlain = !isShort || word.text == "ms" || words.size() == 2 ||
                         IsQualifier(before) || (word.after == '_' && NamesTimeOrOffset(after));
    return isPlain ? UnitStanding::ANYWHERE : UnitStanding::DOUBTFUL;
}

/// A word that stands where a unit would, in a heading that names no known unit.
StatedUnit
UnknownUnitOf(const std::vector<PlacedWord>& words)
{
    StatedUnit stated;
    bool afterName = false;
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        const PlacedWord& word = words[i];
        const bool isName = NamesTimeOrOffset(word.text);
        const bool inLabel = word.isJoined || (i > 0 && words[i - 1].isJoined &&
                                               !NamesTimeOrOffset(words[i - 1].text));
        afterName = afterName || isName;
        if (isName || inLabel || IsQualifier(word.text) || ClockLogUnitNamed(word.text) != nullptr)
        {
            continue;
        }
        const bool isLast = i + 1 == words.size();
        if (IsOtherUnit(word.text) || (word.IsAloneInBrackets() && word.before == '[') ||
            (afterName && isLast && CouldBePluralUnit(word.text)))
        {
            return {nullptr, word.text, true};
        }
        if (afterName && stated.word.empty())
        {
            stated.word = word.text;
        }
    }
    return stated;
}

/// Whether the word at `index` of a title gives the unit of something, known or not.
bool
IsUnitInTitle(const std::string& title, const std::vector<PlacedWord>& placed, std::size_t index)
{
    const PlacedWord& word = placed[index];
    const bool isLast = index + 1 == placed.size();
    const std::string before = index > 0 ? placed[index - 1].text : "";
    const std::string after = isLast ? "" : placed[index + 1].text;
    const bool isAnnounced = word.IsAloneInBrackets() || IsOneOf(before, {"in", "unit", "units"});
    const TimeUnit* const unit = ClockLogUnitNamed(word.text);
    if (unit == nullptr)
    {
        return isAnnounced && IsOtherUnit(word.text);
    }
    if (word.isJoined || IsOneOf(after, {"resolution", "precision", "intervals"}))
    {
        return false;
    }
    if (isAnnounced && (after == "and" || NamesTimeOrOffset(after)))
    {
        return true;
    }
    // "Offsets, microseconds" and "Microsecond offsets" state a unit; "Offsets, host ms" does not.
    const bool standsAlone = isLast && (index == 0 || placed[index - 1].after != ' ');
    const bool isSpeltOut = word.text.size() > 3 && (isLast || NamesOffset(after));
    if (!isAnnounced && !NamesTimeOrOffset(before) &&
        !(unit->size < Duration::Secs(1) && (standsAlone || isSpeltOut)))
    {
        return false;
    }
    std::vector<std::string> words(placed.size());
    std::ranges::transform(placed, words.begin(), &PlacedWord::text);
    return StandsAsUnit(title, words, index, NamesTimeOrOffset);
}

/// What a title has spoken of since its last unit.
struct TitleSubjects
{
    bool time = false;
    bool offset = false;
    bool other = false;
    bool isList = false; ///< "Offset and delay"

    void Note(const std::string& word, const std::string& next)
    {
        isList = isList || word == "and";
        offset = offset || NamesOffset(word);
        time = time || (NamesLogTime(word) && !NamesOffset(next) &&
                        !IsOneOf(next, {"error", "sync", "series", "server"}));
        if (IsOneOf(word, {"resolution", "precision"}) ||
            (NamesOtherMeasure(word) && !word.starts_with("unit")))
        {
            other = true;
            offset = offset && isList;
            time = time && isList;
        }
    }
};

void
LearnFromTitle(const std::string& title, TitleUnits& units)
{
    const std::vector<PlacedWord> words = PlacedWords(title);
    TitleSubjects of;
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        const std::string& word = words[i].text;
        if (!IsUnitInTitle(title, words, i))
        {
            of.Note(word, i + 1 < words.size() ? words[i + 1].text : "");
            continue;
        }
        const auto learn = [&word](StatedUnit& stated) {
            const TimeUnit* const unit = ClockLogUnitNamed(word);
            const bool conflicts =
                stated.isLikely || (stated.unit != nullptr && stated.unit != unit);
            stated =
                conflicts || unit == nullptr ? StatedUnit{nullptr, word, true} : StatedUnit{unit};
        };
        // "Offsets over time, in ms" gives the unit of the offsets alone.
        if (of.time && (!of.offset || of.isList))
        {
            learn(units.time);
        }
        if (of.offset || (!of.time && !of.other) || (of.time && HeadingHas(title, {"all"})))
        {
            learn(units.offset);
        }
        of = {};
    }
}

} // namespace

const TimeUnit*
UnitNamedAlone(std::string_view text)
{
    if (const TimeUnit* const unit = ClockLogUnitNamed(text))
    {
        return unit;
    }
    const std::vector<PlacedWord> words = PlacedWords(text.substr(0, MAX_HEADING_BYTES));
    const bool isAlone =
        words.size() == 1 &&
        (words[0].IsAloneInBrackets() ||
         (words[0].before == ' ' && (words[0].after == ' ' || words[0].after == '.')));
    return isAlone ? ClockLogUnitNamed(words[0].text) : nullptr;
}

StatedUnit
UnitOfHeading(std::string_view heading)
{
    const std::string name = WithoutLabels(heading);
    const std::vector<PlacedWord> words = PlacedWords(name);
    StatedUnit stated;
    // Of two in like places, the unit is not the "min" in "offset_ms_min".
    std::pair best{UnitStanding::NONE, true};
    for (std::size_t i = 0; i < words.size(); ++i)
    {
        const TimeUnit* const unit = ClockLogUnitNamed(words[i].text);
        if (unit == nullptr)
        {
            continue;
        }
        std::pair rank{StandingOf(name, words, i), unit->size <= Duration::Secs(1)};
        if (!rank.second && rank.first == UnitStanding::IN_PLACE && words.size() > 2)
        {
            rank.first = UnitStanding::ANYWHERE;
        }
        // In "offset_seconds (us)", the brackets may hold a unit or a label.
        const bool contradicts = rank.first == UnitStanding::BRACKETED && rank.second &&
                                 best == std::pair{UnitStanding::IN_PLACE, true} &&
                                 stated.unit != nullptr && stated.unit != unit;
        if (rank > best && !contradicts)
        {
            best = rank;
            stated = rank.first == UnitStanding::DOUBTFUL ? StatedUnit{nullptr, words[i].text, true}
                                                          : StatedUnit{unit};
        }
        else if (rank >= best && rank.first > UnitStanding::DOUBTFUL && unit != stated.unit)
        {
            stated = {nullptr, words[i].text, true};
        }
    }
    return best.first == UnitStanding::NONE ? UnknownUnitOf(words) : stated;
}

TitleUnits
UnitsOfTitles(std::span<const std::string> lines)
{
    TitleUnits units;
    for (const std::string& line : lines)
    {
        LearnFromTitle(WithoutLabels(line), units);
    }
    return units;
}

} // namespace ns3::fever
