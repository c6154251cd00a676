#pragma once

#include "ns3/fever-time.h"

#include <memory>
#include <vector>

namespace ns3::fever
{

/// A part of a clock's rate error that is constant between changes. The first is at time 0.
struct RateVariation
{
    virtual ~RateVariation() = default;

    /// Moves on to the piece that begins at `nextChange`.
    virtual void Change() = 0;

    double ratio = 0;
    GlobalTime nextChange;
    /// How far the time of day jumps at the start of this piece.
    Duration timeOfDayStep;
};

/// A random walk within plus or minus `bound`, by up to a quarter of it at each `interval`.
std::unique_ptr<RateVariation> MakeWander(double bound, Duration interval, uint64_t seed);

/// The straight pieces in which a swing follows its sine.
constexpr int SWING_PIECES = 96;

/// A sine, as from the daily course of temperature. `phase` is in periods.
std::unique_ptr<RateVariation> MakeSwing(double amplitude, Duration period, double phase);

/// How far behind a clock was at one moment.
struct OffsetSample
{
    GlobalTime time;
    Duration behind;
};

/// The rate error between two samples of different times.
double RateBetween(const OffsetSample& earlier, const OffsetSample& later);

/// The rate that takes a clock straight from each sample to the next. After the last sample the
/// rate error is 0. Two samples at one time are a step, which the caller must add.
std::unique_ptr<RateVariation> MakeMeasuredRate(std::vector<OffsetSample> samples);

/// A clock's measured offsets, checked once, which any number of clocks can share.
class OffsetLog
{
  public:
    /// Throws std::invalid_argument unless the samples begin at time 0, are in order, and imply no
    /// rate error beyond Drift::LIMIT.
    explicit OffsetLog(std::vector<OffsetSample> samples);

    const std::vector<OffsetSample>& Samples() const
    {
        return m_samples;
    }

  private:
    std::vector<OffsetSample> m_samples;
};

/// As MakeMeasuredRate(), but shares the log, and makes its steps, in the time of day alone.
std::unique_ptr<RateVariation> MakeLoggedRate(const std::shared_ptr<const OffsetLog>& log);

} // namespace ns3::fever
