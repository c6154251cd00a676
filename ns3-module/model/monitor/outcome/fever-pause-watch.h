#pragma once

#include "ns3/fever-event.h"

namespace ns3::fever
{

/**
 * Follows the pauses between new commits, and says when one is unusual or is a stall. The first
 * pause begins with the run.
 *
 * An *outage* is a time in which some window is open that is not mild. All other time is *calm*.
 */
class PauseWatch
{
  public:
    /// The lengths of time that pauses are compared with.
    struct Limits
    {
        Duration ordinary;  ///< A pause up to this is never unusual.
        Duration stall;     ///< A pause with more calm than this is a stall.
        Duration keptGoing; ///< The longest pause of a chain that goes on without t of its nodes.
    };

    explicit PauseWatch(const Limits& limits);

    /// A correct node enters a view. Before the first does, no time counts towards a stall.
    void OnFirstEntry(GlobalTime time);
    void OnWindow(GlobalTime time, const WindowChanged& window);
    void OnNewBlock(GlobalTime time, std::optional<GlobalTime> proposed);

    bool HasBegun() const;
    bool IsInOutage() const;
    /// The calm time since the start of the run.
    Duration CalmBy(GlobalTime now) const;

    std::optional<GlobalTime> LastCommit() const;
    GlobalTime PauseBegan() const;
    /// The calm part of the present pause.
    Duration CalmWait(GlobalTime now) const;
    /// The longest unbroken piece of calm in the present pause.
    Duration LongestCalm(GlobalTime now) const;
    /// Outside an outage: when the latest ended, or 0.
    GlobalTime LastOutageEnd() const;
    /// The end of the latest outage, if it fell in the present pause.
    std::optional<GlobalTime> OutageEndedInPause() const;
    /// Whether the present pause is clearly longer than any that the chain has come out of in calm.
    bool IsUnusual(GlobalTime now) const;
    /// Whether the present pause is like earlier ones that outages broke: within the stall limit,
    /// outages included, and with at most a quarter more calm than those had.
    bool IsUsualWithOutages(GlobalTime now) const;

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
    void UpdateStallsAt(GlobalTime now);

    Limits m_limits;
    bool m_begun = false;

    int m_openOutages = 0;
    GlobalTime m_calmSince;
    Duration m_calmBefore; ///< Up to m_calmSince, or up to the start of the present outage.

    std::optional<GlobalTime> m_lastCommit;
    Duration m_calmAtLastCommit;
    Duration m_longestCalmPiece; ///< In the present pause.
    GlobalTime m_stallsAt = GlobalTime::Never();
    // Of the pauses that ended, and were no stalls. A pause is broken if an outage fell in it.
    Duration m_longestCalmPause;
    Duration m_mostCalmInBrokenPause;

    std::pair<GlobalTime, Duration> m_longestPause;

    // Since an outage's window last opened. A commit is fresh if its block was proposed since then.
    GlobalTime m_lastOpening;
    bool m_committedAfresh = false;
    Duration m_longestAfterFresh; ///< Of the pauses that began at or after a fresh commit.

    // Since the present stretch of windows began.
    int m_openWindows = 0;
    std::optional<GlobalTime> m_firstOpening; ///< Of an outage's window.
    Duration m_longestInStretch;
};

} // namespace ns3::fever
