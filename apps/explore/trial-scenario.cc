#include "trial-scenario.h"

#include "scenario/ntp-bounds.h"

#include <algorithm>

namespace ns3::fever
{

std::optional<GlobalTime>
CalmFrom(const Scenario& scenario)
{
    GlobalTime calm = LastSourceEvent(scenario.clocks, GlobalTime::Never());
    for (const Window& window : scenario.windows)
    {
        if (window.every)
        {
            return std::nullopt;
        }
        calm = std::max(calm, window.start + window.duration);
    }
    for (const FaultSettings& fault : scenario.faults)
    {
        calm = std::max(calm, fault.end.value_or(fault.start));
    }
    for (const Restart& restart : RestartsOf(scenario))
    {
        calm = std::max(calm, restart.Back());
    }
    for (const ClockEvent& event : scenario.clocks.events)
    {
        calm = std::max(calm, event.at + event.pause.value_or(Duration{}));
    }
    return calm + LastCorrectionsOf(scenario).untilStep;
}

Duration
CommitLimit(const Scenario& scenario)
{
    return scenario.protocol.CommitLimit();
}

bool
HasThinLinks(const Scenario& scenario)
{
    return !scenario.network.overrides.empty();
}

} // namespace ns3::fever
