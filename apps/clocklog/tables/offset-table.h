#pragma once

#include "clocklog/clock-log.h"

namespace ns3::fever
{

/// The readings in CSV and its kin, whether written by hand or exported. Throws InputError.
ClockLog ReadOffsetTable(const TextFile& file, const ClockLogOptions& options);

} // namespace ns3::fever
