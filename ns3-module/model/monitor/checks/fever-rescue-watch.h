#pragma once

#include "fever-clock-gap.h"

#include "ns3/fever-event.h"
#include "ns3/fever-terms.h"

#include <set>

namespace ns3::fever
{

/**
 * Judges `rescue_bound`: whatever the gap between clocks, a correct leader forms a QC within the
 * claimed bound of calm. It is *calm* while no window is open, and every correct clock runs without
 * a step and with a drift that the claim allows.
 */
class RescueWatch
{
  public:
    /// `gap` must outlive this. It is not counted while the rescue is at work on the clocks.
    RescueWatch(const Terms& terms, const RescueClaim& claim, ClockGap& gap);

    void OnSynchrony(GlobalTime time, bool synchronous);
    // Of correct nodes.
    void OnClock(GlobalTime time, NodeId node, const ClockChanged& change);
    void OnSent(GlobalTime time, const Sent& sent);
    void OnEntered(GlobalTime time, NodeId node, const Entered& entered);
    /// A node halts, or is about to set its clock back or to take a rescue's jump.
    void OnIntervention(GlobalTime time);
    void OnQc(GlobalTime time);

    Verdict Judge(GlobalTime end);
    /// Withdraws the violations of Fever's own bounds that came once the rescue had stepped in.
    void Excuse(std::vector<Check>& checks) const;
    void AddFigures(Summary& summary) const;

  private:
    /// Ends the present wait, and begins another if it is calm.
    void EndWait(GlobalTime time);

    RescueClaim m_claim;
    Parameters m_p;
    ClockGap& m_gap;
    Duration m_bound;
    double m_driftLimit;
    bool m_viewsAreLongEnough;

    bool m_synchronous = true;
    std::set<NodeId> m_wildClocks; ///< Those that are paused, or drift beyond the limit.
    GlobalTime m_waitingSince;
    bool m_wasCalm = true;
    /// How far each interval clock has been set back, which delays its timers.
    std::map<NodeId, Duration> m_setBack;
    std::optional<Duration> m_longestWait; ///< Of those that a QC ended.
    bool m_qcSinceDisturbance = false;
    std::optional<Verdict> m_violation;

    std::optional<GlobalTime> m_firstHalt;
    std::optional<GlobalTime> m_firstIntervention;
    uint64_t m_rescues = 0;
    View m_target = NO_VIEW; ///< Of the last rescue.
    std::size_t m_correctNodes;
    /// While the gap is not counted: the correct nodes that have since entered a view.
    std::optional<std::set<NodeId>> m_moved;
};

} // namespace ns3::fever
