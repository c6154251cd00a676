#pragma once

#include "ns3/application.h"
#include "ns3/fever-arrivals.h"
#include "ns3/fever-fault-switches.h"
#include "ns3/fever-local-timers.h"
#include "ns3/fever-memory-disk.h"
#include "ns3/fever-replica-builder.h"
#include "ns3/fever-restart.h"
#include "ns3/traced-callback.h"

namespace ns3::fever
{

class Archive;
class Committee;
class EventStream;
class MessageRouter;
struct Envelope;

/**
 * Joins a replica to its node's clock and to the committee's network.
 *
 * It starts at global time 0 unless it is given a later start time. The checks know nothing of
 * start and stop times: to take a node down, give it a Fault or a Restart.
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

    /**
     * Has no replica run here. The caller plays back what one did elsewhere, so that it is judged
     * beside this node's clock, the windows and the restarts. `onStart` is called whenever the
     * replica would start. Call this before the simulation runs.
     */
    void PlayBack(std::function<void()> onStart);
    // Call Wake() before these.
    void PlayStep(const Step& step);
    /// To every other replica, if `to` is NO_NODE.
    void PlaySent(NodeId to, const MessagePtr& message);
    void PlayReceived(const Envelope& envelope);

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
              const std::vector<Fault>& faults,
              const std::vector<Restart>& restarts = {});
    /// The replica loses its memory and its timers, and perhaps its disk. The clock runs on.
    void ShutDown(bool losesDisk);
    /// Builds the replica anew after ShutDown(), and starts it from its disk.
    void Boot();
    /// Does whatever is due, so that timers win ties with messages. Returns the time.
    GlobalTime Wake();
    /// Call Wake() first.
    void Deliver(NodeId from, const MessagePtr& message);

    /// Whether a fault is active that may send something.
    bool IsMisbehaving() const;
    const LocalTimers& GetTimers() const;
    void ResumeAfterSkip();

  private:
    void Build();
    void DoWhatIsDue();
    void ChangeClock();
    void OnTimeOfDayStep(Duration by);

    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;

    LocalTime Now() const override;
    LocalTime TimeOfDay() const override;
    void SetTimer(TimerId timer, LocalTime deadline) override;
    void Send(NodeId to, const MessagePtr& message) override;
    void Broadcast(const MessagePtr& message) override;
    uint64_t TransactionsArrived() const override;
    void Store(const BlockPtr& block) override;
    BlockPtr Load(const BlockId& id) const override;
    Disk* GetDisk() override;
    void Report(const Step& step) override;

    Shared m_shared;
    NodeId m_id = 0;
    uint32_t m_n = 0;
    Ptr<NodeClock> m_clock;
    std::unique_ptr<Replica> m_replica; ///< Null while the node is down.
    std::unique_ptr<MemoryDisk> m_disk; ///< Null if nothing needs the replica to write.
    bool m_faulty = false;
    FaultSwitches m_switches;
    bool m_started = false; ///< Whether the application is between its start and stop times.
    bool m_running = false; ///< Whether it is, and the node is up.
    View m_view = NO_VIEW;
    Duration m_jumps; ///< The protocol's clock less the interval clock.
    GlobalTime m_now; ///< Of the last Wake().
    uint64_t m_sent = 0;
    std::optional<LocalTimers> m_timers;

    TracedCallback<int64_t> m_enterTrace;
    TracedCallback<uint64_t> m_commitTrace;

    // To build the replica again.
    ReplicaBuilder* m_builder = nullptr;
    std::vector<Fault> m_faults;
    std::function<void()> m_onPlaybackStart; ///< Empty unless the replica is played back.
};

} // namespace ns3::fever
