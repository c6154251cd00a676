#pragma once

#include "ns3/fever-oscillator.h"
#include "ns3/fever-summary.h"

namespace ns3::fever
{

/**
 * Γ(t): the most advanced correct clock less the (t+1)th most advanced, which (†) bounds by Γ.
 *
 * It is followed between events too, because drifting clocks overtake each other. A cheap upper
 * bound shows that most intervals cannot hold a new maximum; only the others are examined. While
 * the gap is at its maximum and the same two clocks make it, only those two are read.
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

    /// Null if there are not t+1 correct clocks.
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
        Duration lead; ///< Over global time.
        double drift;
        NodeId node;
    };

    struct Snapshot
    {
        GlobalTime time;
        Reading top;
        Reading pivot; ///< The (t+1)th.

        Duration Gap() const
        {
            return top.lead - pivot.lead;
        }
    };

    /// A time in which, rounding included, no clock can pass either of these two.
    struct Lull
    {
        GlobalTime since;
        GlobalTime until;
        NodeId top;
        NodeId pivot;
    };

    bool IsDefined() const;
    Reading Read(NodeId node, GlobalTime time) const;
    void ReadAll(GlobalTime time);
    bool IsInLull(GlobalTime time) const;
    /// Ends the lull if the clock's jump changes either of its two, and else shortens it.
    void ReviseLull(GlobalTime time, const Reading& before, const Reading& after);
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
    double m_slowest = 0;               ///< At the last ReadAll(), as is the next.
    double m_fastest = 0;

    GlobalTime m_followedTo;
    /// No clock is above `top` run on at the fastest rate, nor t+1 below `pivot` at the slowest.
    std::optional<Snapshot> m_bound;
    std::optional<Lull> m_lull;
    Snapshot m_largest{};
    std::optional<Snapshot> m_violation;
};

} // namespace ns3::fever
