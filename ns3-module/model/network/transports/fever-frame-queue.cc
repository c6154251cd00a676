#include "fever-frame-queue.h"

namespace ns3::fever
{

FrameQueue::FrameQueue(uint64_t limit, uint64_t firstFrame)
    : m_limit(limit),
      m_firstFrame(firstFrame)
{
}

bool
FrameQueue::IsEmpty() const
{
    return m_numbered.empty() && m_waiting.empty();
}

void
FrameQueue::Push(const Envelope& envelope)
{
    m_waiting.push_back(envelope);
    m_waitingBytes += FramedBytes(*envelope.message);
}

std::size_t
FrameQueue::Trim()
{
    const std::size_t before = m_waiting.size();
    while (m_waitingBytes > m_limit && m_waiting.size() > 1)
    {
        DiscardFirstWaiting();
    }
    return before - m_waiting.size();
}

void
FrameQueue::DiscardBefore(GlobalTime time)
{
    for (; !m_numbered.empty() && m_numbered.front().sent < time; ++m_firstFrame)
    {
        m_numbered.pop_front();
    }
    while (!m_waiting.empty() && m_waiting.front().sent < time)
    {
        DiscardFirstWaiting();
    }
}

void
FrameQueue::DiscardFirstWaiting()
{
    m_waitingBytes -= FramedBytes(*m_waiting.front().message);
    m_waiting.pop_front();
}

std::optional<Envelope>
FrameQueue::TakeForGood()
{
    if (m_waiting.empty())
    {
        return std::nullopt;
    }
    Envelope first = m_waiting.front();
    DiscardFirstWaiting();
    return first;
}

uint64_t
FrameQueue::Rewind()
{
    m_next = m_numbered.begin();
    m_written = 0;
    return m_firstFrame;
}

const Envelope*
FrameQueue::Take()
{
    if (m_next == m_numbered.end())
    {
        if (m_waiting.empty())
        {
            return nullptr;
        }
        m_waitingBytes -= FramedBytes(*m_waiting.front().message);
        m_numbered.splice(m_numbered.end(), m_waiting, m_waiting.begin());
        m_next = std::prev(m_numbered.end());
    }
    return &*m_next++;
}

void
FrameQueue::OnWritten(uint64_t bytes)
{
    m_written += bytes;
}

void
FrameQueue::ForgetAcknowledged(uint64_t unacknowledged)
{
    while (m_numbered.begin() != m_next &&
           m_written >= unacknowledged + FramedBytes(*m_numbered.front().message))
    {
        m_written -= FramedBytes(*m_numbered.front().message);
        m_numbered.pop_front();
        ++m_firstFrame;
    }
}

} // namespace ns3::fever
