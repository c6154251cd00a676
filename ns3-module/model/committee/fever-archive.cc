#include "fever-archive.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

BlockPtr
FindAmong(const std::vector<BlockPtr>& blocks, const Hash& hash)
{
    const auto found = std::find_if(blocks.begin(), blocks.end(), [&hash](const BlockPtr& block) {
        return SameBytes(block->info.hash, hash);
    });
    return found == blocks.end() ? nullptr : *found;
}

} // namespace

Archive::Archive(uint32_t n)
    : m_heightOf(n),
      m_retired(n),
      m_active(n)
{
}

void
Archive::Store(NodeId node, const BlockPtr& block)
{
    if (m_retired[node] || block->info.height != m_heightOf[node] + 1)
    {
        return;
    }
    const uint64_t place = ++m_heightOf[node] - m_firstHeight;
    if (place == m_levels.size())
    {
        m_levels.push_back({{}, m_active});
    }
    Level& level = m_levels[place];
    if (!FindAmong(level.blocks, block->info.hash))
    {
        level.blocks.push_back(block);
    }
    --level.nodesToCome;
    Prune();
}

BlockPtr
Archive::Load(NodeId node, const BlockId& id) const
{
    if (id.height < m_firstHeight || id.height > m_heightOf[node])
    {
        return nullptr;
    }
    return FindAmong(m_levels[id.height - m_firstHeight].blocks, id.hash);
}

void
Archive::Retire(NodeId node)
{
    if (!m_retired[node])
    {
        m_retired[node] = true;
        StopWaitingFor(node);
    }
}

void
Archive::ExpectWipe()
{
    ++m_active;
}

void
Archive::Wipe(NodeId node)
{
    if (!m_retired[node])
    {
        StopWaitingFor(node);
    }
    m_retired[node] = false;
    m_heightOf[node] = 0;
}

void
Archive::StopWaitingFor(NodeId node)
{
    --m_active;
    for (uint64_t place = m_heightOf[node] + 1 - m_firstHeight; place < m_levels.size(); ++place)
    {
        --m_levels[place].nodesToCome;
    }
    Prune();
}

void
Archive::Prune()
{
    while (!m_levels.empty() && m_levels.front().nodesToCome == 0)
    {
        m_levels.pop_front();
        ++m_firstHeight;
    }
}

std::size_t
Archive::HeightsKept() const
{
    return m_levels.size();
}

} // namespace ns3::fever
