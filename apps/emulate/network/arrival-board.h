#pragma once

#include "ns3/fever-parameters.h"

#include <atomic>

namespace ns3::fever
{

/**
 * When each replica's connection from each peer was last handed a packet, in memory that the
 * emulation's processes share. A replica learns from it how long its input waited for it.
 */
class ArrivalBoard
{
  public:
    /// Make it before the processes that use it.
    explicit ArrivalBoard(uint32_t n);
    ~ArrivalBoard();
    ArrivalBoard(const ArrivalBoard&) = delete;
    ArrivalBoard& operator=(const ArrivalBoard&) = delete;

    void Note(NodeId from, NodeId to, GlobalTime time);
    GlobalTime Last(NodeId from, NodeId to) const;

  private:
    std::size_t m_n;
    std::atomic<int64_t>* m_nanos;
};

} // namespace ns3::fever
