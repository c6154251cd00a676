#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/text/quoting.h"

#include "ns3/fever-catalogue.h"

#include <fmt/format.h>

#include <set>

namespace ns3::fever
{
namespace
{

/// A number, or "t" for as many as the nodes tolerate.
Codec<uint32_t>
FaultCountCodec(const Scenario& scenario)
{
    Codec<uint32_t> codec = IntegerCodec<uint32_t>(0, scenario.protocol.nodes);
    codec.read = [&scenario, number = codec.read](const Setting& setting) {
        return setting.IsString() && setting.AsString() == "t" ? scenario.protocol.T()
                                                               : number(setting);
    };
    return codec;
}

void
CheckOptions(const Setting& table, const FaultSettings& fault)
{
    const BehaviourEntry& entry = Behaviours().Get(fault.behaviour);
    for (const auto& [key, taken] : {std::pair{"targets", entry.takesTargets},
                                     std::pair{"delay", entry.takesDelay},
                                     std::pair{"what", !entry.tricks.empty()}})
    {
        if (const std::optional<Setting> option = table.Find(key); option && !taken)
        {
            option->Fail("the behaviour " + Quoted(fault.behaviour) +
                         " does not use this key; remove it, or choose another behaviour");
        }
    }
    if (const std::optional<Setting> what = table.Find("what"))
    {
        if (ListCodec(ChoiceCodec(entry.tricks)).read(*what).empty())
        {
            what->Fail("list some of " + QuotedList(entry.tricks) + ", or leave the key out");
        }
    }
}

/// Each `twins` fault on a node would double the copies of its replica.
void
RefuseTwinsOfTwins(const Setting& table, const FaultSettings& fault, std::set<NodeId>& twinned)
{
    if (fault.behaviour != "twins" || !fault.nodes)
    {
        return;
    }
    for (const NodeId node : *fault.nodes)
    {
        if (!twinned.insert(node).second)
        {
            table.At("nodes").Fail(
                fmt::format("node {} has twins already; keep it in one such fault", node));
        }
    }
}

void
CheckFault(const Setting& table, FaultSettings& fault, Scenario& scenario)
{
    if (fault.nodes.has_value() == fault.count.has_value())
    {
        table.Fail("give either nodes, as in nodes = [3], or a count, as in count = 1");
    }
    if (fault.nodes && fault.pick)
    {
        table.At("pick").Fail("this applies only with count, not with nodes; remove it");
    }
    if (fault.count && !fault.pick)
    {
        fault.pick = "random";
    }
    if (const BehaviourEntry& entry = Behaviours().Get(fault.behaviour);
        !entry.CanAttack(scenario.protocol.pacemaker))
    {
        table.At("behaviour")
            .Fail("this attacks only the pacemaker " + Quoted(entry.onlyUnder) +
                  "; choose that, or another behaviour");
    }
    if (fault.end && *fault.end <= fault.start)
    {
        table.At("end").Fail("the fault must end after its start, " + Describe(fault.start));
    }
    if (fault.start.SinceZero() >= scenario.duration)
    {
        scenario.warnings.push_back(table.At("start").Where() + "the run ends at " +
                                    Describe(scenario.duration) +
                                    ", before this fault begins; its nodes still count as faulty");
    }
}

} // namespace

Fields
FaultFields(const Scenario& scenario, FaultSettings& fault)
{
    return Fields()
        .Add("nodes", fault.nodes, NodesCodec(scenario))
        .Add("count", fault.count, FaultCountCodec(scenario))
        .Add("pick", fault.pick, ChoiceCodec({"random", "next-leaders", "next-qc"}))
        .Add("behaviour", fault.behaviour, ChoiceCodec(Behaviours().Names()))
        .Add("start", fault.start, MomentCodec(scenario))
        .Add("end", fault.end, MomentCodec(scenario))
        .Add("targets", fault.options.targets, NodesCodec(scenario))
        .Add("delay", fault.options.delay, DurationCodec(scenario, MIN_STEP, MAX_STEP))
        .Add("what", fault.options.what, ListCodec(TextCodec()));
}

void
ReadFaults(const Setting& root, Scenario& scenario)
{
    std::set<NodeId> named = DiskLosersOf(scenario);
    std::set<NodeId> twinned;
    uint64_t picked = 0;
    for (const Setting& table : TablesOf(root, "fault"))
    {
        FaultSettings& fault = scenario.faults.emplace_back();
        FaultFields(scenario, fault).Read(table);
        CheckFault(table, fault, scenario);
        CheckOptions(table, fault);
        RefuseTwinsOfTwins(table, fault, twinned);
        if (fault.nodes)
        {
            named.insert(fault.nodes->begin(), fault.nodes->end());
        }
        picked += fault.count.value_or(0);
        if (named.size() + picked >= scenario.protocol.nodes)
        {
            table.Fail(
                fmt::format("no node would be correct, so nothing could be measured; name fewer "
                            "than {}. For nodes that go down and come back, use [[restart]]",
                            scenario.protocol.nodes));
        }
    }
    if (const uint64_t f = named.size() + picked;
        f > scenario.protocol.T() && scenario.protocol.replicas)
    {
        scenario.warnings.push_back(
            fmt::format("fault: {} nodes are faulty, more than t = {}, so nothing is guaranteed",
                        f,
                        scenario.protocol.T()));
    }
}

} // namespace ns3::fever
