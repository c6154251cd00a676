#pragma once

#include "ns3/fever-block.h"

#include <deque>

namespace ns3::fever
{

/**
 * Stands for every replica's disk. A real replica keeps its whole chain; here one copy serves all,
 * and a block is dropped once nobody can ask for it, so a long run needs no more memory.
 */
class Archive
{
  public:
    explicit Archive(uint32_t n);

    /// Each replica stores its blocks in order of height.
    void Store(NodeId node, const BlockPtr& block);
    /// Null unless `node` has stored a block of that height.
    BlockPtr Load(NodeId node, const BlockId& id) const;
    /// `node` will never ask for a block again.
    void Retire(NodeId node);
    /// Says, before any block is stored, that a replica will lose its disk and need them all again.
    void ExpectWipe();
    /// `node` loses its disk, as was expected.
    void Wipe(NodeId node);

    std::size_t HeightsKept() const;

  private:
    struct Level
    {
        std::vector<BlockPtr> blocks; ///< One, unless the chain has forked.
        uint32_t nodesToCome;
    };

    /// `node` will store no more of the heights that it lacks.
    void StopWaitingFor(NodeId node);
    void Prune();

    std::vector<uint64_t> m_heightOf;
    std::vector<bool> m_retired;
    uint32_t m_active; ///< How often a new height will be stored.
    uint64_t m_firstHeight = 1;
    std::deque<Level> m_levels;
};

} // namespace ns3::fever
