#pragma once

#include "ns3/data-rate.h"
#include "ns3/fever-routed-backbone.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <map>

namespace ns3::fever
{

/// Joins nodes by one WanChannel.
class WanHelper
{
  public:
    /// Node i sits at site i modulo the number of sites.
    explicit WanHelper(DelayTable delays);
    /// The same one-way delay between every pair.
    explicit WanHelper(const Time& delay);

    /// Of each access link, each way; 0, the default, is unlimited.
    void SetBandwidth(const DataRate& bandwidth);
    /// The same for one node, by its index in what Install() is given.
    void SetBandwidth(uint32_t node, const DataRate& up, const DataRate& down);
    /// For its attributes, such as Jitter and Loss.
    Ptr<WanChannel> GetChannel() const;
    int64_t AssignStreams(int64_t stream);

    /// Gives each node a device on the channel. The message transport needs nothing more.
    NetDeviceContainer Install(const NodeContainer& nodes) const;
    /// Adds an IPv4 stack to the devices' nodes, with addresses in 10.0.0.0/8, for TCP or UDP.
    static void InstallInternet(const NetDeviceContainer& devices);
    /**
     * Puts a graph behind the sites, whose delays must be those of its routes. Windows can then cut
     * its links. If `carriesPackets`, packets cross its routers and share its links.
     */
    Ptr<RoutedBackbone> InstallBackbone(LinkGraph graph, bool carriesPackets) const;

  private:
    Ptr<WanChannel> m_channel;
    uint32_t m_sites;
    uint64_t m_bitsPerSecond = 0;
    std::map<uint32_t, std::pair<uint64_t, uint64_t>> m_upAndDown; ///< By node.
};

} // namespace ns3::fever
