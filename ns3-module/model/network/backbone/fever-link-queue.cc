#include "fever-link-queue.h"

#include <limits>

namespace ns3::fever
{

NS_OBJECT_ENSURE_REGISTERED(LinkQueue);

TypeId
LinkQueue::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::LinkQueue").SetParent<Queue<Packet>>().SetGroupName("Fever");
    return id;
}

LinkQueue::LinkQueue(uint64_t limitBytes)
    : m_limitBytes(limitBytes)
{
    SetMaxSize(QueueSize(PACKETS, std::numeric_limits<uint32_t>::max()));
}

bool
LinkQueue::Enqueue(Ptr<Packet> packet)
{
    if (m_bytes >= m_limitBytes)
    {
        DropBeforeEnqueue(packet);
        return false;
    }
    m_bytes += packet->GetSize();
    return DoEnqueue(GetContainer().end(), packet);
}

Ptr<Packet>
LinkQueue::Dequeue()
{
    return Leave(DoDequeue(GetContainer().begin()));
}

Ptr<Packet>
LinkQueue::Remove()
{
    return Leave(DoRemove(GetContainer().begin()));
}

Ptr<const Packet>
LinkQueue::Peek() const
{
    return DoPeek(GetContainer().begin());
}

Ptr<Packet>
LinkQueue::Leave(Ptr<Packet> packet)
{
    m_bytes -= packet ? packet->GetSize() : 0;
    return packet;
}

} // namespace ns3::fever
