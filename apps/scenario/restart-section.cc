#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"

#include "ns3/fever-replica-builder.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

void
CheckRestart(const Setting& table, Scenario& scenario)
{
    const uint32_t n = scenario.protocol.nodes;
    const std::vector<Restart> each = scenario.restarts.back().Each(n);
    if (each.empty())
    {
        // Not refused, since a sweep may want one point without the restart.
        scenario.warnings.push_back(table.At("nodes").Where() +
                                    "the list is empty, so no node restarts; list the nodes, or "
                                    "leave the key out to restart all of them");
        return;
    }
    if (each.back().Back().SinceZero() > MAX_DURATION)
    {
        table.Fail("the last node would come back after " + Describe(MAX_DURATION) +
                   "; shorten 'down' or 'stagger'");
    }
    try
    {
        RequireValidRestarts(RestartsOf(scenario), n);
    }
    catch (const std::invalid_argument& error)
    {
        table.At("at").Fail(error.what());
    }
    if (const std::string& pacemaker = scenario.protocol.pacemaker;
        scenario.restarts.back().clockError != Duration{} &&
        Pacemakers().Get(pacemaker).restartsItsTimers)
    {
        scenario.warnings.push_back(table.At("clock_error").Where() + "this has no effect under " +
                                    pacemaker + ", which starts its timers afresh at boot");
    }
    const auto isLate = [&](const Restart& one) { return one.at.SinceZero() >= scenario.duration; };
    if (const auto late = std::ranges::find_if(each, isLate); late != each.end())
    {
        scenario.warnings.push_back(
            fmt::format("{}the run ends at {}, before node {} goes down at {}",
                        table.At("at").Where(),
                        Describe(scenario.duration),
                        late->node,
                        Describe(late->at)));
    }
}

} // namespace

std::vector<Restart>
RestartSettings::Each(uint32_t n) const
{
    std::vector<Restart> each;
    for (NodeId i = 0; i < (nodes ? nodes->size() : n); ++i)
    {
        each.push_back({nodes ? (*nodes)[i] : i, at + i * stagger, down, losesDisk});
    }
    return each;
}

std::vector<Restart>
RestartsOf(const Scenario& scenario)
{
    std::vector<Restart> all;
    for (const RestartSettings& settings : scenario.restarts)
    {
        const std::vector<Restart> each = settings.Each(scenario.protocol.nodes);
        all.insert(all.end(), each.begin(), each.end());
    }
    return all;
}

std::set<NodeId>
DiskLosersOf(const Scenario& scenario)
{
    std::set<NodeId> nodes;
    for (const Restart& restart : RestartsOf(scenario))
    {
        if (restart.losesDisk)
        {
            nodes.insert(restart.node);
        }
    }
    return nodes;
}

Fields
RestartFields(const Scenario& scenario, RestartSettings& restart)
{
    const Codec<Duration> time = DurationCodec(scenario, {}, MAX_DURATION);
    return Fields()
        .Add("nodes", restart.nodes, NodesCodec(scenario))
        .Add("at", restart.at, MomentCodec(scenario))
        .Add("down", restart.down, time)
        .Add("stagger", restart.stagger, time)
        .Add("loses", restart.losesDisk, EitherCodec("memory", "disk"))
        .Add("clock_error", restart.clockError, DurationCodec(scenario, {}, MAX_OFFSET));
}

void
ReadRestarts(const Setting& root, Scenario& scenario)
{
    const std::vector<Setting> tables = TablesOf(root, "restart");
    for (const Setting& table : tables)
    {
        RestartFields(scenario, scenario.restarts.emplace_back()).Read(table);
        Require(table, "at", "\"10s\"");
        Require(table, "down", "\"30s\"");
        CheckRestart(table, scenario);
        if (scenario.protocol.replicas && DiskLosersOf(scenario).size() == scenario.protocol.nodes)
        {
            table.At("loses").Fail("a node that loses its disk is faulty, so no node would be "
                                   "correct; name fewer nodes, or set loses = \"memory\"");
        }
    }
    if (tables.empty() || !scenario.protocol.replicas)
    {
        return;
    }
    const ProtocolSettings& protocol = scenario.protocol;
    if (const std::string obstacle = ObstacleToRestarts(protocol.ForCommittee()); !obstacle.empty())
    {
        tables[0].Fail(obstacle);
    }
    if (protocol.NeedsEveryMessage() &&
        !std::ranges::all_of(scenario.restarts, &RestartSettings::losesDisk))
    {
        scenario.warnings.push_back(
            fmt::format("{}a restart loses messages, and {} never sends one again, so it may stop "
                        "for good; set protocol.retransmit, as in retransmit = \"4 delta\"",
                        tables[0].Where(),
                        protocol.pacemaker));
    }
}

} // namespace ns3::fever
