#include "fever-addresses.h"

#include "ns3/ipv4.h"

#include <stdexcept>

namespace ns3::fever
{

Ipv4Address
FirstAddressOf(Ptr<Node> node)
{
    // Interface 0 is the loopback.
    const Ptr<Ipv4> ip = node->GetObject<Ipv4>();
    if (!ip || ip->GetNInterfaces() < 2 || ip->GetNAddresses(1) == 0)
    {
        throw std::invalid_argument("node " + std::to_string(node->GetId()) +
                                    " has no IPv4 address; install the internet stack and assign "
                                    "addresses before installing Fever");
    }
    return ip->GetAddress(1, 0).GetLocal();
}

} // namespace ns3::fever
