#pragma once

#include "ns3/fever-histogram.h"

namespace ns3::fever
{

/// How far one part of an emulation fell behind real time. A lag is how much later than its planned
/// time something was done.
class LagMeter
{
  public:
    /// No lag may be more than this many times the limit.
    static constexpr int WORST_IN_LIMITS = 10;

    /// The lags are in time if 99% of them are within `limit`, and none is far beyond it.
    explicit LagMeter(Duration limit);

    void Add(GlobalTime planned, Duration lag);
    /// A lag of the whole process, which counts as the worst but not in the percentiles.
    void AddPause(GlobalTime planned, Duration lag);

    Duration Limit() const;
    /// Null if no lag was added. Its `max` is Worst().
    std::optional<Percentiles> Figures() const;
    /// Of the lags and the pauses; null if there were none.
    std::optional<Duration> Worst() const;
    /// Null if the lags were in time. Otherwise the planned time of the first one to blame.
    std::optional<GlobalTime> FirstTooLate() const;

  private:
    Duration m_limit;
    Histogram m_lags;
    std::optional<Duration> m_worst;
    GlobalTime m_firstOverLimit = GlobalTime::Never();
    GlobalTime m_firstFarOver = GlobalTime::Never();
};

} // namespace ns3::fever
