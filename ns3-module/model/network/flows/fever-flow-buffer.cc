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
    m_waiting.Push(pushed);
    Admit();
    m_waiting.Trim();
}

void
FlowBuffer::Admit()
{
    while (m_bytesInSocket - m_sent < m_capacity)
    {
        std::optional<Envelope> next = m_waiting.TakeForGood();
        if (!next)
        {
            return;
        }
        m_bytesInSocket += FramedBytes(*next->message);
        m_inSocket.push_back(std::move(*next));
    }
}

uint64_t
FlowBuffer::Left() const
{
    return FramedBytes(*m_inSocket.front().message) - m_sent;
}

uint32_t
FlowBuffer::Steps() const
{
    return m_steps;
}

void
FlowBuffer::OnSent(uint64_t bytes)
{
    m_sent += bytes;
    ++m_steps;
    Admit();
}

void
FlowBuffer::Unsend(uint64_t bytes)
{
    m_sent -= bytes;
}

Envelope
FlowBuffer::Pop()
{
    Envelope first = std::move(m_inSocket.front());
    m_inSocket.pop_front();
    m_bytesInSocket -= FramedBytes(*first.message);
    m_sent = 0;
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
