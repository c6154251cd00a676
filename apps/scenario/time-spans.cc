#include "time-spans.h"

#include "ns3/fever-window-times.h"

#include <algorithm>

namespace ns3::fever
{

Duration
LengthOf(Spans spans, const Scenario& scenario)
{
    std::sort(spans.begin(), spans.end());
    Duration covered;
    GlobalTime reached;
    for (auto [from, to] : spans)
    {
        to = std::min(to, GlobalTime::At(scenario.duration));
        covered = covered + std::max(to - std::max(from, reached), Duration{});
        reached = from < to ? std::max(reached, to) : reached;
    }
    return covered;
}

Spans
OpeningsOf(const Scenario& scenario, const WindowChoice& choose, Duration edge)
{
    const GlobalTime end = GlobalTime::At(scenario.duration);
    Spans spans;
    for (const Window& window : scenario.windows)
    {
        for (WindowTimes times(window); choose(window) && times.Opens() < end; times.Next())
        {
            spans.emplace_back(times.Opens() + edge, times.Closes());
        }
    }
    return spans;
}

Duration
TimeCovered(const Scenario& scenario, const WindowChoice& choose)
{
    return LengthOf(OpeningsOf(scenario, choose), scenario);
}

} // namespace ns3::fever
