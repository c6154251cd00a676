#pragma once

#include "ns3/packet.h"

#include <deque>

namespace ns3::fever
{

/// Part of a packet, which is copied out only when it is needed.
struct PacketSlice
{
    Ptr<const Packet> whole; ///< Null if the slice is empty.
    uint32_t start = 0;
    uint32_t size = 0;

    Ptr<Packet> Copy() const;
};

/// What an application has written to a socket, and the peer has not acknowledged. Unlike ns-3's
/// buffer, it keeps nothing for each segment. Offsets count the connection's bytes from 0.
class SendBuffer
{
  public:
    void Append(Ptr<const Packet> bytes);
    /// The offset after the last byte that was written.
    uint64_t End() const;
    PacketSlice Slice(uint64_t offset, uint32_t size) const;
    void DiscardBefore(uint64_t offset);

  private:
    struct Write
    {
        uint64_t end;
        Ptr<const Packet> bytes;
    };

    std::deque<Write> m_writes;
    uint64_t m_end = 0;
};

} // namespace ns3::fever
