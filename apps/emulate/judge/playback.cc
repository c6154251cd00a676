#include "playback.h"

#include "emulate/replica/replica-store.h"
#include "run/testbed.h"

#include "ns3/fever-replica-application.h"

#include <list>

namespace ns3::fever
{
namespace
{

/// Carries nothing: the journals say what arrived.
class PlaybackTransport : public Transport
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId id = TypeId("ns3::fever::PlaybackTransport")
                                     .SetParent<Transport>()
                                     .SetGroupName("Fever")
                                     .AddConstructor<PlaybackTransport>();
        return id;
    }

    void Open(const NodeContainer& /*nodes*/, Receiver /*receiver*/) override
    {
    }

    void Send(const Envelope& /*envelope*/) override
    {
    }
};

/// How long windows held each message at its sender, by the sender and its serial.
using HeldTimes = std::map<std::pair<NodeId, uint64_t>, Duration>;

/// Plays one node's journal.
class JournalPlayer
{
  public:
    JournalPlayer(const EmulationPlan& plan,
                  NodeId node,
                  ReplicaApplication& replica,
                  const DelayChanges& changes,
                  HeldTimes& held,
                  LagMeter& lag)
        : m_placement(*plan.scenario.placement),
          m_node(node),
          m_replica(replica),
          m_changes(changes),
          m_held(held),
          m_lag(lag),
          m_store(plan.DatabaseOf(node)),
          m_next(m_store.NextEntry())
    {
        // What a replica does as it boots must come before the GST that its return makes.
        replica.PlayBack([this] { PlayWhatIsDue(); });
        AwaitNext();
    }

    void DeleteJournal()
    {
        m_store.DeleteJournal();
    }

  private:
    void AwaitNext()
    {
        if (m_next)
        {
            Timeline::At(m_next->time, [this] {
                m_replica.Wake();
                PlayWhatIsDue();
                AwaitNext();
            });
        }
    }

    void PlayWhatIsDue()
    {
        for (; m_next && m_next->time <= Timeline::Now(); m_next = m_store.NextEntry())
        {
            std::visit([this](const auto& what) { Play(what); }, m_next->what);
        }
    }

    void Play(const Step& step)
    {
        m_replica.PlayStep(step);
    }

    void Play(const JournalEntry::Sent& sent)
    {
        m_replica.PlaySent(sent.to, sent.message.ToMessage());
    }

    void Play(const JournalEntry::Held& held)
    {
        m_held.emplace(std::pair(m_node, held.serial), held.time);
    }

    void Play(const JournalEntry::Received& received)
    {
        const auto held = m_held.extract({received.from, received.serial});
        DelayParts parts;
        parts.windowNanos =
            static_cast<int64_t>((received.held + (held ? held.mapped() : Duration{})).ns);
        const auto endOf = [this](NodeId node) {
            return DelayChanges::End{node, static_cast<uint32_t>(node % m_placement.sites.size())};
        };
        parts.distance =
            DelayParts::Seconds(m_changes.At(received.sent + (held ? held.mapped() : Duration{}),
                                             endOf(received.from),
                                             endOf(m_node),
                                             m_placement.DelayBetween(received.from, m_node)));
        parts.rest = DelayParts::Rest::REAL_HOSTS;
        m_replica.PlayReceived({received.from,
                                m_node,
                                received.serial,
                                received.sent,
                                received.message.ToMessage(),
                                parts});
    }

    void Play(const JournalEntry::Lagged& lagged)
    {
        m_lag.Add(lagged.planned, lagged.lag);
    }

    const Placement& m_placement;
    NodeId m_node;
    ReplicaApplication& m_replica;
    const DelayChanges& m_changes;
    HeldTimes& m_held;
    LagMeter& m_lag;
    ReplicaStore m_store;
    std::optional<JournalEntry> m_next;
};

} // namespace

Summary
PlayBackJournals(const EmulationPlan& plan, const Observer& observer, LagMeter& lag)
{
    Testbed testbed(plan.scenario,
                    plan.faults,
                    plan.End(),
                    observer,
                    PlaybackTransport::GetTypeId().GetName());
    const DelayChanges changes(plan.scenario.network.DelayChangeList(),
                               plan.scenario.placement->sites.size());
    HeldTimes held;
    std::list<JournalPlayer> players;
    for (NodeId node = 0; node < plan.scenario.protocol.nodes; ++node)
    {
        const auto replica = DynamicCast<ReplicaApplication>(testbed.GetReplicas().Get(node));
        players.emplace_back(plan, node, *replica, changes, held, lag);
    }
    Summary summary = testbed.Run().Finish();
    for (JournalPlayer& player : players)
    {
        player.DeleteJournal();
    }
    return summary;
}

} // namespace ns3::fever
