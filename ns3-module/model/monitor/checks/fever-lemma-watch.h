#pragma once

#include "fever-turn-watch.h"

#include "ns3/fever-event.h"
#include "ns3/fever-terms.h"

#include <set>

namespace ns3::fever
{

/**
 * Judges `lemma_1` and `lemma_4`, for a pacemaker that claims them.
 *
 * Lemma 1: perfect clocks that begin within (†) stay within it. Lemma 4: a correct leader forms k-2
 * QCs in each turn that has no window, and no step or pause of a clock.
 */
class LemmaWatch
{
  public:
    explicit LemmaWatch(const Terms& terms);

    // Of correct nodes.
    /// A clock's rate is given at the start, and at every change.
    void OnClock(NodeId node, const Drift& drift, Duration step);
    /// A view is entered that is higher than any before.
    void OnFirstEntry(GlobalTime time, View view, bool synchronous);
    /// A correct leader forms a QC with no window open.
    void OnQc(View view);
    /// A window opens or closes.
    void OnDisturbed();

    /// Perfect clocks that begin within (†) stay within it, whatever the network does.
    Verdict JudgeLemma1(const Verdict& clockGap) const;
    Verdict JudgeLemma4() const;
    uint64_t TurnsJudged() const;

  private:
    const LeaderSchedule& m_leaders;
    std::vector<bool> m_correct;
    View m_k;
    bool m_perfectClocks = true;
    std::set<NodeId> m_pausedClocks;
    TurnWatch m_turns;
};

} // namespace ns3::fever
