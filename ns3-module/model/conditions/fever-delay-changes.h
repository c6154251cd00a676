#pragma once

#include "ns3/fever-parameters.h"

#include <vector>

namespace ns3::fever
{

/// One-way delays, from the row's site to the column's.
using DelayTable = std::vector<std::vector<Duration>>;

/// The network's delays differ in [at, until). It is no window: Δ still binds, and no GST follows.
struct DelayChange
{
    GlobalTime at;
    GlobalTime until = GlobalTime::Never();
    /// If it is not empty, this takes the place of the network's table.
    DelayTable table;

    Duration added;
    /// The nodes between which `added` applies, one way. An empty list is all.
    std::vector<NodeId> from;
    std::vector<NodeId> to;
};

/// Says what a run's changes make of a delay. Of tables that overlap, the last in the list wins,
/// and all added delays are summed.
class DelayChanges
{
  public:
    /// A sender or a receiver.
    struct End
    {
        NodeId node;
        uint32_t site;
    };

    /// Throws std::invalid_argument unless each change ends after it begins, adds nothing negative,
    /// and has no table, or one for this many sites with every delay above zero.
    DelayChanges(std::vector<DelayChange> changes, std::size_t sites);

    /// The delay of what sets out at `time`, where the network's own table has `usual`.
    Duration At(GlobalTime time, End from, End to, Duration usual) const;

  private:
    std::vector<DelayChange> m_changes;
    /// From each time at which a change begins or ends: the indices of those that are in force.
    std::map<GlobalTime, std::vector<std::size_t>> m_inForce;
};

} // namespace ns3::fever
