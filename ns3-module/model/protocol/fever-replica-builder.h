#pragma once

#include "fever-catalogue.h"
#include "fever-committee-settings.h"

#include "ns3/fever-fault-switches.h"

namespace ns3::fever
{

/**
 * Builds the replicas of one committee, for any Environment: a simulated node or a real process.
 * Builders with the same settings and seeds deal the same keys and the same leaders.
 */
class ReplicaBuilder
{
  public:
    using SeedSource = std::function<uint64_t()>;

    /**
     * `drawSeed` is called once for random leaders, and then once for random relays.
     * Throws std::invalid_argument if the settings make no sense.
     */
    ReplicaBuilder(const CommitteeSettings& settings,
                   uint64_t signingSeed,
                   const SeedSource& drawSeed);

    /**
     * Replica `id`, with each of its `faults` wrapped around the one before. They are added to
     * `switches`, which the caller must apply on time. The builder must outlive the replica.
     */
    std::unique_ptr<Replica> Build(Environment& environment,
                                   NodeId id,
                                   const std::vector<Fault>& faults,
                                   FaultSwitches& switches);

    const Parameters& GetParameters() const;
    const PacemakerEntry& GetPacemaker() const;
    const CoreEntry& GetCore() const;
    const std::shared_ptr<const LeaderSchedule>& GetLeaders() const;
    /// What Pacemaker::IdlePeriod() says of the replicas that have been built.
    std::optional<Duration> IdlePeriod() const;
    /// The same, of Pacemaker::IdleBroadcast() and Pacemaker::FollowsTimeOfDay().
    std::optional<MessageType> IdleBroadcast() const;
    bool FollowsTimeOfDay() const;

    struct Parts
    {
        const Pacemaker* pacemaker = nullptr;
        const Core* core = nullptr;
    };

    /// Of the replica that was built last. They are valid while it lives.
    const Parts& LastParts() const;

  private:
    std::unique_ptr<Replica> BuildCorrect(Environment& environment, const Identity& identity);

    Parameters m_parameters;
    PacemakerEntry m_pacemaker;
    CoreEntry m_core;
    std::shared_ptr<const SignatureScheme> m_scheme;
    std::shared_ptr<const LeaderSchedule> m_leaders;
    std::optional<Duration> m_idlePeriod;
    std::optional<MessageType> m_idleBroadcast;
    bool m_followsTimeOfDay = false;
    Parts m_lastParts;
};

// These two build one replica to ask, ahead of a run, and never start it.

/// See Pacemaker::IdlePeriod().
std::optional<Duration> IdlePeriodOf(const CommitteeSettings& settings);
/// Why the replicas cannot be restarted, as a clause; empty if they can.
std::string ObstacleToRestarts(const CommitteeSettings& settings);

} // namespace ns3::fever
