#pragma once

#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"

#include <functional>

namespace ns3::fever
{

/// The routing of a router that only forwards, by asking a function. ns-3's own protocols count
/// hops rather than delay, or search their tables from end to end for each packet.
class RouterTable : public Ipv4RoutingProtocol
{
    using RouteInputByValue = bool (Ipv4RoutingProtocol::*)(Ptr<const Packet>,
                                                            const Ipv4Header&,
                                                            Ptr<const NetDevice>,
                                                            UnicastForwardCallback,
                                                            MulticastForwardCallback,
                                                            LocalDeliverCallback,
                                                            ErrorCallback);
    /// ns-3.37 passes RouteInput() its callbacks by value, and later releases by reference.
    template <typename T>
    using Passed = std::conditional_t<
        std::is_same_v<decltype(&Ipv4RoutingProtocol::RouteInput), RouteInputByValue>,
        T,
        const T&>;

  public:
    /// Finds the route to an address. If it returns null, the packet is dropped.
    using Lookup = std::function<Ptr<Ipv4Route>(Ipv4Address destination)>;

    static TypeId GetTypeId();
    explicit RouterTable(Lookup lookup);

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    Passed<UnicastForwardCallback> forward,
                    Passed<MulticastForwardCallback> multicast,
                    Passed<LocalDeliverCallback> deliver,
                    Passed<ErrorCallback> fail) override;
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const override;

    // clang-format off
    void NotifyInterfaceUp(uint32_t /*interface*/) override {}
    void NotifyInterfaceDown(uint32_t /*interface*/) override {}
    void NotifyAddAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/) override {}
    void NotifyRemoveAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/) override {}
    void SetIpv4(Ptr<Ipv4> /*ipv4*/) override {}

    // clang-format on

  private:
    Lookup m_lookup;
};

} // namespace ns3::fever
