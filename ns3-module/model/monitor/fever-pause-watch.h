#pragma once

#include "fever-event.h"

namespace ns3::fever
{

/**
 * Follows the pauses between new commits. The first pause begins with the run.
 *
 * An *outage* is a time in which some window is open that is not mild. All other time is *calm*.
 */
class PauseWatch
{
  public:
    /// A pause up to `ordinary` is never unusual. One with more calm than `limit` is a stall.
    PauseWatch(Duration ordinary, Duration limit);

    void OnWindow(GlobalTime time, const WindowChanged& window);
    void OnNewBlock(GlobalTime time, std::optional<GlobalTime> proposed);

    bool IsInOutage() const;
    /// The calm time since the start of the run.
    Duration CalmBy(GlobalTime now) const;

    std::optional<GlobalTime> LastCommit() const;
    GlobalTime PauseBegan() const;
    /// The calm part of the present pause.
    Duration CalmWait(GlobalTime now) const;
    /// The longest piece of that.
    Duration LongestCalm(GlobalTime now) const;
    /// The end of the latest outage, if it fell in the present pause.
    std::optional<GlobalTime> OutageEndedInPause() const;
    /// Whether the present pause is clearly longer than any that the chain has come out of in calm.
    bool IsUnusual(GlobalTime now) const;
    /// Whether it is clearly longer than any that the chain has come out of after an outage.
    bool IsUnusualAfterOutage(GlobalTime now) const;

    /// When the present pause becomes a stall, unless an outage or a commit comes first.
    GlobalTime StallsAt() const
    {
        return m_stallsAt;
    }

    /// At a GST: whether the chain went on committing under the windows that have just closed.
    bool KeptGoing(GlobalTime gst) const;
    /// The start and the length of the longest pause, the present one included.
    std::pair<GlobalTime, Duration> Longest(GlobalTime now) const;

  private:
    void PlanStall(GlobalTime now);

    Duration m_ordinary;
    Duration m_limit;

    int m_outages = 0;
    GlobalTime m_calmSince;
    Duration m_calmBefore; ///< Up to m_calmSince, or up to the start of the present outage.

    std::optional<GlobalTime> m_lastCommit;
    Duration m_calmAtLastCommit;
    Duration m_longestCalm; ///< In the present pause.
    GlobalTime m_stallsAt;
    // Of the pauses that ended, and were no stalls.
    Duration m_longestInCalm;
    Duration m_longestWithOutages;

    std::pair<GlobalTime, Duration> m_longest;

    // Since an outage's window last opened.
    GlobalTime m_lastOpening;
    bool m_committedAfresh = false; ///< A block that was also proposed since then.
    Duration m_longestSinceOpening;
    /// Since the present stretch of windows began.
    bool m_hadOutage = false;
    int m_windows = 0;
};

} // namespace ns3::fever
