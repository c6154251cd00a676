#pragma once

#include "support/tables/delimited-text.h"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ns3::fever
{

/// The rows of numbers in a table, between any titles above them and any notes below.
struct NumberBlock
{
    std::span<const TextRow> rows;
    std::size_t titleRows = 0;
    /// Whether each row begins with a name that is no number.
    bool named = false;
    /// The row of text directly above the numbers, or null. It may be a title, names or headings.
    const TextRow* above = nullptr;
    std::vector<std::string> notes;
    std::string statedSites; ///< Their number, if a row above the rest gives it.

    /// The most cells that a row fills.
    std::size_t Width() const;
};

/// Nothing if text stands among the numbers, other than a name at the start of each row.
std::optional<NumberBlock> FindNumberBlock(std::span<const TextRow> rows);

} // namespace ns3::fever
