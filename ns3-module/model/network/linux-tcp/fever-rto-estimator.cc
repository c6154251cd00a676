#include "fever-rto-estimator.h"

#include <algorithm>

namespace ns3::fever
{

RtoEstimator::RtoEstimator(Duration leastMargin, Duration most)
    : m_leastMargin(leastMargin),
      m_most(most)
{
}

void
RtoEstimator::OnSample(Duration roundTrip, bool endsRound)
{
    roundTrip = std::max(roundTrip, Duration::Micros(1));
    if (m_smoothed == Duration{})
    {
        m_smoothed = m_shortest = roundTrip;
        m_deviations = 2 * roundTrip;
        m_mostThisRound = m_margin = std::max(m_deviations, m_leastMargin);
    }
    else
    {
        const Duration error = roundTrip - m_smoothed;
        const Duration change = std::max(error, -error) - m_deviations / 4;
        // A round trip that falls is no reason to wait longer, so it counts an eighth.
        m_deviations =
            m_deviations + (error < Duration{} && change > Duration{} ? change / 8 : change);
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
    m_timeout = std::min(m_smoothed + m_margin, m_most);
}

void
RtoEstimator::BackOff()
{
    m_timeout = std::min(2 * m_timeout, m_most);
}

Duration
RtoEstimator::Timeout() const
{
    return m_timeout;
}

Duration
RtoEstimator::Smoothed() const
{
    return m_smoothed;
}

Duration
RtoEstimator::Shortest() const
{
    return m_shortest;
}

Duration
RtoEstimator::LeastMargin() const
{
    return m_leastMargin;
}

Duration
RtoEstimator::Patience(uint32_t retries) const
{
    Duration patience;
    Int128 left = Int128{retries} + 1;
    // Linux counts from 200 ms here, whatever the least margin is.
    for (Duration timeout = Duration::Millis(200); left > 0 && timeout < m_most;
         timeout = 2 * timeout)
    {
        patience = patience + timeout;
        --left;
    }
    return patience + left * m_most;
}

} // namespace ns3::fever
