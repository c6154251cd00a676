#pragma once

#include "exchange.h"

#include <set>
#include <tuple>

namespace ns3::fever
{

/// Counts signatures as leaders do: a signer's later one replaces its earlier one.
class Collections
{
  public:
    /// The leader, what it collects, and the view.
    using Key = std::tuple<NodeId, std::string, View>;

    explicit Collections(uint32_t quorum);

    bool Has(const Key& key) const;
    bool IsComplete(const Key& key) const;
    /// Begins an empty collection, if there is none.
    void Open(GlobalTime time, const Key& key);
    void Add(GlobalTime time, const Key& key, NodeId signer);
    /// The leader is seen to have had a quorum.
    void Complete(GlobalTime time, const Key& key);
    /// Makes the collection one of those that Shown() gives.
    void Show(const Key& key);

    /// In the order in which they were first shown.
    std::vector<Collection> Shown() const;

  private:
    struct State
    {
        std::set<NodeId> signers;
        std::set<NodeId> most; ///< The signers before it first lost one, if those were more.
        GlobalTime time;
        bool complete = false;
        bool shown = false;
    };

    void Withdraw(const Key& key, NodeId signer);

    uint32_t m_quorum;
    std::map<Key, State> m_states;
    /// The view of each signer's latest, by leader, what is collected, and signer.
    std::map<std::tuple<NodeId, std::string, NodeId>, View> m_latest;
    std::vector<Key> m_shown;
};

} // namespace ns3::fever
