#pragma once

#include "ns3/fever-time.h"

#include <optional>
#include <string>
#include <string_view>

namespace ns3::fever
{

// Each parser throws InputError with the remedy; the caller adds where the text came from.
// Each formatter gives text that its parser reads back exactly.

/// What "3 delta" and "0.5 gamma" stand for, where they are known.
struct TimeUnits
{
    std::optional<Duration> delta;
    std::optional<Duration> gamma;
};

/// "50ms", "1e5 y", "3 delta". Exact, but for rounding to the nearest nanosecond.
Duration ParseDuration(std::string_view text, const TimeUnits& units = {});
std::string FormatDuration(Duration duration);

/// "50ppm", "-10ppb", "3.17e-16", or a class of oscillator with an optional sign.
double ParseDrift(std::string_view text);
std::string FormatDrift(double ratio);

/// "1Gbps", in bits a second; 0 for "unlimited".
uint64_t ParseBandwidth(std::string_view text);
std::string FormatBandwidth(uint64_t bitsPerSecond);

/// "512B", "4KiB", in bytes.
uint64_t ParseSize(std::string_view text);
std::string FormatSize(uint64_t bytes);

/// A value of any of the kinds above.
struct Quantity
{
    enum class Kind
    {
        RATIO, ///< A drift, or a number with no unit.
        SECONDS,
        BYTES,
        BITS_A_SECOND
    };

    double number = 0;
    Kind kind = Kind::RATIO;
};

/// What the one parser above that takes `text` makes of it; null if none does.
std::optional<Quantity> ParseQuantity(std::string_view text);
std::string FormatQuantity(const Quantity& quantity);

} // namespace ns3::fever
