#include "fever-scoreboard.h"

namespace ns3::fever
{

void
Scoreboard::OnSent(GlobalTime now, Span span)
{
    m_sendings.push_back(span.offset);
    const bool repeated = !m_segments.empty() && span.offset <= m_segments.rbegin()->first;
    m_segments.insert_or_assign(
        m_segments.end(),
        span.offset,
        Segment{span.size, now, m_sendingsDone + m_sendings.size(), repeated});
    m_lost.erase(span.offset);
}

void
Scoreboard::OnDelivered(GlobalTime now,
                        uint64_t from,
                        uint64_t to,
                        Duration shortest,
                        Delivery& delivery)
{
    for (auto at = m_segments.lower_bound(from);
         at != m_segments.end() && at->first + at->second.size <= to;
         at = m_segments.erase(at))
    {
        ++delivery.segments;
        m_lost.erase(at->first);
        const Segment& segment = at->second;
        const Duration trip = now - segment.sent;
        if (segment.repeated && trip < shortest) // It was an earlier sending that arrived.
        {
            continue;
        }
        delivery.firstTrip = delivery.firstTrip.value_or(trip);
        delivery.lastTrip = trip;
        if (segment.sending > m_latestDelivered)
        {
            m_latestDelivered = segment.sending;
            m_itsTrip = trip;
        }
    }
}

std::optional<GlobalTime>
Scoreboard::FindLosses(GlobalTime now, Duration reordering)
{
    for (; m_sendingsDone < m_latestDelivered; ++m_sendingsDone, m_sendings.pop_front())
    {
        const auto found = m_segments.find(m_sendings.front());
        if (found == m_segments.end() || found->second.sending != m_sendingsDone + 1)
        {
            continue;
        }
        if (const GlobalTime due = found->second.sent + m_itsTrip + reordering; due > now)
        {
            return due;
        }
        MarkLost(found->first);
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
        MarkLost(m_segments.begin()->first);
    }
}

void
Scoreboard::MarkAllLost()
{
    for (const auto& [offset, segment] : m_segments)
    {
        MarkLost(offset);
    }
}

uint32_t
Scoreboard::Outstanding() const
{
    return static_cast<uint32_t>(m_segments.size());
}

uint32_t
Scoreboard::InFlight() const
{
    return static_cast<uint32_t>(m_segments.size() - m_lost.size());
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
    return Span{*m_lost.begin(), m_segments.at(*m_lost.begin()).size};
}

Scoreboard::Span
Scoreboard::Last() const
{
    return {m_segments.rbegin()->first, m_segments.rbegin()->second.size};
}

GlobalTime
Scoreboard::FirstSent() const
{
    return m_segments.begin()->second.sent;
}

} // namespace ns3::fever
