#include "fever-impairments.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

/// The quantile `draw`, of the distribution whose quantile `anchor` is `scale`.
Duration
ScaledQuantile(double draw, double anchor, Duration scale, double tail)
{
    const auto quantile = [tail](double p) {
        return tail == 0 ? p : std::pow(1 - p, -1 / tail) - 1;
    };
    const double ratio = std::min<double>(quantile(draw) / quantile(anchor), MOST_JITTER);
    return Duration::Nanos(static_cast<Int128>(ratio * static_cast<double>(scale.ns)));
}

} // namespace

Duration
JitterOf(double draw, Duration scale, double tail)
{
    return ScaledQuantile(draw, tail == 0 ? 1 : 0.9, scale, tail);
}

Duration
MeasuredJitterOf(double draw, Duration excess, double tail)
{
    return draw < 0.5 ? Duration{} : ScaledQuantile(2 * draw - 1, 0.8, excess, tail);
}

double
HighestOfDraws(double draw, uint32_t count)
{
    return count <= 1 ? draw : std::pow(draw, 1.0 / count);
}

double
PacketsBeforeLoss(double draw, double loss)
{
    return std::floor(std::log1p(-draw) / std::log1p(-loss));
}

double
ChanceOfBurst(double loss, Duration burst, bool wasDown, Duration elapsed)
{
    if (loss >= 1)
    {
        return 1;
    }
    const double memory = std::exp(-elapsed.InSeconds() / (burst.InSeconds() * (1 - loss)));
    return loss + ((wasDown ? 1 : 0) - loss) * memory;
}

} // namespace ns3::fever
