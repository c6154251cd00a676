#include "fever-leaders.h"

#include "ns3/fever-hash.h"

#include <numeric>

namespace ns3::fever
{

LeaderSchedule::LeaderSchedule(uint32_t n, std::optional<uint64_t> seed, uint32_t roundsPerEpoch)
    : m_n(n),
      m_seed(seed),
      m_roundsPerEpoch(roundsPerEpoch)
{
}

LeaderSchedule
LeaderSchedule::Shuffled(uint32_t n, uint64_t seed, uint32_t roundsPerEpoch)
{
    LeaderSchedule schedule(n, std::nullopt, roundsPerEpoch);
    schedule.m_order = schedule.Permutation(0, seed);
    return schedule;
}

NodeId
LeaderSchedule::OfTurn(int64_t turn) const
{
    const auto place = static_cast<NodeId>(turn % m_n);
    const int64_t round = turn / m_n;
    const int64_t epoch = m_roundsPerEpoch == 0 ? 0 : round / m_roundsPerEpoch;
    if (!m_seed)
    {
        const NodeId next = epoch == 0 ? place : static_cast<NodeId>((turn - epoch) % m_n);
        return m_order.empty() ? next : m_order[next];
    }
    const NodeId drawn = Permutation(round, *m_seed)[place];
    if (epoch == 0 || round % m_roundsPerEpoch != 0)
    {
        return drawn;
    }
    // The last leader changes places with whoever was drawn first.
    const NodeId last = Permutation(round - 1, *m_seed).back();
    if (place == 0)
    {
        return last;
    }
    return drawn == last ? Permutation(round, *m_seed)[0] : drawn;
}

uint32_t
LeaderSchedule::LongestRun(uint32_t f) const
{
    // They can end one permutation and begin the next.
    return m_seed ? 2 * f : f + (m_roundsPerEpoch > 0 && f > 0 ? 1 : 0);
}

const std::vector<NodeId>&
LeaderSchedule::Permutation(int64_t round, uint64_t seed) const
{
    if (const auto cached = m_cache.find(round); cached != m_cache.end())
    {
        return cached->second;
    }
    constexpr std::size_t ROUNDS_KEPT = 32;
    if (m_cache.size() >= ROUNDS_KEPT)
    {
        m_cache.clear();
    }

    // Each round has its own secret, so any view's leader is found without the rounds before it.
    // std::shuffle would differ between standard libraries.
    const std::vector<uint8_t> random =
        ExpandSecret(DeriveSecret("leaders", seed, round), sizeof(uint64_t) * m_n);
    std::vector<NodeId>& order = m_cache[round];
    order.resize(m_n);
    std::iota(order.begin(), order.end(), 0);
    for (uint32_t i = m_n - 1; i > 0; --i)
    {
        std::swap(order[i], order[GetInteger<uint64_t>(&random[sizeof(uint64_t) * i]) % (i + 1)]);
    }
    return order;
}

} // namespace ns3::fever
