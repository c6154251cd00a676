#include "fever-committee.h"

#include "fever-blackout-skipper.h"
#include "fever-replica-application.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/fever-correct-replica.h"
#include "ns3/fever-prefetch.h"
#include "ns3/fever-random.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::fever
{
namespace
{

std::vector<NodeId>
FaultyNodes(const std::vector<Fault>& faults, uint32_t n)
{
    std::set<NodeId> nodes;
    for (const Fault& fault : faults)
    {
        if (fault.node >= n || fault.end <= fault.start)
        {
            throw std::invalid_argument(
                "the fault of replica " + std::to_string(fault.node) +
                " must name a replica that exists, and end after it starts");
        }
        nodes.insert(fault.node);
    }
    return {nodes.begin(), nodes.end()};
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Committee);

TypeId
Committee::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::Committee")
            .SetParent<Object>()
            .SetGroupName("Fever")
            .AddConstructor<Committee>()
            .AddAttribute("Pacemaker",
                          "The view synchroniser: a name in Pacemakers().",
                          StringValue("fever"),
                          MakeStringAccessor(&Committee::m_pacemakerName),
                          MakeStringChecker())
            .AddAttribute("Core",
                          "The consensus protocol: a name in Cores().",
                          StringValue("chained"),
                          MakeStringAccessor(&Committee::m_coreName),
                          MakeStringChecker())
            .AddAttribute("Crypto",
                          "The signature scheme: threshold or ed25519.",
                          StringValue("threshold"),
                          MakeStringAccessor(&Committee::m_cryptoName),
                          MakeStringChecker())
            .AddAttribute("Delta",
                          "The bound on message delay that the protocol assumes.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Committee::m_delta),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute(
                "Gamma",
                "The clock time given to a view; 0 takes the default of the pacemaker and core.",
                TimeValue(Seconds(0)),
                MakeTimeAccessor(&Committee::m_gamma),
                MakeTimeChecker(Seconds(0)))
            .AddAttribute("K",
                          "The views in a leader's turn, under Fever.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Committee::m_k),
                          MakeUintegerChecker<uint32_t>(3))
            .AddAttribute("RandomLeaders",
                          "Whether leaders follow successive random permutations, not round-robin.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Committee::m_randomLeaders),
                          MakeBooleanChecker())
            .AddAttribute("FinishTurn",
                          "Whether a leader still serves the turn that it has just left.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Committee::m_finishTurn),
                          MakeBooleanChecker())
            .AddAttribute("RetryDelay",
                          "How long Cogsworth and Naor-Keidar wait for a relay; 0 takes 2 Delta.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Committee::m_retryDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "RandomRelays",
                "Whether Naor-Keidar draws each view's relays, or takes the next leaders.",
                BooleanValue(false),
                MakeBooleanAccessor(&Committee::m_randomRelays),
                MakeBooleanChecker())
            .AddAttribute("Retransmit",
                          "How often Fever's rivals repeat what has had no effect; 0 is never.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Committee::m_retransmit),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("TxRate",
                          "Transactions submitted a second, unless Saturate is set.",
                          DoubleValue(1000),
                          MakeDoubleAccessor(&Committee::m_txRate),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Saturate",
                          "Whether there are always transactions enough to fill a block.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Committee::m_saturate),
                          MakeBooleanChecker())
            .AddAttribute("TxSize",
                          "The bytes in a transaction.",
                          UintegerValue(512),
                          MakeUintegerAccessor(&Committee::m_txSize),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("BlockTxs",
                          "The most transactions in a block.",
                          UintegerValue(400),
                          MakeUintegerAccessor(&Committee::m_blockTxs),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("SkipBlackouts",
                          "Whether to pass over blackouts that drop, where that is exact. Nothing "
                          "else may be running in "
                          "the simulation, since ns-3's own time stands still.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Committee::m_skip),
                          MakeBooleanChecker())
            .AddTraceSource("Tick",
                            "Once in 128 events: a cheap way to show progress, or to stop.",
                            MakeTraceSourceAccessor(&Committee::m_tickTrace),
                            "ns3::fever::Committee::TickCallback")
            .AddTraceSource("Event",
                            "Everything that happens in the run, in time order.",
                            MakeTraceSourceAccessor(&Committee::m_eventTrace),
                            "ns3::fever::Committee::EventCallback");
    return id;
}

Committee::Committee()
    : m_keyDraws(CreateObject<UniformRandomVariable>()),
      m_leaderDraws(CreateObject<UniformRandomVariable>()),
      m_asynchronyDraws(CreateObject<UniformRandomVariable>())
{
}

Committee::~Committee() = default;

int64_t
Committee::AssignStreams(int64_t stream)
{
    if (m_monitor)
    {
        throw std::logic_error("assign streams before Install(), which draws from them");
    }
    m_keyDraws->SetStream(stream);
    m_leaderDraws->SetStream(stream + 1);
    m_asynchronyDraws->SetStream(stream + 2);
    return 3;
}

Parameters
Committee::MakeParameters(uint32_t n) const
{
    if (n < 4)
    {
        throw std::invalid_argument("a committee needs at least 4 nodes, to tolerate one fault");
    }
    if (uint64_t{m_blockTxs} * m_txSize > MAX_BLOCK_BYTES)
    {
        throw std::invalid_argument("BlockTxs times TxSize must be at most 256 MiB");
    }
    Parameters parameters(n);
    parameters.delta = ToDuration(m_delta);
    parameters.gamma = m_gamma.IsZero() ? m_pacemaker.GammaInDeltas(m_core) * parameters.delta
                                        : ToDuration(m_gamma);
    parameters.k = m_pacemaker.Reads("k") ? m_k : m_pacemaker.viewsPerTurn;
    parameters.finishTurn = m_finishTurn;
    parameters.retryDelay = m_retryDelay.IsZero() ? 2 * parameters.delta : ToDuration(m_retryDelay);
    if (!m_retransmit.IsZero() && m_pacemaker.Reads("retransmit"))
    {
        parameters.retransmit = ToDuration(m_retransmit);
    }
    parameters.blockTxs = m_blockTxs;
    parameters.txSize = m_txSize;
    return parameters;
}

Premises
Committee::MakePremises(const std::vector<Window>& windows, const std::vector<Fault>& faults) const
{
    const uint32_t x = m_pacemaker.keepsFeversLemmas ? m_core.x : m_pacemaker.GammaInDeltas(m_core);
    Premises premises{m_parameters, m_leaders, x, FaultyNodes(faults, m_parameters.n), m_pacemaker};
    if (!m_saturate)
    {
        premises.arrivals = Arrivals{m_txRate};
    }
    premises.core = m_core;
    for (const Fault& fault : faults)
    {
        const bool down = Behaviours().Get(fault.behaviour).mute;
        premises.faults.push_back({fault.node, fault.behaviour, down, fault.start, fault.end});
    }
    premises.windows = windows;
    return premises;
}

ApplicationContainer
Committee::Install(const NodeContainer& nodes,
                   Ptr<Transport> transport,
                   const std::vector<Window>& windows,
                   const std::vector<Fault>& faults)
{
    if (m_monitor)
    {
        throw std::logic_error("a committee is installed once, on all its nodes together");
    }
    const uint32_t n = nodes.GetN();
    m_core = Cores().Get(m_coreName);
    m_pacemaker = Pacemakers().Get(m_pacemakerName);
    m_parameters = MakeParameters(n);
    m_scheme = SignatureSchemes().Get(m_cryptoName)(n, DrawSeed(m_keyDraws));
    m_leaders = std::make_shared<LeaderSchedule>(
        n,
        m_randomLeaders ? std::optional<uint64_t>(DrawSeed(m_leaderDraws)) : std::nullopt,
        m_pacemaker.roundsPerEpoch);
    if (m_randomRelays)
    {
        m_parameters.relaySeed = DrawSeed(m_leaderDraws);
    }
    m_monitor = std::make_unique<Monitor>(MakePremises(windows, faults));
    m_archive = std::make_unique<Archive>(n);
    m_gate = std::make_unique<WindowGate>(
        windows,
        m_parameters,
        [this](MessageType type) { return NameOf(type, m_pacemaker); },
        m_asynchronyDraws,
        [this](const Window& window, bool open) { OnWindowChanged(window, open); });
    m_transport = transport;
    Timeline::At(GlobalTime{}, [this] { Begin(); });
    Simulator::ScheduleDestroy([self = Ptr<Committee>(this)] { self->Dispose(); });
    m_gate->Open(nodes, transport, [this](const Envelope& envelope) { Receive(envelope); });

    std::vector<std::vector<Fault>> faultsOf(n);
    for (const Fault& fault : faults)
    {
        faultsOf[fault.node].push_back(fault);
    }
    ApplicationContainer applications;
    for (NodeId id = 0; id < n; ++id)
    {
        const auto replica = CreateObject<ReplicaApplication>();
        nodes.Get(id)->AddApplication(replica);
        replica->Join(this, id, faultsOf[id]);
        m_replicas.push_back(replica);
        applications.Add(replica);
    }
    if (m_skip && m_idlePeriod)
    {
        m_skipper = std::make_unique<BlackoutSkipper>(
            m_parameters,
            *m_idlePeriod,
            *m_leaders,
            *m_gate,
            m_replicas,
            [this](const Event& event) {
                std::visit([&](const auto& what) { Emit(event.time, event.node, what); },
                           event.what);
            });
    }
    return applications;
}

std::unique_ptr<Replica>
Committee::MakeReplica(Environment& environment, const Identity& identity)
{
    const PacemakerFactory makePacemaker = [this](Context& context) {
        std::unique_ptr<Pacemaker> pacemaker = m_pacemaker.make(context);
        m_idlePeriod = pacemaker->IdlePeriod();
        return pacemaker;
    };
    return std::make_unique<CorrectReplica>(environment, identity, makePacemaker, m_core.make);
}

const LeaderSchedule&
Committee::GetLeaders() const
{
    return *m_leaders;
}

const Monitor&
Committee::GetMonitor() const
{
    return *m_monitor;
}

Summary
Committee::Finish()
{
    if (!m_monitor)
    {
        throw std::logic_error("there is no run to finish: call Install() first");
    }
    return m_monitor->Finish(std::max(Timeline::Now(), GlobalTime{}));
}

void
Committee::DoDispose()
{
    m_replicas.clear();
    if (m_transport)
    {
        m_transport->Dispose();
    }
    Object::DoDispose();
}

void
Committee::OnWindowChanged(const Window& window, bool open)
{
    Emit(Timeline::Now(),
         NO_NODE,
         WindowChanged{window.kind, open, window.IsMild(m_parameters.delta)});
    if (m_skipper)
    {
        m_skipper->OnWindowChanged();
    }
}

void
Committee::Begin()
{
    if (!m_begun)
    {
        m_begun = true;
        Announce();
    }
}

void
Committee::Announce()
{
    for (NodeId id = 0; id < m_replicas.size(); ++id)
    {
        const Oscillator& clock = m_replicas[id]->GetClock()->GetOscillator();
        Emit({},
             id,
             Started{clock.Read({}),
                     clock.drift,
                     m_replicas[id]->IsFaulty(),
                     m_transport->AssuredRate(id)});
    }
}

void
Committee::CatchUp(GlobalTime now)
{
    Begin();
    m_gate->CatchUp(now);
}

Transfer
Committee::Describe(const Envelope& envelope, NodeId peer) const
{
    const Message& message = *envelope.message;
    return {peer,
            envelope.serial,
            NameOf(message.type, m_pacemaker),
            BelongsToPacemaker(message.type),
            message.view,
            message.words,
            FramedBytes(message),
            message.type};
}

void
Committee::Send(const Envelope& envelope)
{
    const bool dropped = m_gate->Drops(envelope);
    if (dropped && m_skipper)
    {
        m_skipper->OnDropped(envelope);
    }
    Emit(envelope.sent, envelope.from, Sent{Describe(envelope, envelope.to), dropped});
    m_gate->Send(envelope);
}

void
Committee::Receive(const Envelope& envelope)
{
    ReplicaApplication& replica = *m_replicas[envelope.to];
    PrefetchBytes<sizeof replica>(&replica);
    PrefetchBytes<sizeof(Message)>(envelope.message.get());
    const GlobalTime now = replica.Wake();
    Emit(now,
         envelope.to,
         Received{Describe(envelope, envelope.from), envelope.sent, envelope.parts});
    if (m_skipper)
    {
        m_skipper->OnReceived(envelope);
    }
    replica.Deliver(envelope.from, envelope.message);
}

uint64_t
Committee::TransactionsArrived() const
{
    constexpr uint64_t ENDLESS = uint64_t{1} << 63;
    const Int128 arrived = Arrivals{m_txRate}.By(Timeline::Now());
    return m_saturate || arrived >= ENDLESS ? ENDLESS : static_cast<uint64_t>(arrived);
}

} // namespace ns3::fever
