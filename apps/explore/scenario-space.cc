#include "scenario-space.h"

#include "adversary.h"
#include "draw-gaps.h"
#include "draw-links.h"
#include "draw-restarts.h"
#include "draw-rivals.h"
#include "scenario/scenario-file.h"
#include "support/input-error.h"

#include "ns3/fever-replica-builder.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{

ScenarioSpace::ScenarioSpace(ScenarioSource source, uint32_t restartPercent)
    : m_source(std::move(source)),
      m_root(Setting::Parse(m_source)),
      m_given(ReadScenario(m_source)),
      m_restartPercent(restartPercent)
{
}

bool
ScenarioSpace::Fixes(const std::string& key) const
{
    return m_root.FindDotted(key).has_value();
}

bool
ScenarioSpace::NamesNodes() const
{
    return !m_given.windows.empty() || !m_given.faults.empty() ||
           !m_given.clocks.overrides.empty() || !m_given.clocks.events.empty() ||
           m_given.clocks.fast || !m_given.restarts.empty() || !m_given.cpuOverrides.empty() ||
           !m_given.network.changes.empty() ||
           (m_given.clocks.ntp && !m_given.clocks.ntp->events.empty());
}

bool
ScenarioSpace::LeavesLinksOpen() const
{
    return !Fixes("workload") && !Fixes("network.bandwidth") && !Fixes("network.override") &&
           !Fixes("network.topology");
}

const Scenario&
ScenarioSpace::AsGiven() const
{
    return m_given;
}

std::vector<std::string>
ScenarioSpace::Warnings() const
{
    ScenarioSource source = m_source;
    if (const std::optional<GlobalTime> calm = CalmFrom(m_given); calm && !Fixes("duration"))
    {
        // A drawn run outlasts every window and fault, as the default duration may not.
        const Duration enough =
            std::max(m_given.duration, calm->SinceZero() + m_given.protocol.delta);
        source.overrides.push_back(
            {"duration",
             fmt::format("{}s", static_cast<int64_t>(enough.InSeconds()) + 1),
             "a drawn scenario"});
    }
    const ScenarioSpace space(source, m_restartPercent);
    const auto drawn = [&space](uint64_t run) {
        Dice dice(0, run);
        return space.DrawSettings(dice).warnings;
    };
    constexpr uint64_t SAMPLES = 64;
    std::vector<std::string> common = drawn(1);
    std::erase_if(common, [](const std::string& warning) {
        return warning.starts_with("a drawn scenario: protocol.");
    });
    for (uint64_t run = 2; run <= SAMPLES && !common.empty(); ++run)
    {
        const std::vector<std::string> others = drawn(run);
        std::erase_if(common, [&others](const std::string& warning) {
            return std::ranges::find(others, warning) == others.end();
        });
    }
    if (Fixes("protocol.gamma") && PairsThatGammaSuits().empty() &&
        !(Fixes("protocol.pacemaker") && Fixes("protocol.core")))
    {
        common.push_back("protocol.gamma: Γ = " + Describe(m_given.protocol.gamma) +
                         " is too small for every pacemaker and core that can be drawn; leave it "
                         "out, so that each gets its own");
    }
    return common;
}

std::vector<std::pair<std::string, std::string>>
ScenarioSpace::PairsThatGammaSuits() const
{
    std::vector<std::pair<std::string, std::string>> pairs;
    if (!Fixes("protocol.gamma"))
    {
        return pairs;
    }
    const ProtocolSettings& given = m_given.protocol;
    const auto names = [this](const char* key, const std::string& fixed, const auto& catalogue) {
        return Fixes(key) ? std::vector{fixed} : catalogue.Names();
    };
    for (const std::string& pacemaker : names("protocol.pacemaker", given.pacemaker, Pacemakers()))
    {
        const PacemakerEntry& entry = Pacemakers().Get(pacemaker);
        for (const std::string& name : names("protocol.core", given.core, Cores()))
        {
            const CoreEntry& core = Cores().Get(name);
            const uint32_t least = entry.keepsFeversLemmas ? core.x : entry.GammaInDeltas(core);
            if (given.gamma >= least * given.delta && ObstacleToPair(pacemaker, name).empty())
            {
                pairs.emplace_back(pacemaker, name);
            }
        }
    }
    return pairs;
}

Scenario
ScenarioSpace::DrawSettings(Dice& dice, bool withRestarts) const
{
    ScenarioSource source = m_source;
    const auto offer = [&](const std::string& key, const std::string& value) {
        if (!Fixes(key))
        {
            source.overrides.push_back({key, value, "a drawn scenario"});
        }
    };
    const auto choose =
        [&](const std::string& key, const std::string& given, const std::string& drawn) {
            offer(key, TomlString(drawn));
            return Fixes(key) ? given : drawn;
        };

    // Small committees are cheap, and most of what can go wrong can go wrong in them.
    const auto n =
        dice.Weighted<int>({{4, 20}, {5, 2}, {6, 2}, {7, 16}, {8, 1}, {10, 6}, {13, 2}, {16, 1}});
    if (!NamesNodes())
    {
        offer("protocol.nodes", std::to_string(n));
    }
    const ProtocolSettings& given = m_given.protocol;
    std::pair pair{dice.OneOf(Pacemakers().Names()), std::string()};
    pair.first = Fixes("protocol.pacemaker") ? given.pacemaker : pair.first;
    pair.second = dice.OneOf(CoresUnder(pair.first));
    pair.second = Fixes("protocol.core") ? given.core : pair.second;
    // Under any other pair, view_time would break and excuse all but safety.
    if (const auto suited = PairsThatGammaSuits();
        !suited.empty() && std::ranges::find(suited, pair) == suited.end())
    {
        pair = dice.OneOf(suited);
    }
    const auto& [pacemaker, core] = pair;
    offer("protocol.pacemaker", TomlString(pacemaker));
    offer("protocol.core", TomlString(core));
    if (dice.Percent(25) && Pacemakers().Get(pacemaker).keepsFeversLemmas)
    {
        offer("protocol.gamma", fmt::format("{} delta", Cores().Get(core).x));
    }
    offer("workload.rate", m_given.workload.digests ? "100" : "saturate");
    offer("workload.tx_size", "16B");
    offer("workload.block_txs", "4");
    offer("protocol.k", std::to_string(dice.Weighted<int>({{3, 6}, {4, 1}, {5, 2}, {7, 1}})));
    offer("protocol.leaders", dice.Percent(25) ? "random" : "round-robin");
    offer("protocol.finish_turn", dice.Percent(75) ? "true" : "false");
    const PacemakerEntry& entry = Pacemakers().Get(pacemaker);
    if (entry.Reads("retry_delay") && dice.Percent(30))
    {
        offer("protocol.retry_delay", fmt::format("{}e-1 delta", dice.Between(1, 40)));
    }
    if (entry.Reads("clock") && dice.Percent(25))
    {
        offer("protocol.clock", "interval");
    }
    if (entry.Reads("relays") && dice.Percent(40))
    {
        offer("protocol.relays", "random");
    }
    if (entry.Reads("retransmit") &&
        (dice.Percent(30) || withRestarts || !m_given.restarts.empty()))
    {
        offer("protocol.retransmit", fmt::format("{} delta", dice.Between(2, 8)));
    }
    for (const auto& [key, value] : DrawDeployedRules(dice, entry))
    {
        // These keys make sense only together.
        const bool isTied = key.starts_with("workload.")
                                ? Fixes("workload")
                                : key.starts_with("protocol.backoff") &&
                                      (Fixes("protocol.backoff") || Fixes("protocol.backoff_cap") ||
                                       Fixes("protocol.gamma"));
        if (!isTied)
        {
            offer(key, value);
        }
    }
    // Real signatures and real packets each cost as much as dozens of other scenarios.
    offer("protocol.crypto", dice.Between(1, 200) == 1 ? "ed25519" : "threshold");
    const std::string transport =
        choose("network.transport", m_given.network.transport, dice.Percent(1) ? "tcp" : "message");

    // In hundredths of Δ. Packets take time of their own, so they get no delay near it.
    const int longest = transport == "message"
                            ? dice.Weighted<int>({{100, 5}, {50, 6}, {25, 6}, {10, 2}, {5, 1}})
                            : 25;
    const int jitter = longest * dice.OneOf<int>({0, 0, 2, 4}) / 5;
    if (!Fixes("network.topology") && !Fixes("network.sites") && !Fixes("network.values") &&
        !Fixes("network.delay"))
    {
        offer("network.delay", fmt::format("{}e-2 delta", longest - jitter));
        offer("network.jitter", fmt::format("{}e-2 delta", jitter));
    }
    offer("network.bandwidth", "unlimited");
    try
    {
        return ReadScenario(source);
    }
    catch (const InputError&)
    {
        // An access link or a capture may name a node, or a site, that the drawn n leaves out.
        offer("protocol.nodes", std::to_string(given.nodes));
        return ReadScenario(source);
    }
}

Trial
ScenarioSpace::Draw(uint64_t run) const
{
    Dice dice(m_given.seed, run);
    const bool withRestarts = dice.Percent(m_restartPercent) && !Fixes("restart");
    Scenario scenario = DrawSettings(dice, withRestarts);
    scenario.seed = dice.Between(0, 999'999'999);
    if (!Fixes("fault"))
    {
        DrawFaults(dice, scenario);
    }
    if (!Fixes("clocks"))
    {
        DrawClocks(dice, scenario);
    }
    if (!Fixes("window"))
    {
        DrawWindows(dice, scenario);
        PostponeWindows(dice, scenario);
        if (!Fixes("clocks"))
        {
            StaggerClocks(dice, scenario);
        }
    }
    const bool withGaps =
        scenario.protocol.RescueBound() > Duration{} && !Fixes("clocks") && dice.Percent(85);
    if (!withGaps && LeavesLinksOpen() && !scenario.workload.digests &&
        scenario.network.transport == "message" && dice.Percent(10))
    {
        DrawThinLinks(dice, scenario, !Fixes("window"));
    }
    if (withRestarts && ObstacleToRestarts(scenario.protocol.ForCommittee()).empty())
    {
        DrawRestarts(dice, scenario);
    }
    if (withGaps)
    {
        DrawGaps(dice, scenario, !Fixes("window") && !Fixes("fault") && !Fixes("duration"));
    }
    const std::optional<GlobalTime> calm = CalmFrom(scenario);
    if (Fixes("duration") || !calm)
    {
        return {Reread(scenario), std::nullopt};
    }
    // Time for the trial's turns, for twice the longest ℓ, for any rescue, and for the last commit.
    // The referee ends a run that passes sooner.
    const uint32_t turns = dice.Between(2, 2 * scenario.protocol.nodes);
    const Duration ell = std::max((2 * scenario.protocol.T() + 3) * TurnTime(scenario),
                                  scenario.protocol.ProgressBound());
    scenario.duration = calm->SinceZero() + turns * TurnTime(scenario) + 2 * ell +
                        9 * scenario.protocol.RescueBound() / 8 + CommitLimit(scenario) +
                        FetchTimeOf(scenario, *calm);
    return {Reread(scenario), turns};
}

Scenario
Reread(const Scenario& scenario)
{
    return ReadScenario(ScenarioSource::FromText(WriteScenario(scenario), "a drawn scenario"));
}

} // namespace ns3::fever
