#pragma once

#include "clock-log.h"

namespace ns3::fever
{

/// Whether the cell stands for a missed sample: empty, "NaN", "null".
bool IsMissedSample(std::string_view cell);

/// Warns of the rows on these lines, if there are any. `why` goes on from "skipped 3 rows".
void WarnOfSkipped(const TextFile& file,
                   const std::vector<std::size_t>& lines,
                   const std::string& why,
                   ClockLog& log);

} // namespace ns3::fever
