#pragma once

#include "ns3/fever-parameters.h"

#include <optional>
#include <span>

namespace ns3::fever
{

/// What the emulator reads in a real packet.
struct PacketRoute
{
    /// The nodes that have its two addresses; NO_NODE if none does.
    NodeId from = NO_NODE;
    NodeId to = NO_NODE;
    /// TCP's ports; 0 in any other packet.
    uint16_t fromPort = 0;
    uint16_t toPort = 0;
};

/// Null unless the bytes are an IPv4 packet. There are n nodes.
std::optional<PacketRoute> RouteOf(std::span<const uint8_t> packet, uint32_t n);

/// Makes the checksum of an IPv4 header right. ns-3's routers leave it 0.
void MendChecksum(std::span<uint8_t> packet);

} // namespace ns3::fever
