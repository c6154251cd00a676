#pragma once

#include "ns3/fever-seeded-random.h"
#include "ns3/random-variable-stream.h"

#include <cmath>
#include <cstdint>

namespace ns3::fever
{

/// Draws 62 bits from an ns-3 stream, to seed a generator that is not one of ns-3's.
inline uint64_t
DrawSeed(Ptr<UniformRandomVariable> draws)
{
    constexpr uint32_t MOST = (1U << 31) - 1;
    const uint64_t high = draws->GetInteger(0, MOST);
    return high << 31 | draws->GetInteger(0, MOST);
}

} // namespace ns3::fever
