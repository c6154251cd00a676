#pragma once

#include "fever-block-store-tree.h"
#include "fever-fetch-requests.h"

#include "ns3/fever-parts.h"
#include "ns3/fever-pool.h" // Unused here, but programs have had it through this header.

#include <optional>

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

    /// Keeps a block that this replica has proposed or voted for, on the disk too: once it is
    /// certified, others may be able to get it only from its voters.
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
    const BlockId& LastCommitted() const;
    /// After a restart. `blocks` are those that Add() had the disk keep.
    void Restore(const BlockId& committed, const std::vector<BlockPtr>& blocks);

  private:
    /// A block, and the peer to ask for it.
    struct Goal
    {
        BlockId block;
        NodeId source;
    };

    /// A walk goes down from a certified block through its ancestors, and fetches the missing ones.
    struct Walk
    {
        Goal wanted;               ///< The block that it has come to.
        BlockStoreTree::Path path; ///< The blocks that it has passed.
        LocalTime retryAt;         ///< When the request for the wanted block is overdue.
    };

    /// Goes down until the walk ends, or a block is missing and has been asked for.
    void Continue(Walk walk);
    void WalkToNext();
    void Ask(Walk walk);
    void Serve(NodeId to, const BlockRequest& request);
    void Receive(NodeId from, const std::vector<BlockPtr>& blocks);
    void ResumeIfWanted(const Block& block);
    void Resume();
    /// Goes round the other replicas, leaving out `except`.
    NodeId NextPeer(NodeId except);

    Context& m_context;
    BlockStoreTree m_tree;

    std::optional<Walk> m_walk; ///< The walk that is waiting for a block, if one is.
    std::optional<Goal> m_next; ///< The highest block certified since the walk began.
    uint32_t m_retries = 0;     ///< Since a wanted block last came.
    uint32_t m_unanswered = 0;  ///< Overdue requests, since the replica last lacked no block.
    NodeId m_lastPeer;
    FetchRequests m_requests;
};

} // namespace ns3::fever
