#pragma once

#include "support/units/quantities.h"

#include <optional>
#include <string>

namespace ns3::fever
{

/// What a setting's text comes to in seconds, bytes, bits a second or as a ratio.
std::optional<Quantity> QuantityOf(const std::string& text);

/// The unit that sweep.json gives to a column of such quantities; empty for a ratio.
std::string ColumnUnit(Quantity::Kind kind);

/// A cell in arithmetic. True and "held" are 1; false and "violated" are 0.
std::optional<double> NumberOfCell(const std::string& cell);

/// Whether two texts stand for one value, as "15s", "15000ms" and "15" do.
bool IsSameValue(const std::string& a, const std::string& b);

} // namespace ns3::fever
