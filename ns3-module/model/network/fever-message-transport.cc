#include "fever-message-transport.h"

#include "fever-wan-net-device.h"

#include <stdexcept>

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(MessageTransport);

TypeId
MessageTransport::GetTypeId()
{
    static const TypeId id = TypeId("ns3::fever::MessageTransport")
                                 .SetParent<Transport>()
                                 .SetGroupName("Fever")
                                 .AddConstructor<MessageTransport>();
    return id;
}

void
MessageTransport::Open(const NodeContainer& nodes, Receiver receiver)
{
    m_receiver = std::move(receiver);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<WanNetDevice> device = WanNetDevice::Of(nodes.Get(i));
        if (!device || (m_channel && device->GetWanChannel() != m_channel))
        {
            throw std::invalid_argument("the message transport needs all nodes on one WanChannel; "
                                        "use WanHelper, or the TCP transport");
        }
        m_channel = device->GetWanChannel();
        m_ports.push_back(device->GetPort());
    }
}

void
MessageTransport::Send(const Envelope& envelope)
{
    // The links also carry the headers of the packets that the message would take.
    const uint64_t bytes = FramedBytes(*envelope.message);
    const uint64_t packets = (bytes + SEGMENT_BYTES - 1) / SEGMENT_BYTES;
    m_channel->Carry(m_ports[envelope.from],
                     m_ports[envelope.to],
                     bytes + packets * PACKET_HEADER_BYTES,
                     [this, carried = envelope] { m_receiver(carried); });
}

} // namespace ns3::fever
