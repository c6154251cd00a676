#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace ns3::fever
{

using RouterPair = std::pair<std::size_t, std::size_t>;

/// For each router, whether it is in the largest connected part; of equals, the first.
std::vector<bool> LargestConnectedPart(std::size_t routers, const std::vector<RouterPair>& links);

} // namespace ns3::fever
