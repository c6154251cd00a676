#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// The first few of `items` with commas between, and how many more there are.
std::string Abridged(const std::vector<std::string>& items, std::size_t shown = 12);

/// "1 site", "3 sites".
std::string CountOf(std::size_t count, std::string_view noun);

} // namespace ns3::fever
