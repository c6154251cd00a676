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
    const bool isFirstFragment = (GetInteger<uint16_t>(&packet[6]) & 0x1fff) == 0;
    if (const std::span<const uint8_t> segment = packet.subspan(HeaderBytesOf(packet));
        packet[9] == TCP && isFirstFragment && segment.size() >= 4)
    {
        route.fromPort = GetInteger<uint16_t>(segment.data());
        route.toPort = GetInteger<uint16_t>(&segment[2]);
    }
    return route;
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
