#pragma once

#include <string>
#include <utility>
#include <vector>

namespace ns3::fever
{

/// This program's version first, then those of what its results depend on.
std::vector<std::pair<std::string, std::string>> Versions();

/// A hash that differs whenever this program, or the version of a library under it, does.
std::string ProgramHash();

} // namespace ns3::fever
