#include "fever-message-router.h"

#include "fever-blackout-skipper.h"
#include "fever-replica-application.h"

#include "ns3/fever-prefetch.h"
#include "ns3/log.h"

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverMessageRouter");

MessageRouter::MessageRouter(const ReplicaBuilder& builder,
                             EventStream& events,
                             const std::vector<Window>& windows,
                             Ptr<UniformRandomVariable> asynchronyDraws)
    : m_builder(builder),
      m_pacemaker(builder.GetPacemaker()),
      m_events(events),
      m_gate(
          windows,
          builder.GetParameters(),
          [this](MessageType type) { return NameOf(type, m_pacemaker); },
          asynchronyDraws,
          [this](const Window& window, bool open) { OnWindowChanged(window, open); })
{
}

MessageRouter::~MessageRouter() = default;

void
MessageRouter::Open(const NodeContainer& nodes, Ptr<Transport> transport)
{
    m_transport = transport;
    Timeline::At(GlobalTime{}, [this] { Begin(); });
    m_gate.Open(nodes, transport, [this](const Envelope& envelope) { Receive(envelope); });
}

void
MessageRouter::PlanRestarts(const std::vector<Restart>& restarts)
{
    if (restarts.empty())
    {
        return;
    }
    m_restarter = std::make_unique<Restarter>(restarts,
                                              m_builder.GetParameters().n,
                                              m_replicas,
                                              *m_transport,
                                              m_events);
    for (const Restart& restart : restarts)
    {
        for (const GlobalTime time : {restart.at, restart.Back()})
        {
            Timeline::Appoint(time, [this] { CatchUp(Timeline::Now()); });
        }
    }
}

void
MessageRouter::Add(Ptr<ReplicaApplication> replica)
{
    m_replicas.push_back(replica);
}

void
MessageRouter::SkipBlackouts()
{
    const std::optional<Duration> period = m_builder.IdlePeriod();
    if (!period)
    {
        NS_LOG_WARN("the pacemaker has no idle period, so no blackout is skipped");
        return;
    }
    const auto emit = [this](const Event& event) {
        std::visit([&](const auto& what) { m_events.Emit(event.time, event.node, what); },
                   event.what);
    };
    m_skipper = std::make_unique<BlackoutSkipper>(m_builder.GetParameters(),
                                                  *period,
                                                  m_builder.IdleBroadcast(),
                                                  *m_builder.GetLeaders(),
                                                  m_gate,
                                                  m_replicas,
                                                  emit);
}

void
MessageRouter::Dispose()
{
    m_replicas.clear();
    if (m_transport)
    {
        m_transport->Dispose();
    }
}

void
MessageRouter::CatchUp(GlobalTime now)
{
    Begin();
    if (m_restarter && now >= m_restarter->NextChange())
    {
        MakeRestarts(now);
    }
    m_gate.CatchUp(now);
}

[[gnu::noinline]] void
MessageRouter::MakeRestarts(GlobalTime now)
{
    if (m_skipper)
    {
        m_skipper->OnRestart();
    }
    m_restarter->TakeDown(now);
    m_gate.CatchUp(now);
    m_restarter->BringBack(now);
}

Transport&
MessageRouter::GetTransport()
{
    return *m_transport;
}

[[gnu::flatten]] void
MessageRouter::Send(const Envelope& envelope)
{
    const bool peerIsDown = m_restarter && m_restarter->Loses(envelope);
    const std::optional<Share>& share = envelope.message->share;
    const bool dropped = peerIsDown || m_gate.Drops(envelope);
    if (dropped && m_skipper)
    {
        m_skipper->OnDropped(envelope);
    }
    m_events.Emit(envelope.sent,
                  envelope.from,
                  Sent{TransferOf(*envelope.message, envelope.to, envelope.serial, m_pacemaker),
                       dropped,
                       share ? &share->statement : nullptr});
    if (!peerIsDown)
    {
        m_gate.Send(envelope);
    }
}

void
MessageRouter::EmitReceived(GlobalTime now, const Envelope& envelope)
{
    m_events.Emit(
        now,
        envelope.to,
        Received{TransferOf(*envelope.message, envelope.from, envelope.serial, m_pacemaker),
                 envelope.sent,
                 envelope.parts});
}

// All that this calls is inlined, but for the rare work that is marked noinline.
[[gnu::flatten]] void
MessageRouter::Receive(const Envelope& envelope)
{
    ReplicaApplication& replica = *m_replicas[envelope.to];
    PrefetchBytes<sizeof replica>(&replica);
    PrefetchBytes<sizeof(Message)>(envelope.message.get());
    const GlobalTime now = replica.Wake();
    if (m_restarter && m_restarter->Loses(envelope))
    {
        return;
    }
    EmitReceived(now, envelope);
    if (m_skipper)
    {
        m_skipper->OnReceived(envelope);
    }
    replica.Deliver(envelope.from, envelope.message);
}

void
MessageRouter::OnWindowChanged(const Window& window, bool open)
{
    m_events.Emit(Timeline::Now(),
                  NO_NODE,
                  WindowChanged{window.kind, open, window.IsMild(m_builder.GetParameters().delta)});
    if (m_skipper)
    {
        m_skipper->OnWindowChanged();
    }
}

void
MessageRouter::Begin()
{
    if (!m_begun)
    {
        m_begun = true;
        Announce();
    }
}

[[gnu::noinline]] void
MessageRouter::Announce()
{
    for (NodeId id = 0; id < m_replicas.size(); ++id)
    {
        const Oscillator& clock = m_replicas[id]->GetClock()->GetOscillator();
        NS_LOG_INFO("replica " << id << " starts with its clock at "
                               << Describe(clock.Read({}).SinceZero()) << " and a drift of "
                               << clock.drift.Ratio());
        m_events.Emit({},
                      id,
                      Started{clock.Read({}),
                              clock.drift,
                              m_replicas[id]->IsFaulty(),
                              m_transport->AssuredRate(id)});
    }
}

} // namespace ns3::fever
