#pragma once

#include "ns3/ipv4-address.h"
#include "ns3/node.h"

namespace ns3::fever
{

/// Where a replica is reached. Throws std::invalid_argument if the node has no IPv4 address.
Ipv4Address FirstAddressOf(Ptr<Node> node);

} // namespace ns3::fever
