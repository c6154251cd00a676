#pragma once

#include "fever-deadlines.h"

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/**
 * What the paper takes for granted: that Γ is time enough for a view, and that correct clocks
 * measure it well. (†) alone does not say so: clocks can all stop together.
 */
class ViewTimeWatch
{
  public:
    /**
     * `x` is the delays that a view takes; `turns`, those that the latency bound allows. Other
     * pacemakers than Fever have only Δ to spare, and some wait for Δ however short delays are.
     */
    ViewTimeWatch(const Parameters& parameters, uint32_t x, uint32_t turns, bool keepsFeversLemmas);

    /// The core's leader may wait 2Δ before it proposes, however short the delays are.
    void AllowForLeadersWait(const Parameters& parameters);

    /// Of correct nodes. A clock's rate is given at the start, and at every change.
    void OnClock(GlobalTime time, NodeId node, const Drift& drift, Duration step);
    void OnSynchrony(GlobalTime time, bool synchronous);
    /// Null unless Γ < xΔ; then they say if the real delays were short enough for Γ all the same.
    Deadlines* GetDeadlines();

    Verdict Judge(GlobalTime end);

  private:
    struct Clock
    {
        Duration upset; ///< By steps and pauses that can lengthen a wait or shorten a turn.
        std::optional<GlobalTime> pausedSince;
    };

    void CountPause(GlobalTime time, NodeId node);
    void Upset(GlobalTime time, NodeId node, Duration by, bool gradually);
    void Violate(GlobalTime time, std::string detail);

    Duration m_gamma;
    uint32_t m_x;
    uint32_t m_turns;
    bool m_keepsFeversLemmas;
    Duration m_tolerance; ///< For steps and pauses.
    double m_driftLimit;  ///< Unless it is Fever: t+1 turns then part two clocks by Δ.
    std::optional<Deadlines> m_deadlines;
    std::vector<Clock> m_clocks;
    bool m_everPaused = false;
    bool m_synchronous = true;
    std::optional<Verdict> m_violation;
};

} // namespace ns3::fever
