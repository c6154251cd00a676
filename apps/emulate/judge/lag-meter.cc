#include "lag-meter.h"

#include <algorithm>

namespace ns3::fever
{

LagMeter::LagMeter(Duration limit)
    : m_limit(limit)
{
}

void
LagMeter::Add(GlobalTime planned, Duration lag)
{
    m_lags.Add(std::max(lag, Duration{}));
    if (lag > m_limit)
    {
        m_firstOverLimit = std::min(m_firstOverLimit, planned);
    }
    AddPause(planned, lag);
}

void
LagMeter::AddPause(GlobalTime planned, Duration lag)
{
    m_worst = std::max(m_worst.value_or(Duration{}), lag);
    if (lag > WORST_IN_LIMITS * m_limit)
    {
        m_firstFarOver = std::min(m_firstFarOver, planned);
    }
}

Duration
LagMeter::Limit() const
{
    return m_limit;
}

std::optional<Percentiles>
LagMeter::Figures() const
{
    std::optional<Percentiles> figures = m_lags.GetPercentiles();
    if (figures)
    {
        figures->max = m_worst.value_or(figures->max);
    }
    return figures;
}

std::optional<Duration>
LagMeter::Worst() const
{
    return m_worst;
}

std::optional<GlobalTime>
LagMeter::FirstTooLate() const
{
    if (m_firstFarOver != GlobalTime::Never())
    {
        return m_firstFarOver;
    }
    const bool often = m_lags.GetPercentiles().value_or(Percentiles{}).p99 > m_limit;
    return often ? std::optional(m_firstOverLimit) : std::nullopt;
}

} // namespace ns3::fever
