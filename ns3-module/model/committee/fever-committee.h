#pragma once

#include "fever-archive.h"

#include "ns3/application-container.h"
#include "ns3/fever-catalogue.h"
#include "ns3/fever-fault.h"
#include "ns3/fever-monitor.h"
#include "ns3/fever-restart.h"
#include "ns3/fever-window-gate.h"
#include "ns3/traced-callback.h"

namespace ns3::fever
{

class EventStream;
class MessageRouter;
class ReplicaApplication;

/**
 * The replicas of one run, as ns-3 sees them: their settings as attributes, which are read at
 * Install(), and their events as trace sources. FeverHelper makes it.
 *
 * A ReplicaBuilder builds the replicas, a MessageRouter carries their messages, an Archive keeps
 * their blocks, and an EventStream has their events judged.
 */
class Committee : public Object
{
  public:
    using TickCallback = void (*)();
    using EventCallback = void (*)(const Event& event);

    static TypeId GetTypeId();
    Committee();
    ~Committee() override;

    /**
     * Sets a key of PacemakerKeys(). For a built-in key, this overrides its attribute.
     * Throws std::invalid_argument if there is no such key, or it does not accept the value.
     */
    void SetKey(const std::string& name, const PacemakerValue& value);

    /// Takes three streams: for signing keys, for the order of leaders and relays, and for
    /// asynchrony.
    int64_t AssignStreams(int64_t stream);

    /// Puts replica i on the i-th node. Throws std::invalid_argument if the settings make no sense.
    ApplicationContainer Install(const NodeContainer& nodes,
                                 Ptr<Transport> transport,
                                 const std::vector<Window>& windows,
                                 const std::vector<Fault>& faults,
                                 const std::vector<Restart>& restarts = {});

    const LeaderSchedule& GetLeaders() const;
    const Monitor& GetMonitor() const;
    /// The figures and verdicts. Call it once, after Simulator::Run() and before Destroy().
    Summary Finish();

  private:
    void DoDispose() override;
    CommitteeSettings SettingsFor(uint32_t n) const;
    std::optional<Arrivals> ArrivalsFor(uint32_t n) const;
    Batching GetBatching() const;

    std::string m_pacemakerName;
    std::string m_coreName;
    std::string m_cryptoName;
    Time m_delta;
    Time m_gamma;
    uint32_t m_k = 0;
    bool m_randomLeaders = false;
    bool m_finishTurn = false;
    Time m_retryDelay;
    bool m_randomRelays = false;
    Time m_retransmit;
    double m_txRate = 0;
    bool m_saturate = false;
    uint32_t m_txSize = 0;
    uint32_t m_blockTxs = 0;
    std::string m_leaderOrder;
    bool m_digests = false;
    uint64_t m_batchSize = 0;
    Time m_batchDelay;
    Time m_batchSpread;
    bool m_skip = false;
    PacemakerValues m_keys;
    TracedCallback<const Event&> m_eventTrace;
    TracedCallback<> m_tickTrace;

    Ptr<UniformRandomVariable> m_signingDraws;
    Ptr<UniformRandomVariable> m_leaderDraws;
    Ptr<UniformRandomVariable> m_asynchronyDraws;

    std::unique_ptr<ReplicaBuilder> m_builder;
    std::unique_ptr<EventStream> m_events;
    std::unique_ptr<Archive> m_archive;
    std::unique_ptr<MessageRouter> m_router;
};

} // namespace ns3::fever
