#pragma once

#include "ns3/fever-block.h"
#include "ns3/fever-summary.h"

#include <map>

namespace ns3::fever
{

/**
 * Judges `commit_progress`: the QCs that the paper promises turn into commits.
 *
 * Three QCs in a row decide the first of their blocks under every core, and so do two under
 * Jolteon. That makes a *debt*: all correct nodes owe the commit of that block. One debt is
 * followed at a time, and it is settled when the last correct node commits the block.
 */
class CommitWatch
{
  public:
    /// A debt is due after `limit`, and a `roundTrip` for each reply that a node needs to fetch.
    explicit CommitWatch(Duration limit, Duration roundTrip = {}, uint32_t qcsToDecide = 3);

    /// Jolteon's three correct leaders in a row make only two QCs, so three would seldom come.
    static uint32_t QcsToDecide(const Parameters& p);

    /// The `limit` for a protocol: time enough to find a peer that has a missing block.
    static Duration LimitFor(const Parameters& p,
                             bool keepsFeversLemmas,
                             Duration worstProgressBound);

    void AddCorrectNode(NodeId node);
    /// A window opens or closes, which cancels a debt that is not yet overdue.
    void OnDisturbed(GlobalTime time);
    /// A correct leader forms a QC with no window open. True if that makes a debt.
    bool OnQc(GlobalTime time, const BlockId& block);
    /// A correct node commits a block. True if that settles the debt.
    bool OnCommitted(GlobalTime time, NodeId node, uint64_t height);
    /// A correct node is sent blocks that it asked for.
    void OnReply(GlobalTime time, NodeId node);

    bool IsOwed() const;
    /// Whether the node is correct, and has yet to commit the block that is owed.
    bool IsDebtor(NodeId node) const;
    /// The first debt that was not settled in time, if there is one by `now`.
    std::optional<Failure> Overdue(GlobalTime now) const;
    /// The longest time from a debt to its settlement.
    Duration LongestWait() const;
    /// The largest share of its time allowed that a settled debt took.
    double LargestShare() const;
    uint64_t Settled() const;

  private:
    /// The height given to a faulty node, so that it never owes a block.
    static constexpr uint64_t NOT_CORRECT = ~uint64_t{0};

    GlobalTime Due() const;
    void NoteIfOverdue(GlobalTime now);

    Duration m_limit;
    Duration m_roundTrip;
    uint32_t m_qcsToDecide;
    std::vector<uint64_t> m_heightOf;
    std::vector<BlockId> m_qcsInARow;

    std::optional<BlockId> m_owed;
    GlobalTime m_owedSince;
    uint32_t m_debtors = 0;
    std::map<NodeId, uint64_t> m_repliesOf;
    uint64_t m_mostReplies = 0; ///< The most useful replies that one debtor has had.

    uint64_t m_settled = 0;
    Duration m_longestWait;
    double m_largestShare = 0;
    std::optional<Failure> m_failure;
};

} // namespace ns3::fever
