#pragma once

#include "ns3/packet.h"
#include "ns3/queue.h"

namespace ns3::fever
{

/**
 * A drop-tail queue that refuses packets once it holds a number of bytes, whatever their size.
 * Under ns-3's own rule, small packets would slip in where the lumps of background traffic cannot.
 */
class LinkQueue : public Queue<Packet>
{
  public:
    static TypeId GetTypeId();
    explicit LinkQueue(uint64_t limitBytes);

    bool Enqueue(Ptr<Packet> packet) override;
    Ptr<Packet> Dequeue() override;
    Ptr<Packet> Remove() override;
    Ptr<const Packet> Peek() const override;

  private:
    Ptr<Packet> Leave(Ptr<Packet> packet);

    uint64_t m_limitBytes;
    uint64_t m_bytes = 0; ///< ns-3's count has 32 bits, which a fast link's buffer exceeds.
};

} // namespace ns3::fever
