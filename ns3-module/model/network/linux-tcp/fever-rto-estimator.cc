#include "fever-rto-estimator.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The kernel's tick, as Debian configures it.
constexpr int64_t JIFFY = 4'000'000;

/// Leaves room in 64 bits for the sums below.
int64_t
NanosWithinReason(Duration time)
{
    return static_cast<int64_t>(std::clamp(time, Duration::Micros(1), Duration::Years(30)).ns);
}

} // namespace

RtoEstimator::RtoEstimator(Duration leastMargin, Duration most)
    : m_leastMargin(NanosWithinReason(leastMargin)),
      m_most(NanosWithinReason(most))
{
}

void
RtoEstimator::OnSample(Duration sample, bool endsRound)
{
    const int64_t roundTrip = NanosWithinReason(sample);
    if (m_smoothed == 0)
    {
        m_smoothed = m_shortest = roundTrip;
        m_deviations = 2 * roundTrip;
        m_mostThisRound = m_margin = std::max(m_deviations, m_leastMargin);
    }
    else
    {
        const int64_t error = roundTrip - m_smoothed;
        const int64_t change = std::max(error, -error) - m_deviations / 4;
        // A round trip that falls is no reason to wait longer, so it counts an eighth.
        m_deviations = m_deviations + (error < 0 && change > 0 ? change / 8 : change);
        m_smoothed = m_smoothed + error / 8;
        m_shortest = std::min(m_shortest, roundTrip);
        m_mostThisRound = std::max(m_mostThisRound, m_deviations);
        m_margin = std::max(m_margin, m_mostThisRound);
        if (endsRound)
        {
            m_margin = m_margin - (m_margin - m_mostThisRound) / 4;
            m_mostThisRound = m_leastMargin;
        }
    }
    m_timeout = std::min(((m_smoothed + m_margin) / JIFFY + 1) * JIFFY, m_most);
}

void
RtoEstimator::BackOff()
{
    m_timeout = std::min(2 * m_timeout, m_most);
}

Duration
RtoEstimator::Timeout() const
{
    return Duration::Nanos(m_timeout);
}

// The timer wheel has 63 slots on each level, and each level's are eight times as wide as the
// last's. A timer fires at the end of its slot, which on average is half a slot late.
Duration
RtoEstimator::TimerWait() const
{
    int64_t slot = JIFFY;
    while (m_timeout >= 63 * slot)
    {
        slot *= 8;
    }
    return Duration::Nanos(m_timeout + slot / 2);
}

Duration
RtoEstimator::Smoothed() const
{
    return Duration::Nanos(m_smoothed);
}

Duration
RtoEstimator::Shortest() const
{
    return Duration::Nanos(m_shortest);
}

// Two round trips. A lone segment's acknowledgement may be delayed.
Duration
RtoEstimator::ProbeWait(uint32_t outstanding) const
{
    return 2 * Smoothed() +
           (outstanding == 1 ? Duration::Nanos(m_leastMargin) : Duration::Millis(2));
}

Duration
RtoEstimator::Patience(uint32_t retries) const
{
    const Duration most = Duration::Nanos(m_most);
    Duration patience;
    Int128 left = Int128{retries} + 1;
    // Linux counts from 200 ms here, whatever the least margin is.
    for (Duration timeout = Duration::Millis(200); left > 0 && timeout < most;
         timeout = 2 * timeout)
    {
        patience = patience + timeout;
        --left;
    }
    return patience + left * most;
}

} // namespace ns3::fever
