#pragma once

#include "ntp-advice.h"

namespace ns3::fever
{

/// For people: how the log was read, what it holds, and a [clocks.ntp] table to copy.
std::string ClockLogText(const ClockLog& log, const NtpAdvice& advice);

/// For scripts: the same, with times in seconds and rates as ratios.
std::string ClockLogJson(const ClockLog& log, const NtpAdvice& advice);

} // namespace ns3::fever
