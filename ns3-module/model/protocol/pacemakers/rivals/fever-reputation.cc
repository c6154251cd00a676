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

// Restarts. A replica must go on agreeing with the others on the leaders. So it keeps the bans, and
// the banned as of each recent commit. The disk gets each list after its length.

std::vector<int64_t>
Reputation::Save() const
{
    if (m_bannedAsOf.empty())
    {
        return {};
    }
    std::vector<int64_t> numbers{static_cast<int64_t>(m_bans.size())};
    for (const Failure& ban : m_bans)
    {
        numbers.insert(numbers.end(), {ban.leader, ban.view});
    }
    for (const auto& [view, banned] : m_bannedAsOf)
    {
        numbers.insert(numbers.end(), {view, static_cast<int64_t>(banned.size())});
        numbers.insert(numbers.end(), banned.begin(), banned.end());
    }
    return numbers;
}

void
Reputation::Restore(const std::vector<int64_t>& numbers)
{
    std::size_t taken = 0;
    const auto next = [&] { return numbers.at(taken++); };
    for (int64_t left = numbers.empty() ? 0 : next(); left > 0; --left)
    {
        m_bans.push_back({static_cast<NodeId>(next()), next()});
    }
    while (taken < numbers.size())
    {
        std::vector<NodeId>& banned = m_bannedAsOf[next()];
        for (int64_t left = next(); left > 0; --left)
        {
            banned.push_back(static_cast<NodeId>(next()));
        }
    }
}

} // namespace ns3::fever
