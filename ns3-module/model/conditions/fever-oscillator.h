#pragma once

#include "ns3/fever-time.h"

namespace ns3::fever
{

/// A clock's rate error, as an exact decimal fraction of up to twelve significant digits.
class Drift
{
  public:
    /// The largest error, either way.
    static constexpr double LIMIT = 0.1;
    /// The ratio of a clock that stands still.
    static constexpr double STOPPED = -1;

    Drift() = default;
    /// Throws std::invalid_argument beyond LIMIT, unless it is STOPPED.
    explicit Drift(double ratio);

    double Ratio() const
    {
        return m_ratio;
    }

    /// What the clock counts in `elapsed` true time, rounded down.
    Duration Counted(Duration elapsed) const;
    /// The part of a nanosecond that Counted() rounds away.
    double Remainder(Duration elapsed) const;
    /// The least true time in which the clock counts `counted`. Not for a stopped clock.
    Duration Elapsed(Duration counted) const;

  private:
    // Twelve digits times a billion years in nanoseconds still fit in 128 bits.
    Int128 m_numerator = 0;
    Int128 m_denominator = 1;
    double m_ratio = 0;
};

/// One straight piece of a clock. Readings are computed from its start, so no error accumulates.
struct Oscillator
{
    GlobalTime since;
    LocalTime reading; ///< At `since`.
    Drift drift;

    LocalTime Read(GlobalTime time) const
    {
        return reading + drift.Counted(time - since);
    }

    /// The first moment, from `since`, at which the clock reads `local` or more.
    GlobalTime When(LocalTime local) const;
};

} // namespace ns3::fever
