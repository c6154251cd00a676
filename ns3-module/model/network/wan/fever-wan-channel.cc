#include "fever-wan-channel.h"

#include "fever-impairments.h"
#include "fever-wan-net-device.h"

#include "ns3/double.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/log.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

template <typename Table>
void
RequireSize(const Table& table, std::size_t sites)
{
    const auto fits = [sites](const auto& line) { return line.size() == sites; };
    if (!table.empty() && !(fits(table) && std::all_of(table.begin(), table.end(), fits)))
    {
        throw std::invalid_argument("a table of jitter or loss must match the table of delays");
    }
}

double
RateOrInfinity(uint64_t rate)
{
    return rate == 0 ? std::numeric_limits<double>::infinity() : static_cast<double>(rate);
}

} // namespace

NS_LOG_COMPONENT_DEFINE("FeverWanChannel");
NS_OBJECT_ENSURE_REGISTERED(WanChannel);

TypeId
WanChannel::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::WanChannel")
            .SetParent<Channel>()
            .SetGroupName("Fever")
            .AddConstructor<WanChannel>()
            .AddAttribute("Jitter",
                          "Each packet or message is delayed by a further random time up to this.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&WanChannel::m_jitter),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Loss",
                          "The chance that a packet or message is lost.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&WanChannel::m_loss),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute(
                "JitterTail",
                "If not 0, jitter is Pareto with this index, and Jitter is its 90th percentile.",
                DoubleValue(0),
                MakeDoubleAccessor(&WanChannel::m_jitterTail),
                MakeDoubleChecker<double>(0))
            .AddAttribute("LossBurst",
                          "If not 0, each pair's loss comes in bursts of this mean length.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&WanChannel::m_lossBurst),
                          MakeTimeChecker(Seconds(0)))
            .AddTraceSource("Packet",
                            "A port is given a packet to send.",
                            MakeTraceSourceAccessor(&WanChannel::m_packetTrace),
                            "ns3::TracedValueCallback::Void");
    return id;
}

WanChannel::WanChannel()
    : m_jitterDraws(CreateObject<UniformRandomVariable>()),
      m_lossDraws(CreateObject<UniformRandomVariable>())
{
}

WanChannel::~WanChannel() = default;

void
WanChannel::DoDispose()
{
    m_ports.clear();
    m_cut = nullptr;
    m_enterBackbone = nullptr;
    Channel::DoDispose();
}

std::size_t
WanChannel::GetNDevices() const
{
    return m_ports.size();
}

Ptr<NetDevice>
WanChannel::GetDevice(std::size_t port) const
{
    return m_ports.at(port).device;
}

void
WanChannel::SetDelays(DelayTable delays)
{
    for (const std::vector<Duration>& row : delays)
    {
        if (row.size() != delays.size() || *std::min_element(row.begin(), row.end()) <= Duration{})
        {
            throw std::invalid_argument("a WAN needs a square table of delays, all above zero");
        }
    }
    m_delays = std::move(delays);
}

void
WanChannel::SetPairJitter(DelayTable excess)
{
    RequireSize(excess, GetNSites());
    m_pairJitter = std::move(excess);
}

void
WanChannel::SetPairLoss(LossTable loss)
{
    RequireSize(loss, GetNSites());
    m_pairLoss = std::move(loss);
}

void
WanChannel::SetDelayChanges(std::vector<DelayChange> changes)
{
    m_changes =
        changes.empty() ? nullptr : std::make_unique<DelayChanges>(std::move(changes), GetNSites());
}

Duration
WanChannel::UsualDelay(Port from, Port to) const
{
    return m_delays[SiteOf(from)][SiteOf(to)];
}

Duration
WanChannel::ChangedDelay(Port from, Port to, GlobalTime time) const
{
    const Duration usual = UsualDelay(from, to);
    return m_changes ? m_changes->At(std::max(time, GlobalTime{}),
                                     {from, SiteOf(from)},
                                     {to, SiteOf(to)},
                                     usual)
                     : usual;
}

void
WanChannel::SetRoute(uint32_t fromSite, uint32_t toSite, Duration delay, double loss)
{
    m_delays.at(fromSite).at(toSite) = delay;
    if (loss > 0 || !m_pairLoss.empty())
    {
        m_pairLoss.resize(GetNSites(), std::vector<double>(GetNSites()));
        m_pairLoss[fromSite][toSite] = loss;
    }
}

std::size_t
WanChannel::GetNSites() const
{
    return m_delays.size();
}

uint32_t
WanChannel::SiteOf(Port port) const
{
    return m_ports[port].site;
}

double
WanChannel::UplinkRate(Port port) const
{
    return RateOrInfinity(m_ports[port].upBps);
}

double
WanChannel::DownlinkRate(Port port) const
{
    return RateOrInfinity(m_ports[port].downBps);
}

GlobalTime
WanChannel::UplinkFree(Port port) const
{
    return m_ports[port].upFree;
}

GlobalTime
WanChannel::DownlinkFree(Port port) const
{
    return m_ports[port].downFree;
}

void
WanChannel::Occupy(Port to, const Flight& flight)
{
    if (m_ports[to].downBps != 0)
    {
        Timeline::AtNode(m_ports[to].node, flight.firstBit, [this, to, bytes = flight.bytes] {
            TakeDownlink(to, bytes, 0);
        });
    }
}

bool
WanChannel::IsRouted(Port from, Port to) const
{
    return m_enterBackbone && m_routerOfSite[SiteOf(from)] != m_routerOfSite[SiteOf(to)];
}

void
WanChannel::SetPacketObserver(PacketObserver* observer)
{
    m_observer = observer;
}

void
WanChannel::SetBackbone(std::vector<uint32_t> routerOfSite,
                        std::function<void(uint32_t, Ptr<Packet>)> enter)
{
    m_routerOfSite = std::move(routerOfSite);
    m_enterBackbone = std::move(enter);
}

void
WanChannel::SetRouterNodes(std::vector<uint32_t> nodeOfRouter)
{
    m_nodeOfRouter = std::move(nodeOfRouter);
}

WanChannel::Port
WanChannel::Attach(Ptr<WanNetDevice> device, uint32_t site, uint64_t upBps, uint64_t downBps)
{
    if (site >= m_delays.size())
    {
        throw std::invalid_argument("site " + std::to_string(site) + " is not in the delay table");
    }
    m_ports.push_back({device, device->GetNode()->GetId(), site, upBps, downBps});
    const auto port = static_cast<Port>(m_ports.size() - 1);
    NS_LOG_INFO("port " << port << " is at site " << site << "; bit/s up " << RateOrInfinity(upBps)
                        << ", down " << RateOrInfinity(downBps));
    device->SetChannel(this, port);
    return port;
}

void
WanChannel::SetCut(std::function<bool(Port, Port)> cut)
{
    m_cut = std::move(cut);
}

int64_t
WanChannel::AssignStreams(int64_t stream)
{
    m_jitterDraws->SetStream(stream);
    m_lossDraws->SetStream(stream + 1);
    return 2;
}

std::optional<WanChannel::Flight>
WanChannel::DepartImpaired(Port from, Port to, uint64_t bytes)
{
    Flight flight = Depart(from, to, bytes);
    const GlobalTime start = m_ports[from].upFree - flight.upTime;
    if ((m_cut && m_cut(from, to)) || DrawLoss(from, to, start))
    {
        NS_LOG_LOGIC("loses " << bytes << " bytes from port " << from << " to port " << to);
        return std::nullopt;
    }
    flight.firstBit = start + DrawCrossing(from, to, start);
    return flight;
}

Duration
WanChannel::DrawCrossing(Port from, Port to, GlobalTime time, uint32_t packets)
{
    return ChangedDelay(from, to, time) + DrawJitter(SiteOf(from), SiteOf(to), packets);
}

double
WanChannel::LossOf(Port from, Port to) const
{
    const double ofPair = m_pairLoss.empty() ? 0 : m_pairLoss[SiteOf(from)][SiteOf(to)];
    return m_loss + (1 - m_loss) * ofPair;
}

WanChannel::Losses
WanChannel::DrawLosses(Port from, Port to, GlobalTime time, Duration length, uint32_t packets)
{
    const double loss = LossOf(from, to);
    if (loss == 0 || packets == 0)
    {
        return {0, packets, false};
    }
    if (loss >= 1 || !m_lossBurst.IsZero())
    {
        return DrawBurstLosses(from, to, time, length, packets);
    }
    Losses losses{0, packets, false};
    for (uint32_t next = 0; next < packets; ++next)
    {
        const double spared = PacketsBeforeLoss(m_lossDraws->GetValue(), loss);
        if (spared >= packets - next)
        {
            break;
        }
        next += static_cast<uint32_t>(spared);
        losses = {losses.count + 1, std::min(losses.before, next), next + 1 == packets};
    }
    return losses;
}

// The train is looked at in parts, each a small share of a burst's length if that takes few parts.
WanChannel::Losses
WanChannel::DrawBurstLosses(Port from, Port to, GlobalTime time, Duration length, uint32_t packets)
{
    constexpr Int128 MOST_PARTS = 64;
    const Int128 wanted = m_lossBurst.IsZero() ? 1 : 1 + 4 * length / ToDuration(m_lossBurst);
    const auto parts = static_cast<uint64_t>(std::min<Int128>({wanted, MOST_PARTS, packets}));
    Losses losses{0, packets, false};
    for (uint64_t part = 0; part < parts; ++part)
    {
        losses.last = DrawLoss(from, to, time + part * length / parts);
        if (losses.last)
        {
            const auto first = static_cast<uint32_t>(packets * part / parts);
            losses.count += static_cast<uint32_t>(packets * (part + 1) / parts) - first;
            losses.before = std::min(losses.before, first);
        }
    }
    return losses;
}

bool
WanChannel::DrawLoss(Port from, Port to, GlobalTime time)
{
    const double loss = LossOf(from, to);
    if (loss == 0 || m_lossBurst.IsZero())
    {
        return loss > 0 && m_lossDraws->GetValue() < loss;
    }
    // Drawn only when the path is used, so that idle paths need no events.
    const auto [entry, isNew] = m_ports[from].bursts.try_emplace(to);
    Burst& last = entry->second;
    const double chance = isNew ? loss
                                : ChanceOfBurst(loss,
                                                ToDuration(m_lossBurst),
                                                last.down,
                                                std::max(time - last.time, Duration{}));
    last = {time, m_lossDraws->GetValue() < chance};
    return last.down;
}

Duration
WanChannel::DrawJitter(uint32_t fromSite, uint32_t toSite, uint32_t packets)
{
    const auto draw = [this, packets] {
        return HighestOfDraws(m_jitterDraws->GetValue(), packets);
    };
    Duration jitter;
    if (m_jitter.IsStrictlyPositive())
    {
        jitter = JitterOf(draw(), ToDuration(m_jitter), m_jitterTail);
    }
    if (!m_pairJitter.empty())
    {
        jitter = jitter + MeasuredJitterOf(draw(), m_pairJitter[fromSite][toSite], m_jitterTail);
    }
    return jitter;
}

void
WanChannel::SendPacket(Port from, Ptr<Packet> packet, uint16_t protocol)
{
    m_packetTrace();
    Ipv4Header header;
    packet->PeekHeader(header);
    const std::optional<Port> to = FindPort(header.GetDestination());
    if (!to)
    {
        NS_LOG_WARN("no port has the address " << header.GetDestination());
        return;
    }
    const std::optional<Flight> flight = DepartPacket(from, *to, packet->GetSize());
    if (!flight)
    {
        return;
    }
    if (IsRouted(from, *to))
    {
        const uint32_t router = m_routerOfSite[SiteOf(from)];
        Timeline::AtNode(m_nodeOfRouter.empty() ? Simulator::GetContext() : m_nodeOfRouter[router],
                         flight->LastBit(),
                         [this, router, packet] { m_enterBackbone(router, packet); });
        return;
    }
    LandOnDevice(from, *to, *flight, flight->LastBit() - m_ports[from].upFree, packet, protocol);
}

std::optional<WanChannel::Flight>
WanChannel::DepartPacket(Port from, Port to, uint32_t bytes)
{
    std::optional<Flight> flight = DepartImpaired(from, to, bytes);
    if (m_observer != nullptr)
    {
        m_observer->OnUplink(from, to, m_ports[from].upFree);
    }
    if (flight && IsRouted(from, to))
    {
        flight->firstBit = flight->firstBit - UsualDelay(from, to);
    }
    // Jitter comes from queues along one path, which do not reorder. TCP would take it for loss.
    // A delay that falls keeps the order too.
    if (flight && (HasJitter() || m_changes))
    {
        GlobalTime& last = m_ports[from].lastPacket.try_emplace(to, flight->firstBit).first->second;
        flight->firstBit = std::max(flight->firstBit, last);
        last = flight->LastBit();
    }
    return flight;
}

void
WanChannel::ReceiveFromBackbone(Ptr<Packet> packet, uint16_t protocol)
{
    Ipv4Header header;
    packet->PeekHeader(header);
    const std::optional<Port> from = FindPort(header.GetSource());
    const std::optional<Port> to = FindPort(header.GetDestination());
    if (from && to)
    {
        const Duration crossing = ChangedDelay(*from, *to, Timeline::Now());
        LandOnDevice(*from,
                     *to,
                     {Timeline::Now(), packet->GetSize(), 0},
                     crossing,
                     packet,
                     protocol);
    }
}

void
WanChannel::LandOnDevice(Port from,
                         Port to,
                         const Flight& flight,
                         Duration crossing,
                         Ptr<Packet> packet,
                         uint16_t protocol)
{
    LandPacket(from, to, flight, crossing, [this, from, to, packet, protocol] {
        m_ports[to].device->Receive(packet, protocol, m_ports[from].device->GetAddress());
    });
}

std::optional<WanChannel::Port>
WanChannel::FindPort(Ipv4Address address)
{
    // There is no ARP: addresses are read from the nodes when an unknown one is met.
    if (m_portOfAddress.count(address.Get()) == 0)
    {
        for (Port port = 0; port < m_ports.size(); ++port)
        {
            const Ptr<WanNetDevice>& device = m_ports[port].device;
            const Ptr<Ipv4> ip = device->GetNode()->GetObject<Ipv4>();
            const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
            for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
            {
                m_portOfAddress[ip->GetAddress(interface, i).GetLocal().Get()] = port;
            }
        }
    }
    const auto found = m_portOfAddress.find(address.Get());
    return found == m_portOfAddress.end() ? std::nullopt : std::optional<Port>(found->second);
}

} // namespace ns3::fever
