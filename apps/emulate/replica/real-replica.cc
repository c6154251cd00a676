#include "real-replica.h"

#include "replica-store.h"
#include "run/streams.h"
#include "socket-transport.h"

#include "ns3/fever-arrivals.h"
#include "ns3/fever-local-timers.h"
#include "ns3/fever-window-gate.h"

#include <utility>

namespace ns3::fever
{
namespace
{

Ptr<UniformRandomVariable>
DrawsOfStream(int64_t stream)
{
    const auto draws = CreateObject<UniformRandomVariable>();
    draws->SetStream(stream);
    return draws;
}

/// Windows on a graph's links hold nothing, so the network alone sees to them.
std::vector<Window>
WindowsForMessages(std::vector<Window> windows)
{
    std::erase_if(windows, std::mem_fn(&Window::ActsOnLinks));
    return windows;
}

/**
 * A replica's surroundings in a real process: Linux's TCP, SQLite, and the node's oscillator laid
 * over the host's monotonic time.
 *
 * It works in rounds. All inputs that are due are handled, one transaction then makes their effects
 * durable, and only after that do their messages leave.
 */
class RealEnvironment final : public Environment
{
  public:
    RealEnvironment(const ReplicaKit& kit, const Life& life, RealTimeLoop& loop)
        : m_kit(kit),
          m_life(life),
          m_loop(loop),
          m_store(kit.plan.DatabaseOf(life.node)),
          m_clock(NodeClock::Of(kit.nodes.Get(life.node))),
          m_timers(m_clock, [this] { Wake(); }),
          m_gate(
              WindowsForMessages(kit.plan.scenario.windows),
              kit.builder.GetParameters(),
              [&kit](MessageType type) { return NameOf(type, kit.builder.GetPacemaker()); },
              DrawsOfStream(EMULATED_WINDOW_STREAMS + life.node),
              [](const Window& /*window*/, bool /*open*/) {}),
          m_transport(CreateObject<SocketTransport>(
              loop,
              kit.plan,
              life,
              [this](const Envelope& envelope) { return OnLeaving(envelope); },
              [this](NodeId from) { OnRead(from); }))
    {
        if (life.emptyDisk)
        {
            m_store.Wipe();
        }
        Timeline::At(life.from, [this] { Boot(); });
        m_gate.Open(kit.nodes, m_transport, [this](const Envelope& envelope) {
            Receive(envelope);
        });
        m_loadedAt = m_loop.RealNow();
    }

    void EndRound()
    {
        m_store.Commit();
        m_transport->Flush();
        // A leader that stands still in mid-round gets no input meanwhile that would show it.
        if (const auto began = std::exchange(m_roundBegan, std::nullopt);
            began && m_loop.RealNow() - *began > SLOW_ROUND)
        {
            Note(JournalEntry::Lagged{*began, m_loop.RealNow() - *began});
            m_store.Commit();
        }
    }

  private:
    /// A round that takes longer than this counts as lag.
    static constexpr Duration SLOW_ROUND = Duration::Millis(10);

    void Boot()
    {
        const GlobalTime due = std::max(m_life.from, m_loadedAt);
        Note(JournalEntry::Lagged{due, m_loop.RealNow() - due});
        while (m_clock->NextChange() <= Timeline::Now())
        {
            m_clock->Change();
        }
        Timeline::Appoint(m_clock->NextChange(), [this] { Wake(); });
        std::vector<Fault> faults = m_kit.plan.faults;
        std::erase_if(faults, [this](const Fault& fault) { return fault.node != m_life.node; });
        m_replica = m_kit.builder.Build(*this, m_life.node, faults, m_switches);
        for (const GlobalTime time : m_switches.Times())
        {
            Timeline::Appoint(time, [this] { Wake(); });
        }
        Wake();
        m_roundBegan = m_readySince = m_loop.RealNow();
        m_replica->Start();
    }

    /// Does whatever is due, so that timers come before any message that arrived after them.
    void Wake()
    {
        const GlobalTime now = Timeline::Now();
        m_gate.CatchUp(now);
        while (m_clock->NextChange() <= now)
        {
            ChangeClock();
        }
        while (m_switches.IsDue(now))
        {
            m_switches.ApplyNext();
        }
        while (const std::optional<TimerId> timer = m_timers.TakeDue(now))
        {
            if (m_readySince)
            {
                NoteLag(now);
                m_replica->OnTimer(*timer);
            }
        }
    }

    void ChangeClock()
    {
        const Duration lead = m_clock->TimeOfDayLead();
        m_clock->Change();
        m_timers.Rearm();
        if (const Duration step = m_clock->TimeOfDayLead() - lead; step != Duration{})
        {
            m_replica->OnTimeOfDayStep(step);
        }
        Timeline::Appoint(m_clock->NextChange(), [this] { Wake(); });
    }

    void Receive(const Envelope& envelope)
    {
        Wake();
        Note(JournalEntry::Received{envelope.from,
                                    envelope.serial,
                                    envelope.sent,
                                    Duration::Nanos(envelope.parts.windowNanos),
                                    MessageOutline::Of(*envelope.message)});
        m_replica->OnMessage(envelope.from, envelope.message);
    }

    std::optional<GlobalTime> OnLeaving(const Envelope& envelope)
    {
        if (envelope.parts.windowNanos > 0)
        {
            Note(JournalEntry::Held{envelope.serial, Duration::Nanos(envelope.parts.windowNanos)});
        }
        return m_gate.TakeArrival(envelope);
    }

    void OnRead(NodeId from)
    {
        // Before the replica starts, only hellos come.
        if (const auto since = m_kit.board.TakeOldest(from, m_life.node); since && m_readySince)
        {
            NoteLag(*since);
        }
    }

    /// The time that a process takes to boot is real, and is no lag.
    void NoteLag(GlobalTime planned)
    {
        const GlobalTime now = m_loop.RealNow();
        m_roundBegan = m_roundBegan.value_or(now);
        Note(
            JournalEntry::Lagged{planned, now - std::max(planned, m_readySince.value_or(planned))});
    }

    template <typename What>
    void Note(const What& what)
    {
        m_store.Note({Timeline::Now(), what});
    }

    LocalTime Now() const override
    {
        return m_clock->Now();
    }

    LocalTime TimeOfDay() const override
    {
        return Now() + m_clock->TimeOfDayLead();
    }

    void SetTimer(TimerId timer, LocalTime deadline) override
    {
        m_timers.Set(timer, deadline);
    }

    void Send(NodeId to, const MessagePtr& message) override
    {
        Note(JournalEntry::Sent{to, MessageOutline::Of(*message)});
        Pass(to, message);
    }

    void Broadcast(const MessagePtr& message) override
    {
        Note(JournalEntry::Sent{NO_NODE, MessageOutline::Of(*message)});
        // In the order of ReplicaApplication::Broadcast(), which numbers them in the playback.
        const uint32_t n = m_kit.nodes.GetN();
        for (uint32_t step = 1; step < n; ++step)
        {
            Pass((m_life.node + step) % n, message);
        }
    }

    void Pass(NodeId to, const MessagePtr& message)
    {
        m_gate.Send({m_life.node, to, m_store.TakeSerial(), Timeline::Now(), message});
    }

    uint64_t TransactionsArrived() const override
    {
        const Scenario& scenario = m_kit.plan.scenario;
        return TransactionsBy(scenario.workload.ArrivalsFor(scenario.protocol.nodes),
                              Timeline::Now());
    }

    void Store(const BlockPtr& block) override
    {
        m_store.StoreCommitted(block);
    }

    BlockPtr Load(const BlockId& id) const override
    {
        return m_store.LoadCommitted(id);
    }

    Disk* GetDisk() override
    {
        return &m_store;
    }

    void Report(const Step& step) override
    {
        Note(step);
    }

    const ReplicaKit& m_kit;
    Life m_life;
    RealTimeLoop& m_loop;
    ReplicaStore m_store;
    Ptr<NodeClock> m_clock;
    LocalTimers m_timers;
    WindowGate m_gate;
    Ptr<SocketTransport> m_transport;
    FaultSwitches m_switches;
    std::unique_ptr<Replica> m_replica;
    // Real times: when the process was ready, when its replica started, and when the present round
    // took its first input.
    GlobalTime m_loadedAt;
    std::optional<GlobalTime> m_readySince;
    std::optional<GlobalTime> m_roundBegan;
};

} // namespace

ReplicaBuilder
BuilderFor(const Scenario& scenario)
{
    CommitteeSettings settings = scenario.protocol.ForCommittee();
    settings.blockTxs = scenario.workload.blockTxs;
    settings.txSize = static_cast<uint32_t>(scenario.workload.txSize);
    settings.batchTxs = scenario.workload.BatchTxsFor(settings.n);
    // The streams are those of Committee::AssignStreams().
    return {settings,
            DrawSeed(DrawsOfStream(COMMITTEE_STREAMS)),
            [draws = DrawsOfStream(COMMITTEE_STREAMS + 1)] { return DrawSeed(draws); }};
}

void
RunReplica(const ReplicaKit& kit, const Life& life)
{
    RealTimeLoop loop(kit.plan.Lead());
    loop.Start(kit.clock);
    RealEnvironment environment(kit, life, loop);
    loop.RunUntil(life.until, [&environment] { environment.EndRound(); });
    if (life.until < kit.plan.End())
    {
        pause(); // The restart's SIGKILL is on its way, and nothing is to be closed tidily.
    }
}

} // namespace ns3::fever
