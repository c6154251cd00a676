#pragma once

#include "ns3/fever-event.h"
#include "ns3/fever-late-message.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::fever
{

/**
 * Partial synchrony with a given bound: a message is due that long after it is sent or, if a window
 * is open, after the next GST. One that never arrives is as late as one that arrives late.
 */
class Deadlines
{
  public:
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

    /// Told of every message of a sender, or of none. `binding` is false for one that is exempt.
    void OnSent(GlobalTime time, NodeId from, const Sent& sent, bool binding, bool inWindow);
    void OnReceived(GlobalTime time, const Received& received);
    void OnGst(GlobalTime time);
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
        NodeId to; ///< NO_NODE once it no longer matters.
    };

    /// One sender's messages in the order sent, which is also the order in which they are due.
    struct Outbox
    {
        uint64_t first = 0; ///< The serial of the oldest that matters.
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
    void RecordOldest(NodeId from);
    void OnSentInWindow(GlobalTime time, NodeId from, const Sent& sent);
    void OnReceivedFromWindow(GlobalTime time, const Received& received);
    void Shrink(Outbox& outbox);
    void ExpireSentInWindows(GlobalTime now);
    void Record(const Miss& miss);
    void NoteLateArrival(Miss miss, GlobalTime time, const Received& received);

    Duration m_bound;
    std::vector<Outbox> m_outboxes;
    std::vector<Awaited> m_spareRing; ///< It goes from leader to leader.
    /// By sender and serial. Kept apart, as they may wait long while others pass.
    std::map<std::pair<NodeId, uint64_t>, Miss> m_sentInWindows;
    std::optional<Miss> m_first;
    std::optional<Miss> m_worst; ///< Of those that arrived.
    uint64_t m_misses = 0;
};

} // namespace ns3::fever
