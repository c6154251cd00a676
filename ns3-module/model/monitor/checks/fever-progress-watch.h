#pragma once

#include "ns3/fever-summary.h"

namespace ns3::fever
{

/// Whether a correct leader forms a QC in every synchronous interval of length ℓ.
class ProgressWatch
{
  public:
    /// `usual` is the longest wait that the run's faulty leaders can explain. If `stallsRecur`, so
    /// is any wait that a QC has ended before.
    ProgressWatch(Duration interval, Duration usual, bool stallsRecur);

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

    Duration m_interval;
    Duration m_usual;
    bool m_stallsRecur;
    bool m_begun = false;
    bool m_synchronous = true;
    bool m_sawQc = false;
    GlobalTime m_waitingSince;
    Duration m_longestWait; ///< Of those that a QC ended.
    /// The synchrony since the last QC, in however many pieces windows have cut it.
    Duration m_openWait;
    bool m_gstSinceQc = false;
    Duration m_longestCutShort; ///< By a window, or the end of the run.
    Duration m_longestInPieces; ///< The most that m_openWait has been.
    std::optional<Verdict> m_violation;
};

} // namespace ns3::fever
