#pragma once

#include "clock-log.h"

namespace ns3::fever
{

/// Works out the log's samples and steps from its readings, and counts their times from the first
/// offset. Throws InputError if time goes back, or if a rate shows a wrong unit.
void AddReplay(const TextFile& file, ClockLog& log);

/// The length of `duration`, without its sign.
Duration SizeOf(Duration duration);

} // namespace ns3::fever
