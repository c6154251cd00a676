#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// The remedy for an unknown name: "did you mean 'x'?" if one is near, else a list of the known.
std::string Suggest(std::string_view unknown, const std::vector<std::string>& known);

} // namespace ns3::fever
