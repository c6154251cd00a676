#pragma once

#include "ns3/fever-time.h"

#include <chrono>

namespace ns3::fever
{

/// An emulation's global time: the host's monotonic clock, which all its processes share.
struct RunClock
{
    std::chrono::steady_clock::time_point zero;

    GlobalTime Now() const
    {
        const std::chrono::nanoseconds since = std::chrono::steady_clock::now() - zero;
        return GlobalTime::At(Duration::Nanos(since.count()));
    }

    /// `time` must be within the run.
    std::chrono::steady_clock::time_point When(GlobalTime time) const
    {
        return zero + std::chrono::nanoseconds(static_cast<int64_t>(time.ns));
    }
};

} // namespace ns3::fever
