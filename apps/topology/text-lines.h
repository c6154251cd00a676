#pragma once

#include "support/files/text-file.h"

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// A line of a TextFile, which must outlive it.
struct TextLine
{
    std::size_t number = 0; ///< From 1.
    std::string_view text;  ///< Trimmed, and not empty.

    /// What stands between its spaces and tabs.
    std::vector<std::string_view> Words() const;
};

/// The first `most` lines that are not blank.
std::vector<TextLine> LinesOf(const TextFile& file, std::size_t most = SIZE_MAX);

} // namespace ns3::fever
