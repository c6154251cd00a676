#include "fever-commit-watch.h"

#include <algorithm>
#include <utility>

namespace ns3::fever
{

CommitWatch::CommitWatch(Duration limit, Duration roundTrip, uint32_t qcsToDecide)
    : m_limit(limit),
      m_roundTrip(roundTrip),
      m_qcsToDecide(qcsToDecide)
{
}

uint32_t
CommitWatch::QcsToDecide(const Parameters& p)
{
    return p.votesToNextLeader ? std::min(p.chain, 3U) : 3;
}

Duration
CommitWatch::LimitFor(const Parameters& p, bool keepsFeversLemmas, Duration worstProgressBound)
{
    // A node may have to ask t+1 peers for a block, and asks each twice. Each request waits up to
    // 16Δ, and is repeated only at the next QC, which faulty leaders can put off.
    const uint32_t peers = p.t + 1;
    const Duration waitForQc =
        keepsFeversLemmas ? Int128{peers} * p.k * p.gamma : worstProgressBound;
    return 2 * peers * (16 * p.delta + waitForQc);
}

void
CommitWatch::AddCorrectNode(NodeId node)
{
    m_heightOf.resize(std::max<std::size_t>(m_heightOf.size(), node + 1), NOT_CORRECT);
    m_heightOf[node] = 0;
}

void
CommitWatch::OnDisturbed(GlobalTime time)
{
    NoteIfOverdue(time);
    m_owed.reset();
    m_qcsInARow.clear();
}

// Enough QCs in consecutive views, each for the next height, decide the first of their blocks.
bool
CommitWatch::OnQc(GlobalTime time, const BlockId& block)
{
    if (!m_qcsInARow.empty() && (block.view != m_qcsInARow.back().view + 1 ||
                                 block.height != m_qcsInARow.back().height + 1))
    {
        m_qcsInARow.clear();
    }
    m_qcsInARow.push_back(block);
    if (m_qcsInARow.size() < m_qcsToDecide)
    {
        return false;
    }
    const BlockId decided = m_qcsInARow.front();
    m_qcsInARow.erase(m_qcsInARow.begin());
    if (m_owed)
    {
        return false;
    }
    m_owed = decided;
    m_owedSince = time;
    m_debtors = static_cast<uint32_t>(
        std::count_if(m_heightOf.begin(), m_heightOf.end(), [&decided](uint64_t height) {
            return height < decided.height;
        }));
    m_repliesOf.clear();
    m_mostReplies = 0;
    return true;
}

// The debt is settled when no correct node is below the height of the decided block.
bool
CommitWatch::OnCommitted(GlobalTime time, NodeId node, uint64_t height)
{
    if (node >= m_heightOf.size())
    {
        AddCorrectNode(node);
    }
    NoteIfOverdue(time);
    const uint64_t before = std::exchange(m_heightOf[node], height);
    if (!m_owed)
    {
        return false;
    }
    if (before < m_owed->height && height >= m_owed->height && m_debtors > 0)
    {
        --m_debtors;
    }
    if (m_debtors > 0)
    {
        return false;
    }
    const Duration waited = time - m_owedSince;
    m_longestWait = std::max(m_longestWait, waited);
    m_largestShare =
        std::max(m_largestShare, waited.InSeconds() / (Due() - m_owedSince).InSeconds());
    ++m_settled;
    m_owed.reset();
    return true;
}

// Each useful reply to a debtor allows one more round trip.
void
CommitWatch::OnReply(GlobalTime time, NodeId node)
{
    NoteIfOverdue(time);
    if (!m_owed || node >= m_heightOf.size() || m_heightOf[node] >= m_owed->height)
    {
        return;
    }
    // The node needs the blocks up to that of the third QC, and a useful reply has at least one.
    const uint64_t lacking = m_owed->height + 2 - m_heightOf[node];
    m_mostReplies = std::max(m_mostReplies, std::min(++m_repliesOf[node], lacking));
}

bool
CommitWatch::IsOwed() const
{
    return m_owed.has_value();
}

bool
CommitWatch::IsDebtor(NodeId node) const
{
    return m_owed && node < m_heightOf.size() && m_heightOf[node] < m_owed->height;
}

GlobalTime
CommitWatch::Due() const
{
    return m_owedSince + m_limit + m_mostReplies * m_roundTrip;
}

void
CommitWatch::NoteIfOverdue(GlobalTime now)
{
    if (!m_failure)
    {
        m_failure = Overdue(now);
    }
}

std::optional<Failure>
CommitWatch::Overdue(GlobalTime now) const
{
    if (m_failure || !m_owed || m_debtors == 0 || now <= Due())
    {
        return m_failure;
    }
    const auto lowest = std::min_element(m_heightOf.begin(), m_heightOf.end());
    return Failure{"commit_progress",
                   Due(),
                   std::string(m_qcsToDecide == 3 ? "three" : "two") +
                       " QCs in a row decided block " + ShortName(m_owed->hash) + " at height " +
                       std::to_string(m_owed->height) + ", but " + Describe(Due() - m_owedSince) +
                       " later node " + std::to_string(lowest - m_heightOf.begin()) +
                       " had committed only to height " + std::to_string(*lowest)};
}

Duration
CommitWatch::LongestWait() const
{
    return m_longestWait;
}

double
CommitWatch::LargestShare() const
{
    return m_largestShare;
}

uint64_t
CommitWatch::Settled() const
{
    return m_settled;
}

} // namespace ns3::fever
