#pragma once

#include "ns3/fever-event.h"
#include "ns3/fever-histogram.h"

#include <deque>
#include <map>

namespace ns3::fever
{

/**
 * Judges `agreement`: correct nodes commit the same block at each height, in order and once.
 * It also measures the chain's height, its blocks' latency, and how far the last node is behind.
 */
class ChainWatch
{
  public:
    /// The oldest block that one correct node has committed and another has not.
    struct Lag
    {
        GlobalTime committed;
        /// The calm time of the first QC after that, from which a node can learn of the block.
        std::optional<Duration> announced;
    };

    explicit ChainWatch(uint32_t n);

    void AddCorrectNode();
    /// By any leader.
    void OnProposed(GlobalTime time, const BlockId& block);
    /// By a correct node. True if no correct node had committed at that height before.
    bool OnCommitted(GlobalTime time, NodeId node, const Committed& commit);

    /// A correct leader sends a QC to all, from which any node can learn what it lacks. `calmTime`
    /// is the time outside outages since the run began.
    void OnAnnounced(Duration calmTime);

    /// When the highest committed block was proposed, if that was seen.
    std::optional<GlobalTime> TopWasProposed() const;
    /// Null if all correct nodes are first.
    std::optional<Lag> OldestLag() const;

    /// Fills in the commits, the lowest height, the transactions and the blocks' latency. It takes
    /// the faulty nodes from `summary`.
    void AddFigures(Summary& summary) const;
    Verdict JudgeAgreement() const;

  private:
    /// The first block committed at a height; kept until all correct nodes have passed it.
    struct FirstCommit
    {
        BlockId block;
        NodeId node;
        std::optional<GlobalTime> proposed;
        uint32_t nodesToCome;
        Lag lag;
    };

    void Extend(GlobalTime time, NodeId node, const Committed& commit);
    void Violate(GlobalTime time, std::string detail);

    uint32_t m_correctNodes = 0;
    std::vector<uint64_t> m_heightOf;
    std::map<std::pair<View, Hash>, GlobalTime> m_proposals;
    std::deque<FirstCommit> m_firstCommits; ///< In order of height, up to m_height.
    uint64_t m_height = 0;
    std::optional<GlobalTime> m_topWasProposed;
    uint64_t m_transactions = 0;
    Histogram m_latency;
    std::optional<Verdict> m_violation;
};

} // namespace ns3::fever
