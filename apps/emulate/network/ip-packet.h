#pragma once

#include "ns3/fever-parameters.h"

#include <map>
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
    // The rest is TCP's too.
    bool opens = false; ///< Whether it is a SYN.
    uint32_t sequence = 0;
    uint32_t dataBytes = 0;
};

/// Follows one direction of the latest TCP connection between two nodes, as its receiver does.
class StreamFollower
{
  public:
    /// Whether this packet gives the receiving process more bytes to read. One behind a gap does
    /// not.
    bool Advances(const PacketRoute& packet);

  private:
    uint16_t m_port = 0;
    uint32_t m_first = 0; ///< The sequence number of the first byte.
    int64_t m_inOrder = 0;
    std::map<int64_t, int64_t> m_behindGaps; ///< Where each such packet's bytes begin, and end.
};

/// Null unless the bytes are an IPv4 packet. There are n nodes.
std::optional<PacketRoute> RouteOf(std::span<const uint8_t> packet, uint32_t n);

/// Makes the checksum of an IPv4 header right. ns-3's routers leave it 0.
void MendChecksum(std::span<uint8_t> packet);

} // namespace ns3::fever
