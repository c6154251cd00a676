#include "gap-by-period.h"

#include <utility>

namespace ns3::fever
{

GapByPeriod::GapByPeriod(uint32_t nodes)
    : m_clocks(nodes)
{
}

void
GapByPeriod::Set(NodeId node, const Oscillator& clock)
{
    if (m_clocks[node])
    {
        Current().Set(node, {clock.since - m_start, clock.reading, clock.drift});
    }
    else
    {
        Restart(clock.since);
    }
    m_clocks[node] = clock;
}

void
GapByPeriod::Jump(GlobalTime time, NodeId node, Duration by)
{
    if (std::optional<Oscillator>& clock = m_clocks[node])
    {
        Current().Jump(time - m_start, node, by);
        clock->reading = clock->reading + by;
    }
}

void
GapByPeriod::Suspend(GlobalTime time, View view)
{
    Restart(time);
    m_awaitedView = std::max(m_awaitedView, view);
    for (NodeId node = 0; node < m_clocks.size(); ++node)
    {
        if (m_clocks[node])
        {
            m_awaited.insert(node);
        }
    }
}

void
GapByPeriod::OnEntered(GlobalTime time, NodeId node, View view)
{
    if (view >= m_awaitedView && m_awaited.contains(node))
    {
        Restart(time);
        m_awaited.erase(node);
    }
}

Duration
GapByPeriod::EndPeriod(GlobalTime time)
{
    Restart(time);
    const Duration now =
        m_awaited.empty() ? Current().At(GlobalTime{}).value_or(Duration{}) : Duration{};
    return std::exchange(m_largest, std::nullopt).value_or(now);
}

ClockGap&
GapByPeriod::Current()
{
    if (m_gap)
    {
        return *m_gap;
    }
    const auto count = static_cast<uint32_t>(m_clocks.size());
    ClockGap& gap = m_gap.emplace(Parameters(count).t, GlobalTime::Never().SinceZero());
    for (NodeId node = 0; node < count; ++node)
    {
        if (const std::optional<Oscillator>& clock = m_clocks[node])
        {
            gap.Add(node, {clock->since - m_start, clock->reading, clock->drift});
        }
    }
    return gap;
}

void
GapByPeriod::Restart(GlobalTime time)
{
    if (time.SinceZero() > m_start && m_awaited.empty())
    {
        m_largest = std::max(m_largest, Current().Largest(time - m_start));
    }
    m_start = time.SinceZero();
    m_gap.reset();
}

} // namespace ns3::fever
