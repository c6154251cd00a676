#pragma once

#include <cmath>
#include <cstdint>

namespace ns3::fever
{

/// SplitMix64, for one clock or one window: its draws do not depend on when others make theirs.
class SeededRandom
{
  public:
    explicit SeededRandom(uint64_t seed)
        : m_state(seed)
    {
    }

    uint64_t Bits()
    {
        m_state += 0x9e3779b97f4a7c15;
        uint64_t bits = (m_state ^ m_state >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return bits ^ bits >> 31;
    }

    /// In [0, 1).
    double Uniform()
    {
        return std::ldexp(static_cast<double>(Bits() >> 11), -53);
    }

  private:
    uint64_t m_state;
};

} // namespace ns3::fever
