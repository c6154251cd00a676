#pragma once

#include "ns3/fever-clock-gap.h"

namespace ns3::fever
{

/// The largest clock gap in each of a run of periods. Times never decrease, across all calls.
class GapByPeriod
{
  public:
    explicit GapByPeriod(uint32_t nodes);

    /// Adds or replaces a correct node's clock, from `clock.since`.
    void Set(NodeId node, const Oscillator& clock);
    /// That node's clock jumps, if it has one here.
    void Jump(GlobalTime time, NodeId node, Duration by);
    /// Zero if fewer than t+1 nodes are correct.
    Duration EndPeriod(GlobalTime time);

  private:
    /// ClockGap keeps one maximum, from time 0. So each period gets a new one, with its own 0.
    ClockGap& Current();
    void Restart(GlobalTime time);

    std::vector<std::optional<Oscillator>> m_clocks;
    Duration m_start;
    std::optional<ClockGap> m_gap;
    std::optional<Duration> m_largest;
};

} // namespace ns3::fever
