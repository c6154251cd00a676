#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace ns3::fever
{

/// The file that a command's first word names: a path from `directory` if it has a slash, and else
/// a program on the PATH or among the system's tools. Null if no such file can be executed.
std::optional<std::filesystem::path> FindExecutable(const std::string& word,
                                                    const std::filesystem::path& directory);

/// Why a preloaded library cannot change the time that this program sees, as a clause; empty if
/// nothing shows that it cannot.
std::string ObstacleToPreloading(const std::filesystem::path& program);

} // namespace ns3::fever
