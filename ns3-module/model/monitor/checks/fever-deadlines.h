#pragma once

#include "ns3/fever-event.h"
#include "ns3/fever-late-message.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::fever
{

/**
 * Judges partial synchrony with a given bound: Δ for `delay_bound`, and Γ/x for `view_time`.
 *
 * A message is due that long after it is sent or, if a window is open, after the next GST. A
 * message that has not arrived when it is due is a *miss*, whether it arrives later or never.
 */
class Deadlines
{
  public:
    /// A message that had not arrived when it was due.
    struct Miss
    {
        NodeId from;
        NodeId to;
        uint64_t serial;
        const char* type;
        GlobalTime sent;
        GlobalTime due;
        std::optional<GlobalTime> arrived;
        DelayParts parts{};
    };

    Deadlines(uint32_t n, Duration bound);

    /// Call it for all of a sender's messages, or for none. Only a `binding` one is ever due.
    void OnSent(GlobalTime time, NodeId from, const Sent& sent, bool binding, bool inWindow);
    void OnReceived(GlobalTime time, const Received& received);
    void OnGst(GlobalTime time);
    /// `node` goes down. What is on its way from it or to it is lost, and no longer due.
    void OnDown(GlobalTime time, NodeId node);
    void Finish(GlobalTime end);

    /// The miss that was due first.
    const std::optional<Miss>& FirstMiss() const;
    /// That miss, in words, and how many more there were.
    std::string DescribeMisses() const;

    /// A binding message, sent outside windows, has taken longer than any such before it.
    void OnSlowest(GlobalTime time, NodeId to, const Received& received);
    /// The first miss if it arrived; and the message that arrived latest, if that is another.
    std::vector<LateMessage> LateArrivals() const;

  private:
    struct Awaited
    {
        GlobalTime due;
        const char* type;
        NodeId to; ///< NO_NODE if it has arrived in time, or is not due by this rule.
    };

    /// One sender's messages in the order sent, which is also the order in which they are due.
    struct Outbox
    {
        uint64_t first = 0; ///< The serial of the oldest that is still awaited.
        uint64_t count = 0;
        std::vector<Awaited> ring; ///< Its size is a power of two.

        Awaited& operator[](uint64_t serial)
        {
            return ring[serial & (ring.size() - 1)];
        }
    };

    void Grow(Outbox& outbox);
    /// Lets go of the oldest messages, as far as they have arrived or are overdue.
    void Expire(GlobalTime now, NodeId from);
    void RecordOldestAsMiss(NodeId from);
    void OnSentInWindow(GlobalTime time, NodeId from, const Sent& sent);
    void OnReceivedFromWindow(GlobalTime time, const Received& received);
    void Shrink(Outbox& outbox);
    void ExpireSentInWindows(GlobalTime now);
    void RecordMiss(const Miss& miss);
    void NoteLateArrival(Miss miss, GlobalTime time, const Received& received);

    Duration m_bound;
    std::vector<Outbox> m_outboxes;
    std::vector<Awaited> m_spareRing; ///< The largest that has been emptied, for the next leader.
    /// By sender and serial. They are in no outbox, because later messages can be due before them.
    std::map<std::pair<NodeId, uint64_t>, Miss> m_sentInWindows;
    std::optional<Miss> m_firstMiss;
    std::optional<Miss> m_worstMiss; ///< The miss that arrived longest after it was due.
    uint64_t m_misses = 0;
};

} // namespace ns3::fever
