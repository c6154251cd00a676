#include "codecs.h"
#include "pacemaker-keys.h"
#include "scenario-limits.h"
#include "sections.h"

#include "ns3/fever-catalogue.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

void
WarnOfShortViews(Scenario& scenario)
{
    const ProtocolSettings& protocol = scenario.protocol;
    const CoreEntry& core = Cores().Get(protocol.core);
    if (protocol.gamma < core.x * protocol.delta)
    {
        scenario.warnings.push_back(
            fmt::format("protocol.gamma: Γ = {} is too small for the {} core, whose views can take "
                        "{}Δ = {}; QCs are guaranteed only while delays stay within {}{}",
                        Describe(protocol.gamma),
                        protocol.core,
                        core.x,
                        Describe(core.x * protocol.delta),
                        Describe(protocol.gamma / core.x),
                        core.waits ? ", and a turn has room for its leader's wait of 2Δ" : ""));
    }
    else if ((protocol.k - 1) * protocol.gamma <= core.commitInDeltas * protocol.delta)
    {
        scenario.warnings.push_back(
            fmt::format("protocol.gamma: Γ = {} and k = {} guarantee QCs, but not commits if "
                        "delays come near Δ; to guarantee commits too, make (k-1)Γ more than {}Δ",
                        Describe(protocol.gamma),
                        protocol.k,
                        core.commitInDeltas));
    }
}

/// For a pacemaker that is not Fever.
void
WarnOfWeakPair(Scenario& scenario)
{
    const ProtocolSettings& protocol = scenario.protocol;
    const CoreEntry& core = Cores().Get(protocol.core);
    const Duration least =
        Pacemakers().Get(protocol.pacemaker).GammaInDeltas(core) * protocol.delta;
    if (protocol.gamma < least)
    {
        scenario.warnings.push_back(
            fmt::format("protocol.gamma: Γ = {} is too small for {} with the {} core, which needs "
                        "{} to guarantee QCs; remove protocol.gamma to get that value",
                        Describe(protocol.gamma),
                        protocol.pacemaker,
                        protocol.core,
                        Describe(least)));
    }
    // A core that votes to the next leader is made for one view a leader.
    if (protocol.k < core.chain && !core.votesToNextLeader)
    {
        scenario.warnings.push_back(
            fmt::format("protocol.core: {} promises QCs but not commits with the {} core. A commit "
                        "takes {} views in a row with correct leaders, but each leader's turn has "
                        "only {}. To compare commits, use core = \"basic\"",
                        protocol.pacemaker,
                        protocol.core,
                        core.chain,
                        protocol.k));
    }
}

void
RefuseImpossibleParts(const Setting& table, const ProtocolSettings& protocol)
{
    if (const std::string why = ObstacleToPair(protocol.pacemaker, protocol.core); !why.empty())
    {
        table.At("core").Fail(why);
    }
    if (const std::string why = ObstacleToReputation(protocol.pacemaker);
        protocol.leaders == "reputation" && !why.empty())
    {
        table.At("leaders").Fail(why);
    }
}

void
CheckBackoffCap(const Setting& setting, const Parameters& p, Scenario& scenario)
{
    const auto cap = KeyOf<Duration>(p, "backoff_cap");
    if (cap != Duration{} && p.backoff == 1)
    {
        scenario.warnings.push_back(setting.Where() +
                                    "this has no effect unless protocol.backoff is above 1");
    }
    else if (cap != Duration{} && cap < p.gamma)
    {
        setting.Fail(fmt::format("the cap is the longest that the timer gets, so it must be at "
                                 "least the first timer, Γ = {}",
                                 Describe(p.gamma)));
    }
}

/// Two nodes are enough for programs, and a committee needs four.
Codec<uint32_t>
NodeCountCodec(const ProtocolSettings& protocol)
{
    Codec<uint32_t> codec = IntegerCodec<uint32_t>(2, MAX_NODES);
    codec.read = [&protocol](const Setting& setting) {
        return static_cast<uint32_t>(setting.AsInteger(protocol.replicas ? 4 : 2, MAX_NODES));
    };
    return codec;
}

Fields
SizeFields(ProtocolSettings& protocol)
{
    return Fields()
        .Add("replicas", protocol.replicas, Unless(true, BoolCodec()))
        .Add("nodes", protocol.nodes, NodeCountCodec(protocol));
}

} // namespace

Fields
ProtocolFields(Scenario& scenario)
{
    ProtocolSettings& protocol = scenario.protocol;
    Fields fields = SizeFields(protocol);
    fields.Add("pacemaker", protocol.pacemaker, ChoiceCodec(Pacemakers().Names()))
        .Add("core", protocol.core, ChoiceCodec(Cores().Names()))
        .Add("delta", protocol.delta, DurationCodec(scenario, MIN_STEP, MAX_STEP))
        .Add("gamma", protocol.gamma, DurationCodec(scenario, MIN_STEP, 10 * MAX_STEP));
    AddPacemakerKey(fields, scenario, "k"); // A stored scenario has k beside Γ.
    fields.Add("leaders", protocol.leaders, ChoiceCodec(LeaderOrders()));
    for (const std::string& key : PacemakerKeys().NamesInOrderAdded())
    {
        if (key != "k")
        {
            AddPacemakerKey(fields, scenario, key);
        }
    }
    return fields.Add("crypto", protocol.crypto, ChoiceCodec(SignatureSchemes().Names()));
}

std::string
WriteProtocol(Scenario& scenario)
{
    ProtocolSettings& protocol = scenario.protocol;
    if (protocol.replicas)
    {
        return ProtocolFields(scenario).Write();
    }
    // A window that releases at the worst moment still needs Δ.
    return SizeFields(protocol)
        .Add("delta", protocol.delta, DurationCodec(scenario, MIN_STEP, MAX_STEP))
        .Write();
}

void
ReadProtocol(const Setting& root, Scenario& scenario)
{
    ProtocolSettings& protocol = scenario.protocol;
    if (const std::optional<Setting> table = root.Find("protocol"))
    {
        if (table->Find("delta"))
        {
            protocol.delta = {}; // So that Δ cannot be given as a multiple of itself.
        }
        ProtocolFields(scenario).Read(*table);
        WarnOfUnreadKeys(*table, scenario);
        RefuseImpossibleParts(*table, protocol);
    }
    const Parameters parameters = protocol.ForCommittee().ToParameters();
    protocol.gamma = parameters.gamma;
    protocol.k = static_cast<uint32_t>(parameters.k);
    protocol.keys = *parameters.keys; // The core may have changed a default.
    if (const std::optional<Setting> cap = root.FindDotted("protocol.backoff_cap");
        cap && protocol.keys.contains("backoff_cap") &&
        std::holds_alternative<Duration>(protocol.Key("backoff_cap")))
    {
        CheckBackoffCap(*cap, parameters, scenario);
    }
    if (!protocol.replicas)
    {
        return;
    }
    if (Pacemakers().Get(protocol.pacemaker).keepsFeversLemmas)
    {
        WarnOfShortViews(scenario);
    }
    else
    {
        WarnOfWeakPair(scenario);
    }
}

} // namespace ns3::fever
