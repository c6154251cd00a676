#include "fever-packet-meter.h"

#include "ns3/fever-wan-net-device.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

uint64_t
PathKey(WanChannel::Port from, WanChannel::Port to)
{
    return uint64_t{from} << 32 | to;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(PacketMeter);

TypeId
PacketMeter::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::PacketMeter").SetParent<Transport>().SetGroupName("Fever");
    return id;
}

PacketMeter::PacketMeter(Ptr<Transport> network, bool isTcp)
    : m_network(network),
      m_isTcp(isTcp)
{
}

void
PacketMeter::Open(const NodeContainer& nodes, Receiver receiver)
{
    m_channel = WanNetDevice::SharedChannel(nodes, m_ports);
    if (!m_channel)
    {
        m_network->Open(nodes, std::move(receiver));
        return;
    }
    m_channel->SetPacketObserver(this);
    m_network->Open(nodes, [this, deliver = std::move(receiver)](const Envelope& arrived) {
        Envelope envelope = arrived;
        Measure(envelope);
        deliver(envelope);
    });
}

void
PacketMeter::Send(const Envelope& envelope)
{
    if (m_channel)
    {
        const GlobalTime now = Timeline::Now();
        Path& path = m_paths[PathKey(m_ports[envelope.from], m_ports[envelope.to])];
        UnderWay& message =
            path.messages.emplace_back(UnderWay{envelope.serial, envelope.parts, now});
        for (std::size_t link = 0; link < LINKS; ++link)
        {
            message.occupiedBefore[link] = path.links[link].UpTo(now);
        }
    }
    m_network->Send(envelope);
}

PacketMeter::Path*
PacketMeter::Find(WanChannel::Port from, WanChannel::Port to)
{
    const auto found = m_paths.find(PathKey(from, to));
    return found == m_paths.end() ? nullptr : &found->second;
}

void
PacketMeter::OnUplink(WanChannel::Port from, WanChannel::Port to, GlobalTime leaves)
{
    if (Path* const path = Find(from, to))
    {
        path->links[SENDERS_UPLINK].Add(Timeline::Now(), leaves);
    }
    if (Path* const reverse = m_isTcp ? Find(to, from) : nullptr)
    {
        reverse->links[RECEIVERS_UPLINK].Add(Timeline::Now(), leaves);
    }
}

void
PacketMeter::OnLanded(WanChannel::Port from,
                      WanChannel::Port to,
                      Duration crossing,
                      GlobalTime atDownlink)
{
    if (Path* const path = Find(from, to))
    {
        path->lastCrossing = crossing;
        path->links[RECEIVERS_DOWNLINK].Add(atDownlink, Timeline::Now());
    }
    if (Path* const reverse = m_isTcp ? Find(to, from) : nullptr)
    {
        reverse->links[SENDERS_DOWNLINK].Add(atDownlink, Timeline::Now());
    }
}

void
PacketMeter::Measure(Envelope& envelope)
{
    const WanChannel::Port from = m_ports[envelope.from];
    const WanChannel::Port to = m_ports[envelope.to];
    const auto found = m_paths.find(PathKey(from, to));
    if (found == m_paths.end())
    {
        return;
    }
    Path& path = found->second;
    const auto message =
        std::find_if(path.messages.begin(), path.messages.end(), [&](const UnderWay& other) {
            return other.serial == envelope.serial;
        });
    if (message == path.messages.end())
    {
        return;
    }
    const GlobalTime now = Timeline::Now();
    Duration left = now - message->handedOver;
    const auto take = [&left](Duration wanted) {
        const Duration part = std::clamp(wanted, Duration{}, left);
        left = left - part;
        return DelayParts::Seconds(part);
    };
    DelayParts& parts = envelope.parts = message->parts;
    parts.hasJitter = m_channel->HasJitter();
    parts.distance = take(path.lastCrossing);
    // A message's packets can wait at several links at once. Time that is shared is charged to the
    // earliest link on the way.
    for (std::size_t link = 0; link < LINKS; ++link)
    {
        const GlobalTime until = link == RECEIVERS_DOWNLINK ? now : now - path.lastCrossing;
        float& part = link == SENDERS_UPLINK || link == SENDERS_DOWNLINK ? parts.sendersLink
                                                                         : parts.receiversLink;
        part += take(path.links[link].UpTo(until) - message->occupiedBefore[link]);
    }

    using Rest = DelayParts::Rest;
    if (m_channel->IsRouted(from, to))
    {
        parts.rest = m_isTcp ? Rest::TCP_AND_BACKBONE : Rest::BACKBONE;
    }
    else
    {
        parts.rest = m_isTcp ? Rest::TCP : Rest::RECEIVERS_LINK;
    }

    // A path keeps its order, so the messages before this one were lost.
    path.messages.erase(path.messages.begin(), std::next(message));
    if (path.messages.empty())
    {
        m_paths.erase(found);
    }
}

bool
PacketMeter::LoseOnWire(const Cut& cut)
{
    return m_network->LoseOnWire(cut);
}

void
PacketMeter::SetUp(NodeId node, bool up)
{
    m_network->SetUp(node, up);
}

void
PacketMeter::DoDispose()
{
    if (m_channel)
    {
        m_channel->SetPacketObserver(nullptr);
        m_channel = nullptr;
    }
    m_network->Dispose();
    Transport::DoDispose();
}

void
PacketMeter::Occupancy::Add(GlobalTime from, GlobalTime to)
{
    total = total + std::max(to - std::max(from, until), Duration{});
    until = std::max(until, to);
}

Duration
PacketMeter::Occupancy::UpTo(GlobalTime now) const
{
    return total - std::max(until - now, Duration{});
}

} // namespace ns3::fever
