#include "fever-window-filter.h"

#include <stdexcept>

namespace ns3::fever
{
namespace
{

/// For each replica, its group from 1, or 0 if it is in none. Empty if no group has any.
std::vector<uint32_t>
GroupOfEachNode(const std::vector<std::vector<NodeId>>& groups, uint32_t n)
{
    std::vector<uint32_t> groupOf;
    for (uint32_t group = 0; group < groups.size(); ++group)
    {
        for (const NodeId node : groups[group])
        {
            groupOf.resize(n);
            if (node >= n || groupOf[node] != 0)
            {
                throw std::invalid_argument("a window names replica " + std::to_string(node) +
                                            " twice, or it does not exist");
            }
            groupOf[node] = group + 1;
        }
    }
    return groupOf;
}

} // namespace

WindowFilter::WindowFilter(const Window& window, uint32_t n, const TypeNamer& nameOf)
    : m_groupOf(GroupOfEachNode(window.groups, n)),
      m_isSender(GroupOfEachNode({window.from}, n)),
      m_isReceiver(GroupOfEachNode({window.to}, n)),
      m_views(window.views.value_or(std::pair(NO_VIEW, std::numeric_limits<View>::max())))
{
    if (window.kind == WindowKind::PARTITION && m_groupOf.empty() && m_isSender.empty() &&
        m_isReceiver.empty())
    {
        throw std::invalid_argument("a partition needs groups, senders or receivers");
    }
    if (window.types.empty())
    {
        m_types.set();
    }
    for (const std::string& name : window.types)
    {
        std::size_t code = 0;
        while (code < m_types.size() && nameOf(static_cast<MessageType>(code)) != name)
        {
            ++code;
        }
        if (code == m_types.size())
        {
            throw std::invalid_argument("a window names the unknown message type '" + name + "'");
        }
        m_types.set(code);
    }
}

} // namespace ns3::fever
