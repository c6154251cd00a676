#pragma once

#include "fever-rate-variation.h"
#include "fever-time-daemon.h"

#include "ns3/fever-oscillator.h"
#include "ns3/fever-timeline.h"
#include "ns3/node.h"

#include <map>

namespace ns3::fever
{

/**
 * A node's own clock, aggregated to the node. Set it up before the run begins.
 *
 * It gives two readings, which run at the same rate. Interval timers use Now(). The time of day
 * starts equal to that, and can be stepped by itself.
 */
class NodeClock : public Object
{
  public:
    static TypeId GetTypeId();

    /// The node's clock. A node that has none is given a perfect one.
    static Ptr<NodeClock> Of(Ptr<Node> node);

    LocalTime Now() const
    {
        return m_oscillator.Read(Timeline::Now());
    }

    /// The time of day less Now(). It changes only in Change().
    Duration TimeOfDayLead() const
    {
        return m_timeOfDayLead;
    }

    /// The piece that Now() is in.
    const Oscillator& GetOscillator() const
    {
        return m_oscillator;
    }

    /// The clock reads minus this at global time 0.
    void SetOffset(const Time& offset);
    Time GetOffset() const;
    void SetDrift(double ratio);
    double GetDrift() const;

    /// Adds to the drift. The sum is kept within Drift::LIMIT.
    void AddVariation(std::unique_ptr<RateVariation> variation);
    /// Both readings jump forward, or back if `by` is negative.
    void AddStep(GlobalTime time, Duration by);
    /// The time of day alone jumps.
    void AddTimeOfDayStep(GlobalTime time, Duration by);
    /// The clock stands still, and never makes the time up.
    void AddPause(GlobalTime time, Duration length);
    /// Replaces the offset, the drift and all variations. The clock keeps no copy of the log. A
    /// step in the log is a step of the time of day alone.
    void FollowLog(const std::shared_ptr<const OffsetLog>& log);
    /// Replaces the offset, the drift and all variations. Throws std::invalid_argument if two
    /// samples are out of order, or imply a rate error beyond Drift::LIMIT.
    void Follow(const std::vector<OffsetSample>& samples);

    /// The daemon keeps the time of day at true time less the offset. The drift and the variations
    /// then act only in holdover.
    void SetDaemon(std::unique_ptr<TimeDaemon> daemon);
    /// Null if the clock has none.
    TimeDaemon* GetDaemon();

    /// When the clock next steps or changes its rate. Between such changes, it runs in one straight
    /// piece.
    GlobalTime NextChange() const
    {
        return m_nextChange;
    }

    /// Begins the next piece. The node's application calls this, at NextChange().
    void Change();

  private:
    /// The steps and pauses that are planned for one moment.
    struct Upset
    {
        Duration step;
        Duration timeOfDayStep;
        int pauses = 0; ///< Those that begin, less those that end.
    };

    void FindNextChange();

    GlobalTime m_nextChange = GlobalTime::Never();
    Oscillator m_oscillator;
    Duration m_timeOfDayLead;
    double m_drift = 0;
    std::vector<std::unique_ptr<RateVariation>> m_variations;
    std::map<GlobalTime, Upset> m_upsets;
    int m_pauses = 0;
    double m_carry = 0; ///< What past pieces rounded away, in nanoseconds.
    Duration m_offset;
    std::unique_ptr<TimeDaemon> m_daemon;
};

} // namespace ns3::fever
