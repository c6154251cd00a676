#include "fever-deadlines.h"

#include "ns3/fever-wording.h"

#include <utility>

namespace ns3::fever
{

namespace
{

/// An empty outbox gives up a larger ring. Otherwise n past leaders would each keep room for n.
constexpr std::size_t SMALL_RING = 32;

} // namespace

Deadlines::Deadlines(uint32_t n, Duration bound)
    : m_bound(bound),
      m_outboxes(n)
{
}

// A message that is sent outside windows is due the bound later.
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

// A message that is sent in a window has no deadline until the next GST.
void
Deadlines::OnSentInWindow(GlobalTime time, NodeId from, const Sent& sent)
{
    m_sentInWindows[{from, sent.serial}] =
        {from, sent.peer, sent.serial, sent.type, time, GlobalTime::Never()};
}

// A message that arrives when it is due, or sooner, is in time.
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
    if (m_firstMiss && m_firstMiss->from == from && m_firstMiss->serial == received.serial &&
        !m_firstMiss->arrived)
    {
        m_firstMiss->arrived = time;
        m_firstMiss->parts = received.parts;
    }
}

void
Deadlines::OnReceivedFromWindow(GlobalTime time, const Received& received)
{
    if (const auto sent = m_sentInWindows.extract({received.peer, received.serial});
        sent && time > sent.mapped().due)
    {
        RecordMiss(sent.mapped());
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
    if (!m_worstMiss ||
        time - miss.due > m_worstMiss->arrived.value_or(m_worstMiss->due) - m_worstMiss->due)
    {
        m_worstMiss = miss;
    }
}

std::vector<LateMessage>
Deadlines::LateArrivals() const
{
    std::vector<LateMessage> late;
    const bool same = m_firstMiss && m_worstMiss && m_firstMiss->from == m_worstMiss->from &&
                      m_firstMiss->serial == m_worstMiss->serial;
    for (const std::optional<Miss>& miss : {m_firstMiss, same ? std::nullopt : m_worstMiss})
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

// All that was sent in the windows is due the bound after this GST, unless it was due sooner.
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
Deadlines::OnDown(GlobalTime time, NodeId node)
{
    Finish(time);
    for (NodeId from = 0; from < m_outboxes.size(); ++from)
    {
        Outbox& outbox = m_outboxes[from];
        for (uint64_t serial = outbox.first; serial != outbox.first + outbox.count; ++serial)
        {
            NodeId& to = outbox[serial].to;
            to = from == node || to == node ? NO_NODE : to;
        }
    }
    for (auto next = m_sentInWindows.begin(); next != m_sentInWindows.end();)
    {
        const Miss& message = next->second;
        next = message.from == node || message.to == node ? m_sentInWindows.erase(next)
                                                          : std::next(next);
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
            RecordOldestAsMiss(from);
        }
    }
    if (outbox.ring.size() > SMALL_RING)
    {
        Shrink(outbox);
    }
}

void
Deadlines::RecordOldestAsMiss(NodeId from)
{
    Outbox& outbox = m_outboxes[from];
    const Awaited& oldest = outbox[outbox.first];
    RecordMiss({from, oldest.to, outbox.first, oldest.type, oldest.due - m_bound, oldest.due});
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
            RecordMiss(message->second);
            message = m_sentInWindows.erase(message);
        }
        else
        {
            ++message;
        }
    }
}

void
Deadlines::RecordMiss(const Miss& miss)
{
    ++m_misses;
    if (!m_firstMiss || miss.due < m_firstMiss->due)
    {
        m_firstMiss = miss;
    }
}

const std::optional<Deadlines::Miss>&
Deadlines::FirstMiss() const
{
    return m_firstMiss;
}

std::string
Deadlines::DescribeMisses() const
{
    if (!m_firstMiss)
    {
        return "no message was late";
    }
    const Miss& miss = *m_firstMiss;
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
