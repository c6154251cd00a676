#pragma once

#include "fever-commit-watch.h"

#include "ns3/fever-event.h"

namespace ns3::fever
{

/**
 * Judges `catch_up`: a node whose link can keep up with the chain does catch up, even if that link
 * is too thin for Δ.
 *
 * The CommitWatch says which nodes owe the commit of a decided block. When such a debt is more than
 * 2Δ old, each debtor gets an account. The account is credited with the time that passes, and
 * charged with the time that the node's link needs for all messages but the fetched blocks. The
 * node fails if it still owes the block when the balance would have carried its missing blocks
 * three times over. A link that cannot keep up with the chain never builds up a balance.
 */
class CatchUpWatch
{
  public:
    /// `limit` is the CommitWatch's. It is allowed here too, for finding a peer that answers.
    CatchUpWatch(const Parameters& parameters, Duration limit);

    // Of correct nodes.
    void OnStarted(NodeId node, const Started& started);
    void OnClockChanged(NodeId node, const ClockChanged& change);

    void OnCommitted(NodeId node, const Committed& commit)
    {
        m_nodes[node].height = commit.block.height;
        m_nodes[node].transactions = commit.firstTx + commit.txCount;
    }

    /// A debt is made, settled or cancelled.
    void OnDebtChanged(GlobalTime time);
    /// A correct leader forms a QC with no window open. The debtors are judged at these moments.
    void OnQc(GlobalTime time, const CommitWatch& debts);

    /// While this is false, OnSent(), OnReceived() and OnFaultyProposal() need not be called.
    bool HasAccounts() const
    {
        return !m_accounts.empty();
    }

    // By any node.
    void OnSent(const Sent& sent);
    void OnReceived(GlobalTime time, NodeId node, const Received& received);
    void OnFaultyProposal();

    const std::optional<Failure>& GetFailure() const;

  private:
    struct Node
    {
        double rate = 0; ///< See Started::assuredRate.
        uint64_t height = 0;
        uint64_t transactions = 0;
        // A node times its requests by its own clock, so a step back or a pause delays them.
        Duration steppedBack;
        bool paused = false;
    };

    struct Account
    {
        uint64_t missingBlocks = 0;
        double missingBytes = 0;
        /// Credit begins once the link has delivered what was queued before the account opened.
        std::optional<GlobalTime> creditedUntil;
        Duration credit;
        double charged = 0;      ///< In bytes.
        double largestReply = 0; ///< In bytes.
        uint64_t replies = 0;
        Duration longestInbound;                 ///< Of messages to the node: the distance alone.
        std::optional<Duration> longestOutbound; ///< Of messages from the node: the whole delay.
    };

    void OpenAccounts(GlobalTime time, const CommitWatch& debts);
    double BytesOf(uint64_t blocks, uint64_t transactions) const;
    Duration TimeAllowed(const Account& account, const Node& node) const;

    Parameters m_p;
    Duration m_limit;
    std::vector<Node> m_nodes;
    GlobalTime m_debtSince;
    std::optional<GlobalTime> m_accountsOpened;
    std::map<NodeId, Account> m_accounts;
    std::optional<Failure> m_failure;
};

} // namespace ns3::fever
