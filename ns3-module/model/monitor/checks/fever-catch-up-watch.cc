#include "fever-catch-up-watch.h"

#include "ns3/fever-wording.h"

#include <algorithm>

namespace ns3::fever
{

CatchUpWatch::CatchUpWatch(const Parameters& parameters, Duration limit)
    : m_p(parameters),
      m_limit(limit),
      m_nodes(parameters.n)
{
}

void
CatchUpWatch::OnStarted(NodeId node, const Started& started)
{
    m_nodes[node].rate = started.assuredRate;
}

// A step back lengthens the time allowed, and a paused clock earns no credit.
void
CatchUpWatch::OnClockChanged(NodeId node, const ClockChanged& change)
{
    m_nodes[node].steppedBack = m_nodes[node].steppedBack + std::max(-change.step, Duration{});
    m_nodes[node].paused = change.drift.Ratio() == Drift::STOPPED;
    if (const auto found = m_accounts.find(node); found != m_accounts.end() && m_nodes[node].paused)
    {
        found->second.creditedUntil.reset();
    }
}

void
CatchUpWatch::OnDebtChanged(GlobalTime time)
{
    m_debtSince = time;
    m_accountsOpened.reset();
    m_accounts.clear();
}

// A debtor fails once its credit is more than the time allowed.
void
CatchUpWatch::OnQc(GlobalTime time, const CommitWatch& debts)
{
    if (m_failure || !debts.IsOwed() || time - m_debtSince <= 2 * m_p.delta)
    {
        return;
    }
    if (!m_accountsOpened)
    {
        OpenAccounts(time, debts);
    }
    for (auto next = m_accounts.begin(); next != m_accounts.end() && !m_failure;)
    {
        auto& [node, account] = *next;
        if (!debts.IsDebtor(node))
        {
            next = m_accounts.erase(next);
            continue;
        }
        ++next;
        if (!account.creditedUntil)
        {
            continue;
        }
        // A node asks again only when it hears a QC, so a long wait for one is not held against it.
        account.credit =
            account.credit + std::min(time - *account.creditedUntil, m_p.k * m_p.gamma);
        account.creditedUntil = time;
        if (account.longestOutbound && account.credit > TimeAllowed(account, m_nodes[node]))
        {
            m_failure = {"catch_up",
                         time,
                         "node " + std::to_string(node) + " lacked " +
                             Counted(account.missingBlocks, "block") + " at " +
                             Describe(*m_accountsOpened) +
                             ". Since then its link could have carried those blocks three times, "
                             "yet the node has committed only to height " +
                             std::to_string(m_nodes[node].height)};
        }
    }
}

void
CatchUpWatch::OpenAccounts(GlobalTime time, const CommitWatch& debts)
{
    m_accountsOpened = time;
    const Node& top = *std::max_element(m_nodes.begin(), m_nodes.end(), [](auto& a, auto& b) {
        return a.height < b.height;
    });
    // If no node has the block, nothing shows how much there is to fetch. At height 0, `top`
    // may be a faulty node, which is never a debtor.
    if (top.height == 0 || debts.IsDebtor(static_cast<NodeId>(&top - m_nodes.data())))
    {
        return;
    }
    for (NodeId id = 0; id < m_nodes.size(); ++id)
    {
        if (const Node& node = m_nodes[id]; node.rate > 0 && debts.IsDebtor(id))
        {
            const uint64_t blocks = top.height - node.height;
            // Two more blocks are certified, and must be fetched before any is committed.
            const uint64_t transactions = std::max(top.transactions, node.transactions) -
                                          node.transactions + 2 * uint64_t{m_p.blockTxs};
            m_accounts[id] = {blocks, BytesOf(blocks + 2, transactions)};
        }
    }
}

double
CatchUpWatch::BytesOf(uint64_t blocks, uint64_t transactions) const
{
    // Enough for a block's header, with a signature from every node.
    const double headers = static_cast<double>(blocks) * (400 + 70.0 * m_p.n);
    if (m_p.batchTxs == 0)
    {
        return headers + static_cast<double>(transactions) * m_p.txSize;
    }
    const uint64_t digests = transactions / m_p.batchTxs + blocks;
    return headers + static_cast<double>(digests * DIGEST_BYTES);
}

Duration
CatchUpWatch::TimeAllowed(const Account& account, const Node& node) const
{
    // Each of t+1 peers may be asked twice, and each time be given four times as long as a reply
    // takes. That is the time of 8(t+1) replies.
    const uint64_t repliesAwaited = uint64_t{8} * (m_p.t + 1);
    const double bytes = account.charged + 3 * account.missingBytes +
                         static_cast<double>(repliesAwaited) * account.largestReply;
    const Duration roundTrip =
        account.longestInbound + account.longestOutbound.value_or(Duration{});
    const uint64_t usefulReplies = std::min(account.replies, account.missingBlocks + 2);
    return m_limit + node.steppedBack + repliesAwaited * roundTrip +
           usefulReplies * std::max(roundTrip, 2 * m_p.delta) +
           Duration::Nanos(static_cast<Int128>(bytes / node.rate * 1e9));
}

// All that is sent to a debtor is charged to its link, but for the blocks that it fetches.
void
CatchUpWatch::OnSent(const Sent& sent)
{
    if (const auto found = m_accounts.find(sent.peer); found != m_accounts.end())
    {
        Account& account = found->second;
        const auto bytes = static_cast<double>(sent.bytes);
        if (sent.code == MessageType::BLOCKS)
        {
            account.largestReply = std::max(account.largestReply, bytes);
        }
        else
        {
            account.charged += bytes;
        }
    }
}

// Arrivals show a debtor's round trip, and when its link has delivered what was queued before.
void
CatchUpWatch::OnReceived(GlobalTime time, NodeId node, const Received& received)
{
    if (const auto sender = m_accounts.find(received.peer); sender != m_accounts.end())
    {
        std::optional<Duration>& longestOutbound = sender->second.longestOutbound;
        const Duration held = Duration::Nanos(received.parts.windowNanos);
        longestOutbound =
            std::max(longestOutbound.value_or(Duration{}), time - received.sent - held);
    }
    const auto found = m_accounts.find(node);
    if (found == m_accounts.end())
    {
        return;
    }
    Account& account = found->second;
    if (!account.creditedUntil && received.sent >= m_accountsOpened && !m_nodes[node].paused)
    {
        account.creditedUntil = time;
    }
    const auto distance = static_cast<Int128>(received.parts.distance * 1e9);
    account.longestInbound = std::max(account.longestInbound, Duration::Nanos(distance));
    account.replies += received.code == MessageType::BLOCKS ? 1 : 0;
}

void
CatchUpWatch::OnFaultyProposal()
{
    // A faulty leader may keep its block from a debtor, who must then fetch that block too.
    for (auto& [node, account] : m_accounts)
    {
        account.charged += BytesOf(1, m_p.blockTxs);
    }
}

const std::optional<Failure>&
CatchUpWatch::GetFailure() const
{
    return m_failure;
}

} // namespace ns3::fever
