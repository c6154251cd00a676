#include "fever-haul-load.h"

#include <algorithm>

namespace ns3::fever
{

double
HaulLoad::Add(const Share& share, double from)
{
    m_free = (m_hauls++ == 0 ? from : std::max(m_free, from)) + share.length;
    m_windows += share.window;
    m_demand += share.window / share.roundTrip;
    return m_free;
}

void
HaulLoad::Remove(const Share& share, double unsent)
{
    m_free -= unsent * share.length;
    m_windows -= share.window;
    m_demand -= share.window / share.roundTrip;
    if (--m_hauls == 0)
    {
        *this = {};
    }
}

// What the windows hold beyond the paths is in the queue.
double
HaulLoad::Pass(double now, double length)
{
    if (m_hauls == 0 || m_free <= now)
    {
        return 0;
    }
    const double queue = m_demand > 1 ? m_windows * (1 - 1 / m_demand) : 0;
    const double wait = std::min(queue, m_free - now);
    m_free += length;
    return wait;
}

} // namespace ns3::fever
