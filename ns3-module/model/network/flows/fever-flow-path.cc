#include "fever-flow-path.h"

#include <algorithm>

namespace ns3::fever
{

FlowPath::FlowPath(const FlowNetwork& network, NodeId from, NodeId to)
    : m_network(&network),
      m_from(from),
      m_to(to),
      m_inOrderFrom(Timeline::Now())
{
}

const FlowSettings&
FlowPath::Settings() const
{
    return m_network->settings;
}

bool
FlowPath::LosesData() const
{
    return m_network->cut && m_network->cut(m_from, m_to);
}

bool
FlowPath::LosesAcknowledgements() const
{
    return m_network->cut && m_network->cut(m_to, m_from);
}

bool
FlowPath::IsLossy() const
{
    return m_network->channel->HasLoss();
}

WanChannel::Losses
FlowPath::DrawLosses(double time, uint32_t segments) const
{
    const std::vector<WanChannel::Port>& ports = m_network->ports;
    return m_network->channel->DrawLosses(ports[m_from],
                                          ports[m_to],
                                          GlobalTime::At(FlowDuration(time)),
                                          segments);
}

double
FlowPath::DrawTrip(double time, uint32_t segments) const
{
    WanChannel& channel = *m_network->channel;
    const std::vector<WanChannel::Port>& ports = m_network->ports;
    const GlobalTime when = GlobalTime::At(FlowDuration(time));
    const Duration out = channel.DrawCrossing(ports[m_from], ports[m_to], when, segments);
    return (out + channel.DrawCrossing(ports[m_to], ports[m_from], when)).InSeconds();
}

double
FlowPath::QuietTrip() const
{
    const WanChannel& channel = *m_network->channel;
    const std::vector<WanChannel::Port>& ports = m_network->ports;
    return (channel.UsualDelay(ports[m_from], ports[m_to]) +
            channel.UsualDelay(ports[m_to], ports[m_from]))
        .InSeconds();
}

double
FlowPath::Spacing() const
{
    const WanChannel& channel = *m_network->channel;
    return 8.0 * (Settings().segmentBytes + PACKET_HEADER_BYTES) /
           std::min(channel.UplinkRate(m_network->ports[m_from]),
                    channel.DownlinkRate(m_network->ports[m_to]));
}

FlowPath::Departure
FlowPath::Depart(double now, uint64_t bytes, uint32_t segments)
{
    WanChannel& channel = *m_network->channel;
    const WanChannel::Port from = m_network->ports[m_from];
    const WanChannel::Port to = m_network->ports[m_to];
    WanChannel::Flight flight =
        channel.Depart(from, to, bytes + uint64_t{segments} * PACKET_HEADER_BYTES);
    const GlobalTime start = channel.UplinkFree(from) - flight.upTime;
    // Packets keep their order, so a train waits for its unluckiest.
    const Duration first = channel.DrawCrossing(from, to, start);
    const Duration slowest =
        segments > 1 && channel.HasJitter()
            ? std::max(first, channel.DrawCrossing(from, to, start, segments - 1))
            : first;
    flight.firstBit = start + slowest;

    // Of the receiver's link, the sender knows its own trains, and the queue that is there now.
    const double upWait = std::max(start.InSeconds() - now, 0.0);
    const double upTime = flight.upTime.InSeconds();
    const double reaches = now + upWait + first.InSeconds();
    const double downWait =
        std::max({m_downlinkFree, channel.DownlinkFree(to).InSeconds(), reaches}) - reaches;
    const double downTime = 8 * static_cast<double>(flight.bytes) / channel.DownlinkRate(to);
    m_downlinkFree = reaches + downWait + downTime;

    const double waits = upWait + downWait;
    const double length = std::max(upTime, downTime);
    const double spacing = length / std::max(segments, 1U);
    const double back = channel.DrawCrossing(to, from, start).InSeconds();
    const double trip = slowest.InSeconds() + back;
    // The next train can follow on the first acknowledgement, but not before this one has left.
    const double outlasts = std::max(length - trip, spacing);
    Train train{now, segments, segments};
    train.firstTrip = static_cast<float>(waits + first.InSeconds() + spacing + back);
    train.lastTrip = static_cast<float>(waits + length + trip);
    train.blocks = static_cast<float>(waits + trip + outlasts);
    train.spacing = static_cast<float>(spacing);
    train.onUplink = static_cast<float>(upWait + (upTime >= downTime ? outlasts : 0));
    train.onDownlink = static_cast<float>(downWait + (upTime >= downTime ? 0 : outlasts));
    return {flight, train};
}

void
FlowPath::Carry(const Departure& departure)
{
    m_inOrderFrom = std::max(m_inOrderFrom, departure.flight.LastBit());
    m_network->channel->Occupy(m_network->ports[m_to], departure.flight);
}

void
FlowPath::Deliver(Departure departure, Envelope envelope, bool wasHeld)
{
    WanChannel& channel = *m_network->channel;
    WanChannel::Flight& flight = departure.flight;
    const GlobalTime leaves = channel.UplinkFree(m_network->ports[m_from]);
    DelayParts& parts = envelope.parts;
    parts.sendersLink += DelayParts::Seconds(leaves - Timeline::Now());
    parts.distance = DelayParts::Seconds(flight.LastBit() - leaves);
    parts.hasJitter = channel.HasJitter();
    const bool isTcpsDoing = wasHeld || flight.firstBit < m_inOrderFrom;
    parts.rest = isTcpsDoing ? DelayParts::Rest::TCP : DelayParts::Rest::RECEIVERS_LINK;
    if (isTcpsDoing)
    {
        const double lastBit = flight.LastBit().InSeconds();
        parts.receiversLink += static_cast<float>(std::max(m_downlinkFree - lastBit, 0.0));
    }

    flight.firstBit = std::max(flight.firstBit, m_inOrderFrom);
    m_inOrderFrom = flight.LastBit();
    channel.Land(
        m_network->ports[m_to],
        flight,
        [network = m_network, arrived = std::move(envelope)] { network->receiver(arrived); });
}

void
FlowPath::ForgetOrder()
{
    m_inOrderFrom = Timeline::Now();
}

void
FlowPath::HoldUp(GlobalTime time, double wait)
{
    m_inOrderFrom = std::max(m_inOrderFrom, time + FlowDuration(wait));
}

} // namespace ns3::fever
