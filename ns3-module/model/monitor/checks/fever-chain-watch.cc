#include "fever-chain-watch.h"

#include <set>

namespace ns3::fever
{

ChainWatch::ChainWatch(uint32_t n)
    : m_heightOf(n)
{
}

void
ChainWatch::AddCorrectNode()
{
    ++m_correctNodes;
}

void
ChainWatch::OnProposed(GlobalTime time, const BlockId& block)
{
    m_proposals.try_emplace({block.view, block.hash}, time);
}

bool
ChainWatch::OnCommitted(GlobalTime time, NodeId node, const Committed& commit)
{
    const BlockId& block = commit.block;
    // Each node commits the heights in order, and each once.
    if (block.height != m_heightOf[node] + 1)
    {
        Violate(time,
                "node " + std::to_string(node) + " committed block " + ShortName(block.hash) +
                    " at height " + std::to_string(block.height) + " straight after height " +
                    std::to_string(m_heightOf[node]));
        return false;
    }
    m_heightOf[node] = block.height;
    const bool isNew = block.height > m_height;
    if (isNew)
    {
        Extend(time, node, commit);
    }

    // Every node commits the same block as the first to reach that height.
    FirstCommit& first = m_firstCommits[m_firstCommits.size() - 1 - (m_height - block.height)];
    if (!SameBytes(first.block.hash, block.hash))
    {
        Violate(time,
                "at height " + std::to_string(block.height) + ", node " +
                    std::to_string(first.node) + " committed block " + ShortName(first.block.hash) +
                    " (view " + std::to_string(first.block.view) + ") and node " +
                    std::to_string(node) + " committed block " + ShortName(block.hash) + " (view " +
                    std::to_string(block.view) + ")");
    }
    else if (first.proposed)
    {
        m_latency.Add(time - *first.proposed);
    }
    if (--first.nodesToCome == 0)
    {
        m_firstCommits.pop_front();
    }
    return isNew;
}

void
ChainWatch::Extend(GlobalTime time, NodeId node, const Committed& commit)
{
    const BlockId& block = commit.block;
    FirstCommit first{block, node, std::nullopt, m_correctNodes, {time}};
    if (const auto found = m_proposals.find({block.view, block.hash}); found != m_proposals.end())
    {
        first.proposed = found->second;
    }
    // A later block has a later view, so the proposals up to this view are no longer needed.
    m_proposals.erase(m_proposals.begin(), m_proposals.lower_bound({block.view + 1, Hash{}}));
    m_firstCommits.push_back(first);
    m_height = block.height;
    m_topWasProposed = first.proposed;
    m_transactions += commit.txCount;
}

void
ChainWatch::OnAnnounced(Duration calmTime)
{
    for (auto first = m_firstCommits.rbegin();
         first != m_firstCommits.rend() && !first->lag.announced;
         ++first)
    {
        first->lag.announced = calmTime;
    }
}

std::optional<GlobalTime>
ChainWatch::TopWasProposed() const
{
    return m_topWasProposed;
}

std::optional<ChainWatch::Lag>
ChainWatch::OldestLag() const
{
    return m_firstCommits.empty() ? std::nullopt : std::optional(m_firstCommits.front().lag);
}

void
ChainWatch::Violate(GlobalTime time, std::string detail)
{
    if (!m_violation)
    {
        m_violation = Verdict::Violated(time, std::move(detail));
    }
}

void
ChainWatch::AddFigures(Summary& summary) const
{
    summary.commits = m_height;
    summary.transactions = m_transactions;
    summary.commitLatency = m_latency.GetPercentiles();
    const std::set<NodeId> faulty(summary.faulty.begin(), summary.faulty.end());
    for (NodeId node = 0; node < m_heightOf.size(); ++node)
    {
        if (faulty.count(node) == 0 &&
            (!summary.lowestHeight || m_heightOf[node] < summary.lowestHeight->height))
        {
            summary.lowestHeight = {m_heightOf[node], node};
        }
    }
}

Verdict
ChainWatch::JudgeAgreement() const
{
    if (m_violation || m_height == 0)
    {
        return m_violation.value_or(Verdict::Held("nothing was committed"));
    }
    const std::string height = std::to_string(m_height);
    return Verdict::Held(m_firstCommits.empty()
                             ? "correct nodes committed one chain, to height " + height
                             : "correct nodes are on one chain, at heights from " +
                                   std::to_string(m_height - m_firstCommits.size()) + " to " +
                                   height);
}

} // namespace ns3::fever
