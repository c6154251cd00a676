#pragma once

#include "fever-event-stream.h"
#include "fever-restarter.h"

#include "ns3/fever-replica-builder.h"
#include "ns3/fever-window-gate.h"

namespace ns3::fever
{

class BlackoutSkipper;
class ReplicaApplication;

/// Takes each message from its sender, through the windows and the transport, to its receiver.
/// It emits the events of messages and of windows.
class MessageRouter
{
  public:
    /// `builder` and `events` must outlive this. Throws if a window makes no sense.
    MessageRouter(const ReplicaBuilder& builder,
                  EventStream& events,
                  const std::vector<Window>& windows,
                  Ptr<UniformRandomVariable> asynchronyDraws);
    ~MessageRouter();
    MessageRouter(const MessageRouter&) = delete;
    MessageRouter& operator=(const MessageRouter&) = delete;

    /// Opens the transport. Replica i is on the i-th node.
    void Open(const NodeContainer& nodes, Ptr<Transport> transport);
    /// Call it after Open(). The restarts must be valid.
    void PlanRestarts(const std::vector<Restart>& restarts);
    /// Replicas are added in the order of their numbers.
    void Add(Ptr<ReplicaApplication> replica);
    /// Passes over blackouts, if the replicas' pacemaker lets that be exact. Add them all first.
    void SkipBlackouts();
    /// Lets go of the replicas and the transport.
    void Dispose();

    /// Emits all that must precede whatever a replica does at `now`.
    void CatchUp(GlobalTime now);
    void Send(const Envelope& envelope);
    void EmitReceived(GlobalTime now, const Envelope& envelope);
    Transport& GetTransport();

  private:
    void Receive(const Envelope& envelope);
    void MakeRestarts(GlobalTime now);
    void OnWindowChanged(const Window& window, bool open);
    /// Announces the replicas, once, before any other event.
    void Begin();
    void Announce();

    const ReplicaBuilder& m_builder;
    const PacemakerEntry& m_pacemaker;
    EventStream& m_events;
    std::vector<Ptr<ReplicaApplication>> m_replicas;
    Ptr<Transport> m_transport;
    std::unique_ptr<BlackoutSkipper> m_skipper; ///< Null unless blackouts are skipped.
    std::unique_ptr<Restarter> m_restarter;     ///< Null if no replica restarts.
    bool m_begun = false;
    WindowGate m_gate;
};

} // namespace ns3::fever
