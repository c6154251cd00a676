#pragma once

#include "ns3/fever-window-times.h"

#include <optional>
#include <vector>

namespace ns3::fever
{

/// One node's time source: when the node can reach it, and how wrong it is. Plan it before the run.
class TimeSource
{
  public:
    /// The source is out of reach whenever this window is open.
    void AddOutage(const Window& window);
    /// The same for one span of time. `until` may be GlobalTime::Never().
    void AddOutage(GlobalTime from, GlobalTime until);
    /// The source is this far ahead of true time, or behind if negative. Errors that overlap add
    /// up.
    void AddError(GlobalTime from, GlobalTime until, Duration ahead);

    struct State
    {
        bool reachable = true;
        Duration ahead;
        GlobalTime nextChange = GlobalTime::Never();
    };

    /// `now` must not go back from one call to the next.
    State AdvanceTo(GlobalTime now);

  private:
    struct Trouble
    {
        WindowTimes times;
        std::optional<Duration> ahead; ///< Null for an outage.
    };

    std::vector<Trouble> m_troubles;
};

/**
 * For each of `n` nodes, whether the window cuts it off from its time source.
 *
 * Window::keepSource says so, if it is given. Otherwise a window that cuts every link cuts off all
 * nodes, one that cuts all links between groups cuts off all but the largest group, and any other
 * window cuts off none.
 */
std::vector<bool> CutOffFromSource(const Window& window, uint32_t n);

} // namespace ns3::fever
