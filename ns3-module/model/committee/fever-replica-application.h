#pragma once

#include "ns3/application.h"
#include "ns3/fever-arrivals.h"
#include "ns3/fever-fault-switches.h"
#include "ns3/fever-local-timers.h"
#include "ns3/traced-callback.h"

namespace ns3::fever
{

class Archive;
class Committee;
class EventStream;
class MessageRouter;
class ReplicaBuilder;

/**
 * Joins a replica to its node's clock and to the committee's network.
 *
 * It starts at global time 0 unless it is given a later start time. The checks know nothing of
 * start and stop times: to crash a node, give it a Fault.
 */
class ReplicaApplication : public Application, private Environment
{
  public:
    using EnterCallback = void (*)(int64_t view);
    using CommitCallback = void (*)(uint64_t height);

    static TypeId GetTypeId();
    ReplicaApplication();
    ~ReplicaApplication() override;

    Ptr<NodeClock> GetClock() const;
    bool IsFaulty() const;
    View GetView() const;

    // The rest is for the parts of a Committee, which make this application and drive it.

    /// What all replicas of a run share. The Committee owns it.
    struct Shared
    {
        MessageRouter* router = nullptr;
        EventStream* events = nullptr;
        Archive* archive = nullptr;
        std::optional<Arrivals> arrivals;
    };

    /// Builds replica `id`, with its faults. The application must be on its node by now.
    void Join(ReplicaBuilder& builder,
              const Shared& shared,
              NodeId id,
              const std::vector<Fault>& faults);
    /// Does whatever is due, so that timers win ties with messages. Returns the time.
    GlobalTime Wake();
    /// Call Wake() first.
    void Deliver(NodeId from, const MessagePtr& message);

    /// Whether a fault is active that may send something.
    bool IsMisbehaving() const;
    const LocalTimers& GetTimers() const;
    void ResumeAfterSkip();

  private:
    void DoWhatIsDue();
    void ChangeClock();

    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;

    LocalTime Now() const override;
    void SetTimer(TimerId timer, LocalTime deadline) override;
    void Send(NodeId to, const MessagePtr& message) override;
    void Broadcast(const MessagePtr& message) override;
    uint64_t TransactionsArrived() const override;
    void Store(const BlockPtr& block) override;
    BlockPtr Load(const BlockId& id) const override;
    void Report(const Step& step) override;

    Shared m_shared;
    NodeId m_id = 0;
    uint32_t m_n = 0;
    Ptr<NodeClock> m_clock;
    std::unique_ptr<Replica> m_replica;
    bool m_faulty = false;
    FaultSwitches m_switches;
    bool m_running = false;
    View m_view = NO_VIEW;
    Duration m_jumps; ///< The protocol's clock less the oscillator.
    GlobalTime m_now; ///< Of the last Wake().
    uint64_t m_sent = 0;
    std::optional<LocalTimers> m_timers;

    TracedCallback<int64_t> m_enterTrace;
    TracedCallback<uint64_t> m_commitTrace;
};

} // namespace ns3::fever
