#pragma once

#include "scenario/scenario.h"

#include "ns3/fever-wan-net-device.h"
#include "ns3/fever-window-gate.h"

namespace ns3::fever
{

/**
 * The scenario's windows, as they act on real packets.
 *
 * A window that drops loses every packet on its links. The others hold, delay or copy a program's
 * packets one by one. They spare the replicas' packets, since they have acted on whole messages in
 * the replica's own process.
 */
class PacketGate
{
  public:
    using Deliver = std::function<void(NodeId to, Ptr<const Packet> packet)>;

    /// The nodes must be on a WanChannel, whose packets now go to `deliver`.
    PacketGate(const Scenario& scenario,
               const NodeContainer& nodes,
               Deliver deliver,
               WindowGate::OnChange onChange);
    PacketGate(const PacketGate&) = delete;
    PacketGate& operator=(const PacketGate&) = delete;

    void Send(NodeId from, NodeId to, Ptr<Packet> packet, bool isReplicas);

  private:
    class Wire;

    bool OnArrival(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address&);

    Deliver m_deliver;
    WindowGate m_gate;
    std::vector<Ptr<WanNetDevice>> m_devices;
};

} // namespace ns3::fever
