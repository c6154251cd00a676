#pragma once

#include "ns3/fever-clock-gap.h"

#include <set>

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
    /// A rescue has just stopped or moved a clock. As in the summary, no gap counts until every
    /// correct node has entered a view from `view` on.
    void Suspend(GlobalTime time, View view);
    void OnEntered(GlobalTime time, NodeId node, View view);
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
    View m_awaitedView = NO_VIEW;
    std::set<NodeId> m_awaited; ///< Those that have yet to enter it.
};

} // namespace ns3::fever
