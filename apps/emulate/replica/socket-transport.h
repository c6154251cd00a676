#pragma once

#include "emulate/emulation-plan.h"
#include "peer-link.h"
#include "peer-listener.h"

#include <list>

namespace ns3::fever
{

/// One real replica's connections to all its peers. It sends only on those that it opened.
class SocketTransport : public Transport
{
  public:
    /// Told of each message that leaves the sender's windows. If a window keeps the message for the
    /// worst moment, it returns that moment.
    using OnLeaving = std::function<std::optional<GlobalTime>(const Envelope&)>;
    /// Told whenever bytes from a peer have been read.
    using OnRead = std::function<void(NodeId from)>;

    SocketTransport(RealTimeLoop& loop,
                    const EmulationPlan& plan,
                    const Life& life,
                    OnLeaving onLeaving,
                    OnRead onRead);

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    /// The message leaves at the next Flush().
    void Send(const Envelope& envelope) override;
    /// The emulated network loses the packets, so there is nothing to do.
    bool LoseOnWire(const Cut& cut) override;

    void Flush();

  private:
    void OnFrame(const Envelope& envelope);

    RealTimeLoop& m_loop;
    const EmulationPlan& m_plan;
    Life m_life;
    OnLeaving m_onLeaving;
    OnRead m_onRead;
    Receiver m_receiver;
    std::optional<PeerListener> m_listener;
    std::vector<std::unique_ptr<PeerLink>> m_links; ///< By peer; null for this node.
    std::vector<NodeId> m_toFlush;                  ///< In the order of sending.
    std::vector<Envelope> m_lastNote;               ///< By peer.
};

} // namespace ns3::fever
