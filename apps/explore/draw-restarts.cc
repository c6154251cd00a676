#include "draw-restarts.h"

#include "adversary.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// A length from nothing to a few turns. A short one brings a node back within its view, where it
/// could vote again.
Duration
DrawDowntime(Dice& dice, const Scenario& scenario)
{
    const auto most =
        dice.Weighted<Duration>({{Duration{}, 2},
                                 {2 * LongestDelayIn(scenario), 4},
                                 {TurnTime(scenario), 3},
                                 {(scenario.protocol.T() + 6) * TurnTime(scenario), 1}});
    return dice.UpTo(most, GrainOf(scenario));
}

/// The nodes that may lose their disks: those that are faulty anyway, and others up to t in all.
std::vector<NodeId>
DrawDiskLosers(Dice& dice, const Scenario& scenario)
{
    const std::vector<NodeId> unnamed = UnnamedNodes(scenario);
    std::vector<NodeId> nodes = AllBut(unnamed, scenario.protocol.nodes);
    std::size_t faulty = nodes.size();
    for (const FaultSettings& fault : scenario.faults)
    {
        faulty += fault.count.value_or(0);
    }
    const std::size_t t = scenario.protocol.T();
    const std::vector<NodeId> more = dice.Some(unnamed, t - std::min(faulty, t));
    nodes.insert(nodes.end(), more.begin(), more.end());
    return nodes;
}

} // namespace

void
DrawRestarts(Dice& dice, Scenario& scenario)
{
    const std::vector<NodeId> all = AllBut({}, scenario.protocol.nodes);
    const std::vector<NodeId> diskLosers = DrawDiskLosers(dice, scenario);
    const Duration grain = GrainOf(scenario);
    GlobalTime free; // From when no node is down.
    for (uint32_t left = dice.Between(1, 6); left > 0; --left)
    {
        RestartSettings& restart = scenario.restarts.emplace_back();
        restart.at =
            free + grain + dice.UpTo(dice.OneOf<int>({1, 4, 20}) * LongestDelayIn(scenario), grain);
        if (!scenario.windows.empty() && dice.Percent(25))
        {
            const Window window = dice.OneOf(scenario.windows);
            restart.at = std::max(restart.at, window.start + dice.UpTo(window.duration, grain));
        }
        restart.down = DrawDowntime(dice, scenario);
        restart.losesDisk = !diskLosers.empty() && dice.Percent(15);
        restart.nodes = restart.losesDisk  ? dice.Some(diskLosers)
                        : dice.Percent(40) ? all
                                           : dice.Some(all);
        if (dice.Percent(40))
        {
            restart.stagger = dice.Percent(40) ? restart.down : DrawDowntime(dice, scenario) / 2;
        }
        free = restart.Each(scenario.protocol.nodes).back().Back();
    }
}

} // namespace ns3::fever
