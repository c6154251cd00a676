#pragma once

#include "ns3/fever-time.h"

namespace ns3::fever
{

/**
 * Linux's retransmission timeout: the smoothed round trip, plus a margin of four deviations. Unlike
 * RFC 6298, the floor applies to the margin and not to the sum, and the margin falls only slowly.
 */
class RtoEstimator
{
  public:
    RtoEstimator(Duration leastMargin, Duration most);

    /// `endsRound` says that all that was sent when the last round ended is now acknowledged.
    void OnSample(Duration sample, bool endsRound);
    /// Doubles the timeout, until the next sample.
    void BackOff();

    /// In whole ticks of 4 ms.
    Duration Timeout() const;
    /// How long a timer that is set to the timeout takes. Linux's long timers are coarse.
    Duration TimerWait() const;
    Duration Smoothed() const;
    /// The shortest round trip so far; 0 before the first.
    Duration Shortest() const;
    /// How long a sender waits before a tail loss probe (RFC 8985), with so many segments
    /// outstanding.
    Duration ProbeWait(uint32_t outstanding) const;

    /// How long after its first timeout Linux gives a connection up, if tcp_retries2 is `retries`.
    /// That is the time of so many timeouts on a path with no delay.
    Duration Patience(uint32_t retries) const;

  private:
    // In nanoseconds, of 64 bits: there is one estimator for each pair of nodes.
    int64_t m_leastMargin;
    int64_t m_most;
    int64_t m_timeout = 1'000'000'000;
    int64_t m_smoothed = 0;
    int64_t m_shortest = 0;
    int64_t m_deviations = 0; ///< Four times the mean deviation.
    int64_t m_mostThisRound = 0;
    int64_t m_margin = 0;
};

} // namespace ns3::fever
