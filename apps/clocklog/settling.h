#pragma once

#include "clock-log.h"

#include <span>

namespace ns3::fever
{

/**
 * The readings that show the daemon at steady work. Left out are those taken with no lock, and
 * those in which the daemon still converges, after it starts or gets its source back.
 */
std::vector<ClockReading> SettledReadings(const ClockLog& log);

/// The size of offset that this share of the readings do not exceed. There must be readings.
Duration OffsetQuantile(std::span<const ClockReading> readings, double share);

/// The lowest and the highest frequency, if at least two readings have one.
std::optional<std::pair<double, double>> FrequencyRange(std::span<const ClockReading> readings);

} // namespace ns3::fever
