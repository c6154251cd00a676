#pragma once

#include "ns3/fever-time.h"

#include <cstddef>

namespace ns3::fever
{

// Each limit is well above real use, and is listed in doc/scenarios.md.

constexpr uint32_t MAX_NODES = 100'000;
/// Every pair has two connections.
constexpr uint32_t MAX_TCP_NODES = 512;
/// Each connection that is used takes a few hundred bytes.
constexpr uint32_t MAX_FLOW_NODES = 4096;
/// Each has an IP stack.
constexpr uint32_t MAX_UDP_NODES = 10'000;
constexpr uint32_t MAX_CAPTURED_NODES = 512;
constexpr uint32_t MAX_EMULATED_NODES = MAX_TCP_NODES;
/// Of background traffic, as a multiple of a link's capacity.
constexpr double MAX_LOAD = 100;
/// Of windows, of faults, and of clock overrides.
constexpr std::size_t MAX_TABLES = 1000;
/// Of all windows together, within the run.
constexpr uint64_t MAX_WINDOW_OPENINGS = 1'000'000;
/// Room for a topology of the largest size, embedded.
constexpr std::size_t MAX_SCENARIO_BYTES = std::size_t{160} << 20;

/// Of delays, Δ and Γ: shorter ones would all but stop simulated time.
constexpr Duration MIN_STEP = Duration::Micros(1);
/// Of Δ, Γ, delays and offsets, which ns-3 holds in 64 bits.
constexpr Duration MAX_STEP = Duration::Years(10);
constexpr Duration MAX_OFFSET = Duration::Years(200);
/// Of a time daemon's poll interval and stepout.
constexpr Duration MAX_DAEMON_WAIT = Duration::Days(2);
constexpr Duration MAX_DURATION = Duration::Years(1'000'000'000);
/// Of the part of a run that is not skipped: ns-3's own time ends at 292 years.
constexpr Duration MAX_STEPPED = Duration::Years(200);
/// Of an emulation, which takes as long as it lasts.
constexpr Duration MAX_EMULATED = Duration::Days(1);
/// About a day of computing.
constexpr double MAX_MESSAGES = 1e11;

} // namespace ns3::fever
