#pragma once

#include "ns3/fever-parameters.h"

#include <atomic>
#include <optional>

namespace ns3::fever
{

/**
 * Since when each replica has had unread bytes from each peer, in memory that the emulation's
 * processes share. A replica learns from it how long its input waited for it.
 */
class ArrivalBoard
{
  public:
    /// Make it before the processes that use it.
    explicit ArrivalBoard(uint32_t n);
    ~ArrivalBoard();
    ArrivalBoard(const ArrivalBoard&) = delete;
    ArrivalBoard& operator=(const ArrivalBoard&) = delete;

    /// Bytes are about to become readable. It counts only if none are waiting.
    void Note(NodeId from, NodeId to, GlobalTime time);
    /// Call it after a read, and not before, or the time of bytes that were read could stay behind.
    std::optional<GlobalTime> TakeOldest(NodeId from, NodeId to) const;

  private:
    std::size_t m_n;
    std::atomic<int64_t>* m_nanos; ///< 0 if nothing waits.
};

} // namespace ns3::fever
