#include "fever-message-transport.h"

#include "ns3/fever-wan-net-device.h"

#include <algorithm>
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
    m_channel = WanNetDevice::SharedChannel(nodes, m_ports);
    if (!m_channel)
    {
        throw std::invalid_argument("the message transport needs all nodes on one WanChannel; "
                                    "use WanHelper, or the TCP transport");
    }
    for (const WanChannel::Port port : m_ports)
    {
        m_slowestUplink = std::min(m_slowestUplink, m_channel->UplinkRate(port));
    }
}

void
MessageTransport::Send(const Envelope& envelope)
{
    // The links also carry the headers of the packets that the message would take.
    const uint64_t bytes = FramedBytes(*envelope.message);
    const uint64_t packets = (bytes + SEGMENT_BYTES - 1) / SEGMENT_BYTES;
    const auto makeArrival = [&](Duration onUplink, Duration crossing) {
        Envelope carried = envelope;
        carried.parts.sendersLink = DelayParts::Seconds(onUplink);
        carried.parts.distance = DelayParts::Seconds(crossing);
        carried.parts.hasJitter = m_channel->HasJitter();
        carried.parts.rest = DelayParts::Rest::RECEIVERS_LINK;
        return [this, arrived = std::move(carried)] { m_receiver(arrived); };
    };
    m_channel->CarryTimed(m_ports[envelope.from],
                          m_ports[envelope.to],
                          bytes + packets * PACKET_HEADER_BYTES,
                          makeArrival);
}

double
MessageTransport::AssuredRate(NodeId node) const
{
    if (m_channel->HasLoss())
    {
        return 0;
    }
    // A peer's uplink also serves all the other nodes, and each packet has its header.
    const double bits = std::min(m_channel->DownlinkRate(m_ports[node]),
                                 m_slowestUplink / static_cast<double>(m_ports.size()));
    return bits / 8 * SEGMENT_BYTES / (SEGMENT_BYTES + PACKET_HEADER_BYTES);
}

} // namespace ns3::fever
