#include "draw-rivals.h"

#include "adversary.h"

#include "ns3/fever-catalogue.h"

namespace ns3::fever
{

std::vector<std::pair<std::string, std::string>>
DrawDeployedRules(Dice& dice, const PacemakerEntry& pacemaker)
{
    std::vector<std::pair<std::string, std::string>> rules;
    if (pacemaker.Reads("lean") && dice.Percent(70))
    {
        rules.emplace_back("protocol.lean", dice.Percent(70) ? "true" : "false");
    }
    // Without a cap there would be no bound to judge progress by.
    if (pacemaker.Reads("backoff_cap") && dice.Percent(30))
    {
        rules.emplace_back("protocol.backoff", dice.OneOf<std::string>({"1.2", "2"}));
        rules.emplace_back("protocol.backoff_cap", std::to_string(dice.Between(8, 24)) + " delta");
    }
    if (pacemaker.followsReputation && dice.Percent(45))
    {
        rules.emplace_back("protocol.leaders", dice.Percent(80) ? "reputation" : "shuffled");
    }
    if (pacemaker.listsHighQcs && dice.Percent(15))
    {
        rules.emplace_back("workload.blocks", "digests");
        rules.emplace_back("workload.rate", "100");
    }
    return rules;
}

void
PostponeWindows(Dice& dice, Scenario& scenario)
{
    const ProtocolSettings& protocol = scenario.protocol;
    const uint32_t rounds = Pacemakers().Get(protocol.pacemaker).roundsPerEpoch;
    if (rounds == 0 || !dice.Percent(60))
    {
        return;
    }
    // A correct leader's view takes about x delays, and a faulty leader's turn all its time.
    const Duration turn = protocol.k * Cores().Get(protocol.core).x * LongestDelayIn(scenario);
    const Duration round = protocol.nodes * turn + protocol.T() * TurnTime(scenario);
    const Duration later = dice.UpTo(rounds * round, GrainOf(scenario));
    for (Window& window : scenario.windows)
    {
        window.start = window.start + later;
    }
}

void
StaggerClocks(Dice& dice, Scenario& scenario)
{
    const ProtocolSettings& protocol = scenario.protocol;
    const PacemakerEntry& pacemaker = Pacemakers().Get(protocol.pacemaker);
    if (pacemaker.keepsFeversLemmas)
    {
        return;
    }
    const Duration grain = GrainOf(scenario);
    const uint32_t most = std::max(pacemaker.roundsPerEpoch, 1U) * protocol.nodes;
    for (const Window& window : scenario.windows)
    {
        if (dice.Percent(15))
        {
            ClockEvent& event = scenario.clocks.events.emplace_back();
            event.nodes = dice.Some(AllBut({}, protocol.nodes));
            event.at = window.start + window.duration / 2;
            event.step =
                grain + dice.UpTo(dice.OneOf<uint32_t>({1, 3, most}) * TurnTime(scenario), grain);
        }
    }
}

} // namespace ns3::fever
