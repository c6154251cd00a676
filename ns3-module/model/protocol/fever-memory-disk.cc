#include "fever-memory-disk.h"

namespace ns3::fever
{

MemoryDisk::MemoryDisk(std::function<void()> onWrite)
    : m_onWrite(std::move(onWrite))
{
}

void
MemoryDisk::Write(const DurableState& state)
{
    m_state = state;
    m_blocks.erase(m_blocks.begin(), m_blocks.lower_bound({state.core.committed.view + 1}));
    if (m_onWrite)
    {
        m_onWrite();
    }
}

const DurableState*
MemoryDisk::Read() const
{
    return m_state ? &*m_state : nullptr;
}

void
MemoryDisk::Keep(const BlockPtr& block)
{
    m_blocks.emplace(block->Id(), block);
}

std::vector<BlockPtr>
MemoryDisk::KeptBlocks() const
{
    std::vector<BlockPtr> blocks;
    blocks.reserve(m_blocks.size());
    for (const auto& [id, block] : m_blocks)
    {
        blocks.push_back(block);
    }
    return blocks;
}

void
MemoryDisk::Wipe()
{
    m_state.reset();
    m_blocks.clear();
}

} // namespace ns3::fever
