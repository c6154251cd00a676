#pragma once

#include "support/units/cell-number.h"

#include "ns3/fever-time.h"

#include <optional>
#include <string_view>

namespace ns3::fever
{

/// The limits of a one-way delay. Below the least, simulated time hardly moves. Above the most, the
/// file's unit must be wrong.
constexpr Duration MIN_SITE_DELAY = Duration::Micros(1);
constexpr Duration MAX_SITE_DELAY = Duration::Secs(60);

/// How a table writes its delays.
struct DelayNotation
{
    DecimalMark decimalMark = DecimalMark::POINT;
    /// Nanoseconds in the unit of a bare number, if the table states one.
    std::optional<double> unit;
    /// Whether they are round trips, if the table says.
    std::optional<bool> roundTrip;
    bool firstReader = false; ///< As in TopologyOptions.

    /// Takes what a title, a heading or a key states: "rtt_us", "One-way delay in seconds".
    void Learn(std::string_view heading);

    /// The nanoseconds in "12", "12 ms" or "0,5s"; a bare number is in ms unless a unit is stated.
    std::optional<double> Nanos(std::string_view cell) const;
};

/// Whether the cell is a number, bare or with a unit of time, under either decimal mark.
bool LooksLikeDelay(std::string_view cell);

/// Whether the cell could stand among delays: a number, or a mark for none such as "-" or "NaN".
bool IsNumberOrGap(std::string_view cell);

/// Whether the cell is digits alone, as the number of a site is.
bool IsWholeNumber(std::string_view cell);

/// Whether a heading speaks of delay: "latency", "rtt_ms", "Ping".
bool NamesDelay(std::string_view heading);

} // namespace ns3::fever
