#pragma once

#include "log-table.h"

namespace ns3::fever
{

/// The time of each row since 1970, if the table's times are dates. Adds what it assumes to `log`.
/// Throws InputError if a later one is no date, or if they can be read in two ways.
std::optional<std::vector<Duration>> ReadDateCells(const TextFile& file,
                                                   const LogTable& table,
                                                   ClockLog& log);

} // namespace ns3::fever
