#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// Without the spaces at either end, no-break and zero-width ones included.
std::string_view TrimSpaces(std::string_view text);

/// Trimmed, with one plain space for each run of spaces, tabs and line breaks.
std::string CollapseSpaces(std::string_view text);

/// In lower case, trimmed, with single spaces: equal for names that a person takes as the same.
std::string FoldName(std::string_view text);

/// The words of a heading in lower case: "avgRTT_ms" gives avg, rtt and ms.
std::vector<std::string> HeadingWords(std::string_view heading);

/// Whether one of the words of `heading` is among `wanted`.
bool HeadingHas(std::string_view heading, std::initializer_list<std::string_view> wanted);

bool IsOneOf(std::string_view word, std::initializer_list<std::string_view> choices);

/// How many characters UTF-8 `text` has, which is about how many columns it takes on a terminal.
std::size_t CharacterCount(std::string_view text);

} // namespace ns3::fever
