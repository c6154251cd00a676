#pragma once

#include "ns3/fever-delay-changes.h"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::fever
{

struct Topology;

// Rates are in bits a second, and 0 is unlimited. An empty optional takes its default.

constexpr uint64_t DEFAULT_LINK_CAPACITY = 10'000'000'000;
constexpr uint64_t DEFAULT_CAPTURED_BYTES = 128;

struct AccessOverride
{
    std::vector<NodeId> nodes;
    std::optional<uint64_t> bandwidth;
    std::optional<uint64_t> up;
    std::optional<uint64_t> down;
};

struct LinkOverride
{
    std::vector<uint32_t> links;
    std::optional<uint64_t> capacity;
    std::optional<double> load;
};

/// A [[network.change]]: another table of the same sites, or a delay that is added.
struct NetworkChange
{
    GlobalTime at;
    std::optional<GlobalTime> until;
    std::optional<std::string> topology; ///< A key of Scenario::files.
    std::optional<std::string> values;
    std::optional<std::string> layout;
    std::optional<std::string> unit;
    std::optional<std::map<std::string, std::string>> columns;
    std::optional<Duration> delay;
    std::vector<NodeId> from;
    std::vector<NodeId> to;

    DelayTable table; ///< What `topology` gives for the placement's sites.
};

struct TcpSettings
{
    std::optional<bool> likeLinux;         ///< Or else as ns-3 does it.
    std::optional<std::string> congestion; ///< The name of an ns-3 type.
    std::optional<uint64_t> buffer;
    std::optional<uint64_t> queue;
    std::optional<uint64_t> segmentSize;
    std::optional<uint32_t> initialWindow;
    std::optional<bool> sack;
    std::optional<Duration> minRto;
    std::optional<Duration> maxRto;
    std::optional<bool> slowStartAfterIdle;
    std::optional<uint32_t> retries;
    std::optional<Duration> delayedAck;
    std::optional<Duration> connectTimeout;

    bool IsLikeLinux() const
    {
        return likeLinux.value_or(true);
    }

    /// With its model's default for every key that has none, but for `connectTimeout`, whose
    /// default follows from the network.
    TcpSettings WithDefaults() const;
};

struct NetworkSettings
{
    /// A key of Scenario::files. Exactly one of this and `delay` is set.
    std::optional<std::string> topology;
    std::optional<Duration> delay;
    std::optional<std::string> values;
    std::optional<std::string> layout;
    std::optional<std::string> unit;
    std::optional<std::map<std::string, std::string>> columns;
    std::optional<int> reader;      ///< Of topology files: FIRST_READER or LATEST_READER.
    std::optional<std::string> p90; ///< A key of Scenario::files.
    std::optional<std::vector<std::string>> sites;
    std::string transport = "tcp";
    uint64_t bandwidth = 1'000'000'000;
    /// Whether the topology gives hosts' bandwidths, and the scenario did not overrule it.
    bool bandwidthFromTopology = false;
    Duration jitter;
    std::optional<double> jitterTail;
    double loss = 0;
    std::optional<Duration> lossBurst;
    std::optional<bool> routed;
    std::optional<uint64_t> linkCapacity;
    std::optional<Duration> linkBuffer;
    std::vector<AccessOverride> overrides;
    std::vector<LinkOverride> links;
    std::vector<NetworkChange> changes;
    TcpSettings tcp;

    /// The changes, as the module takes them.
    std::vector<DelayChange> DelayChangeList() const;

    bool HasPackets() const
    {
        return transport == "tcp" || transport == "udp";
    }

    /// Whether [network.tcp] applies.
    bool HasTcp() const
    {
        return transport == "tcp" || transport == "flow";
    }
};

struct CpuSettings
{
    std::optional<uint32_t> cores;
    std::optional<Duration> sign;
    std::optional<Duration> verify;
    std::optional<Duration> combine;
    std::optional<Duration> message;
    std::optional<Duration> transaction;
    std::optional<Duration> write;
};

/// What it leaves out is as in [cpu], or in an earlier override.
struct CpuOverride
{
    std::vector<NodeId> nodes;
    CpuSettings cpu;
};

struct CaptureSettings
{
    std::vector<NodeId> pcap;
    std::optional<uint64_t> packetBytes;
    bool flowMonitor = false;
};

/// Where the nodes are: node i is at site i modulo their number.
struct Placement
{
    std::vector<std::string> sites;
    std::vector<std::vector<Duration>> delay; ///< One way.
    std::string description;
    std::shared_ptr<const Topology> topology; ///< Null for a uniform delay.
    std::vector<std::size_t> indices;         ///< Of each site, in the topology.

    const std::string& SiteOf(NodeId node) const
    {
        return sites[node % sites.size()];
    }

    Duration DelayBetween(NodeId from, NodeId to) const
    {
        return delay[from % sites.size()][to % sites.size()];
    }

    /// Between two different nodes, of this many.
    Duration LongestDelay(uint32_t nodes) const;
    /// The same, as the mean over all ordered pairs.
    Duration MeanDelay(uint32_t nodes) const;
    bool IsGraph() const;

    /// The rows and columns of the sites, from one of the topology's tables, which may be empty.
    template <typename T>
    std::vector<std::vector<T>> Select(const std::vector<std::vector<T>>& table) const
    {
        std::vector<std::vector<T>> chosen(table.empty() ? 0 : indices.size());
        for (std::size_t row = 0; row < chosen.size(); ++row)
        {
            for (const std::size_t column : indices)
            {
                chosen[row].push_back(table[indices[row]][column]);
            }
        }
        return chosen;
    }
};

/// Between two of n nodes, at any time. It may be too high where changes cover different pairs.
Duration LongestDelayEver(const NetworkSettings& network, const Placement& placement, uint32_t n);

/// Whether packets cross the routers and links of a graph.
bool IsRouted(const NetworkSettings& network, const Placement& placement);

} // namespace ns3::fever
