#pragma once

#include "support/files/text-file.h"

#include "ns3/fever-rate-variation.h"

namespace ns3::fever
{

/// Reads a table of times and offsets; the first sample is at time 0. Throws InputError.
std::vector<OffsetSample> ParseMeasuredOffsets(const TextFile& file,
                                               std::vector<std::string>& warnings);

} // namespace ns3::fever
