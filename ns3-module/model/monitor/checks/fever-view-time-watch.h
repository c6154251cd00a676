#pragma once

#include "fever-deadlines.h"

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/**
 * Judges `view_time`, which the paper takes for granted: Γ is time enough for a view, and correct
 * clocks measure Γ well. (†) alone does not say so, because clocks can all stop together.
 */
class ViewTimeWatch
{
  public:
    /**
     * `x` is the message delays that a view takes, and `turns` the turns that the latency bound
     * allows. Fever's rivals are held to more: they need Γ ≥ xΔ however short the real delays are,
     * and have only Δ to spare for the errors of two clocks.
     */
    ViewTimeWatch(const Parameters& parameters, uint32_t x, uint32_t turns, bool keepsFeversLemmas);

    /// The core's leader may wait 2Δ before it proposes, however short the delays are.
    void AllowForLeadersWait(const Parameters& parameters);

    /// Of correct nodes. A clock's rate is given at the start, and at every change.
    void OnClock(GlobalTime time, NodeId node, const Drift& drift, Duration step);
    void OnSynchrony(GlobalTime time, bool synchronous);
    /// Null unless Γ < xΔ under Fever. Then tell these deadlines of each message, which has Γ/x.
    Deadlines* GetDeadlines();

    Verdict Judge(GlobalTime end);

  private:
    struct Clock
    {
        Duration error; ///< The sum of the steps and pauses that can lengthen or shorten a wait.
        std::optional<GlobalTime> pausedSince;
    };

    void CountPause(GlobalTime time, NodeId node);
    void AddError(GlobalTime time, NodeId node, Duration by, bool gradually);
    void Violate(GlobalTime time, std::string detail);

    Duration m_gamma;
    uint32_t m_x;
    uint32_t m_turns;
    bool m_keepsFeversLemmas;
    Duration m_tolerance; ///< The largest error that a clock may have.
    double m_driftLimit;  ///< For a rival: the drift that comes to Δ/2 in t+1 turns.
    std::optional<Deadlines> m_deadlines;
    std::vector<Clock> m_clocks;
    bool m_everPaused = false;
    bool m_synchronous = true;
    std::optional<Verdict> m_violation;
};

} // namespace ns3::fever
