#pragma once

#include <string>
#include <vector>

namespace ns3::fever
{

/// A line of CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it.
std::string CsvLine(const std::vector<std::string>& cells);

} // namespace ns3::fever
