#pragma once

#include <cstdint>

namespace ns3::fever
{

/// How Linux shrinks a window that goes unused (RFC 2861). Sizes are in segments, and times in
/// seconds.
class WindowDecay
{
  public:
    struct Sizes
    {
        uint32_t window;
        uint32_t threshold;
    };

    /// Data is written while nothing is in flight. The window halves for each timeout's worth of
    /// idleness, down to `initial`.
    Sizes AfterIdle(Sizes sizes, uint32_t initial, double idle, double timeout);
    /// Segments were sent, and the window limited the sender.
    void OnFilled(double now);
    /// Segments were sent, and it did not. After a whole timeout of that, the window comes halfway
    /// down to what was used.
    Sizes AfterUnderuse(Sizes sizes, uint32_t initial, uint32_t used, double now, double timeout);

  private:
    // Since the window last limited the sender.
    double m_since = 0;
    uint32_t m_mostUsed = 0;
    bool m_isTimed = false;
};

} // namespace ns3::fever
