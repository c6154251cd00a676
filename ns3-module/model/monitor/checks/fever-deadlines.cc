#include "fever-deadlines.h"

#include "ns3/fever-wording.h"

#include <utility>

namespace ns3::fever
{

namespace
{

/// An empty outbox keeps no larger ring, or n past leaders would hold n^2 places.
constexpr std::size_t SMALL_RING = 32;

} // namespace

Deadlines::Deadlines(uint32_t n, Duration bound)
    : m_bound(bound),
      m_outboxes(n)
{
}

void
Deadlines::OnSent(GlobalTime time, NodeId from, const Sent& sent, bool binding, bool inWindow)
{
    Outbox& outbox = m_outboxes[from];
    if (outbox.count == outbox.ring.size())
    {
        Grow(outbox);
    }
    if (outbox.count == 0)
    {
        outbox.first = sent.serial;
    }
    const NodeId to = binding && !inWindow ? sent.peer : NO_NODE;
    outbox[outbox.first + outbox.count++] = {time + m_bound, sent.type, to};
    if (binding && inWindow)
    {
        OnSentInWindow(time, from, sent);
    }
    Expire(time, from);
}

void
Deadlines::OnSentInWindow(GlobalTime time, NodeId from, const Sent& sent)
{
    m_sentInWindows[{from, sent.serial}] =
        {from, sent.peer, sent.serial, sent.type, time, GlobalTime::Never()};
}

void
Deadlines::OnReceived(GlobalTime time, const Received& received)
{
    const NodeId from = received.peer;
    Outbox& outbox = m_outboxes[from];
    if (received.serial - outbox.first < outbox.count && time <= received.sent + m_bound)
    {
        outbox[received.serial].to = NO_NODE;
    }
    Expire(time, from);
    if (!m_sentInWindows.empty())
    {
        OnReceivedFromWindow(time, received);
    }
    if (m_first && m_first->from == from && m_first->serial == received.serial && !m_first->arrived)
    {
        m_first->arrived = time;
        m_first->parts = received.parts;
    }
}

void
Deadlines::OnReceivedFromWindow(GlobalTime time, const Received& received)
{
    if (const auto sent = m_sentInWindows.extract({received.peer, received.serial});
        sent && time > sent.mapped().due)
    {
        Record(sent.mapped());
        NoteLateArrival(sent.mapped(), time, received);
    }
}

void
Deadlines::OnSlowest(GlobalTime time, NodeId to, const Received& received)
{
    if (const GlobalTime due = received.sent + m_bound; time > due)
    {
        NoteLateArrival({received.peer, to, received.serial, received.type, received.sent, due},
                        time,
                        received);
    }
}

void
Deadlines::NoteLateArrival(Miss miss, GlobalTime time, const Received& received)
{
    miss.arrived = time;
    miss.parts = received.parts;
    if (!m_worst || time - miss.due > m_worst->arrived.value_or(m_worst->due) - m_worst->due)
    {
        m_worst = miss;
    }
}

std::vector<LateMessage>
Deadlines::LateArrivals() const
{
    std::vector<LateMessage> late;
    const bool same =
        m_first && m_worst && m_first->from == m_worst->from && m_first->serial == m_worst->serial;
    for (const std::optional<Miss>& miss : {m_first, same ? std::nullopt : m_worst})
    {
        if (miss && miss->arrived)
        {
            late.push_back({miss->from,
                            miss->to,
                            miss->type,
                            miss->sent,
                            miss->due,
                            *miss->arrived,
                            miss->parts});
        }
    }
    return late;
}

void
Deadlines::OnGst(GlobalTime time)
{
    ExpireSentInWindows(time);
    for (auto& [key, message] : m_sentInWindows)
    {
        message.due = std::min(message.due, time + m_bound);
    }
}

void
Deadlines::Finish(GlobalTime end)
{
    ExpireSentInWindows(end);
    for (NodeId from = 0; from < m_outboxes.size(); ++from)
    {
        Expire(end, from);
    }
}

void
Deadlines::Expire(GlobalTime now, NodeId from)
{
    Outbox& outbox = m_outboxes[from];
    for (; outbox.count > 0; ++outbox.first, --outbox.count)
    {
        if (const Awaited& oldest = outbox[outbox.first]; oldest.to != NO_NODE)
        {
            if (now <= oldest.due)
            {
                return;
            }
            RecordOldest(from);
        }
    }
    if (outbox.ring.size() > SMALL_RING)
    {
        Shrink(outbox);
    }
}

void
Deadlines::RecordOldest(NodeId from)
{
    Outbox& outbox = m_outboxes[from];
    const Awaited& oldest = outbox[outbox.first];
    Record({from, oldest.to, outbox.first, oldest.type, oldest.due - m_bound, oldest.due});
}

void
Deadlines::Grow(Outbox& outbox)
{
    Outbox grown{outbox.first, outbox.count};
    if (outbox.count >= SMALL_RING && m_spareRing.size() > outbox.count)
    {
        grown.ring.swap(m_spareRing);
    }
    else
    {
        grown.ring.resize(std::max<std::size_t>(2, 2 * outbox.count));
    }
    for (uint64_t serial = outbox.first; serial != outbox.first + outbox.count; ++serial)
    {
        grown[serial] = outbox[serial];
    }
    outbox = std::move(grown);
}

void
Deadlines::Shrink(Outbox& outbox)
{
    if (outbox.ring.size() > m_spareRing.size())
    {
        m_spareRing.swap(outbox.ring);
    }
    outbox = {};
}

void
Deadlines::ExpireSentInWindows(GlobalTime now)
{
    for (auto message = m_sentInWindows.begin(); message != m_sentInWindows.end();)
    {
        if (now > message->second.due)
        {
            Record(message->second);
            message = m_sentInWindows.erase(message);
        }
        else
        {
            ++message;
        }
    }
}

void
Deadlines::Record(const Miss& miss)
{
    ++m_misses;
    if (!m_first || miss.due < m_first->due)
    {
        m_first = miss;
    }
}

const std::optional<Deadlines::Miss>&
Deadlines::FirstMiss() const
{
    return m_first;
}

std::string
Deadlines::DescribeMisses() const
{
    if (!m_first)
    {
        return "no message was late";
    }
    const Miss& miss = *m_first;
    const GlobalTime since = miss.due - m_bound;
    std::string text = "a '" + std::string(miss.type) + "' message from node " +
                       std::to_string(miss.from) + " to node " + std::to_string(miss.to) +
                       ", sent at " + Describe(miss.sent) + ", ";
    if (!miss.arrived)
    {
        text += "never arrived";
    }
    else if (since == miss.sent)
    {
        text += "took " + DescribeApartFrom(*miss.arrived - since, m_bound);
    }
    else
    {
        text += "arrived " + DescribeApartFrom(*miss.arrived - since, m_bound) + " after GST";
    }
    return m_misses == 1 ? text : text + " (" + Grouped(m_misses) + " were late in all)";
}

} // namespace ns3::fever
