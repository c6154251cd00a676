#include "adversary.h"

#include "scenario/scenario-limits.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

std::vector<NodeId>
DrawFaultyNodes(Dice& dice, uint32_t f, uint32_t n)
{
    if (dice.Percent(40))
    {
        return dice.Some(AllBut({}, n), f);
    }
    // Faulty nodes that lead one after another can pass on what they withhold from the others.
    std::vector<NodeId> nodes;
    const NodeId first = dice.Between(0, n - 1);
    for (uint32_t i = 0; i < f; ++i)
    {
        nodes.push_back((first + i) % n);
    }
    return nodes;
}

/// Up to `most` different behaviours. Those that take targets have more variations to try, so they
/// are drawn more often; so are those that are aimed at this pacemaker.
std::vector<std::string>
DrawBehaviours(Dice& dice, const Scenario& scenario, uint32_t most)
{
    std::vector<std::pair<std::string, uint32_t>> weights;
    for (const std::string& name : Behaviours().Names())
    {
        const BehaviourEntry& entry = Behaviours().Get(name);
        if (entry.CanAttack(scenario.protocol.pacemaker))
        {
            weights.emplace_back(name,
                                 (entry.takesTargets ? 3 : 1) * (entry.onlyUnder.empty() ? 1 : 2));
        }
    }
    std::vector<std::string> names;
    for (uint32_t left = dice.Between(1, most); left > 0; --left)
    {
        if (std::string name = dice.Weighted(weights); std::ranges::count(names, name) == 0)
        {
            names.push_back(std::move(name));
        }
    }
    return names;
}

FaultSettings
DrawFault(Dice& dice,
          const Scenario& scenario,
          const std::string& behaviour,
          const std::vector<NodeId>& correct)
{
    const Duration turn = TurnTime(scenario);
    const Duration grain = GrainOf(scenario);
    FaultSettings fault;
    fault.behaviour = behaviour;
    if (dice.Percent(25))
    {
        fault.start = GlobalTime::At(dice.UpTo(2 * turn, grain));
    }
    if (dice.Percent(10))
    {
        fault.end = fault.start + grain + dice.UpTo(2 * turn, grain);
    }

    const BehaviourEntry& entry = Behaviours().Get(behaviour);
    if (entry.takesTargets)
    {
        const std::size_t all = correct.size();
        const auto count = dice.OneOf<std::size_t>({1, all / 2, all - 1, all, 0});
        fault.options.targets = count == 0 ? dice.Some(correct) : dice.Some(correct, count);
    }
    if (entry.takesDelay && dice.Percent(60))
    {
        const auto scale =
            dice.OneOf<Duration>({scenario.protocol.delta, scenario.protocol.gamma, turn});
        fault.options.delay = scale / 2 + dice.UpTo(scale, grain);
    }
    if (!entry.tricks.empty() && dice.Percent(70))
    {
        fault.options.what = dice.Some(entry.tricks);
    }
    return fault;
}

} // namespace

void
DrawFaults(Dice& dice, Scenario& scenario)
{
    const uint32_t n = scenario.protocol.nodes;
    const auto lost = static_cast<uint32_t>(DiskLosersOf(scenario).size());
    const uint32_t t = scenario.protocol.T() - std::min(lost, scenario.protocol.T());
    const uint32_t f = dice.Percent(80) ? t : dice.Between(0, t);
    if (f == 0)
    {
        return;
    }
    if (dice.Percent(10))
    {
        FaultSettings fault =
            DrawFault(dice, scenario, DrawBehaviours(dice, scenario, 1)[0], AllBut({}, n));
        fault.count = f;
        fault.pick = dice.Percent(75) ? "next-leaders" : "random";
        scenario.faults.push_back(fault);
        return;
    }
    const std::vector<NodeId> faulty = DrawFaultyNodes(dice, f, n);
    std::vector<std::vector<NodeId>> gangs{faulty};
    if (dice.Percent(30))
    {
        gangs.clear();
        for (const NodeId node : faulty)
        {
            gangs.push_back({node});
        }
    }
    for (const std::vector<NodeId>& gang : gangs)
    {
        for (const std::string& behaviour : DrawBehaviours(dice, scenario, 3))
        {
            scenario.faults.push_back(DrawFault(dice, scenario, behaviour, AllBut(faulty, n)));
            scenario.faults.back().nodes = gang;
        }
    }
}

void
DrawClocks(Dice& dice, Scenario& scenario)
{
    const Duration gamma = scenario.protocol.gamma;
    const std::vector<NodeId> correct = UnnamedNodes(scenario);
    const bool picked =
        std::ranges::any_of(scenario.faults, [](const auto& fault) { return !fault.nodes; });
    const uint32_t sort = dice.Between(0, 2);
    if (sort == 1 || (sort == 2 && picked))
    {
        scenario.clocks.offset = dice.UpTo(gamma, GrainOf(scenario));
    }
    else if (sort == 2)
    {
        // The edge of (†): one clock ahead, t exactly Γ behind it, and the rest anywhere.
        const std::vector<NodeId> front = dice.Some(correct, scenario.protocol.T() + 1);
        const NodeId first = dice.OneOf(front);
        for (const NodeId node : correct)
        {
            if (node != first)
            {
                ClockOverride& clock = scenario.clocks.overrides.emplace_back();
                clock.nodes = {node};
                clock.offset = std::ranges::count(front, node) > 0
                                   ? gamma
                                   : dice.UpTo(5 * TurnTime(scenario), GrainOf(scenario));
            }
        }
        return;
    }
    // The paper's clocks are perfect, so these drift only where the delays leave room for it.
    if (dice.Percent(15) && 2 * LongestDelayIn(scenario) <= scenario.protocol.delta)
    {
        scenario.clocks.drift = dice.OneOf<double>({1e-6, 50e-6, 200e-6});
    }
}

std::vector<NodeId>
AllBut(const std::vector<NodeId>& excluded, uint32_t n)
{
    std::vector<NodeId> nodes;
    for (NodeId node = 0; node < n; ++node)
    {
        if (std::ranges::count(excluded, node) == 0)
        {
            nodes.push_back(node);
        }
    }
    return nodes;
}

std::vector<NodeId>
UnnamedNodes(const Scenario& scenario)
{
    std::vector<NodeId> named;
    for (const FaultSettings& fault : scenario.faults)
    {
        if (fault.nodes)
        {
            named.insert(named.end(), fault.nodes->begin(), fault.nodes->end());
        }
    }
    return AllBut(named, scenario.protocol.nodes);
}

Duration
TurnTime(const Scenario& scenario)
{
    return scenario.protocol.k * scenario.protocol.gamma;
}

Duration
GrainOf(const Scenario& scenario)
{
    return std::max(scenario.protocol.delta / 20, MIN_STEP);
}

Duration
LongestDelayIn(const Scenario& scenario)
{
    return LongestDelayEver(scenario.network, *scenario.placement, scenario.protocol.nodes) +
           scenario.network.jitter;
}

} // namespace ns3::fever
