#pragma once

#include <filesystem>
#include <string>

namespace ns3::fever
{

/// The bytes of a file that this program wrote; empty if there is none.
std::string StoredText(const std::filesystem::path& path);

/// Sixteen hexadecimal digits.
std::string HashOf(const std::string& text);
/// Differs whenever this program, or the version of a library under it, does.
std::string ProgramHash();

} // namespace ns3::fever
