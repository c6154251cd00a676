#include "fever-reputation.h"

#include <algorithm>

namespace ns3::fever
{

Reputation::Reputation(const Parameters& p)
    : m_p(p)
{
}

// A block's commit is known `chain` views later. By then the next leader may be collecting votes,
// and one more view lets a slow replica fetch the block.
View
Reputation::LagOf(const Parameters& p)
{
    return View{p.chain} + 2;
}

// Rule 1. A replica remembers the leaders that it saw fail, and names them in its proposal.

void
Reputation::OnFailed(View view)
{
    Append(m_seen, {Leader(view), view});
}

std::vector<NodeId>
Reputation::FailedAfter(View view) const
{
    std::vector<NodeId> leaders;
    for (const Failure& failure : m_seen)
    {
        if (failure.view > view)
        {
            leaders.push_back(failure.leader);
        }
    }
    return leaders;
}

// Rule 2. A committed block bans the leaders that it names. A Byzantine proposer can name anyone,
// so only the latest t bans hold. That leaves more correct leaders than faulty ones.
void
Reputation::OnCommitted(const Block& block, bool isLast)
{
    while (!m_bans.empty() && m_bans.front().view + BAN_IN_ROUNDS * m_p.n <= block.view)
    {
        m_bans.erase(m_bans.begin());
    }
    for (const NodeId leader : block.failed)
    {
        if (leader < m_p.n)
        {
            Append(m_bans, {leader, block.view});
        }
    }
    // A block that is committed only as an ancestor comes too late to choose any leader.
    if (isLast)
    {
        std::vector<NodeId>& banned = m_bannedAsOf[block.view];
        for (const Failure& ban : m_bans)
        {
            banned.push_back(ban.leader);
        }
        std::sort(banned.begin(), banned.end());
        m_bannedAsOf.erase(m_bannedAsOf.begin(),
                           m_bannedAsOf.lower_bound(block.view - LagOf(m_p) - TERM));
    }
}

// Rule 3. The nodes that are not banned lead in turn. The bans are those as of the last commit that
// is old enough for all to know. If its term is over, all nodes lead in turn.
NodeId
Reputation::Leader(View view) const
{
    const View known = view - LagOf(m_p);
    const auto later = m_bannedAsOf.upper_bound(known);
    if (later == m_bannedAsOf.begin() || std::prev(later)->first + TERM <= known)
    {
        return static_cast<NodeId>(view % m_p.n);
    }
    const std::vector<NodeId>& banned = std::prev(later)->second;
    auto leader = static_cast<NodeId>(view % (m_p.n - static_cast<uint32_t>(banned.size())));
    for (const NodeId node : banned)
    {
        leader += node <= leader ? 1 : 0;
    }
    return leader;
}

void
Reputation::Append(std::vector<Failure>& list, Failure failure) const
{
    const auto isSame = [&failure](const Failure& one) { return one.leader == failure.leader; };
    list.erase(std::remove_if(list.begin(), list.end(), isSame), list.end());
    list.push_back(failure);
    if (list.size() > m_p.t)
    {
        list.erase(list.begin());
    }
}

// Restarts. The bans must match those of the others, so they are durable.

std::vector<int64_t>
Reputation::Save() const
{
    std::vector<int64_t> numbers;
    for (const Failure& ban : m_bans)
    {
        numbers.insert(numbers.end(), {ban.leader, ban.view});
    }
    return numbers;
}

void
Reputation::Restore(const std::vector<int64_t>& numbers)
{
    for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
    {
        m_bans.push_back({static_cast<NodeId>(numbers[i]), numbers[i + 1]});
    }
}

} // namespace ns3::fever
