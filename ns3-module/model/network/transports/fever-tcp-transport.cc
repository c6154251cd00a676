#include "fever-tcp-transport.h"

#include "ns3/boolean.h"
#include "ns3/fever-addresses.h"
#include "ns3/fever-linux-tcp-socket.h"
#include "ns3/fever-timeline.h"
#include "ns3/fever-wan-net-device.h"
#include "ns3/inet-socket-address.h"
#include "ns3/tcp-socket.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(TcpTransport);

TypeId
TcpTransport::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::TcpTransport")
            .SetParent<Transport>()
            .SetGroupName("Fever")
            .AddConstructor<TcpTransport>()
            .AddAttribute("Port",
                          "Where every replica listens.",
                          UintegerValue(7350),
                          MakeUintegerAccessor(&TcpTransport::m_port),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("BufferSize",
                          "Bytes in each socket's send buffer, and in its receive buffer.",
                          UintegerValue(TCP_BUFFER_BYTES),
                          MakeUintegerAccessor(&TcpTransport::m_bufferSize),
                          MakeUintegerChecker<uint32_t>(4 * SEGMENT_BYTES, 1 << 30))
            .AddAttribute("QueueLimit",
                          "Bytes that may wait for room in a socket, before the oldest are lost.",
                          UintegerValue(TCP_QUEUE_BYTES),
                          MakeUintegerAccessor(&TcpTransport::m_queueLimit),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("ConnectTimeout",
                          "The wait for the first SYN's answer. A new socket tries after three "
                          "SYNs, or one with LikeLinux.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&TcpTransport::m_connectTimeout),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("DelayedAck",
                          "How long an acknowledgement may wait for a second segment.",
                          TimeValue(MilliSeconds(40)),
                          MakeTimeAccessor(&TcpTransport::m_delayedAck),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("LikeLinux",
                          "Whether sockets send as Linux's do, and not as ns-3's own.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TcpTransport::m_likeLinux),
                          MakeBooleanChecker())
            .AddAttribute("MaxRto",
                          "With LikeLinux, the longest retransmission timeout.",
                          TimeValue(ToTime(LINUX_MAX_RTO)),
                          MakeTimeAccessor(&TcpTransport::m_maxRto),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("SlowStartAfterIdle",
                          "With LikeLinux, whether a window shrinks while it goes unused.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TcpTransport::m_slowStartAfterIdle),
                          MakeBooleanChecker())
            .AddAttribute("SkipIp",
                          "With LikeLinux on a WanChannel, whether an open connection's segments "
                          "cross it without IPv4. "
                          "The run is the same and quicker, but no trace of packets sees them.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TcpTransport::m_skipIp),
                          MakeBooleanChecker());
    return id;
}

void
TcpTransport::Open(const NodeContainer& nodes, Receiver receiver)
{
    m_nodes = nodes;
    ChooseSocketSettings();
    std::vector<WanChannel::Port> ports;
    if (const Ptr<WanChannel> channel = WanNetDevice::SharedChannel(nodes, ports);
        channel && m_skipIp && !Node::ChecksumEnabled())
    {
        m_lanes = Create<LaneExchange>(channel);
    }
    const uint32_t n = nodes.GetN();
    // Up to this size the node's own TCP is quick enough, and ns-3's Config paths reach its
    // sockets.
    constexpr uint32_t MOST_UNSHARDED = 32;
    constexpr uint32_t PEERS_A_SHARD = 6;
    std::vector<Ipv4Address> addresses;
    for (NodeId id = 0; id < n; ++id)
    {
        addresses.push_back(FirstAddressOf(nodes.Get(id)));
        if (n > MOST_UNSHARDED)
        {
            m_shards.push_back(CreateObject<TcpShards>(nodes.Get(id), m_port, n / PEERS_A_SHARD));
        }
        m_receivers.push_back(std::make_unique<TcpReceiver>(id, n, MakeListeners(id), receiver));
    }

    m_down.assign(n, false);
    m_senders.resize(std::size_t{n} * n);
    for (NodeId from = 0; from < n; ++from)
    {
        for (NodeId to = 0; to < n; ++to)
        {
            if (to == from)
            {
                continue;
            }
            auto& sender = m_senders[std::size_t{from} * n + to];
            const Ptr<TcpL4Protocol> tcp = m_shards.empty()
                                               ? nodes.Get(from)->GetObject<TcpL4Protocol>()
                                               : m_shards[from]->For(addresses[to]);
            sender =
                std::make_unique<TcpSender>(from,
                                            InetSocketAddress(addresses[to], m_port),
                                            m_queueLimit,
                                            [this, from, tcp] { return MakeSocket(from, tcp); });
            // Once the simulation runs, when routes are in place.
            Simulator::ScheduleWithContext(nodes.Get(from)->GetId(),
                                           Seconds(0),
                                           &TcpSender::Connect,
                                           sender.get());
        }
    }
}

std::vector<Ptr<Socket>>
TcpTransport::MakeListeners(NodeId id) const
{
    const Ptr<TcpL4Protocol> own = m_nodes.Get(id)->GetObject<TcpL4Protocol>();
    // The node's own TCP binds the port even if shards take the packets, so that nothing else can
    // take it.
    std::vector<Ptr<Socket>> listeners{MakeSocket(id, own)};
    for (std::size_t i = 0; !m_shards.empty() && i < m_shards[id]->All().size(); ++i)
    {
        listeners.push_back(MakeSocket(id, m_shards[id]->All()[i]));
    }
    for (const Ptr<Socket>& listener : listeners)
    {
        if (listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), m_port)) != 0)
        {
            throw std::invalid_argument("port " + std::to_string(m_port) +
                                        " is taken; set ns3::fever::TcpTransport::Port");
        }
    }
    return listeners;
}

void
TcpTransport::ChooseSocketSettings()
{
    // Looked up once, for n^2 sockets. A default that the user has changed wins over ours.
    const auto prefer = [this](const std::string& name, const AttributeValue& value) {
        TypeId::AttributeInformation attribute;
        TcpSocketBase::GetTypeId().LookupAttributeByName(name, &attribute);
        if (attribute.initialValue == attribute.originalInitialValue)
        {
            m_socketSettings.emplace_back(attribute.accessor, value.Copy());
        }
    };
    prefer("SegmentSize", UintegerValue(SEGMENT_BYTES));
    prefer("SndBufSize", UintegerValue(m_bufferSize));
    prefer("RcvBufSize", UintegerValue(m_bufferSize));
    prefer("DelAckTimeout", TimeValue(m_delayedAck));
    prefer("ConnTimeout", TimeValue(m_connectTimeout));
    // A real replica gives up an attempt to connect, and makes another, after each timeout.
    prefer("ConnCount", UintegerValue(m_likeLinux ? 1 : 3));
    if (m_likeLinux)
    {
        prefer("MinRto", TimeValue(ToTime(LINUX_MIN_RTO)));
        prefer("DataRetries", UintegerValue(LINUX_RETRIES));
    }
}

Ptr<Socket>
TcpTransport::MakeSocket(NodeId id, Ptr<TcpL4Protocol> tcp) const
{
    Ptr<Socket> socket =
        m_likeLinux ? LinuxTcpSocket::Make(tcp,
                                           m_nodes.Get(id),
                                           {ToDuration(m_maxRto), m_slowStartAfterIdle, m_lanes})
                    : tcp->CreateSocket();
    for (const auto& [accessor, value] : m_socketSettings)
    {
        accessor->Set(PeekPointer(socket), *value);
    }
    return socket;
}

void
TcpTransport::Send(const Envelope& envelope)
{
    if (!m_down[envelope.from] && !m_down[envelope.to])
    {
        m_senders[std::size_t{envelope.from} * m_nodes.GetN() + envelope.to]->Send(envelope);
    }
}

// Both ends know at once when a replica goes down, and both connect at once when it is back.
void
TcpTransport::SetUp(NodeId node, bool up)
{
    m_down[node] = !up;
    const std::size_t n = m_nodes.GetN();
    for (NodeId peer = 0; peer < n; ++peer)
    {
        if (peer == node || m_down[peer])
        {
            continue;
        }
        for (TcpSender* sender :
             {m_senders[node * n + peer].get(), m_senders[peer * n + node].get()})
        {
            up ? sender->Connect() : sender->Reset();
        }
    }
}

bool
TcpTransport::LoseOnWire(const Cut& cut)
{
    std::vector<WanChannel::Port> ports;
    const Ptr<WanChannel> channel = WanNetDevice::SharedChannel(m_nodes, ports);
    if (!channel)
    {
        return false;
    }
    std::vector<NodeId> replicaAt(channel->GetNDevices(), NO_NODE);
    for (NodeId id = 0; id < ports.size(); ++id)
    {
        replicaAt[ports[id]] = id;
    }
    channel->SetCut([cut, replicaAt](WanChannel::Port from, WanChannel::Port to) {
        return std::max(from, to) < replicaAt.size() && replicaAt[from] != NO_NODE &&
               replicaAt[to] != NO_NODE && cut(replicaAt[from], replicaAt[to]);
    });
    return true;
}

void
TcpTransport::DoDispose()
{
    m_senders.clear();
    m_receivers.clear();
    for (const Ptr<TcpShards>& shards : m_shards)
    {
        shards->Dispose();
    }
    m_shards.clear();
    m_lanes = nullptr;
    m_nodes = NodeContainer();
    Transport::DoDispose();
}

} // namespace ns3::fever
