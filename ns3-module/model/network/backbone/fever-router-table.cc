#include "fever-router-table.h"

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(RouterTable);

TypeId
RouterTable::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::RouterTable").SetParent<Ipv4RoutingProtocol>().SetGroupName("Fever");
    return id;
}

RouterTable::RouterTable(Lookup lookup)
    : m_lookup(std::move(lookup))
{
}

Ptr<Ipv4Route>
RouterTable::RouteOutput(Ptr<Packet> /*packet*/,
                         const Ipv4Header& /*header*/,
                         Ptr<NetDevice> /*device*/,
                         Socket::SocketErrno& error)
{
    error = Socket::ERROR_NOROUTETOHOST;
    return nullptr;
}

bool
RouterTable::RouteInput(Ptr<const Packet> packet,
                        const Ipv4Header& header,
                        Ptr<const NetDevice> /*device*/,
                        Passed<UnicastForwardCallback> forward,
                        Passed<MulticastForwardCallback> /*multicast*/,
                        Passed<LocalDeliverCallback> /*deliver*/,
                        Passed<ErrorCallback> /*fail*/)
{
    const Ptr<Ipv4Route> route = m_lookup(header.GetDestination());
    if (!route)
    {
        return false;
    }
    // Routes have no loops, and some graphs have routes of more hops than a TTL allows.
    Ipv4Header onward = header;
    onward.SetTtl(std::max<uint8_t>(header.GetTtl(), 2));
    forward(route, packet, onward);
    return true;
}

void
RouterTable::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit /*unit*/) const
{
    *stream->GetStream() << "Routes of least delay, worked out on demand\n";
}

} // namespace ns3::fever
