#pragma once

#include "log-table.h"

namespace ns3::fever
{

/// Whether a column under this heading says whose clock each row is about: "host", "instance".
bool NamesHost(std::string_view heading);

/**
 * In a table whose rows are labelled by host, source or metric, keeps those of one clock. Returns
 * whether the `series` of the options named them. Throws InputError if there are several to choose.
 */
bool KeepOneSeries(const TextFile& file, LogTable& table, const ClockLogOptions& options);

} // namespace ns3::fever
