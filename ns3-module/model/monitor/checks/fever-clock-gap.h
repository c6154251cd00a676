#pragma once

#include "ns3/fever-oscillator.h"
#include "ns3/fever-summary.h"

namespace ns3::fever
{

/**
 * Judges `clock_gap`, the paper's (†): Γ(t) is at most Γ throughout. Γ(t) is the most advanced
 * correct clock, the *top*, less the (t+1)th most advanced, the *pivot*.
 *
 * The gap is followed between events too, because drifting clocks overtake each other. Two
 * shortcuts save reading every clock at every event, and neither changes a result. An interval is
 * passed over if an upper bound shows that it holds no new maximum. And while no clock can overtake
 * the top or the pivot, only those two are read.
 */
class ClockGap
{
  public:
    ClockGap(uint32_t t, Duration gamma);

    /// Adds a correct clock, at time 0.
    void Add(NodeId node, const Oscillator& clock);
    /// That clock jumps by `by`. Times never decrease, across all calls.
    void Jump(GlobalTime time, NodeId node, Duration by);

    /// That clock is replaced, from `clock.since`.
    void Set(NodeId node, const Oscillator& clock);

    /// While this is off, no gap counts towards Largest() or the verdict, and At() is null.
    void SetCounting(GlobalTime time, bool counting);

    /// The gap at `time`. This and Largest() are null if there are not t+1 correct clocks.
    std::optional<Duration> At(GlobalTime time);
    std::optional<Duration> Largest(GlobalTime end);
    Verdict Judge(GlobalTime end);

  private:
    struct Clock
    {
        NodeId node;
        Oscillator line;
    };

    struct Reading
    {
        Duration lead; ///< The clock less global time.
        double drift;
        NodeId node;
    };

    struct Snapshot
    {
        GlobalTime time;
        Reading top;
        Reading pivot;

        Duration Gap() const
        {
            return top.lead - pivot.lead;
        }
    };

    /// A time in which, rounding included, no clock can pass the top or the pivot.
    struct StableOrder
    {
        GlobalTime since;
        GlobalTime until;
        NodeId top;
        NodeId pivot;
    };

    bool IsDefined() const;
    Reading Read(NodeId node, GlobalTime time) const;
    void ReadAll(GlobalTime time);
    bool IsOrderStable(GlobalTime time) const;
    /// After a jump: forgets the order if the top or pivot may have changed, or else shortens it.
    void ReviseStableOrder(GlobalTime time, const Reading& before, const Reading& after);
    void AdvanceTo(GlobalTime time);
    bool CouldExceedLargest(GlobalTime time) const;
    Snapshot Measure(GlobalTime time);
    GlobalTime NextChangeOfPivot(const Snapshot& from, GlobalTime limit);
    void Record(const Snapshot& snapshot, GlobalTime previous);

    uint32_t m_t;
    Duration m_gamma;
    std::vector<Clock> m_clocks;
    std::vector<uint32_t> m_indexOf;
    std::vector<Reading> m_readings;
    std::optional<GlobalTime> m_readAt; ///< Null once a clock has changed.
    double m_slowest = 0;               ///< The lowest drift at the last ReadAll().
    double m_fastest = 0;               ///< The highest.

    bool m_counting = true;
    GlobalTime m_followedTo;
    /// Bounds the gap from its time on: the top gains at most m_fastest on this one's top, and the
    /// pivot at least m_slowest on this one's pivot.
    std::optional<Snapshot> m_bound;
    std::optional<StableOrder> m_stable;
    Snapshot m_largest{};
    std::optional<Snapshot> m_violation;
};

} // namespace ns3::fever
