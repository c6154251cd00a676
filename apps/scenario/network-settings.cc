#include "network-settings.h"

#include "topology/topology.h"

#include "ns3/fever-transport.h"

#include <algorithm>

namespace ns3::fever
{

Duration
Placement::LongestDelay(uint32_t nodes) const
{
    const std::size_t used = std::min<std::size_t>(nodes, sites.size());
    Duration longest;
    for (std::size_t from = 0; from < used; ++from)
    {
        for (std::size_t to = 0; to < used; ++to)
        {
            if (from != to || from + sites.size() < nodes)
            {
                longest = std::max(longest, delay[from][to]);
            }
        }
    }
    return longest;
}

Duration
Placement::MeanDelay(uint32_t nodes) const
{
    Duration sum;
    for (NodeId from = 0; from < nodes; ++from)
    {
        for (NodeId to = 0; to < nodes; ++to)
        {
            sum = sum + (from == to ? Duration{} : DelayBetween(from, to));
        }
    }
    return sum / (Int128{nodes} * (nodes - 1));
}

bool
Placement::IsGraph() const
{
    return topology && topology->backbone;
}

TcpSettings
TcpSettings::WithDefaults() const
{
    const auto fill = [](auto& setting, auto usual) { setting = setting.value_or(usual); };
    const bool isLinux = IsLikeLinux();
    TcpSettings full = *this;
    full.likeLinux = isLinux;
    fill(full.congestion, "ns3::TcpCubic");
    fill(full.buffer, TCP_BUFFER_BYTES);
    fill(full.queue, TCP_QUEUE_BYTES);
    fill(full.segmentSize, SEGMENT_BYTES);
    fill(full.initialWindow, 10U);
    fill(full.sack, true);
    fill(full.minRto, isLinux ? LINUX_MIN_RTO : Duration::Secs(1));
    fill(full.retries, isLinux ? LINUX_RETRIES : 6U);
    fill(full.delayedAck, Duration::Millis(40));
    if (isLinux)
    {
        fill(full.maxRto, LINUX_MAX_RTO);
        fill(full.slowStartAfterIdle, true);
    }
    return full;
}

std::vector<DelayChange>
NetworkSettings::DelayChangeList() const
{
    std::vector<DelayChange> list;
    list.reserve(changes.size());
    for (const NetworkChange& change : changes)
    {
        list.push_back({change.at,
                        change.until.value_or(GlobalTime::Never()),
                        change.table,
                        change.delay.value_or(Duration{}),
                        change.from,
                        change.to});
    }
    return list;
}

Duration
LongestDelayEver(const NetworkSettings& network, const Placement& placement, uint32_t n)
{
    Duration longest = placement.LongestDelay(n);
    Duration mostAdded;
    for (const NetworkChange& change : network.changes)
    {
        if (!change.table.empty())
        {
            longest = std::max(longest, Placement{placement.sites, change.table}.LongestDelay(n));
        }
        Duration added;
        for (const NetworkChange& other : network.changes)
        {
            if (other.at <= change.at && change.at < other.until.value_or(GlobalTime::Never()))
            {
                added = added + other.delay.value_or(Duration{});
            }
        }
        mostAdded = std::max(mostAdded, added);
    }
    return longest + mostAdded;
}

bool
IsRouted(const NetworkSettings& network, const Placement& placement)
{
    return placement.IsGraph() && network.HasPackets() && network.routed.value_or(true);
}

} // namespace ns3::fever
