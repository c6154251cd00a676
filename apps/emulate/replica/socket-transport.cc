#include "socket-transport.h"

#include "run/network-setup.h"

#include "ns3/fever-timeline.h"

namespace ns3::fever
{
namespace
{

/**
 * A frame whose serial has this bit is a note about the next frame, which has the same serial
 * without it. The note's time is the moment for which a window keeps that message at its receiver.
 */
constexpr uint64_t NOTE_BIT = uint64_t{1} << 63;

} // namespace

SocketTransport::SocketTransport(RealTimeLoop& loop,
                                 const EmulationPlan& plan,
                                 const Life& life,
                                 OnLeaving onLeaving,
                                 OnRead onRead)
    : m_loop(loop),
      m_plan(plan),
      m_life(life),
      m_onLeaving(std::move(onLeaving)),
      m_onRead(std::move(onRead))
{
}

void
SocketTransport::Open(const NodeContainer& nodes, Receiver receiver)
{
    constexpr int FRAME_BITS = 40;
    const NodeId self = m_life.node;
    const uint32_t n = nodes.GetN();
    m_receiver = std::move(receiver);
    m_listener.emplace(
        m_loop,
        self,
        n,
        [this](const Envelope& envelope) { OnFrame(envelope); },
        [this](NodeId peer) { m_links[peer]->OnPeerIsUp(); },
        m_onRead);
    m_lastNote.resize(n);
    m_links.resize(n);
    const PeerLink::Settings settings{self,
                                      uint64_t{m_life.number} << FRAME_BITS,
                                      m_plan.scenario.network.tcp.queue.value_or(TCP_QUEUE_BYTES),
                                      ConnectTimeoutOf(m_plan.scenario)};
    const GlobalTime time = m_life.from == GlobalTime{} ? m_plan.FirstConnect(self) : m_life.from;
    for (NodeId peer = 0; peer < n; ++peer)
    {
        if (peer != self)
        {
            m_links[peer] = std::make_unique<PeerLink>(m_loop, settings, peer);
            m_links[peer]->ConnectAt(time);
        }
    }
}

void
SocketTransport::Send(const Envelope& envelope)
{
    PeerLink& link = *m_links.at(envelope.to);
    if (const std::optional<GlobalTime> arrival = m_onLeaving(envelope))
    {
        link.Push({envelope.from,
                   envelope.to,
                   envelope.serial | NOTE_BIT,
                   *arrival,
                   Seal({MessageType::GARBAGE})});
    }
    link.Push(envelope);
    m_toFlush.push_back(envelope.to);
}

bool
SocketTransport::LoseOnWire(const Cut& /*cut*/)
{
    return true;
}

void
SocketTransport::Flush()
{
    for (const NodeId peer : std::exchange(m_toFlush, {}))
    {
        m_links[peer]->Write();
    }
}

void
SocketTransport::OnFrame(const Envelope& envelope)
{
    Envelope& note = m_lastNote[envelope.from];
    if ((envelope.serial & NOTE_BIT) != 0)
    {
        note = envelope;
        return;
    }
    // What was sent to an earlier process of this node's is lost, as in a simulation.
    if (envelope.sent < m_life.from)
    {
        return;
    }
    const GlobalTime now = m_loop.RealNow();
    const GlobalTime due =
        note.serial == (envelope.serial | NOTE_BIT) ? std::max(now, note.sent) : now;
    Envelope arrived = envelope;
    arrived.parts.windowNanos = static_cast<int64_t>((due - now).ns);
    Timeline::At(due, [this, arrived] { m_receiver(arrived); });
}

} // namespace ns3::fever
