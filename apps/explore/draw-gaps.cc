#include "draw-gaps.h"

#include "adversary.h"
#include "scenario/skipping.h"
#include "trial-scenario.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Gaps near a turn are the hardest to notice, and those near ℓ meet the horizon.
Duration
DrawGap(Dice& dice, const Scenario& scenario)
{
    const Duration turn = TurnTime(scenario);
    const auto most = dice.Weighted<Duration>({{2 * turn, 4},
                                               {2 * scenario.protocol.ProgressBound(), 3},
                                               {Duration::Days(1), 1},
                                               {Duration::Years(10), 1}});
    return turn / 2 + dice.UpTo(most, GrainOf(scenario));
}

/// A stall takes at most t clocks ahead of the rest, so that is the most common choice.
std::vector<NodeId>
DrawOddClocks(Dice& dice, const Scenario& scenario)
{
    const std::vector<NodeId> correct = UnnamedNodes(scenario);
    return dice.Percent(60) ? dice.Some(correct, dice.Between(1, scenario.protocol.T()))
                            : dice.Some(AllBut({}, scenario.protocol.nodes));
}

/// Drift opens a gap of any size in an outage that is long enough.
void
AddOutage(Dice& dice, Scenario& scenario, GlobalTime start)
{
    Window& outage = scenario.windows.emplace_back();
    outage.start = start;
    outage.drop = scenario.network.transport == "message";
    outage.duration =
        GrainOf(scenario) + dice.UpTo(3 * scenario.protocol.ProgressBound(), GrainOf(scenario));
    if (!MaySkip(scenario) || !dice.Percent(40))
    {
        return;
    }
    // A long outage must be skipped, so Byzantine nodes wait until it is over.
    const auto most =
        dice.OneOf<Duration>({Duration::Days(1), Duration::Years(1), Duration::Years(1000)});
    outage.duration = outage.duration + dice.UpTo(most, scenario.protocol.delta);
    for (FaultSettings& fault : scenario.faults)
    {
        if (!Behaviours().Get(fault.behaviour).mute && !fault.end)
        {
            fault.start = outage.start + outage.duration;
        }
    }
}

void
AddUpset(Dice& dice, Scenario& scenario, GlobalTime calm)
{
    ClockEvent& event = scenario.clocks.events.emplace_back();
    event.nodes = DrawOddClocks(dice, scenario);
    event.at = GlobalTime::At(dice.UpTo(calm.SinceZero() + TurnTime(scenario), GrainOf(scenario)));
    const Duration gap = DrawGap(dice, scenario);
    const Duration brief = std::min(gap, 2 * scenario.protocol.ProgressBound());
    switch (dice.Between(0, 5))
    {
    case 0:
        event.pause = brief;
        break;
    case 1:
        event.step = dice.Percent(70) ? gap : -brief;
        event.timeOfDayAlone = false;
        break;
    default:
        event.step = dice.Percent(60) ? gap : -gap;
        event.timeOfDayAlone = true;
    }
}

} // namespace

void
DrawGaps(Dice& dice, Scenario& scenario, bool mayAddOutage)
{
    ClockSettings& clocks = scenario.clocks = {};
    for (uint32_t left = dice.Between(0, 2); left > 0; --left)
    {
        ClockOverride& clock = clocks.overrides.emplace_back();
        clock.nodes = DrawOddClocks(dice, scenario);
        clock.offset = dice.OneOf<int>({-1, -1, 1}) * DrawGap(dice, scenario);
    }
    if (dice.Percent(60))
    {
        clocks.drift =
            dice.Weighted<double>({{50e-6, 3}, {1e-3, 3}, {5e-3, 3}, {0.03, 1}, {0.1, 1}});
        clocks.worstCase = dice.Percent(60);
    }
    const GlobalTime calm = CalmFrom(scenario).value_or(GlobalTime{});
    for (uint32_t left = dice.Between(0, 3); left > 0; --left)
    {
        AddUpset(dice, scenario, calm);
    }
    if (mayAddOutage && dice.Percent(60))
    {
        AddOutage(dice, scenario, calm + dice.UpTo(TurnTime(scenario), GrainOf(scenario)));
    }
}

} // namespace ns3::fever
