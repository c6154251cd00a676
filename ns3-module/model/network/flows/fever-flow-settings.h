#pragma once

#include "ns3/fever-transport.h"

#include <algorithm>

namespace ns3::fever
{

/// What an operator can tune. The defaults are Linux's.
struct FlowSettings
{
    uint32_t segmentBytes = SEGMENT_BYTES;
    uint32_t initialWindow = LINUX_INITIAL_WINDOW;
    uint32_t bufferBytes = TCP_BUFFER_BYTES; ///< The send buffer, and the receiver's window.
    uint64_t queueBytes = TCP_QUEUE_BYTES;
    bool slowStartAfterIdle = true;
    Duration minRto = LINUX_MIN_RTO;
    Duration maxRto = LINUX_MAX_RTO;
    uint32_t retries = LINUX_RETRIES;
    Duration connectTimeout = Duration::Secs(1);

    uint32_t SegmentsOf(uint64_t bytes) const
    {
        return static_cast<uint32_t>((bytes + segmentBytes - 1) / segmentBytes);
    }
};

/// A flow reckons TCP's rounds and timers in seconds. This turns them back into exact time. It
/// rounds up, and cuts off at the 292 years beyond which ns-3 runs nothing.
inline Duration
FlowDuration(double seconds)
{
    const double nanos = std::min(seconds * 1e9, 9.2e18);
    const auto whole = static_cast<int64_t>(nanos);
    return Duration::Nanos(whole + (static_cast<double>(whole) < nanos ? 1 : 0));
}

} // namespace ns3::fever
