#pragma once

#include "ns3/fever-time.h"

namespace ns3::fever
{

/**
 * Where a message's time has gone. Each stage on its way fills in its own part, and `rest` says
 * what all the other time was spent on. Every message carries one, so the parts are kept small.
 */
struct DelayParts
{
    enum class Rest : uint8_t
    {
        UNKNOWN, ///< The transport does not measure its parts.
        RECEIVERS_LINK,
        BACKBONE, ///< The queues of a graph's routers.
        TCP,
        TCP_AND_BACKBONE,
        REAL_HOSTS, ///< In an emulation, which measures only the distance and the windows.
    };

    int64_t windowNanos = 0; ///< Exact, because a window can hold a message for years.

    // In seconds.
    float processors = 0;
    float sendersLink = 0;
    float distance = 0; ///< With jitter.
    float receiversLink = 0;

    Rest rest = Rest::UNKNOWN;
    bool hasJitter = false;

    /// Converts a part to seconds. It must fit in 64 bits, as any time that is not skipped does.
    static float Seconds(Duration part)
    {
        return static_cast<float>(static_cast<int64_t>(part.ns)) * 1e-9F;
    }
};

} // namespace ns3::fever
