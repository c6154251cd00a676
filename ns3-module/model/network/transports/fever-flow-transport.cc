#include "fever-flow-transport.h"

#include "ns3/boolean.h"
#include "ns3/fever-wan-net-device.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(FlowTransport);

TypeId
FlowTransport::GetTypeId()
{
    constexpr FlowSettings LINUX;
    static const TypeId id =
        TypeId("ns3::fever::FlowTransport")
            .SetParent<Transport>()
            .SetGroupName("Fever")
            .AddConstructor<FlowTransport>()
            .AddAttribute("SegmentSize",
                          "The most bytes of a frame in one packet.",
                          UintegerValue(LINUX.segmentBytes),
                          MakeUintegerAccessor(&FlowTransport::m_segmentSize),
                          MakeUintegerChecker<uint32_t>(536, 64'000))
            .AddAttribute("InitialWindow",
                          "In segments.",
                          UintegerValue(LINUX.initialWindow),
                          MakeUintegerAccessor(&FlowTransport::m_initialWindow),
                          MakeUintegerChecker<uint32_t>(1, 10'000))
            .AddAttribute("BufferSize",
                          "Bytes in each socket's send buffer, and in the receiver's window.",
                          UintegerValue(LINUX.bufferBytes),
                          MakeUintegerAccessor(&FlowTransport::m_bufferSize),
                          MakeUintegerChecker<uint32_t>(4 * SEGMENT_BYTES, 1 << 30))
            .AddAttribute("QueueLimit",
                          "Bytes that may wait for room in a socket, before the oldest are lost.",
                          UintegerValue(LINUX.queueBytes),
                          MakeUintegerAccessor(&FlowTransport::m_queueLimit),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("SlowStartAfterIdle",
                          "Whether a window shrinks while it goes unused.",
                          BooleanValue(LINUX.slowStartAfterIdle),
                          MakeBooleanAccessor(&FlowTransport::m_slowStartAfterIdle),
                          MakeBooleanChecker())
            .AddAttribute("MinRto",
                          "The least by which the timeout exceeds the round trip.",
                          TimeValue(ToTime(LINUX.minRto)),
                          MakeTimeAccessor(&FlowTransport::m_minRto),
                          MakeTimeChecker(MilliSeconds(1), Seconds(60)))
            .AddAttribute("MaxRto",
                          "The longest retransmission timeout.",
                          TimeValue(ToTime(LINUX.maxRto)),
                          MakeTimeAccessor(&FlowTransport::m_maxRto),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)))
            .AddAttribute("Retries",
                          "When a connection dies, as in Linux's tcp_retries2.",
                          UintegerValue(LINUX.retries),
                          MakeUintegerAccessor(&FlowTransport::m_retries),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ConnectTimeout",
                          "The wait between attempts to connect.",
                          TimeValue(ToTime(LINUX.connectTimeout)),
                          MakeTimeAccessor(&FlowTransport::m_connectTimeout),
                          MakeTimeChecker(MilliSeconds(1)));
    return id;
}

void
FlowTransport::Open(const NodeContainer& nodes, Receiver receiver)
{
    m_network.settings = {m_segmentSize,
                          m_initialWindow,
                          m_bufferSize,
                          m_queueLimit,
                          m_slowStartAfterIdle,
                          ToDuration(m_minRto),
                          ToDuration(m_maxRto),
                          m_retries,
                          ToDuration(m_connectTimeout)};
    m_network.receiver = std::move(receiver);
    m_network.channel = WanNetDevice::SharedChannel(nodes, m_network.ports);
    if (!m_network.channel)
    {
        throw std::invalid_argument("the flow transport needs all nodes on one WanChannel; "
                                    "use WanHelper, or the TCP transport");
    }
    m_network.uplinks.resize(nodes.GetN());
    m_network.downlinks.resize(nodes.GetN());
    m_network.backlogsFor.resize(nodes.GetN());
    m_down.assign(nodes.GetN(), false);
    m_flowOfPair.assign(m_down.size() * m_down.size(), nullptr);
}

Flow&
FlowTransport::FlowOf(NodeId from, NodeId to)
{
    Flow*& flow = m_flowOfPair[from * m_down.size() + to];
    if (flow == nullptr)
    {
        flow = &m_flows.emplace_back(m_network, from, to);
    }
    return *flow;
}

void
FlowTransport::Send(const Envelope& envelope)
{
    if (!m_down[envelope.from] && !m_down[envelope.to])
    {
        FlowOf(envelope.from, envelope.to).Send(envelope);
    }
}

bool
FlowTransport::LoseOnWire(const Cut& cut)
{
    m_network.cut = cut;
    return true;
}

void
FlowTransport::OnCutsChanged()
{
    for (Flow& flow : m_flows)
    {
        flow.OnCutsChanged();
    }
}

// Both ends know at once when a replica goes down, and both connect at once when it is back.
void
FlowTransport::SetUp(NodeId node, bool up)
{
    m_down[node] = !up;
    for (NodeId peer = 0; peer < m_down.size(); ++peer)
    {
        if (peer == node || m_down[peer])
        {
            continue;
        }
        for (Flow* flow : {&FlowOf(node, peer), &FlowOf(peer, node)})
        {
            up ? flow->Connect() : flow->Close();
        }
    }
}

void
FlowTransport::DoDispose()
{
    m_flowOfPair.clear();
    m_flows.clear();
    m_network = {};
    Transport::DoDispose();
}

} // namespace ns3::fever
