#pragma once

#include "ns3/fever-time.h"

#include <optional>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// A unit of time, and what users' files may call it.
struct TimeUnit
{
    std::string_view symbol; ///< As a scenario writes it.
    Duration size;
    /// Its names in users' tables. Any of three bytes or more may take a plural s.
    std::vector<std::string_view> names;
};

/// From nanoseconds to years.
const std::vector<TimeUnit>& AllTimeUnits();

// Each of these two takes a word as FoldName() gives it, and returns null if that names no unit.

/// Up to seconds.
const TimeUnit* DelayUnitNamed(std::string_view word);
/// Up to days.
const TimeUnit* ClockLogUnitNamed(std::string_view word);

/// Bits a second in a graph's "Kibit", "Gbps", "megabit" or "Mb/s". Bytes are not taken.
std::optional<double> BitsInRateUnit(std::string_view written);

} // namespace ns3::fever
