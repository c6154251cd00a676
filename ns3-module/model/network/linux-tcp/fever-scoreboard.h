#pragma once

#include "ns3/fever-time.h"

#include <deque>
#include <optional>
#include <set>

namespace ns3::fever
{

/**
 * What a TCP sender knows of the segments that its peer does not have yet. It finds losses by RACK
 * (RFC 8985): a segment is lost if one that was sent after it has arrived, and it is overdue.
 *
 * Offsets count the connection's bytes from 0.
 */
class Scoreboard
{
  public:
    struct Span
    {
        uint64_t offset;
        uint32_t size;
    };

    /// What one acknowledgement has newly delivered.
    struct Delivery
    {
        uint32_t segments = 0;
        /// The round trips of the earliest and the latest of them, where those can be told.
        std::optional<Duration> firstTrip;
        std::optional<Duration> lastTrip;
    };

    /// A new segment, or one that is sent again.
    void OnSent(GlobalTime now, Span span);
    /// The peer has the bytes in [from, to). No round trip can be shorter than `shortest`.
    void OnDelivered(GlobalTime now,
                     uint64_t from,
                     uint64_t to,
                     Duration shortest,
                     Delivery& delivery);

    /// Marks what is lost, allowing `reordering` for segments that are only late. Returns when to
    /// look again, if some are suspect but not yet overdue.
    std::optional<GlobalTime> FindLosses(GlobalTime now, Duration reordering);
    void MarkFirstLost();
    void MarkAllLost();

    /// The segments that are undelivered, and those of them that are thought to be on their way.
    uint32_t Outstanding() const;
    uint32_t InFlight() const;
    /// How many segments have been marked lost so far.
    uint64_t Losses() const;
    /// The first that is lost, and has not been sent again since.
    std::optional<Span> NextLost() const;

    // These two need an outstanding segment.
    Span Last() const;
    GlobalTime FirstSent() const;

  private:
    struct Segment
    {
        GlobalTime sent; ///< The last time.
        uint64_t offset;
        uint64_t sending; ///< Numbers that time among all sendings, from 1.
        uint32_t size;
        /// 0 while it is undelivered. Then so many segments, from this one on, are known to be
        /// delivered.
        uint32_t deliveredRun = 0;
        bool repeated = false;
    };

    /// Of the first segment that begins at `offset` or later.
    std::size_t IndexOf(uint64_t offset) const;
    void Deliver(GlobalTime now, Segment& segment, Duration shortest, Delivery& delivery);
    void MarkLost(uint64_t offset);

    std::deque<Segment> m_segments; ///< By offset, from the first that is undelivered.
    uint32_t m_outstanding = 0;
    std::set<uint64_t> m_lost;
    uint64_t m_losses = 0;
    /// The offset of each sending that RACK has not dealt with, in order.
    std::deque<uint64_t> m_sendings;
    uint64_t m_sendingsDone = 0;
    // Of the latest sending that has been delivered.
    uint64_t m_latestDelivered = 0;
    Duration m_itsTrip;
};

} // namespace ns3::fever
