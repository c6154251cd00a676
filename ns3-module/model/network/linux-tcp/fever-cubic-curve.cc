#include "fever-cubic-curve.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{

uint32_t
CubicCurve::OnLoss(const Shape& shape, uint32_t window)
{
    const bool yields = shape.fastConvergence && window < m_windowAtLoss;
    m_windowAtLoss = yields ? static_cast<uint32_t>(window * (1 + shape.beta) / 2) : window;
    m_plateau = 0;
    m_credit = 0;
    return std::max(static_cast<uint32_t>(window * shape.beta + 1e-6), 2U);
}

uint32_t
CubicCurve::Growth(const Shape& shape,
                   uint32_t window,
                   uint32_t acked,
                   double now,
                   double shortestTrip)
{
    if (m_plateau == 0)
    {
        m_epoch = now;
        m_plateau = std::max(m_windowAtLoss, window);
        m_secondsToPlateau = static_cast<float>(std::cbrt((m_plateau - window) / shape.c));
        m_renoWindow = window;
    }
    // Aim at where the curve will be one round trip from now.
    const double needed = SegmentsForGrowth(shape, window, acked, now + shortestTrip);
    // Credit that was saved up at a slower rate buys one segment, and no more.
    const double credit = std::min<double>(m_credit, needed) + acked;
    const double growth = std::floor(credit / needed);
    m_credit = static_cast<float>(credit - growth * needed);
    return static_cast<uint32_t>(growth);
}

double
CubicCurve::SegmentsForGrowth(const Shape& shape, double window, uint32_t acked, double aimAt)
{
    const double past = aimAt - m_epoch - m_secondsToPlateau;
    const double target = m_plateau + std::trunc(shape.c * past * past * past);
    double needed = target > window ? window / (target - window) : 100 * window;
    if (m_windowAtLoss == 0)
    {
        needed = std::min(needed, 20.0); // Before any loss, it grows by 5% a round trip or more.
    }
    m_renoWindow += acked * 3 * (1 - shape.beta) / (1 + shape.beta) / window;
    if (const double behind = std::floor(m_renoWindow) - window; behind > 0)
    {
        needed = std::min(needed, window / behind);
    }
    return std::max(std::floor(needed), 2.0);
}

void
CubicCurve::OnIdleEnds(double idle, double now)
{
    m_epoch = std::min(m_epoch + idle, now);
}

bool
CubicCurve::IsYoung(double now) const
{
    return m_plateau > 0 && now - m_epoch < 1;
}

bool
IsTripTooLong(double trip, double shortestTrip)
{
    return trip > shortestTrip + std::clamp(shortestTrip / 8, 0.004, 0.016);
}

double
FullTrainLength(double shortestTrip)
{
    return (shortestTrip + 0.001) / 2;
}

} // namespace ns3::fever
