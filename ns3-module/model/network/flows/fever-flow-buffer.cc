#include "fever-flow-buffer.h"

namespace ns3::fever
{

FlowBuffer::FlowBuffer(const FlowSettings& settings)
    : m_capacity(settings.bufferBytes),
      m_waiting(settings.queueBytes)
{
}

bool
FlowBuffer::IsEmpty() const
{
    return m_inSocket.empty();
}

bool
FlowBuffer::HasMore() const
{
    return m_inSocket.size() > 1 || !m_waiting.IsEmpty();
}

void
FlowBuffer::Push(const Envelope& envelope)
{
    Envelope pushed = envelope;
    pushed.parts.sendersLink -= m_onUplink;
    pushed.parts.receiversLink -= m_onDownlink;
    if (HasRoom() && m_waiting.IsEmpty())
    {
        PutInSocket(std::move(pushed));
        return;
    }
    m_waiting.Push(pushed);
    m_waiting.Trim();
}

bool
FlowBuffer::HasRoom() const
{
    return m_unsent < m_capacity;
}

void
FlowBuffer::PutInSocket(Envelope envelope)
{
    const uint64_t bytes = FramedBytes(*envelope.message);
    m_left = m_inSocket.empty() ? bytes : m_left;
    m_unsent += bytes;
    m_inSocket.push_back(std::move(envelope));
}

void
FlowBuffer::Admit()
{
    while (HasRoom())
    {
        std::optional<Envelope> next = m_waiting.TakeForGood();
        if (!next)
        {
            return;
        }
        PutInSocket(std::move(*next));
    }
}

uint64_t
FlowBuffer::Left() const
{
    return m_left;
}

uint32_t
FlowBuffer::Steps() const
{
    return m_steps;
}

void
FlowBuffer::OnSent(uint64_t bytes)
{
    m_left -= bytes;
    m_unsent -= bytes;
    ++m_steps;
    Admit();
}

void
FlowBuffer::Unsend(uint64_t bytes)
{
    m_left += bytes;
    m_unsent += bytes;
}

Envelope
FlowBuffer::Pop()
{
    Envelope first = std::move(m_inSocket.front());
    m_inSocket.pop_front();
    m_unsent -= m_left;
    m_left = m_inSocket.empty() ? 0 : FramedBytes(*m_inSocket.front().message);
    m_steps = 0;
    Admit();
    first.parts.sendersLink += m_onUplink;
    first.parts.receiversLink += m_onDownlink;
    return first;
}

void
FlowBuffer::OnLinksHoldUp(float uplink, float downlink)
{
    m_onUplink += uplink;
    m_onDownlink += downlink;
}

} // namespace ns3::fever
