#include "fever-replica-builder.h"

#include "fever-correct-replica.h"

namespace ns3::fever
{
namespace
{

/// The surroundings of a replica that is never started.
class EmptyEnvironment final : public Environment
{
    LocalTime Now() const override
    {
        return {};
    }

    void SetTimer(TimerId /*timer*/, LocalTime /*deadline*/) override
    {
    }

    void Send(NodeId /*to*/, const MessagePtr& /*message*/) override
    {
    }

    void Broadcast(const MessagePtr& /*message*/) override
    {
    }

    uint64_t TransactionsArrived() const override
    {
        return 0;
    }

    void Store(const BlockPtr& /*block*/) override
    {
    }

    BlockPtr Load(const BlockId& /*id*/) const override
    {
        return nullptr;
    }

    void Report(const Step& /*step*/) override
    {
    }
};

/// One replica that is built only to be asked about.
struct Specimen
{
    explicit Specimen(const CommitteeSettings& settings)
        : builder(WithCheapKeys(settings), 0, [] { return uint64_t{0}; }),
          replica(builder.Build(nowhere, 0, {}, none))
    {
    }

    static CommitteeSettings WithCheapKeys(CommitteeSettings settings)
    {
        settings.crypto = "threshold"; // Dealing real keys to many nodes takes seconds.
        return settings;
    }

    EmptyEnvironment nowhere;
    FaultSwitches none;
    ReplicaBuilder builder;
    std::unique_ptr<Replica> replica;
};

} // namespace

ReplicaBuilder::ReplicaBuilder(const CommitteeSettings& settings,
                               uint64_t signingSeed,
                               const SeedSource& drawSeed)
    : m_parameters(settings.ToParameters()),
      m_pacemaker(Pacemakers().Get(settings.pacemaker)),
      m_core(Cores().Get(settings.core)),
      m_scheme(SignatureSchemes().Get(settings.crypto)(settings.n, signingSeed)),
      m_leaders(std::make_shared<LeaderSchedule>(settings.Schedule(drawSeed)))
{
    if (KeyOf<std::string>(m_parameters, "relays") == "random")
    {
        m_parameters.relaySeed = drawSeed();
    }
}

std::unique_ptr<Replica>
ReplicaBuilder::Build(Environment& environment,
                      NodeId id,
                      const std::vector<Fault>& faults,
                      FaultSwitches& switches)
{
    const Identity identity{m_parameters, Keyring(m_scheme, id), m_leaders};
    ReplicaFactory build = [this, identity](Environment& outside) {
        return BuildCorrect(outside, identity);
    };
    for (const Fault& fault : faults)
    {
        build = [&identity, &fault, &switches, inside = build](Environment& outside) {
            const BehaviourEntry& entry = Behaviours().Get(fault.behaviour);
            std::unique_ptr<Behaviour> behaviour =
                entry.make(outside, identity, fault.options, inside);
            switches.Add(fault, *behaviour, entry.mute);
            return behaviour;
        };
    }
    return build(environment);
}

std::unique_ptr<Replica>
ReplicaBuilder::BuildCorrect(Environment& environment, const Identity& identity)
{
    const PacemakerFactory makePacemaker = [this](Context& context) {
        std::unique_ptr<Pacemaker> pacemaker = m_pacemaker.make(context);
        const std::optional<Duration> period = pacemaker->IdlePeriod();
        m_idlePeriod = period > Duration{} ? period : std::nullopt;
        m_idleBroadcast = pacemaker->IdleBroadcast();
        m_followsTimeOfDay = pacemaker->FollowsTimeOfDay();
        m_lastParts.pacemaker = pacemaker.get();
        return pacemaker;
    };
    const CoreFactory makeCore = [this](Context& context) {
        std::unique_ptr<Core> core = m_core.make(context);
        m_lastParts.core = core.get();
        return core;
    };
    return std::make_unique<CorrectReplica>(environment, identity, makePacemaker, makeCore);
}

const Parameters&
ReplicaBuilder::GetParameters() const
{
    return m_parameters;
}

const PacemakerEntry&
ReplicaBuilder::GetPacemaker() const
{
    return m_pacemaker;
}

const CoreEntry&
ReplicaBuilder::GetCore() const
{
    return m_core;
}

const std::shared_ptr<const LeaderSchedule>&
ReplicaBuilder::GetLeaders() const
{
    return m_leaders;
}

std::optional<Duration>
ReplicaBuilder::IdlePeriod() const
{
    return m_idlePeriod;
}

std::optional<MessageType>
ReplicaBuilder::IdleBroadcast() const
{
    return m_idleBroadcast;
}

bool
ReplicaBuilder::FollowsTimeOfDay() const
{
    return m_followsTimeOfDay;
}

const ReplicaBuilder::Parts&
ReplicaBuilder::LastParts() const
{
    return m_lastParts;
}

std::optional<Duration>
IdlePeriodOf(const CommitteeSettings& settings)
{
    return Specimen(settings).builder.IdlePeriod();
}

std::string
ObstacleToRestarts(const CommitteeSettings& settings)
{
    const Specimen specimen(settings);
    const auto [pacemaker, core] = specimen.builder.LastParts();
    if (pacemaker->Save() && core->Save())
    {
        return "";
    }
    return (core->Save() ? "the pacemaker '" + settings.pacemaker : "the core '" + settings.core) +
           "' does not say what it must remember through a restart; give it a Save()";
}

} // namespace ns3::fever
