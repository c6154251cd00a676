#pragma once

#include <filesystem>
#include <string>

namespace ns3::fever
{

/// The bytes of a file that this program wrote; empty if there is none.
std::string StoredText(const std::filesystem::path& path);

} // namespace ns3::fever
