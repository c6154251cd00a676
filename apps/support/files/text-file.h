#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// A user's file, decoded.
struct TextFile
{
    std::string name;                  ///< What messages call it.
    std::string text;                  ///< Valid UTF-8, without a byte-order mark; lines end in \n.
    std::vector<std::string> warnings; ///< What had to be assumed to decode it.
};

/// Reads and decodes a file. Throws InputError if it is missing, not text, or over `maxBytes`.
TextFile ReadTextFile(const std::filesystem::path& path, std::size_t maxBytes);

/// What ReadTextFile makes of a file's bytes.
TextFile DecodeText(const std::string& name, std::string_view bytes);

bool IsUtf8(std::string_view bytes);

/// How a message about `file` begins: "wan.csv, line 3: ". Line 0 stands for the whole file.
std::string MessagePrefix(const TextFile& file, std::size_t line = 0);

/// The line, from 1, on which the byte at `offset` of the text stands.
std::size_t LineOfOffset(const TextFile& file, std::size_t offset);

} // namespace ns3::fever
