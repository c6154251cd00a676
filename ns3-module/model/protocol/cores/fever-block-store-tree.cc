#include "fever-block-store-tree.h"

#include "ns3/fever-invariant.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{
namespace
{

/// Enough for a turn that arrives out of order. What is dropped can be fetched.
constexpr std::size_t MAX_BLOCKS_IN_PASSING = 8;

/// Null if there is none.
template <typename Blocks>
auto*
FindEntry(Blocks& blocks, const BlockId& id)
{
    const auto found = blocks.find(id);
    return found == blocks.end() ? nullptr : &found->second;
}

} // namespace

BlockStoreTree::BlockStoreTree(OnLinked onLinked)
    : m_onLinked(std::move(onLinked))
{
}

// Keeping. No block is kept whose view is at or below that of the last committed block.

void
BlockStoreTree::Keep(const BlockPtr& block)
{
    Insert(block, false);
}

// A Byzantine leader can send endless proposals, so only its last few are kept.
void
BlockStoreTree::KeepInPassing(NodeId leader, const BlockPtr& block)
{
    std::vector<BlockId>& passing = m_inPassing[leader];
    passing.push_back(block->Id());
    if (passing.size() > MAX_BLOCKS_IN_PASSING)
    {
        if (const auto oldest = m_blocks.find(passing.front());
            oldest != m_blocks.end() && oldest->second.inPassing)
        {
            m_blocks.erase(oldest);
        }
        passing.erase(passing.begin());
    }
    Insert(block, true);
}

void
BlockStoreTree::Insert(const BlockPtr& block, bool inPassing)
{
    if (block->view > m_committed.view)
    {
        Entry& entry =
            m_blocks.try_emplace(block->Id(), Entry{block, false, inPassing}).first->second;
        entry.inPassing = entry.inPassing && inPassing;
    }
}

// The first block was asked for by its hash, and each block holds the hash of the next.
void
BlockStoreTree::KeepFetched(const std::vector<BlockPtr>& blocks)
{
    Hash expected = blocks[0]->info.hash;
    for (const BlockPtr& block : blocks)
    {
        if (block->info.hash != expected || block->view <= m_committed.view)
        {
            break;
        }
        Keep(block);
        KeepUntilLinked(block->Id());
        expected = block->Parent().hash;
    }
}

void
BlockStoreTree::KeepUntilLinked(const BlockId& id)
{
    if (Entry* const entry = FindEntry(m_blocks, id))
    {
        entry->inPassing = false;
        entry->awaitsAncestors = true;
    }
}

// Looking up.

BlockPtr
BlockStoreTree::Find(const BlockId& id) const
{
    const Entry* const entry = FindEntry(m_blocks, id);
    return entry == nullptr ? nullptr : entry->block;
}

bool
BlockStoreTree::IsAboveCommitted(const BlockId& id) const
{
    return id.view > m_committed.view && id.height > m_committed.height;
}

// The gap ends at the highest linked block, or at a higher one that awaits its own ancestors. If a
// linked block is as high as the missing one, the two are on different branches, and only the
// committed blocks are sure to be shared.
uint64_t
BlockStoreTree::HeightHeldBelow(const BlockId& missing) const
{
    const uint64_t linked = m_linkedHeight < missing.height ? m_linkedHeight : m_committed.height;
    for (auto below = std::make_reverse_iterator(m_blocks.lower_bound({missing.view}));
         below != m_blocks.rend();
         ++below)
    {
        const Entry& entry = below->second;
        if (entry.awaitsAncestors && entry.block->info.height < missing.height)
        {
            return std::max(linked, entry.block->info.height);
        }
    }
    return linked;
}

// Linking. A block is linked only after its parent, and only if it extends the committed chain.

bool
BlockStoreTree::LinkAtOnce(const BlockId& certified)
{
    if (!IsAboveCommitted(certified))
    {
        return true;
    }
    Entry* const entry = FindEntry(m_blocks, certified);
    if (entry == nullptr || entry->linked)
    {
        return entry != nullptr;
    }
    const BlockId parent = entry->block->Parent();
    bool joins = false;
    if (IsAboveCommitted(parent))
    {
        const Entry* const below = FindEntry(m_blocks, parent);
        joins = below != nullptr && below->linked;
    }
    else
    {
        joins = SameBytes(parent.hash, m_committed.hash);
    }
    if (joins)
    {
        MarkLinked(*entry);
    }
    return joins;
}

BlockStoreTree::End
BlockStoreTree::Descend(BlockId& cursor, Path& path) const
{
    while (IsAboveCommitted(cursor))
    {
        const Entry* const found = FindEntry(m_blocks, cursor);
        if (found == nullptr)
        {
            return End::MISSING;
        }
        if (found->linked)
        {
            return End::JOINS;
        }
        if (found->abandoned)
        {
            return End::CONFLICTS;
        }
        path.push_back(found->block);
        cursor = found->block->Parent();
    }
    return cursor.hash == m_committed.hash ? End::JOINS : End::CONFLICTS;
}

void
BlockStoreTree::Link(const Path& path)
{
    for (auto block = path.rbegin(); block != path.rend(); ++block)
    {
        // A block that was kept in passing may have been dropped since the path went through it.
        MarkLinked(m_blocks[(*block)->Id()] = {*block});
    }
}

void
BlockStoreTree::Abandon(const Path& path)
{
    for (const BlockPtr& block : path)
    {
        if (Entry* const entry = FindEntry(m_blocks, block->Id()))
        {
            entry->abandoned = true;
        }
    }
}

void
BlockStoreTree::MarkLinked(Entry& entry)
{
    FEVER_COSTLY_INVARIANT(HasLinkedParent(*entry.block));
    entry.linked = true;
    entry.inPassing = false;
    const BlockPtr block = entry.block; // A commit may prune the entry.
    m_linkedHeight = std::max(m_linkedHeight, block->info.height);
    m_onLinked(*block);
}

bool
BlockStoreTree::HasLinkedParent(const Block& block) const
{
    const BlockId parent = block.Parent();
    const Entry* const below = FindEntry(m_blocks, parent);
    return below == nullptr ? parent.view <= m_committed.view : below->linked;
}

// Committing. Blocks go to the disk in order of height. Every block up to the view of the last of
// them then leaves memory, whichever branch it is on.
void
BlockStoreTree::Commit(const BlockId& id, Environment& environment, const OnCommitted& onCommitted)
{
    Entry* const last = FindEntry(m_blocks, id);
    if (last == nullptr || !last->linked)
    {
        return;
    }
    Path ancestors;
    BlockId parent = last->block->Parent();
    for (const Entry* entry = FindEntry(m_blocks, parent); entry != nullptr && !entry->abandoned;
         entry = FindEntry(m_blocks, parent))
    {
        ancestors.push_back(entry->block);
        parent = entry->block->Parent();
    }
    // With more than t faults a branch can be certified that conflicts with what is committed.
    if (!SameBytes(parent.hash, m_committed.hash))
    {
        last->abandoned = true; // So that a commit further up this branch stops here.
        return;
    }
    FEVER_INVARIANT(last->block->info.height == m_committed.height + ancestors.size() + 1);
    const auto commit = [&](const BlockPtr& block) {
        environment.Store(block);
        environment.Report(
            Committed{block->Id(), block->info.txEnd - block->txCount, block->txCount});
        if (onCommitted)
        {
            onCommitted(*block, block == last->block);
        }
    };
    std::for_each(ancestors.rbegin(), ancestors.rend(), commit);
    commit(last->block);
    m_committed = id;
    while (!m_blocks.empty() && m_blocks.begin()->first.view <= m_committed.view)
    {
        m_blocks.erase(m_blocks.begin());
    }
}

const BlockId&
BlockStoreTree::LastCommitted() const
{
    return m_committed;
}

void
BlockStoreTree::StartFrom(const BlockId& committed)
{
    FEVER_INVARIANT(m_blocks.empty());
    m_committed = committed;
    m_linkedHeight = committed.height;
}

} // namespace ns3::fever
