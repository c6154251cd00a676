#pragma once

#include "fever-fetch-requests.h"

#include "ns3/fever-parts.h"

#include <map>

namespace ns3::fever
{

/**
 * The blocks above the last committed one. It fetches those that a QC needs, serves others'
 * requests, commits in order, and prunes.
 *
 * It has no timer: a request is repeated only when a later input finds it overdue. So a replica
 * that hears nothing sends nothing but what its pacemaker does.
 */
class BlockStore
{
  public:
    /// Is told of each certified block once it and all its ancestors are here, oldest first.
    using OnLinked = std::function<void(const Block&)>;

    BlockStore(Context& context, OnLinked onLinked);

    /// Keeps a block that this replica has proposed or voted for: others may need it from here.
    void Add(const BlockPtr& block);
    /// Keeps any other proposal, but only each leader's last few, unless they get certified.
    void AddInPassing(NodeId leader, const BlockPtr& block);
    /// Null if the block is unknown, committed or pruned.
    BlockPtr Find(const BlockId& id) const;

    /// Links the block that `qc` certifies, asking `source` first for whatever is missing.
    void Link(const Certificate& qc, NodeId source);
    /// Handles FETCH and BLOCKS.
    void OnMessage(NodeId from, const Message& message);
    void RetryIfOverdue();

    /// Commits a block and its ancestors, if it is linked and not committed already.
    void Commit(const BlockId& id);

  private:
    struct Entry
    {
        BlockPtr block;
        bool linked = false;
        bool inPassing = false;
        /// Whether it was fetched, or certified while others were being fetched.
        bool awaitsAncestors = false;
        /// Whether its branch conflicts with what is committed.
        bool abandoned = false;
    };

    using Key = std::pair<View, Hash>;
    using Path = std::vector<BlockPtr>;

    struct Goal
    {
        BlockId block;
        NodeId source;
    };

    /// A walk down from a certified block, waiting for the next.
    struct Walk
    {
        Goal wanted;
        Path path; ///< From the certified block down.
        LocalTime retryAt;
    };

    /// Whether what a QC certifies could yet be committed, by its view and height.
    bool IsAboveCommitted(View view, uint64_t height) const;
    void Keep(const BlockPtr& block, bool inPassing);
    /// Links a block whose parent is linked. False if it takes a walk; true if done, or not needed.
    bool LinkAtOnce(const Statement& certified);
    /// Whether the block's parent is linked, or no longer above what is committed.
    bool HasLinkedParent(const Block& block) const;
    void MarkLinked(Entry& entry);
    /// Goes down until the chain is linked, or a block is missing and has been asked for.
    void Continue(Walk walk);
    /// Ends a walk whose branch can never be committed, so that no later walk goes down it again.
    void Abandon(Walk walk);
    void Finish(const Walk& walk);
    void WalkToNext();
    void Ask(Walk walk);
    /// The height down to which the ancestors of a missing block are missing too.
    uint64_t HeightHeldBelow(const BlockId& missing) const;
    void Resume();
    void Serve(NodeId to, const BlockRequest& request);
    void Receive(NodeId from, const std::vector<BlockPtr>& blocks);
    void KeepFetched(const std::vector<BlockPtr>& blocks);
    NodeId NextPeer(NodeId except);

    Context& m_context;
    OnLinked m_onLinked;
    std::map<Key, Entry> m_blocks;
    std::map<NodeId, std::vector<Key>> m_inPassing; ///< By leader, the oldest first.
    BlockId m_committed;
    uint64_t m_linkedHeight = 0;

    std::optional<Walk> m_walk;
    std::optional<Goal> m_next; ///< The highest block certified since the walk began.
    uint32_t m_retries = 0;
    NodeId m_lastPeer;
    FetchRequests m_requests;
};

} // namespace ns3::fever
