#pragma once

#include "ns3/fever-block.h"

namespace ns3::fever
{

/**
 * One replica's choice of leaders from the committed chain. A proposal names the leaders whose
 * views failed just before it. Once it is committed they are banned, and the rest take turns.
 *
 * Replicas that have committed different prefixes may disagree on a leader. That can cost views,
 * but not safety; and a few views after its last commit, each replica returns to round-robin.
 */
class Reputation
{
  public:
    /// A ban lasts this many times n views. Then the node is tried again.
    static constexpr View BAN_IN_ROUNDS = 100;
    /// The views for which the bans as of one commit choose the leaders.
    static constexpr View TERM = 6;

    explicit Reputation(const Parameters& p);

    /// The views from a committed block to the first whose leader its bans choose.
    static View LagOf(const Parameters& p);

    NodeId Leader(View view) const;
    /// This replica saw the leader of `view` fail.
    void OnFailed(View view);
    /// The leaders that it saw fail after `view`: the latest t, at most.
    std::vector<NodeId> FailedAfter(View view) const;
    /// As Pacemaker::OnCommitted().
    void OnCommitted(const Block& block, bool isLast);

    /// What chooses the leaders, as numbers for the disk, and back.
    std::vector<int64_t> Save() const;
    void Restore(const std::vector<int64_t>& numbers);

  private:
    struct Failure
    {
        NodeId leader;
        View view;
    };

    /// Puts `failure` last in `list`, which keeps one for each leader, and only the last t.
    void Append(std::vector<Failure>& list, Failure failure) const;

    const Parameters& m_p;
    std::vector<Failure> m_seen; ///< By this replica alone.
    std::vector<Failure> m_bans; ///< From the chain, with the view of the block that named each.
    /// The banned nodes in ascending order, by the views of recent commits.
    std::map<View, std::vector<NodeId>> m_bannedAsOf;
};

} // namespace ns3::fever
