#include "fever-oscillator.h"

#include <cmath>
#include <stdexcept>

namespace ns3::fever
{

Drift::Drift(double ratio)
{
    if (!(std::abs(ratio) <= LIMIT) && ratio != STOPPED)
    {
        throw std::invalid_argument("a clock's drift must be within 0.1 (100000 ppm) either way");
    }
    constexpr long double TWELVE_DIGITS = 1e11L;
    constexpr int MOST_PLACES = 36;
    long double scale = 1;
    for (int places = 0; places < MOST_PLACES && std::abs(ratio * scale) < TWELVE_DIGITS; ++places)
    {
        scale *= 10;
        m_denominator *= 10;
    }
    m_numerator = std::llround(ratio * scale);
    // Short fractions keep the usual products within 64 bits, where division is quick.
    while (m_denominator > 1 && m_numerator % 10 == 0)
    {
        m_numerator /= 10;
        m_denominator /= 10;
    }
    m_ratio = static_cast<double>(static_cast<long double>(m_numerator) /
                                  static_cast<long double>(m_denominator));
}

Duration
Drift::Counted(Duration elapsed) const
{
    if (m_numerator == 0)
    {
        return elapsed;
    }
    return elapsed + Duration::Nanos(FloorDivide(elapsed.ns * m_numerator, m_denominator));
}

double
Drift::Remainder(Duration elapsed) const
{
    const Int128 lost = elapsed.ns * m_numerator - (Counted(elapsed) - elapsed).ns * m_denominator;
    return static_cast<double>(lost) / static_cast<double>(m_denominator);
}

Duration
Drift::Elapsed(Duration counted) const
{
    if (m_numerator == 0)
    {
        return counted;
    }
    // ceil(c d / (d + n)) = c - floor(c n / (d + n)), whose product stays small.
    return counted -
           Duration::Nanos(FloorDivide(counted.ns * m_numerator, m_denominator + m_numerator));
}

GlobalTime
Oscillator::When(LocalTime local) const
{
    const Duration ahead = local - reading;
    if (ahead <= Duration{})
    {
        return since;
    }
    const bool never = drift.Ratio() == Drift::STOPPED || ahead > Duration::Years(2'000'000'000);
    return never ? GlobalTime::Never() : since + drift.Elapsed(ahead);
}

} // namespace ns3::fever
