#pragma once

#include "fever-window-decay.h"

#include "ns3/fever-time.h"
#include "ns3/tcp-congestion-ops.h"

namespace ns3::fever
{

/**
 * Linux's rules around a congestion control algorithm: when the window may grow, how it shrinks
 * while it goes unused (RFC 2861), and how it comes down after a loss (PRR, RFC 6937).
 *
 * Linux counts a window in segments, however short they are. An algorithm that sets the window
 * itself, as BBR does, is left to do so.
 */
class LinuxWindow
{
  public:
    using State = TcpSocketState::TcpCongState_t;

    /// Where the sender stands. Offsets count the connection's bytes.
    struct Progress
    {
        uint64_t acknowledged;
        uint64_t sent;
        uint32_t inFlight; ///< In segments.
    };

    LinuxWindow(Ptr<TcpSocketState> tcb, Ptr<TcpCongestionOps> algorithm, bool shrinksIfUnused);

    uint32_t Segments() const;
    State GetState() const;

    /// Data is written while nothing is in flight, and nothing has been sent for `idle`.
    void OnIdleEnds(Duration idle, Duration timeout);
    /// `segments` have just been sent; perhaps none, if the window was full.
    void OnSent(GlobalTime now, const Progress& progress, uint32_t segments, Duration timeout);

    /// A loss was found. The window comes down over the next round trip.
    void EnterRecovery(const Progress& progress);
    /// A probe has repaired a loss. The window comes down at once.
    void OnLossRepaired(const Progress& progress);
    void OnTimeout(const Progress& progress, bool isFirst);
    /// Ends a recovery, or the time after a timeout, once all that was sent before it has arrived.
    void EndRecoveryIfDone(const Progress& progress);
    /// `isClean` says that the acknowledgement advanced, and showed no new loss.
    void OnDelivered(const Progress& progress, uint32_t segments, bool isClean);

  private:
    void SetSegments(uint32_t segments);
    void SetState(State state);
    void LowerThreshold(const Progress& progress);
    WindowDecay::Sizes GetSizes() const;
    void Shrink(WindowDecay::Sizes sizes);
    bool IsLimiting() const;

    Ptr<TcpSocketState> m_tcb;
    Ptr<TcpCongestionOps> m_algorithm;
    bool m_shrinksIfUnused;

    // How the window was used in the present round trip, which ends when `m_roundEnd` is
    // acknowledged.
    uint64_t m_roundEnd = 0;
    bool m_wasFull = false;
    uint32_t m_mostInFlight = 0;
    WindowDecay m_decay;

    // Of the present recovery.
    uint64_t m_recoveryEnd = 0;
    int64_t m_windowBefore = 0;
    int64_t m_deliveredSince = 0;
    int64_t m_sentSince = 0;
};

} // namespace ns3::fever
