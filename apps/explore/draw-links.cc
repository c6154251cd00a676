#include "draw-links.h"

#include "adversary.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Bits a second. No chain makes more than a full block in each round trip.
double
FastestChain(const Scenario& scenario)
{
    const WorkloadSettings& workload = scenario.workload;
    const Duration delay = scenario.placement->LongestDelay(scenario.protocol.nodes);
    return 8.0 * static_cast<double>(workload.txSize * workload.blockTxs) / (2 * delay.InSeconds());
}

Window
Absence(Dice& dice, const Scenario& scenario, const std::vector<NodeId>& nodes)
{
    const Duration grain = GrainOf(scenario);
    Window window{WindowKind::PARTITION, GlobalTime::At(dice.UpTo(TurnTime(scenario), grain))};
    window.duration =
        TurnTime(scenario) + dice.UpTo(dice.OneOf<int>({10, 40, 160}) * TurnTime(scenario), grain);
    window.to = nodes;
    window.drop = true;
    // Under a pacemaker that assumes reliable links, the window drops only blocks.
    const PacemakerEntry& pacemaker = Pacemakers().Get(scenario.protocol.pacemaker);
    if (!pacemaker.keepsFeversLemmas || dice.Percent(50))
    {
        window.types = {"proposal", "blocks"};
    }
    return window;
}

} // namespace

void
DrawThinLinks(Dice& dice, Scenario& scenario, bool mayAddWindow)
{
    scenario.workload.blockTxs = 64;
    scenario.workload.txSize = dice.OneOf<uint64_t>({256, 512, 1024, 2048, 8192, 32768});

    // The other links carry a block to all, or a full reply, in a small part of the delay.
    const double chain = FastestChain(scenario);
    scenario.network.bandwidth = static_cast<uint64_t>(200 * scenario.protocol.nodes * chain);

    AccessOverride thin;
    thin.nodes = dice.Some(UnnamedNodes(scenario), dice.Between(1, scenario.protocol.T()));
    thin.down = static_cast<uint64_t>(dice.OneOf<double>({1.5, 1.5, 2, 3, 10}) * chain);
    scenario.network.overrides.push_back(thin);
    if (mayAddWindow)
    {
        scenario.windows.push_back(Absence(dice, scenario, thin.nodes));
    }
}

Duration
FetchTimeOf(const Scenario& scenario, GlobalTime calm)
{
    // A little more than the catch_up check allows, for a link with half a chain to spare.
    const double chain = FastestChain(scenario);
    const auto block = static_cast<double>(scenario.workload.txSize * scenario.workload.blockTxs);
    const double replies = 8.0 * (scenario.protocol.T() + 1) * 8 * (block + (1 << 20));
    double seconds = 0;
    for (const AccessOverride& access : scenario.network.overrides)
    {
        const double spare = 0.9 * static_cast<double>(access.down.value_or(0)) - chain;
        if (spare > chain / 4)
        {
            seconds = std::max(seconds, (4 * chain * calm.InSeconds() + replies) / spare);
        }
    }
    return Duration::Millis(static_cast<Int128>(seconds * 1000));
}

} // namespace ns3::fever
