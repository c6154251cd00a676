#include "fever-window-times.h"

#include <stdexcept>

namespace ns3::fever
{

WindowTimes::WindowTimes(const Window& window)
    : m_open(window.duration),
      m_until(window.until.value_or(GlobalTime::Never()))
{
    if (window.start < GlobalTime{} || window.duration <= Duration{} ||
        (window.every && *window.every <= window.duration))
    {
        throw std::invalid_argument("a window must start at 0 or later, last for some time, "
                                    "and close before it repeats");
    }
    if (window.every)
    {
        m_closed = *window.every - window.duration;
    }
    if (window.random)
    {
        m_random.emplace(window.seed);
    }
    OpenAt(window.start);
}

void
WindowTimes::Next()
{
    OpenAt(m_closed ? m_closes + Length(*m_closed) : GlobalTime::Never());
}

void
WindowTimes::OpenAt(GlobalTime time)
{
    m_opens = time < m_until ? time : GlobalTime::Never();
    m_closes = time < m_until ? time + Length(m_open) : GlobalTime::Never();
}

Duration
WindowTimes::Length(Duration mean)
{
    if (!m_random)
    {
        return mean;
    }
    const double length = -std::log1p(-m_random->Uniform()) * static_cast<double>(mean.ns);
    return Duration::Nanos(1 + static_cast<Int128>(length));
}

} // namespace ns3::fever
