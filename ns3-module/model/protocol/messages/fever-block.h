#pragma once

#include "fever-certificate.h"

namespace ns3::fever
{

/// Enough to find a block, or to ask for it.
struct BlockId
{
    View view = NO_VIEW;
    uint64_t height = 0;
    Hash hash{};
};

/// Orders blocks by view, and those of one view by hash.
struct ByViewThenHash
{
    bool operator()(const BlockId& a, const BlockId& b) const
    {
        return a.view != b.view ? a.view < b.view : !SameBytes(a.hash, b.hash) && a.hash < b.hash;
    }
};

/// The block that a vote or a QC is for.
inline BlockId
SubjectOf(const Statement& statement)
{
    return {statement.view, statement.block.height, statement.block.hash};
}

/**
 * A batch of transactions, and a child of the block that its QC certifies.
 *
 * Transactions are numbered in order of arrival, and a block holds the range that follows its
 * parent's. So a chain holds each transaction once, and a block costs the same whatever it holds.
 */
struct Block
{
    View view = NO_VIEW;
    CertificatePtr justify;
    uint32_t txCount = 0;
    uint32_t txSize = 0;
    /// Stands for the payload's digest: it tells apart blocks that are otherwise alike.
    uint64_t content = 0;
    /// Follows from the rest; MakeBlock() fills it in.
    BlockInfo info;
    /// If above 0, the block holds only a digest for each batch of this many transactions.
    uint32_t batchTxs = 0;
    /// Under leader reputation: the leaders whose views failed since the parent, says the proposer.
    std::vector<NodeId> failed{};

    /// Whether either of the last two is in use. If not, they take no room on the wire.
    bool HasExtras() const
    {
        return batchTxs > 0 || !failed.empty();
    }

    BlockId Id() const
    {
        return {view, info.height, info.hash};
    }

    BlockId Parent() const
    {
        return SubjectOf(justify->statement);
    }

    uint64_t PayloadBytes() const
    {
        return PayloadBytesOf(txCount, txSize, batchTxs);
    }

    /// What a vote of this kind for the block signs.
    Statement Vote(StatementKind kind = StatementKind::VOTE) const
    {
        return {kind, view, info};
    }
};

using BlockPtr = std::shared_ptr<const Block>;

/// Hashes `block` and places it after its parent.
BlockPtr MakeBlock(Block block);

} // namespace ns3::fever
