#include "fever-flow-path.h"

#include <algorithm>

namespace ns3::fever
{

FlowPath::FlowPath(FlowNetwork& network, NodeId from, NodeId to)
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

void
FlowPath::SetBacklogged(bool isBacklogged)
{
    uint32_t& count = m_network->backlogsFor[m_to];
    count = isBacklogged ? count + 1 : count - 1;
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
                                          FlowDuration(segments * Spacing()),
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
    return (channel.ChangedDelay(ports[m_from], ports[m_to], {}) +
            channel.ChangedDelay(ports[m_to], ports[m_from], {}))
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
    const double upTime = flight.upTime.InSeconds();
    const double downTime = 8 * static_cast<double>(flight.bytes) / channel.DownlinkRate(to);
    GlobalTime start = channel.UplinkFree(from) - flight.upTime;
    if (const double behindHauls = m_network->uplinks[m_from].Pass(now, upTime); behindHauls > 0)
    {
        start = std::max(start, Timeline::Now() + FlowDuration(behindHauls));
    }
    const double upWait = std::max(start.InSeconds() - now, 0.0);

    // Packets keep their order, so a train waits for its unluckiest, and so do its
    // acknowledgements.
    const auto slowestOf =
        [&](WanChannel::Port one, WanChannel::Port other, Duration first, uint32_t count) {
            return count > 1 && channel.HasJitter()
                       ? std::max(first, channel.DrawCrossing(one, other, start, count - 1))
                       : first;
        };
    const Duration firstOut = channel.DrawCrossing(from, to, start);
    const Duration firstBack = channel.DrawCrossing(to, from, start);
    const Duration crossing = slowestOf(from, to, firstOut, segments);
    const double back = slowestOf(to, from, firstBack, segments / 2).InSeconds();
    const double behindLast = m_lastReached - (now + upWait);
    const double first = std::max(firstOut.InSeconds(), behindLast);
    const double out = std::max(crossing.InSeconds(), behindLast);
    m_lastReached = now + upWait + out;

    // Of the receiver's link, the sender knows its own trains, and the queue that is there now.
    const double reaches = now + upWait + first;
    const double behindHauls = m_network->downlinks[m_to].Pass(reaches, downTime);
    const double downWait =
        std::max({m_downlinkFree, channel.DownlinkFree(to).InSeconds(), reaches + behindHauls}) -
        reaches;
    m_downlinkFree = reaches + downWait + downTime;
    flight.firstBit = start + crossing + FlowDuration(behindHauls);

    const double waits = upWait + downWait;
    const double length = std::max(upTime, downTime);
    const double spacing = length / std::max(segments, 1U);
    // The next train can follow on the first acknowledgement, but not before this one has left.
    const double outlasts = std::max(length - out - back, spacing);
    Train train{now, segments, segments};
    train.firstTrip = static_cast<float>(waits + first + spacing + firstBack.InSeconds());
    train.lastTrip = static_cast<float>(waits + length + out + back);
    train.blocks = static_cast<float>(waits + out + back + outlasts);
    train.spacing = static_cast<float>(spacing);
    train.onUplink = static_cast<float>(upWait + (upTime >= downTime ? length : 0));
    train.onDownlink = static_cast<float>(downWait + (upTime >= downTime ? 0 : length));
    return {flight, train, start + flight.upTime - Timeline::Now(), crossing};
}

FlowPath::Booking
FlowPath::Book(double now, uint64_t bytes, double rounds, double roundTrip)
{
    const WanChannel& channel = *m_network->channel;
    const WanChannel::Port from = m_network->ports[m_from];
    const WanChannel::Port to = m_network->ports[m_to];
    const double bits = 8 * static_cast<double>(bytes + uint64_t{Settings().SegmentsOf(bytes)} *
                                                            PACKET_HEADER_BYTES);
    const auto shareOf = [&](double rate) {
        return HaulLoad::Share{bits / rate, bits / rate / rounds, roundTrip};
    };
    const HaulLoad::Share up = shareOf(channel.UplinkRate(from));
    const HaulLoad::Share down = shareOf(channel.DownlinkRate(to));
    const double upDone =
        m_network->uplinks[m_from].Add(up, std::max(now, channel.UplinkFree(from).InSeconds()));
    // The receiver's link is reckoned in the sender's time, which is one crossing ahead.
    const double ahead = roundTrip / 2;
    const double downFree =
        std::max({now + ahead, m_downlinkFree, channel.DownlinkFree(to).InSeconds()});
    const double downDone = m_network->downlinks[m_to].Add(down, downFree) - ahead;
    // A receiver's link that only keeps pace with the sender's is not to blame.
    const double slack = up.length >= down.length ? roundTrip : 0;
    return {up, down, std::max(upDone, downDone), upDone + slack >= downDone};
}

void
FlowPath::Release(const Booking& booking, double unsent)
{
    m_network->uplinks[m_from].Remove(booking.up, unsent);
    m_network->downlinks[m_to].Remove(booking.down, unsent);
}

void
FlowPath::Carry(const Departure& departure)
{
    m_inOrderFrom = std::max(m_inOrderFrom, departure.flight.LastBit());
    // One flow's packets form no queue at a link that is as fast as the one that they come from.
    WanChannel& channel = *m_network->channel;
    const WanChannel::Port to = m_network->ports[m_to];
    if (m_network->backlogsFor[m_to] > 1 ||
        channel.DownlinkRate(to) < channel.UplinkRate(m_network->ports[m_from]))
    {
        channel.Occupy(to, departure.flight);
    }
}

void
FlowPath::Deliver(const Departure& departure, Envelope envelope, bool wasHeld)
{
    WanChannel& channel = *m_network->channel;
    WanChannel::Flight flight = departure.flight;
    DelayParts& parts = envelope.parts;
    parts.sendersLink += DelayParts::Seconds(departure.onUplink);
    parts.distance = DelayParts::Seconds(departure.crossing);
    parts.hasJitter = channel.HasJitter();
    const bool isTcpsDoing = wasHeld || flight.firstBit < m_inOrderFrom;
    parts.rest = isTcpsDoing ? DelayParts::Rest::TCP : DelayParts::Rest::RECEIVERS_LINK;
    if (isTcpsDoing)
    {
        const GlobalTime crossed = Timeline::Now() + departure.onUplink + departure.crossing;
        parts.receiversLink +=
            static_cast<float>(std::max(m_downlinkFree - crossed.InSeconds(), 0.0));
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
    m_lastReached = 0;
}

void
FlowPath::HoldUp(GlobalTime time, double wait)
{
    m_inOrderFrom = std::max(m_inOrderFrom, time + FlowDuration(wait));
}

} // namespace ns3::fever
