#include "fever-udp-transport.h"

#include "fever-framing.h"

#include "ns3/fever-addresses.h"
#include "ns3/fever-bytes.h"
#include "ns3/inet-socket-address.h"
#include "ns3/log.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

/// With the UDP and IP headers, this comes to the size of the TCP and IP headers, so that all
/// transports load links alike.
constexpr uint32_t DATAGRAM_HEADER_BYTES = 24;
/// The most unfinished frames that are kept for one sender. Frames overlap only when a route
/// changes, so an older one has lost a datagram and will never finish.
constexpr std::size_t MOST_UNFINISHED = 8;

} // namespace

NS_LOG_COMPONENT_DEFINE("FeverUdpTransport");
NS_OBJECT_ENSURE_REGISTERED(UdpTransport);

TypeId
UdpTransport::GetTypeId()
{
    static const TypeId id = TypeId("ns3::fever::UdpTransport")
                                 .SetParent<Transport>()
                                 .SetGroupName("Fever")
                                 .AddConstructor<UdpTransport>()
                                 .AddAttribute("Port",
                                               "Where every replica listens.",
                                               UintegerValue(7350),
                                               MakeUintegerAccessor(&UdpTransport::m_port),
                                               MakeUintegerChecker<uint16_t>(1));
    return id;
}

void
UdpTransport::Open(const NodeContainer& nodes, Receiver receiver)
{
    m_receiver = std::move(receiver);
    for (NodeId id = 0; id < nodes.GetN(); ++id)
    {
        const Address address = InetSocketAddress(FirstAddressOf(nodes.Get(id)), m_port);
        const Ptr<Socket> socket =
            Socket::CreateSocket(nodes.Get(id), UdpSocketFactory::GetTypeId());
        if (socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_port)) != 0)
        {
            throw std::invalid_argument("port " + std::to_string(m_port) +
                                        " is taken; set ns3::fever::UdpTransport::Port");
        }
        socket->SetRecvCallback(MakeCallback(&UdpTransport::OnDatagram, this).Bind(id));
        m_endpoints.push_back({socket, address});
    }
}

void
UdpTransport::Send(const Envelope& envelope)
{
    Endpoint& sender = m_endpoints[envelope.from];
    const Ptr<Packet> frame = MakeFrame(envelope);
    const uint32_t size = frame->GetSize();
    for (uint32_t offset = 0; offset < size; offset += SEGMENT_BYTES)
    {
        LongBytes header;
        PutInteger(header, envelope.from);
        PutInteger(header, envelope.to);
        PutInteger(header, sender.framesSent);
        PutInteger(header, offset);
        PutInteger(header, size);
        const auto datagram = Create<Packet>(header.bytes.data(), DATAGRAM_HEADER_BYTES);
        datagram->AddAtEnd(frame->CreateFragment(offset, std::min(SEGMENT_BYTES, size - offset)));
        sender.socket->SendTo(datagram, 0, m_endpoints[envelope.to].address);
    }
    ++sender.framesSent;
}

void
UdpTransport::OnDatagram(NodeId self, Ptr<Socket> socket)
{
    const Ptr<Packet> datagram = socket->Recv();
    std::array<uint8_t, DATAGRAM_HEADER_BYTES> header{};
    if (!datagram || datagram->CopyData(header.data(), header.size()) < header.size())
    {
        return;
    }
    datagram->RemoveAtStart(DATAGRAM_HEADER_BYTES);
    const auto from = GetInteger<NodeId>(header.data());
    if (from >= m_endpoints.size() || GetInteger<NodeId>(&header[4]) != self)
    {
        return;
    }
    auto& unfinished = m_endpoints[self].unfinished;
    std::map<uint64_t, Pieces>& frames = unfinished[from];
    const auto frame = frames.try_emplace(GetInteger<uint64_t>(&header[8])).first;
    if (frame->second.at.emplace(GetInteger<uint32_t>(&header[16]), datagram).second)
    {
        frame->second.bytes += datagram->GetSize();
    }
    if (frame->second.bytes == GetInteger<uint32_t>(&header[20]))
    {
        const Pieces whole = std::move(frames.extract(frame).mapped());
        if (frames.empty())
        {
            unfinished.erase(from);
        }
        Deliver(from, self, whole);
    }
    else if (frames.size() > MOST_UNFINISHED)
    {
        NS_LOG_WARN("replica " << self << " gives up on an unfinished message from " << from);
        frames.erase(frames.begin());
    }
}

void
UdpTransport::Deliver(NodeId from, NodeId self, const Pieces& pieces)
{
    FrameReader reader(self, [this](uint64_t /*index*/, const Envelope& envelope) {
        if (envelope.message)
        {
            m_receiver(envelope);
        }
    });
    reader.Feed(MakeHello({from, 0}));
    for (const auto& [offset, piece] : pieces.at)
    {
        reader.Feed(piece);
    }
}

void
UdpTransport::DoDispose()
{
    for (const Endpoint& endpoint : m_endpoints)
    {
        endpoint.socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
    }
    m_endpoints.clear();
    Transport::DoDispose();
}

} // namespace ns3::fever
