#include "fever-window-decay.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The threshold keeps three quarters of a window that shrinks for want of use.
WindowDecay::Sizes
ShrunkTo(WindowDecay::Sizes sizes, uint32_t window)
{
    return {window, std::max(sizes.threshold, sizes.window / 2 + sizes.window / 4)};
}

} // namespace

WindowDecay::Sizes
WindowDecay::AfterIdle(Sizes sizes, uint32_t initial, double idle, double timeout)
{
    if (idle <= timeout)
    {
        return sizes;
    }
    const uint32_t least = std::min(initial, sizes.window);
    uint32_t window = sizes.window;
    for (int halvings = 1; idle > halvings * timeout && window > least; ++halvings)
    {
        window /= 2;
    }
    *this = {};
    return ShrunkTo(sizes, std::max(window, least));
}

void
WindowDecay::OnFilled(double now)
{
    m_since = now;
    m_mostUsed = 0;
    m_isTimed = true;
}

WindowDecay::Sizes
WindowDecay::AfterUnderuse(Sizes sizes, uint32_t initial, uint32_t used, double now, double timeout)
{
    if (!m_isTimed)
    {
        OnFilled(now);
    }
    m_mostUsed = std::max(m_mostUsed, used);
    if (now - m_since < timeout)
    {
        return sizes;
    }
    const uint32_t needed = std::max(m_mostUsed, initial);
    OnFilled(now);
    return needed < sizes.window ? ShrunkTo(sizes, (sizes.window + needed) / 2) : sizes;
}

} // namespace ns3::fever
