#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// `text` with its control characters escaped: safe on a terminal.
std::string Printable(std::string_view text);

/// `text` in single quotes, shortened and with control characters escaped: safe in a message.
std::string Quoted(std::string_view text);

/// The first few of `names`, each quoted, and how many more there are.
std::string QuotedList(const std::vector<std::string>& names, std::size_t shown = 12);

} // namespace ns3::fever
