#pragma once

#include "scenario/network-settings.h"
#include "support/files/descriptor.h"

namespace ns3::fever
{

/**
 * One node's network namespace. It has a loopback device, and a TUN device with the node's address
 * and a route to the other nodes. It has no other route, and no name: it ends with its last user.
 */
class NodeNamespace
{
  public:
    /// Throws InputError if this kernel lacks the congestion control, and else std::runtime_error.
    NodeNamespace(NodeId node, const TcpSettings& tcp);

    /// The other end of the TUN device.
    const Descriptor& Device() const;
    /// Moves this process into the namespace.
    void Enter() const;
    /// The packets that the node sent, and that were lost because too many were waiting to be read.
    uint64_t Overflows() const;
    /// Kills every process in the namespace that /proc shows, and waits until they have left it.
    void KillAllInside() const;

  private:
    Descriptor m_namespace;
    Descriptor m_device;
    Descriptor m_counters;
};

} // namespace ns3::fever
