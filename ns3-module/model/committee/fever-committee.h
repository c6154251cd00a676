#pragma once

#include "fever-archive.h"
#include "fever-fault.h"

#include "ns3/application-container.h"
#include "ns3/fever-catalogue.h"
#include "ns3/fever-monitor.h"
#include "ns3/fever-window-gate.h"
#include "ns3/traced-callback.h"

namespace ns3::fever
{

class BlackoutSkipper;
class ReplicaApplication;

/**
 * What the replicas of one run share: the protocol's settings, the clients, the network between
 * them, and the one stream of events. FeverHelper makes it. Attributes are read at Install().
 */
class Committee : public Object
{
  public:
    using TickCallback = void (*)();
    using EventCallback = void (*)(const Event& event);

    static TypeId GetTypeId();
    Committee();
    ~Committee() override;

    /// Takes three streams: for keys, for the order of leaders and relays, and for asynchrony.
    int64_t AssignStreams(int64_t stream);

    /// Puts replica i on the i-th node. Throws std::invalid_argument if the settings make no sense.
    ApplicationContainer Install(const NodeContainer& nodes,
                                 Ptr<Transport> transport,
                                 const std::vector<Window>& windows,
                                 const std::vector<Fault>& faults);

    const LeaderSchedule& GetLeaders() const;
    const Monitor& GetMonitor() const;
    /// The figures and verdicts. Call it once, after Simulator::Run() and before Destroy().
    Summary Finish();

  private:
    friend class ReplicaApplication;

    void DoDispose() override;
    Parameters MakeParameters(uint32_t n) const;
    Premises MakePremises(const std::vector<Window>& windows,
                          const std::vector<Fault>& faults) const;
    std::unique_ptr<Replica> MakeReplica(Environment& environment, const Identity& identity);
    void OnWindowChanged(const Window& window, bool open);
    /// Announces the replicas, once, before any other event.
    void Begin();
    [[gnu::noinline]] void Announce();
    /// Brings the run up to date, before a replica acts.
    void CatchUp(GlobalTime now);

    template <typename What>
    void Emit(GlobalTime time, NodeId node, const What& what)
    {
        m_monitor->OnKnownEvent(time, node, what);
        if (!m_eventTrace.IsEmpty())
        {
            m_eventTrace({time, node, what});
        }
        if (++m_events % 128 == 0)
        {
            m_tickTrace();
        }
    }

    Transfer Describe(const Envelope& envelope, NodeId peer) const;
    // These two are most of a run. What they seldom call is marked noinline, and all else is
    // inlined.
    [[gnu::hot, gnu::flatten]] void Send(const Envelope& envelope);

    [[gnu::hot, gnu::flatten]] void Receive(const Envelope& envelope);
    uint64_t TransactionsArrived() const;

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
    bool m_skip = false;
    TracedCallback<const Event&> m_eventTrace;
    TracedCallback<> m_tickTrace;
    uint64_t m_events = 0;

    Ptr<UniformRandomVariable> m_keyDraws;
    Ptr<UniformRandomVariable> m_leaderDraws;
    Ptr<UniformRandomVariable> m_asynchronyDraws;

    Parameters m_parameters;
    std::shared_ptr<const SignatureScheme> m_scheme;
    CoreEntry m_core;
    PacemakerEntry m_pacemaker;
    std::optional<Duration> m_idlePeriod;
    std::shared_ptr<const LeaderSchedule> m_leaders;
    std::vector<Ptr<ReplicaApplication>> m_replicas;
    Ptr<Transport> m_transport;
    std::unique_ptr<WindowGate> m_gate;
    std::unique_ptr<Archive> m_archive;
    std::unique_ptr<Monitor> m_monitor;
    std::unique_ptr<BlackoutSkipper> m_skipper; ///< Null if skipping would not be exact.
    bool m_begun = false;
};

} // namespace ns3::fever
