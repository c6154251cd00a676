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

} // namespace ns3::fever
