#include "fever-scoreboard.h"

#include <algorithm>

namespace ns3::fever
{

std::size_t
Scoreboard::IndexOf(uint64_t offset) const
{
    if (m_segments.empty() || offset <= m_segments.front().offset)
    {
        return 0;
    }
    return static_cast<std::size_t>(
        std::partition_point(m_segments.begin(),
                             m_segments.end(),
                             [offset](const Segment& one) { return one.offset < offset; }) -
        m_segments.begin());
}

void
Scoreboard::OnSent(GlobalTime now, Span span)
{
    m_sendings.push_back(span.offset);
    const uint64_t sending = m_sendingsDone + m_sendings.size();
    if (m_segments.empty() || span.offset > m_segments.back().offset)
    {
        m_segments.push_back({now, span.offset, sending, span.size});
        ++m_outstanding;
        return;
    }
    m_segments[IndexOf(span.offset)] = {now, span.offset, sending, span.size, 0, true};
    m_lost.erase(span.offset);
}

void
Scoreboard::OnDelivered(GlobalTime now,
                        uint64_t from,
                        uint64_t to,
                        Duration shortest,
                        Delivery& delivery)
{
    const std::size_t first = IndexOf(from);
    std::size_t at = first;
    for (; at < m_segments.size() && m_segments[at].offset + m_segments[at].size <= to;
         at += m_segments[at].deliveredRun)
    {
        if (m_segments[at].deliveredRun == 0)
        {
            Deliver(now, m_segments[at], shortest, delivery);
        }
    }
    if (at > first) // The next acknowledgement is likely to name this range again.
    {
        m_segments[first].deliveredRun = static_cast<uint32_t>(at - first);
    }
    while (!m_segments.empty() && m_segments.front().deliveredRun > 0)
    {
        m_segments.pop_front();
    }
}

void
Scoreboard::Deliver(GlobalTime now, Segment& segment, Duration shortest, Delivery& delivery)
{
    segment.deliveredRun = 1;
    --m_outstanding;
    ++delivery.segments;
    m_lost.erase(segment.offset);
    const Duration trip = now - segment.sent;
    if (segment.repeated && trip < shortest) // It was an earlier sending that arrived.
    {
        return;
    }
    delivery.firstTrip = delivery.firstTrip.value_or(trip);
    delivery.lastTrip = trip;
    if (segment.sending > m_latestDelivered)
    {
        m_latestDelivered = segment.sending;
        m_itsTrip = trip;
    }
}

std::optional<GlobalTime>
Scoreboard::FindLosses(GlobalTime now, Duration reordering)
{
    for (; m_sendingsDone < m_latestDelivered; ++m_sendingsDone, m_sendings.pop_front())
    {
        const std::size_t index = IndexOf(m_sendings.front());
        if (index == m_segments.size() || m_segments[index].deliveredRun > 0 ||
            m_segments[index].sending != m_sendingsDone + 1)
        {
            continue;
        }
        if (const GlobalTime due = m_segments[index].sent + m_itsTrip + reordering; due > now)
        {
            return due;
        }
        MarkLost(m_segments[index].offset);
    }
    return std::nullopt;
}

void
Scoreboard::MarkLost(uint64_t offset)
{
    m_losses += m_lost.insert(offset).second ? 1 : 0;
}

void
Scoreboard::MarkFirstLost()
{
    if (!m_segments.empty())
    {
        MarkLost(m_segments.front().offset);
    }
}

void
Scoreboard::MarkAllLost()
{
    for (const Segment& segment : m_segments)
    {
        if (segment.deliveredRun == 0)
        {
            MarkLost(segment.offset);
        }
    }
}

uint32_t
Scoreboard::Outstanding() const
{
    return m_outstanding;
}

uint32_t
Scoreboard::InFlight() const
{
    return m_outstanding - static_cast<uint32_t>(m_lost.size());
}

uint64_t
Scoreboard::Losses() const
{
    return m_losses;
}

std::optional<Scoreboard::Span>
Scoreboard::NextLost() const
{
    if (m_lost.empty())
    {
        return std::nullopt;
    }
    return Span{*m_lost.begin(), m_segments[IndexOf(*m_lost.begin())].size};
}

Scoreboard::Span
Scoreboard::Last() const
{
    const auto last = std::find_if(m_segments.rbegin(), m_segments.rend(), [](const Segment& one) {
        return one.deliveredRun == 0;
    });
    return {last->offset, last->size};
}

GlobalTime
Scoreboard::FirstSent() const
{
    return m_segments.front().sent;
}

} // namespace ns3::fever
