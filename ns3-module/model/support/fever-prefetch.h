#pragma once

#include <cstddef>

namespace ns3::fever
{

/**
 * Starts loading memory that is about to be read; any address is harmless. A thousand replicas do
 * not fit in the processor's cache, and loads that are begun together take the time of one.
 */
template <std::size_t BYTES>
void
PrefetchBytes(const void* first)
{
    constexpr std::size_t CACHE_LINE = 64;
#pragma GCC unroll 16
    for (std::size_t at = 0; at < BYTES; at += CACHE_LINE)
    {
        __builtin_prefetch(static_cast<const char*>(first) + at);
    }
}

} // namespace ns3::fever
