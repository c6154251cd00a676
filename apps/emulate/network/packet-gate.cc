#include "packet-gate.h"

#include "run/streams.h"

#include "ns3/ipv4-l3-protocol.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// A gate takes messages, so a packet passes it as one.
struct PacketAsMessage : Message
{
    Ptr<Packet> packet;
};

std::vector<Window>
WindowsForPackets(std::vector<Window> windows)
{
    std::erase_if(windows, std::mem_fn(&Window::ReadsMessages));
    return windows;
}

Ptr<UniformRandomVariable>
PacketDraws(uint32_t n)
{
    const auto draws = CreateObject<UniformRandomVariable>();
    draws->SetStream(EMULATED_WINDOW_STREAMS + n);
    return draws;
}

} // namespace

/// Puts what leaves the gate on its sender's uplink.
class PacketGate::Wire : public Transport
{
  public:
    explicit Wire(const std::vector<Ptr<WanNetDevice>>& devices)
        : m_devices(devices)
    {
    }

    void Open(const NodeContainer& /*nodes*/, Receiver /*receiver*/) override
    {
    }

    void Send(const Envelope& envelope) override
    {
        // A copy, since a window may send the packet twice, and routers change it.
        const Ptr<Packet>& packet = static_cast<const PacketAsMessage&>(*envelope.message).packet;
        m_devices[envelope.from]->Send(packet->Copy(), Address(), Ipv4L3Protocol::PROT_NUMBER);
    }

    bool LoseOnWire(const Cut& cut) override
    {
        m_devices[0]->GetWanChannel()->SetCut(cut);
        return true;
    }

  private:
    const std::vector<Ptr<WanNetDevice>>& m_devices;
};

PacketGate::PacketGate(const Scenario& scenario,
                       const NodeContainer& nodes,
                       Deliver deliver,
                       WindowGate::OnChange onChange)
    : m_deliver(std::move(deliver)),
      m_gate(
          WindowsForPackets(scenario.windows),
          [&scenario] {
              Parameters parameters(scenario.protocol.nodes);
              parameters.delta = scenario.protocol.delta;
              return parameters;
          }(),
          [](MessageType /*type*/) { return "packet"; },
          PacketDraws(scenario.protocol.nodes),
          std::move(onChange))
{
    for (NodeId node = 0; node < nodes.GetN(); ++node)
    {
        m_devices.push_back(WanNetDevice::Of(nodes.Get(node)));
        m_devices.back()->SetReceiveCallback(MakeCallback(&PacketGate::OnArrival, this));
    }
    m_gate.Open(nodes, CreateObject<Wire>(m_devices), nullptr);
}

void
PacketGate::Send(NodeId from, NodeId to, Ptr<Packet> packet, bool isReplicas)
{
    const GlobalTime now = Timeline::Now();
    m_gate.CatchUp(now);
    if (isReplicas)
    {
        m_devices[from]->Send(packet, Address(), Ipv4L3Protocol::PROT_NUMBER);
        return;
    }
    auto message = std::make_shared<PacketAsMessage>();
    message->packet = packet;
    m_gate.Send({from, to, packet->GetUid(), now, std::move(message)});
}

bool
PacketGate::OnArrival(Ptr<NetDevice> device,
                      Ptr<const Packet> packet,
                      uint16_t /*protocol*/,
                      const Address& /*from*/)
{
    Ipv4Header header;
    packet->PeekHeader(header);
    const NodeId from = header.GetSource().Get() - AddressOf(0);
    const NodeId to = StaticCast<WanNetDevice>(device)->GetPort();
    if (const std::optional<GlobalTime> later = m_gate.TakeArrival({from, to, packet->GetUid()}))
    {
        Timeline::At(*later, [this, to, packet] { m_deliver(to, packet); });
    }
    else
    {
        m_deliver(to, packet);
    }
    return true;
}

} // namespace ns3::fever
