#pragma once

#include "clocklog/clock-log.h"

namespace ns3::fever
{

// Each gives the readings in the file, or nothing if the file is of another format.

/// tracking.log or measurements.log.
std::optional<ClockLog> ReadChronyLog(const TextFile& file, const ClockLogOptions& options);
/// Of ntpd or NTPsec.
std::optional<ClockLog> ReadLoopstats(const TextFile& file, const ClockLogOptions& options);
/// The output of ptp4l, phc2sys or ts2phc, alone or within a system's log.
std::optional<ClockLog> ReadLinuxPtpLog(const TextFile& file, const ClockLogOptions& options);

} // namespace ns3::fever
