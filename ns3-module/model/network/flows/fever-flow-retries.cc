#include "fever-flow-retries.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{

FlowRetries::FlowRetries(Attempt attempt, double time)
    : m_attempt(attempt),
      m_next(time)
{
}

FlowRetries
FlowRetries::AfterSilence(double since, uint32_t lost, const RtoEstimator& rto)
{
    return {Attempt::PROBE, since + std::min(rto.ProbeWait(lost), rto.TimerWait()).InSeconds()};
}

FlowRetries
FlowRetries::OfNewConnection(double now)
{
    return {Attempt::CONNECT, now};
}

double
FlowRetries::Next() const
{
    return m_next;
}

bool
FlowRetries::AwaitsProbe() const
{
    return m_attempt == Attempt::PROBE;
}

FlowRetries::Attempt
FlowRetries::Make(const FlowSettings& settings, RtoEstimator& rto)
{
    if (m_attempt == Attempt::TIMEOUT)
    {
        m_death = m_death.value_or(m_next + rto.Patience(settings.retries).InSeconds());
        m_attempt = m_next >= *m_death ? Attempt::CONNECT : Attempt::TIMEOUT;
        rto.BackOff();
    }
    const Attempt made = m_attempt;
    m_next += (made == Attempt::CONNECT ? settings.connectTimeout : rto.TimerWait()).InSeconds();
    m_attempt = made == Attempt::PROBE ? Attempt::TIMEOUT : made;
    return made;
}

void
FlowRetries::FailUntil(double now, const FlowSettings& settings, RtoEstimator& rto)
{
    const auto stepTo = [this](double time, Duration wait) {
        const double step = wait.InSeconds();
        m_next += std::max(std::floor((time - m_next) / step), 0.0) * step;
    };
    while (m_next < now)
    {
        if (m_attempt == Attempt::CONNECT)
        {
            stepTo(now, settings.connectTimeout);
        }
        else if (m_death && rto.Timeout() >= settings.maxRto)
        {
            stepTo(std::min(now, *m_death), rto.TimerWait());
        }
        if (m_next < now)
        {
            Make(settings, rto);
        }
    }
}

} // namespace ns3::fever
