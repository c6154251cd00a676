#pragma once

#include "ns3/fever-transport.h"
#include "ns3/fever-window.h"

#include <bitset>

namespace ns3::fever
{

using TypeNamer = std::function<std::string(MessageType)>;

/// Which links and messages a window acts on.
class WindowFilter
{
  public:
    /// Throws std::invalid_argument if the window names a replica or a type that does not exist.
    WindowFilter(const Window& window, uint32_t n, const TypeNamer& nameOf);

    bool Covers(NodeId from, NodeId to) const
    {
        return (m_groupOf.empty() || m_groupOf[from] != m_groupOf[to]) &&
               (m_isSender.empty() || m_isSender[from] != 0) &&
               (m_isReceiver.empty() || m_isReceiver[to] != 0);
    }

    bool Covers(const Envelope& envelope) const
    {
        const Message& message = *envelope.message;
        return Covers(envelope.from, envelope.to) && m_types[static_cast<uint8_t>(message.type)] &&
               m_views.first <= message.view && message.view <= m_views.second;
    }

  private:
    // The window's conditions. An empty one lets every message match.
    std::vector<uint32_t> m_groupOf;
    std::vector<uint32_t> m_isSender;
    std::vector<uint32_t> m_isReceiver;

    std::bitset<256> m_types;
    std::pair<View, View> m_views;
};

} // namespace ns3::fever
