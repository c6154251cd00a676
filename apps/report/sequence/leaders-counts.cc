#include "leaders-counts.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr const char* VIEW_MESSAGES = "view messages";

/// The messages that the rivals send to a relay, each with the certificate that it makes of them.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> RELAYED{
    {{"wish", "tc"},
     {"sync-vote", "sync-qc"},
     {"pre-commit", "pre-commit-cert"},
     {"commit", "commit-cert"},
     {"finalize", "finalize-cert"}}};

std::string
GatheredAs(std::string_view type)
{
    return std::string(type) + " messages";
}

bool
IsAtRelay(const std::string& what)
{
    return what.ends_with(" messages") && what != VIEW_MESSAGES;
}

} // namespace

LeadersCounts::LeadersCounts(const ProtocolSettings& protocol, const std::vector<View>& views)
    : m_views(views),
      m_isFever(Pacemakers().Get(protocol.pacemaker).keepsFeversLemmas),
      m_finishesTurn(m_isFever && protocol.Key("finish_turn") == PacemakerValue(true)),
      m_k(protocol.k),
      m_votesToNextLeader(Cores().Get(protocol.core).votesToNextLeader),
      m_hasPhases(protocol.core == "basic"),
      m_givingUp(protocol.pacemaker == "lp22" ? "view" : "timeout"),
      m_collections(Parameters(protocol.nodes).quorum),
      m_lastTurns(views.size(), {NO_VIEW, NO_VIEW}),
      m_awaited(views.size(), NO_VIEW),
      m_phases(views.size())
{
}

void
LeadersCounts::SetShowing(bool showing)
{
    m_showing = showing;
}

void
LeadersCounts::OnDeed(const TraceLine& line)
{
    if (line.event == "qc")
    {
        m_collections.Certify(line.time, {line.node, VOTES, line.view});
    }
    else if (line.event == "propose" && m_votesToNextLeader)
    {
        m_lastProposal = line;
        OnProposalRead(line);
    }
    else if (line.event == "propose")
    {
        Collect(line.time, {line.node, m_hasPhases ? "prepare votes" : VOTES, line.view}, NO_NODE);
    }
    else if (line.event == "enter" && m_isFever && line.view % m_k == 0)
    {
        m_lastTurns[line.node] = {m_lastTurns[line.node][1], line.view};
        if (const Collections::Key key{line.node, VIEW_MESSAGES, line.view}; m_collections.Has(key))
        {
            Collect(line.time, key, line.node);
        }
    }
    else if (line.event == "enter" && m_votesToNextLeader)
    {
        OnProposalRead(line);
    }
}

void
LeadersCounts::OnSent(const TraceLine& line)
{
    if (!line.phase.empty())
    {
        // Each stays for a while, since a window may deliver a copy.
        constexpr std::size_t MOST_KEPT = 256;
        std::map<int64_t, std::string>& phases = m_phases[line.node];
        phases[line.serial] = line.phase;
        if (phases.size() > MOST_KEPT)
        {
            phases.erase(phases.begin());
        }
    }
    if (line.text == m_givingUp)
    {
        m_awaited[line.node] = std::max(m_awaited[line.node], line.view);
    }
    for (const auto& [type, certificate] : RELAYED)
    {
        if (line.text == certificate)
        {
            m_collections.Certify(line.time, {line.node, GatheredAs(type), line.view});
        }
    }
}

bool
LeadersCounts::Take(const TraceLine& line)
{
    if (line.text == "proposal" && m_votesToNextLeader)
    {
        m_lastProposal = line;
        OnProposalRead(line);
    }
    if (line.text == "vc" && m_isFever)
    {
        return line.view >= m_views[line.node];
    }
    const std::string what = KindOf(line);
    const Collections::Key key{line.node, what, line.view};
    if (what.empty() || m_collections.IsComplete(key))
    {
        return true;
    }
    if (line.view < LowestViewServed(line.node, what))
    {
        return IsAtRelay(what); // Each rival has its own rule for a relay that has moved on.
    }
    Collect(line.time, key, line.peer);
    return true;
}

void
LeadersCounts::OnRestart(NodeId node)
{
    m_collections.Forget(node);
}

std::vector<Collection>
LeadersCounts::Shown() const
{
    std::vector<Collection> shown = m_collections.Shown();
    for (Collection& collection : shown)
    {
        collection.atRelay = IsAtRelay(collection.what);
    }
    // A relay may have been handed its certificate, so only its failures say what it gathered.
    std::erase_if(shown, [](const Collection& one) { return one.atRelay && one.complete; });
    return shown;
}

std::string
LeadersCounts::KindOf(const TraceLine& line) const
{
    if (line.text == "vote")
    {
        const auto phase = m_phases[line.peer].find(line.serial);
        if (phase == m_phases[line.peer].end())
        {
            return VOTES;
        }
        // A Byzantine node may vote in a phase that the core does not have.
        return m_hasPhases ? phase->second + " " + VOTES : "";
    }
    const bool isRelayed =
        std::ranges::any_of(RELAYED, [&line](const auto& one) { return one.first == line.text; });
    return isRelayed || (m_isFever && line.text == "view") ? GatheredAs(line.text) : "";
}

View
LeadersCounts::LowestViewServed(NodeId leader, const std::string& what) const
{
    const View view = m_views[leader];
    if (m_finishesTurn)
    {
        return (view / m_k - 1) * m_k;
    }
    return m_votesToNextLeader && what == VOTES ? view - 1 : view;
}

void
LeadersCounts::OnProposalRead(const TraceLine& line)
{
    const View view = m_lastProposal.view;
    if (line.node != m_lastProposal.node || line.time != m_lastProposal.time ||
        !MayVote(line.node, view))
    {
        return;
    }
    constexpr View RECENT = 8;
    m_selfVoters.emplace(view, line.node);
    m_selfVoters.erase(m_selfVoters.begin(), m_selfVoters.lower_bound({view - RECENT, 0}));
    if (const Collections::Key key{line.node, VOTES, view}; m_collections.Has(key))
    {
        Collect(line.time, key, line.node);
    }
}

bool
LeadersCounts::MayVote(NodeId node, View view) const
{
    return m_views[node] == view && m_awaited[node] <= view;
}

bool
LeadersCounts::HasItsOwn(const Collections::Key& key) const
{
    const auto& [leader, what, view] = key;
    if (what == VIEW_MESSAGES)
    {
        return std::ranges::count(m_lastTurns[leader], view) > 0;
    }
    if (IsAtRelay(what))
    {
        return false;
    }
    return m_votesToNextLeader ? m_selfVoters.contains({view, leader}) : MayVote(leader, view);
}

void
LeadersCounts::Collect(GlobalTime time, const Collections::Key& key, NodeId signer)
{
    const bool isNew = !m_collections.Has(key);
    m_collections.Open(time, key);
    if (m_showing)
    {
        m_collections.Show(key);
    }
    if (isNew && HasItsOwn(key))
    {
        m_collections.Add(time, key, std::get<NodeId>(key));
    }
    if (signer != NO_NODE)
    {
        m_collections.Add(time, key, signer);
    }
}

} // namespace ns3::fever
