#pragma once

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/**
 * Judges `progress`: a correct leader forms a QC in every synchronous interval of length ℓ.
 *
 * A wait that a window or the end of the run cuts short is no evidence that the bound held, so it
 * can leave the verdict open.
 */
class ProgressWatch
{
  public:
    /// `bound` is ℓ. The run may end in a wait of up to `usual`, which its faulty leaders explain.
    /// If `stallsRecur`, it may also end in a wait as long as one that a QC has ended before.
    ProgressWatch(Duration bound, Duration usual, bool stallsRecur);

    /// The execution begins: a correct node first enters a view.
    void OnFirstEntry(GlobalTime time);
    void OnGst(GlobalTime time);
    /// A window opens, or the run ends.
    void OnSynchronyEnds(GlobalTime time);
    void OnCorrectQc(GlobalTime time);

    Verdict Judge() const;
    Duration Bound() const;
    /// Of the waits that a QC ended; null if there was none.
    std::optional<Duration> LongestWait() const;

  private:
    void EndWait(GlobalTime time, bool byQc);

    Duration m_bound;
    Duration m_usualWait;
    bool m_stallsRecur;
    bool m_begun = false;
    bool m_synchronous = true;
    bool m_sawSynchronousQc = false;
    GlobalTime m_waitingSince;
    Duration m_longestWait; ///< Of those that a QC ended.
    /// The synchrony since the last QC, in however many pieces windows have cut it.
    Duration m_synchronySinceQc;
    bool m_gstSinceQc = false;
    Duration m_longestCutShort; ///< By a window, or the end of the run.
    Duration m_mostSynchronyWithoutQc;
    std::optional<Verdict> m_violation;
};

} // namespace ns3::fever
