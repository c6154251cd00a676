#pragma once

#include "ns3/fever-event.h"
#include "ns3/fever-terms.h"

namespace ns3::fever
{

/// The state of a chain that commits nothing.
struct StallFacts
{
    /// Nodes that are in one view.
    struct Group
    {
        View view;
        std::vector<NodeId> nodes;
    };

    GlobalTime since;
    GlobalTime at; ///< The moment that the rest describes.
    std::vector<NodeId> down;
    /// The nodes that were down in the pause and are back, and when the last came back.
    std::vector<NodeId> returned;
    GlobalTime returnedAt;
    /// The other nodes whose fault is active, by behaviour.
    std::map<std::string, std::vector<NodeId>> misbehaving;
    bool downForGood = false; ///< Whether too many for a quorum never come back.

    // Of the nodes that are not down.
    std::vector<Group> groups; ///< The largest first.
    Duration clockSpread;
    std::vector<NodeId> pausedClocks;
    /// Under Fever: when the first of their clocks reads 0, if they run on as they do now.
    GlobalTime firstStart = GlobalTime::Never();
    /// The most that share a view or, under Fever, whose clocks are within one turn.
    uint32_t together = 0;
    /// When a correct node last entered a view.
    std::optional<GlobalTime> lastEntry;

    // Of the second half of the pause, since the first may still show what was under way.
    std::optional<uint32_t> votes; ///< For a correct leader's proposal; null if there was none.
    bool viewsChange = false;
    bool qcsForm = false;
    uint32_t qcsInARow = 0; ///< The most on one branch in consecutive views, since the pause began.
};

/// Remembers what a stall's explanation needs: views, clocks, and the fate of the last proposals.
class StallWitness
{
  public:
    explicit StallWitness(const Terms& terms);

    // Of any node.
    void OnStarted(NodeId node, const Started& started);
    void OnClockChanged(GlobalTime time, NodeId node, const ClockChanged& change);
    void OnQc(GlobalTime time, const BlockId& block);

    void OnEntered(GlobalTime time, NodeId node, View view, bool correct)
    {
        m_nodes[node].view = view;
        m_lastEntry = correct ? time : m_lastEntry;
    }

    void OnForwarded(NodeId node, const Forwarded& forwarded)
    {
        m_nodes[node].jumps = m_nodes[node].jumps + (forwarded.to - forwarded.from);
    }

    /// A vote from any node has reached `leader`.
    void OnVote(NodeId leader, NodeId voter, View view);
    /// By a correct leader.
    void OnProposed(GlobalTime time, NodeId leader, View view);
    void OnNewBlock();

    /// `now` is no earlier than the last event.
    StallFacts FactsAt(GlobalTime now, GlobalTime since) const;

  private:
    struct Node
    {
        View view = NO_VIEW;
        Duration jumps;
    };

    struct Proposal
    {
        NodeId leader = NO_NODE;
        View view = NO_VIEW;
        GlobalTime time;
        std::vector<bool> voted;
        uint32_t votes = 0;
    };

    void AddFaults(GlobalTime now, StallFacts& facts) const;
    void AddViewsAndClocks(GlobalTime now, StallFacts& facts) const;

    const Terms& m_terms;
    std::vector<Node> m_nodes;
    std::vector<Oscillator> m_oscillators;
    GlobalTime m_lastEntry = GlobalTime::Never();
    /// The latest first. Its votes may still be on their way, so the one before is kept too.
    std::array<Proposal, 2> m_proposals;
    std::optional<GlobalTime> m_lastQc;
    BlockId m_lastCertified;
    uint32_t m_row = 0;
    uint32_t m_longestRow = 0;
};

} // namespace ns3::fever
