#pragma once

#include <cstdint>

namespace ns3::fever
{

// The first ns-3 stream of each source of randomness. They are fixed, so that adding a fault does
// not redraw the clocks, and so that a stored scenario draws the same in every release.

constexpr int64_t CLOCK_STREAMS = 0;
constexpr int64_t NTP_STREAMS = 50;
constexpr int64_t COMMITTEE_STREAMS = 100;
constexpr int64_t NETWORK_STREAMS = 200;
constexpr int64_t BACKGROUND_STREAMS = 300;
constexpr int64_t BOOT_STREAM = 900;
/// One for each [[fault]], in the order of the file.
constexpr int64_t FAULT_STREAMS = 1000;
/// For the windows of an emulation: one for each replica's messages, and then one for packets.
constexpr int64_t EMULATED_WINDOW_STREAMS = 10'000;

} // namespace ns3::fever
