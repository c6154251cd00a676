#pragma once

#include "ns3/fever-replica.h"

#include <functional>
#include <map>
#include <vector>

namespace ns3::fever
{

/**
 * The blocks that a BlockStore holds in memory: those above the last committed block. The tree
 * keeps, links, commits and prunes them, and sends no messages.
 *
 * A block is *linked* once it is certified and all its ancestors are here. Only a linked block can
 * be committed.
 */
class BlockStoreTree
{
  public:
    /// Is told of each block as it becomes linked, the oldest first.
    using OnLinked = std::function<void(const Block&)>;
    /// As Pacemaker::OnCommitted().
    using OnCommitted = std::function<void(const Block&, bool isLast)>;
    /// Blocks of which each is the child of the next.
    using Path = std::vector<BlockPtr>;

    /// How a way down through a block's ancestors ends.
    enum class End
    {
        JOINS,     ///< At a linked block, or at the last committed one.
        MISSING,   ///< At a block that is not here.
        CONFLICTS, ///< On a branch that can never be committed.
    };

    explicit BlockStoreTree(OnLinked onLinked);

    /// Keeps a block until one of the same view or a later view is committed.
    void Keep(const BlockPtr& block);
    /// The same, but the block is dropped if its leader sends many more before it is certified.
    void KeepInPassing(NodeId leader, const BlockPtr& block);
    /// Keeps the blocks of a reply, as far as each is the parent of the one before.
    void KeepFetched(const std::vector<BlockPtr>& blocks);
    /// Notes that a block, if it is here, is certified but has to wait for its ancestors.
    void KeepUntilLinked(const BlockId& id);

    /// Null if the block is unknown, committed or pruned.
    BlockPtr Find(const BlockId& id) const;
    /// Whether the block could yet be committed, by its view and height.
    bool IsAboveCommitted(const BlockId& id) const;
    /// The height at which the gap below a missing block ends, so far as the tree can tell.
    uint64_t HeightHeldBelow(const BlockId& missing) const;

    /// Links a certified block whose parent is linked. True if that leaves nothing to do for it.
    bool LinkAtOnce(const BlockId& certified);
    /// Moves `cursor` down from child to parent, and adds the unlinked blocks on the way to `path`.
    End Descend(BlockId& cursor, Path& path) const;
    /// Links a path that ended in JOINS.
    void Link(const Path& path);
    /// Marks a path that ended in CONFLICTS, so that no later descent goes down it again.
    void Abandon(const Path& path);

    /// Commits a block and its ancestors, if it is linked and not committed already.
    void Commit(const BlockId& id,
                Environment& environment,
                const OnCommitted& onCommitted = nullptr);
    const BlockId& LastCommitted() const;
    /// Tells an empty tree what was committed before a restart.
    void StartFrom(const BlockId& committed);

  private:
    struct Entry
    {
        BlockPtr block;
        bool linked = false;
        /// Whether its leader's later proposals may push it out.
        bool inPassing = false;
        /// Whether it was fetched, or certified while others were being fetched.
        bool awaitsAncestors = false;
        /// Whether its branch conflicts with what is committed.
        bool abandoned = false;
    };

    void Insert(const BlockPtr& block, bool inPassing);
    /// Whether the block's parent is linked, or no longer above what is committed.
    bool HasLinkedParent(const Block& block) const;
    void MarkLinked(Entry& entry);

    OnLinked m_onLinked;
    std::map<BlockId, Entry, ByViewThenHash> m_blocks;
    std::map<NodeId, std::vector<BlockId>> m_inPassing; ///< By leader, the oldest first.
    BlockId m_committed;                                ///< The last committed block.
    uint64_t m_linkedHeight = 0;                        ///< The greatest height of a linked block.
};

} // namespace ns3::fever
