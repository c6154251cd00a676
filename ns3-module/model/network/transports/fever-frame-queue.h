#pragma once

#include "fever-transport.h"

#include <list>
#include <optional>

namespace ns3::fever
{

/**
 * One replica's stream of frames to one peer, over one TCP connection after another.
 *
 * Frames wait here while the socket's buffer is full. They are numbered as a socket takes them, and
 * kept until TCP has them acknowledged, so that a new connection carries on where a dead one
 * stopped.
 */
class FrameQueue
{
  public:
    /// `limit` is for Trim(), in bytes. `firstFrame` is the index that the first frame is given.
    explicit FrameQueue(uint64_t limit, uint64_t firstFrame = 0);
    FrameQueue(const FrameQueue&) = delete;
    FrameQueue& operator=(const FrameQueue&) = delete;

    bool IsEmpty() const;
    void Push(const Envelope& envelope);
    /// Discards the oldest frames that no socket has seen, while those are over the limit. Returns
    /// how many it discarded.
    std::size_t Trim();
    /// Discards frames from the front, as far as they were sent before `time`. Call Rewind() before
    /// the next Take().
    void DiscardBefore(GlobalTime time);

    /// Removes the oldest frame that no socket has seen, for a sender that keeps frames itself.
    std::optional<Envelope> TakeForGood();

    /// A new connection begins. Returns the index of its first frame.
    uint64_t Rewind();
    /// The next frame for the connection to write; null if there is none.
    const Envelope* Take();
    /// The connection has written this many more bytes of frames.
    void OnWritten(uint64_t bytes);
    /// Forgets the frames that are acknowledged, given how many written bytes are not.
    void ForgetAcknowledged(uint64_t unacknowledged);

  private:
    void DiscardFirstWaiting();

    uint64_t m_limit;
    // Lists, because most of the n^2 queues are empty, and an empty deque is not small.
    std::list<Envelope> m_numbered; ///< Handed to a socket at least in part, and not acknowledged.
    std::list<Envelope> m_waiting;
    uint64_t m_waitingBytes = 0;
    uint64_t m_firstFrame; ///< The index of the first of m_numbered.
    /// In m_numbered: the next for this connection.
    std::list<Envelope>::iterator m_next = m_numbered.end();
    uint64_t m_written = 0; ///< Bytes of m_numbered given to this connection.
};

} // namespace ns3::fever
