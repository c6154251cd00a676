#pragma once

#include "support/files/text-file.h"

#include <optional>

namespace ns3::fever
{

/**
 * If the file is Markdown with a table, its cells as plain text between bars, each on the line
 * where it was. What stands above the first table of numbers becomes comments, and each later line
 * of prose a row of one cell.
 */
std::optional<TextFile> MarkdownAsCells(const TextFile& file);

/// If the file is one block of code between lines of "```", the same with those two lines empty.
std::optional<TextFile> WithoutCodeFence(const TextFile& file);

} // namespace ns3::fever
