#pragma once

#include "unit-names.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::fever
{

/// How much of a title or a heading is searched for a unit.
constexpr std::size_t MAX_HEADING_BYTES = 4096;

/// DelayUnitNamed or ClockLogUnitNamed: the units that a kind of table may use.
using UnitLookup = const TimeUnit* (*)(std::string_view word);

/**
 * Whether the name of a unit, at `index` among the words of `heading`, is meant as a unit. Those in
 * "US regions", "Amazon's" and "every 10 seconds" are not. `namesQuantity` knows the words for what
 * the table measures.
 */
bool StandsAsUnit(std::string_view heading,
                  const std::vector<std::string>& words,
                  std::size_t index,
                  bool (*namesQuantity)(std::string_view word));

/// The unit of time that the cell holds alone, bracketed or not, as a heading would state it.
std::optional<std::string> UnitCell(std::string_view cell, UnitLookup unitNamed = DelayUnitNamed);

} // namespace ns3::fever
