#include "ip-packet.h"

#include "scenario/process-settings.h"

#include "ns3/fever-bytes.h"

namespace ns3::fever
{
namespace
{

constexpr std::size_t SHORTEST_IP_HEADER = 20;

std::size_t
HeaderBytesOf(std::span<const uint8_t> packet)
{
    return std::size_t{4} * (packet[0] & 15);
}

} // namespace

std::optional<PacketRoute>
RouteOf(std::span<const uint8_t> packet, uint32_t n)
{
    if (packet.size() < SHORTEST_IP_HEADER || packet[0] >> 4 != 4 ||
        HeaderBytesOf(packet) < SHORTEST_IP_HEADER || HeaderBytesOf(packet) > packet.size() ||
        GetInteger<uint16_t>(&packet[2]) != packet.size())
    {
        return std::nullopt;
    }
    const auto nodeAt = [&](std::size_t offset) {
        const NodeId node = GetInteger<uint32_t>(&packet[offset]) - AddressOf(0);
        return node < n ? node : NO_NODE;
    };
    PacketRoute route{nodeAt(12), nodeAt(16)};

    constexpr uint8_t TCP = 6;
    constexpr std::size_t SHORTEST_TCP_HEADER = 20;
    const bool isFirstFragment = (GetInteger<uint16_t>(&packet[6]) & 0x1fff) == 0;
    if (const std::span<const uint8_t> segment = packet.subspan(HeaderBytesOf(packet));
        packet[9] == TCP && isFirstFragment && segment.size() >= SHORTEST_TCP_HEADER)
    {
        route.fromPort = GetInteger<uint16_t>(segment.data());
        route.toPort = GetInteger<uint16_t>(&segment[2]);
        route.opens = (segment[13] & 2) != 0;
        route.sequence = GetInteger<uint32_t>(&segment[4]);
        const std::size_t header = std::size_t{4} * (segment[12] >> 4);
        route.dataBytes = static_cast<uint32_t>(segment.size() - std::min(header, segment.size()));
    }
    return route;
}

bool
StreamFollower::Advances(const PacketRoute& packet)
{
    if (packet.opens)
    {
        *this = {};
        m_port = packet.fromPort;
        m_first = packet.sequence + 1;
    }
    if (packet.fromPort != m_port || packet.dataBytes == 0)
    {
        return false;
    }
    // Sequence numbers wrap round, so a packet is placed by its distance from what has come.
    const int64_t begin = m_inOrder + static_cast<int32_t>(packet.sequence - m_first -
                                                           static_cast<uint32_t>(m_inOrder));
    int64_t& end = m_behindGaps[begin];
    end = std::max(end, begin + packet.dataBytes);
    const int64_t before = m_inOrder;
    while (!m_behindGaps.empty() && m_behindGaps.begin()->first <= m_inOrder)
    {
        m_inOrder = std::max(m_inOrder, m_behindGaps.extract(m_behindGaps.begin()).mapped());
    }
    return m_inOrder > before;
}

void
MendChecksum(std::span<uint8_t> packet)
{
    packet[10] = packet[11] = 0;
    uint32_t sum = 0;
    for (std::size_t at = 0; at < HeaderBytesOf(packet); at += 2)
    {
        sum += GetInteger<uint16_t>(&packet[at]);
    }
    while (sum >> 16 != 0)
    {
        sum = (sum & 0xffff) + (sum >> 16);
    }
    packet[10] = static_cast<uint8_t>(~sum >> 8);
    packet[11] = static_cast<uint8_t>(~sum);
}

} // namespace ns3::fever
