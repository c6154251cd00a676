#pragma once

#include "fever-flow-settings.h"

#include "ns3/fever-frame-queue.h"

#include <list>

namespace ns3::fever
{

/// The messages that a flow has yet to send: those in its socket's buffer, and the replica's queue
/// behind that, which loses its oldest when it is full.
class FlowBuffer
{
  public:
    explicit FlowBuffer(const FlowSettings& settings);

    bool IsEmpty() const;
    /// Whether any message follows the first.
    bool HasMore() const;
    void Push(const Envelope& envelope);

    /// The bytes of the first message that are unsent.
    uint64_t Left() const;
    /// The steps in which its other bytes were sent.
    uint32_t Steps() const;
    /// One more step has sent `bytes` of it.
    void OnSent(uint64_t bytes);
    /// So many bytes that OnSent() counted were not sent after all.
    void Unsend(uint64_t bytes);
    /// Removes the first message. Its parts get the time that links held the flow up meanwhile.
    Envelope Pop();

    /// The flow waits this many seconds for each access link.
    void OnLinksHoldUp(float uplink, float downlink);

  private:
    bool HasRoom() const;
    void PutInSocket(Envelope envelope);
    /// Moves messages from the queue to the socket, while that has room.
    void Admit();

    uint64_t m_capacity;
    std::list<Envelope> m_inSocket;
    uint64_t m_unsent = 0; ///< The bytes of those.
    FrameQueue m_waiting;
    uint64_t m_left = 0;
    uint32_t m_steps = 0;
    // So far. A message that is pushed has them taken from its parts, and added back when popped.
    float m_onUplink = 0;
    float m_onDownlink = 0;
};

} // namespace ns3::fever
