#include "fever-send-buffer.h"

#include <algorithm>

namespace ns3::fever
{

Ptr<Packet>
PacketSlice::Copy() const
{
    return whole ? whole->CreateFragment(start, size) : Create<Packet>();
}

void
SendBuffer::Append(Ptr<const Packet> bytes)
{
    m_end += bytes->GetSize();
    m_writes.push_back({m_end, bytes});
}

uint64_t
SendBuffer::End() const
{
    return m_end;
}

PacketSlice
SendBuffer::Slice(uint64_t offset, uint32_t size) const
{
    auto write = std::partition_point(m_writes.begin(), m_writes.end(), [offset](const Write& one) {
        return one.end <= offset;
    });
    const auto left = static_cast<uint32_t>(write->end - offset);
    PacketSlice first{write->bytes, write->bytes->GetSize() - left, std::min(left, size)};
    if (first.size == size)
    {
        return first;
    }
    const Ptr<Packet> joined = first.Copy();
    while (joined->GetSize() < size)
    {
        const Ptr<const Packet>& next = (++write)->bytes;
        joined->AddAtEnd(
            next->CreateFragment(0, std::min(next->GetSize(), size - joined->GetSize())));
    }
    return {joined, 0, size};
}

void
SendBuffer::DiscardBefore(uint64_t offset)
{
    while (!m_writes.empty() && m_writes.front().end <= offset)
    {
        m_writes.pop_front();
    }
}

} // namespace ns3::fever
