#include "words.h"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

/// The length in bytes of the space with which `text` begins, or ends; 0 if there is none.
std::size_t
SpaceLength(std::string_view text, bool atEnd)
{
    if (text.empty())
    {
        return 0;
    }
    const auto edge = static_cast<unsigned char>(atEnd ? text.back() : text.front());
    if (edge < 0x80)
    {
        return std::isspace(edge) != 0 ? 1 : 0;
    }
    for (const std::string_view space :
         {"\u00A0", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF"})
    {
        if (atEnd ? text.ends_with(space) : text.starts_with(space))
        {
            return space.size();
        }
    }
    return 0;
}

/// Unicode's NFKC_Casefold, under which a letter and its accent equal the accented letter.
std::string
FoldUnicode(std::string_view text)
{
    std::string folded;
    icu::StringByteSink<std::string> sink(&folded);
    UErrorCode status = U_ZERO_ERROR;
    if (const icu::Normalizer2* normalizer = icu::Normalizer2::getNFKCCasefoldInstance(status))
    {
        const icu::StringPiece piece(text.data(), static_cast<std::int32_t>(text.size()));
        normalizer->normalizeUTF8(0, piece, sink, nullptr, status);
    }
    if (U_FAILURE(status))
    {
        throw std::runtime_error(std::string("ICU failed: ") + u_errorName(status));
    }
    return folded;
}

} // namespace

std::string_view
TrimSpaces(std::string_view text)
{
    while (const std::size_t length = SpaceLength(text, false))
    {
        text.remove_prefix(length);
    }
    while (const std::size_t length = SpaceLength(text, true))
    {
        text.remove_suffix(length);
    }
    return text;
}

std::string
CollapseSpaces(std::string_view text)
{
    std::string result;
    for (text = TrimSpaces(text); !text.empty();)
    {
        const bool isSpace = SpaceLength(text, false) > 0;
        result += isSpace ? ' ' : text.front();
        text = isSpace ? TrimSpaces(text) : text.substr(1);
    }
    return result;
}

std::string
FoldName(std::string_view text)
{
    // Reordering accents takes quadratic time, and no name is this long.
    const bool plain =
        text.size() > 1000 || std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
    std::string result = plain ? CollapseSpaces(text) : CollapseSpaces(FoldUnicode(text));
    std::ranges::transform(result, result.begin(), [](unsigned char c) {
        return static_cast<char>(std::tolower(c));
    });
    return result;
}

std::vector<std::string>
HeadingWords(std::string_view heading)
{
    std::string spaced;
    unsigned char previous = ' ';
    for (const unsigned char c : heading)
    {
        if (std::isupper(c) != 0 && std::islower(previous) != 0)
        {
            spaced += ' ';
        }
        spaced += std::ispunct(c) != 0 ? ' ' : static_cast<char>(c);
        previous = c;
    }
    const std::string folded = FoldName(spaced);
    std::vector<std::string> words;
    for (std::size_t start = 0; start < folded.size(); start += words.back().size() + 1)
    {
        words.push_back(folded.substr(start, folded.find(' ', start) - start));
    }
    return words;
}

bool
HeadingHas(std::string_view heading, std::initializer_list<std::string_view> wanted)
{
    return std::ranges::any_of(HeadingWords(heading),
                               [&](const std::string& word) { return IsOneOf(word, wanted); });
}

bool
IsOneOf(std::string_view word, std::initializer_list<std::string_view> choices)
{
    return std::ranges::find(choices, word) != choices.end();
}

std::size_t
CharacterCount(std::string_view text)
{
    return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

} // namespace ns3::fever
