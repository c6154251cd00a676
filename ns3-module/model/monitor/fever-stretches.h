#pragma once

#include "ns3/fever-time.h"

#include <algorithm>
#include <vector>

namespace ns3::fever
{

/// Joins overlapping windows into stretches, each of which ends at a GST.
class Stretches
{
  public:
    /// Whether this began or ended a stretch.
    bool Change(GlobalTime time, bool open)
    {
        m_open += open ? 1 : -1;
        const bool changed = m_open == (open ? 1 : 0);
        if (changed)
        {
            m_edges.push_back(time);
        }
        return changed;
    }

    /// Whether no window has opened yet.
    bool IsEmpty() const
    {
        return m_edges.empty();
    }

    /// Whether a window was open at `time`, which is not in the future.
    bool Cover(GlobalTime time) const
    {
        if (m_edges.empty() || time >= m_edges.back())
        {
            return m_open > 0;
        }
        return (std::upper_bound(m_edges.begin(), m_edges.end(), time) - m_edges.begin()) % 2 == 1;
    }

  private:
    int m_open = 0;
    std::vector<GlobalTime> m_edges;
};

} // namespace ns3::fever
