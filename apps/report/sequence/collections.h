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
    /// The leader forms a certificate, so it had enough.
    void Certify(GlobalTime time, const Key& key);
    /// The leader restarts, and loses all that it had gathered.
    void Forget(NodeId leader);
    /// Makes the collection one of those that Shown() gives.
    void Show(const Key& key);

    /// In the order of their times.
    std::vector<Collection> Shown() const;

  private:
    struct State
    {
        std::set<NodeId> signers;
        std::set<NodeId> most; ///< The signers before it first lost one, if those were more.
        GlobalTime time;
        bool complete = false;
        bool certified = false;
        bool shown = false;
    };

    void Complete(GlobalTime time, const Key& key);
    void Withdraw(const Key& key, NodeId signer);

    uint32_t m_quorum;
    std::map<Key, State> m_states;
    /// The view of each signer's latest, by leader, what is collected, and signer.
    std::map<std::tuple<NodeId, std::string, NodeId>, View> m_latest;
    std::vector<Key> m_shown;
};

} // namespace ns3::fever
