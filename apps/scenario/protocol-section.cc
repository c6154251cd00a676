#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-commit-watch.h"

namespace ns3::fever
{
namespace
{

void
WarnOfShortViews(Scenario& scenario)
{
    const ProtocolSettings& protocol = scenario.protocol;
    const CoreEntry& core = Cores().Get(protocol.core);
    const std::string gamma = "protocol.gamma: Γ = " + Describe(protocol.gamma);
    if (protocol.gamma < core.x * protocol.delta)
    {
        scenario.warnings.push_back(
            gamma + " is too small for the " + protocol.core + " core, whose views can take " +
            std::to_string(core.x) + "Δ = " + Describe(core.x * protocol.delta) +
            "; QCs are guaranteed only while delays stay within " +
            Describe(protocol.gamma / core.x) +
            (core.waits ? ", and a turn has room for its leader's wait of 2Δ" : ""));
    }
    else if ((protocol.k - 1) * protocol.gamma <= core.commitInDeltas * protocol.delta)
    {
        scenario.warnings.push_back(gamma + " and k = " + std::to_string(protocol.k) +
                                    " guarantee QCs, but not commits if delays come near Δ; for "
                                    "that, make (k-1)Γ more than " +
                                    std::to_string(core.commitInDeltas) + "Δ");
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
        scenario.warnings.push_back("protocol.gamma: Γ = " + Describe(protocol.gamma) +
                                    " is too small for " + protocol.pacemaker + " with the " +
                                    protocol.core + " core, which needs " + Describe(least) +
                                    " to guarantee QCs; leave it out to get that");
    }
    if (protocol.k < core.chain)
    {
        scenario.warnings.push_back(
            "protocol.core: " + protocol.pacemaker + " promises QCs but not commits with the " +
            protocol.core + " core, where a commit takes " + std::to_string(core.chain) +
            " views in a row with correct leaders and a leader has " + std::to_string(protocol.k) +
            "; to compare commits, use core = \"basic\"");
    }
}

/// The keys that only some pacemakers read.
constexpr std::array OWN_SETTINGS{"k", "finish_turn", "retry_delay", "relays", "retransmit"};

/// Not an error, so that one file serves a sweep over pacemakers.
void
WarnOfUnreadKeys(const Setting& table, Scenario& scenario)
{
    const std::string& name = scenario.protocol.pacemaker;
    for (const char* key : OWN_SETTINGS)
    {
        if (table.Find(key) && !Pacemakers().Get(name).Reads(key))
        {
            scenario.warnings.push_back(table.At(key).Where() + "this has no effect under " + name +
                                        ", and is left out of the run");
        }
    }
}

/// Under a pacemaker that does not read `key`, the value is checked, but neither kept nor written.
template <typename T>
void
AddOwn(Fields& fields, const ProtocolSettings& protocol, const char* key, T& value, Codec<T> codec)
{
    const auto isRead = [&protocol, key] {
        return Pacemakers().Get(protocol.pacemaker).Reads(key);
    };
    fields.Add(key,
               value,
               Codec<T>{[=, &value](const Setting& setting) {
                            const T given = codec.read(setting);
                            return isRead() ? given : value;
                        },
                        [=](const T& held) { return isRead() ? codec.write(held) : ""; }});
}

/// A period, or "never", which is 0.
Codec<Duration>
PeriodCodec(const Scenario& scenario)
{
    const Codec<Duration> period = DurationCodec(scenario, MIN_STEP, 10 * MAX_STEP);
    return {[period](const Setting& setting) {
                return setting.IsString() && setting.AsString() == "never" ? Duration{}
                                                                           : period.read(setting);
            },
            [period](Duration value) {
                return value == Duration{} ? TomlString("never") : period.write(value);
            }};
}

/// Those that bounds depend on.
Parameters
ParametersOf(const ProtocolSettings& protocol)
{
    Parameters p(protocol.nodes);
    p.delta = protocol.delta;
    p.gamma = protocol.gamma;
    p.k = protocol.k;
    p.retryDelay = protocol.retryDelay;
    p.retransmit =
        protocol.retransmit == Duration{} ? std::nullopt : std::optional(protocol.retransmit);
    return p;
}

} // namespace

Duration
ProtocolSettings::ProgressBound() const
{
    const PacemakerEntry& entry = Pacemakers().Get(pacemaker);
    const auto anySeed = leaders == "random" ? std::optional<uint64_t>(0) : std::nullopt;
    return entry.ProgressBound(ParametersOf(*this),
                               LeaderSchedule(nodes, anySeed, entry.roundsPerEpoch),
                               T());
}

Duration
ProtocolSettings::CommitLimit() const
{
    return CommitWatch::LimitFor(ParametersOf(*this),
                                 Pacemakers().Get(pacemaker).keepsFeversLemmas,
                                 ProgressBound());
}

Fields
ProtocolFields(Scenario& scenario)
{
    ProtocolSettings& protocol = scenario.protocol;
    Fields fields;
    fields.Add("nodes", protocol.nodes, IntegerCodec<uint32_t>(4, MAX_NODES))
        .Add("pacemaker", protocol.pacemaker, ChoiceCodec(Pacemakers().Names()))
        .Add("core", protocol.core, ChoiceCodec(Cores().Names()))
        .Add("delta", protocol.delta, DurationCodec(scenario, MIN_STEP, MAX_STEP))
        .Add("gamma", protocol.gamma, DurationCodec(scenario, MIN_STEP, 10 * MAX_STEP));
    AddOwn(fields, protocol, "k", protocol.k, IntegerCodec<uint32_t>(3, MAX_K));
    fields.Add("leaders", protocol.leaders, ChoiceCodec({"round-robin", "random"}));
    AddOwn(fields, protocol, "finish_turn", protocol.finishTurn, BoolCodec());
    AddOwn(fields,
           protocol,
           "retry_delay",
           protocol.retryDelay,
           DurationCodec(scenario, MIN_STEP, 10 * MAX_STEP));
    AddOwn(fields, protocol, "relays", protocol.relays, ChoiceCodec({"leaders", "random"}));
    AddOwn(fields, protocol, "retransmit", protocol.retransmit, PeriodCodec(scenario));
    return fields.Add("crypto", protocol.crypto, ChoiceCodec(SignatureSchemes().Names()));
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
    }
    const PacemakerEntry& pacemaker = Pacemakers().Get(protocol.pacemaker);
    if (protocol.gamma == Duration{})
    {
        protocol.gamma = pacemaker.GammaInDeltas(Cores().Get(protocol.core)) * protocol.delta;
    }
    if (protocol.retryDelay == Duration{})
    {
        protocol.retryDelay = 2 * protocol.delta;
    }
    protocol.k = pacemaker.Reads("k") ? protocol.k : pacemaker.viewsPerTurn;
    if (pacemaker.keepsFeversLemmas)
    {
        WarnOfShortViews(scenario);
    }
    else
    {
        WarnOfWeakPair(scenario);
    }
}

} // namespace ns3::fever
