#include "fever-stall-witness.h"

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// The most of these readings, which are in order, that are less than `width` apart.
uint32_t
MostWithin(const std::vector<LocalTime>& clocks, Duration width)
{
    std::ptrdiff_t most = 0;
    for (auto first = clocks.begin(); first != clocks.end(); ++first)
    {
        most = std::max(most, std::lower_bound(first, clocks.end(), *first + width) - first);
    }
    return static_cast<uint32_t>(most);
}

} // namespace

StallWitness::StallWitness(const Terms& terms)
    : m_terms(terms),
      m_nodes(terms.parameters.n),
      m_oscillators(terms.parameters.n)
{
}

void
StallWitness::OnStarted(NodeId node, const Started& started)
{
    m_oscillators[node] = {{}, started.clock, started.drift};
}

void
StallWitness::OnClockChanged(GlobalTime time, NodeId node, const ClockChanged& change)
{
    m_oscillators[node] = {time, change.clock - m_nodes[node].jumps, change.drift};
}

void
StallWitness::OnProposed(GlobalTime time, NodeId leader, View view)
{
    std::swap(m_proposals[0], m_proposals[1]);
    Proposal& proposal = m_proposals[0];
    proposal.leader = leader;
    proposal.view = view;
    proposal.time = time;
    proposal.voted.assign(m_nodes.size(), false);
    // A leader's vote to itself is no event. It casts one only if it is in the view.
    proposal.votes = m_nodes[leader].view == view ? 1 : 0;
}

void
StallWitness::OnVote(NodeId leader, NodeId voter, View view)
{
    Proposal& proposal = m_proposals[m_proposals[0].view == view ? 0 : 1];
    // If votes go to the next leader, the proposer's vote is an event and the collector's is not.
    const bool collects = proposal.leader == leader || m_terms.parameters.votesToNextLeader;
    if (proposal.view == view && collects && !proposal.voted[voter])
    {
        proposal.voted[voter] = true;
        ++proposal.votes;
    }
}

void
StallWitness::OnQc(GlobalTime time, const BlockId& block)
{
    const bool follows =
        block.view == m_lastCertified.view + 1 && block.height == m_lastCertified.height + 1;
    m_row = follows ? m_row + 1 : 1;
    m_longestRow = std::max(m_longestRow, m_row);
    m_lastCertified = block;
    m_lastQc = time;
}

void
StallWitness::OnNewBlock()
{
    m_longestRow = 0;
}

StallFacts
StallWitness::FactsAt(GlobalTime now, GlobalTime since) const
{
    StallFacts facts{since, now};
    AddFaults(now, facts);
    AddViewsAndClocks(now, facts);

    const GlobalTime halfway = since + (now - since) / 2;
    for (const Proposal& proposal : m_proposals)
    {
        // Within a round trip, its votes may be on their way.
        if (proposal.leader != NO_NODE && proposal.time >= halfway &&
            (proposal.time + 2 * m_terms.parameters.delta <= now ||
             &proposal != m_proposals.data()))
        {
            facts.votes = std::max(facts.votes.value_or(0), proposal.votes);
        }
    }
    facts.viewsChange = facts.lastEntry >= halfway;
    facts.qcsForm = m_lastQc >= halfway;
    facts.qcsInARow = m_longestRow;
    return facts;
}

void
StallWitness::AddFaults(GlobalTime now, StallFacts& facts) const
{
    std::set<NodeId> down;
    std::set<NodeId> forGood;
    std::set<NodeId> returned;
    std::map<std::string, std::set<NodeId>> misbehaving;
    for (const FaultSpan& fault : m_terms.faults)
    {
        if (fault.down && facts.since < fault.end && fault.end < now)
        {
            returned.insert(fault.node);
            facts.returnedAt = std::max(facts.returnedAt, fault.end);
        }
        if (fault.start < now && now <= fault.end)
        {
            (fault.down ? down : misbehaving[fault.behaviour]).insert(fault.node);
            if (fault.down && fault.end == GlobalTime::Never())
            {
                forGood.insert(fault.node);
            }
        }
    }
    facts.down.assign(down.begin(), down.end());
    std::set_difference(returned.begin(),
                        returned.end(),
                        down.begin(),
                        down.end(),
                        std::back_inserter(facts.returned));
    facts.downForGood = forGood.size() > m_terms.parameters.t;
    for (const auto& [behaviour, nodes] : misbehaving)
    {
        for (const NodeId node : nodes)
        {
            if (down.count(node) == 0)
            {
                facts.misbehaving[behaviour].push_back(node);
            }
        }
    }
}

void
StallWitness::AddViewsAndClocks(GlobalTime now, StallFacts& facts) const
{
    const bool isFever = m_terms.keepsFeversLemmas;
    std::map<View, std::vector<NodeId>> byView;
    std::vector<LocalTime> clocks;
    for (NodeId node = 0; node < m_nodes.size(); ++node)
    {
        if (std::binary_search(facts.down.begin(), facts.down.end(), node))
        {
            continue;
        }
        byView[m_nodes[node].view].push_back(node);
        // Only Fever's views follow from a clock, its jumps included.
        clocks.push_back(m_oscillators[node].Read(now) +
                         (isFever ? m_nodes[node].jumps : Duration{}));
        if (m_oscillators[node].drift.Ratio() == Drift::STOPPED)
        {
            facts.pausedClocks.push_back(node);
        }
        else if (isFever)
        {
            facts.firstStart = std::min(facts.firstStart, m_oscillators[node].When(LocalTime{}));
        }
    }
    if (clocks.empty())
    {
        return;
    }
    for (auto& [view, nodes] : byView)
    {
        facts.groups.push_back({view, std::move(nodes)});
    }
    std::stable_sort(facts.groups.begin(), facts.groups.end(), [](const auto& a, const auto& b) {
        return a.nodes.size() > b.nodes.size();
    });
    std::sort(clocks.begin(), clocks.end());
    facts.clockSpread = clocks.back() - clocks.front();
    const Parameters& p = m_terms.parameters;
    facts.together = std::max(static_cast<uint32_t>(facts.groups[0].nodes.size()),
                              isFever ? MostWithin(clocks, p.k * p.gamma) : 0);
    if (m_lastEntry != GlobalTime::Never())
    {
        facts.lastEntry = m_lastEntry;
    }
}

} // namespace ns3::fever
