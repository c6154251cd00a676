#pragma once

#include "collections.h"
#include "report/data/trace-reader.h"

#include <array>

namespace ns3::fever
{

/**
 * Follows what each leader has gathered. A trace has no message from a node to itself, and does not
 * say which messages a node counted, so this repeats those few rules of the protocols.
 */
class LeadersCounts
{
  public:
    /// `views` has each node's present view, and must outlive this.
    LeadersCounts(const ProtocolSettings& protocol, const std::vector<View>& views);

    /// Whether the collections that change from now on are among those shown.
    void SetShowing(bool showing);

    /// The node has entered the view, proposed or formed a QC.
    void OnDeed(const TraceLine& line);
    void OnSent(const TraceLine& line);
    /// Gives a message to a node that is up. False if it came too late to count.
    bool Take(const TraceLine& line);
    void OnRestart(NodeId node);

    std::vector<Collection> Shown() const;

  private:
    /// What the message is gathered as; empty if it is not.
    std::string KindOf(const TraceLine& line) const;
    /// The oldest view for which a leader still takes messages of that kind.
    View LowestViewServed(NodeId leader, const std::string& what) const;
    /// Under Jolteon, a node may vote to itself once it is in the view of the proposal just read.
    void OnProposalRead(const TraceLine& line);
    bool MayVote(NodeId node, View view) const;
    bool HasItsOwn(const Collections::Key& key) const;
    void Collect(GlobalTime time, const Collections::Key& key, NodeId signer);

    const std::vector<View>& m_views;
    bool m_isFever;
    bool m_finishesTurn;
    View m_k;
    bool m_votesToNextLeader;
    bool m_hasPhases;
    std::string m_givingUp; ///< The type of message after which a node votes no more in its view.

    bool m_showing = false;
    Collections m_collections;
    // By node.
    std::vector<std::array<View, 2>> m_lastTurns; ///< The first views of those that it entered.
    std::vector<View> m_awaited; ///< The view that it gave up the earlier ones for.
    std::vector<std::map<int64_t, std::string>> m_phases; ///< Of its latest votes, by serial.

    TraceLine m_lastProposal;
    std::set<std::pair<View, NodeId>> m_selfVoters; ///< Under Jolteon, of recent views.
};

} // namespace ns3::fever
