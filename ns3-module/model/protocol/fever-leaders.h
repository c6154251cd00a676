#pragma once

#include "fever-parameters.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::fever
{

/// Who leads each turn: public knowledge, the same for all replicas.
class LeaderSchedule
{
  public:
    /**
     * Round-robin or, given a seed, successive random permutations of all n. Given epochs of
     * `roundsPerEpoch` n turns, at least 2n, the last leader of each also leads first in the next.
     */
    explicit LeaderSchedule(uint32_t n,
                            std::optional<uint64_t> seed = std::nullopt,
                            uint32_t roundsPerEpoch = 0);

    /// Round-robin, in one random order of the nodes.
    static LeaderSchedule Shuffled(uint32_t n, uint64_t seed, uint32_t roundsPerEpoch = 0);

    NodeId OfTurn(int64_t turn) const;

    /// The most turns in a row that `f` replicas can lead.
    uint32_t LongestRun(uint32_t f) const;

  private:
    const std::vector<NodeId>& Permutation(int64_t round, uint64_t seed) const;

    uint32_t m_n;
    std::optional<uint64_t> m_seed;
    uint32_t m_roundsPerEpoch;
    std::vector<NodeId> m_order; ///< Of a shuffled round-robin; otherwise empty.
    mutable std::map<int64_t, std::vector<NodeId>> m_cache;
};

} // namespace ns3::fever
