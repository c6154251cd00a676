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
    void OnSample(Duration roundTrip, bool endsRound);
    /// Doubles the timeout, until the next sample.
    void BackOff();

    Duration Timeout() const;
    Duration Smoothed() const;
    /// The shortest round trip so far; 0 before the first.
    Duration Shortest() const;
    Duration LeastMargin() const;

    /// How long after its first timeout Linux gives a connection up, if tcp_retries2 is `retries`.
    /// That is the time of so many timeouts on a path with no delay.
    Duration Patience(uint32_t retries) const;

  private:
    Duration m_leastMargin;
    Duration m_most;
    Duration m_timeout = Duration::Secs(1);
    Duration m_smoothed;
    Duration m_shortest;
    Duration m_deviations; ///< Four times the mean deviation.
    Duration m_mostThisRound;
    Duration m_margin;
};

} // namespace ns3::fever
