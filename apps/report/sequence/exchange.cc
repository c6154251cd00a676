#include "exchange.h"

#include "collections.h"
#include "report/data/trace-reader.h"
#include "stored/summary-json.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr const char* VIEW_MESSAGES = "view messages";

/// When a faulty node was silent. A trace does not say which fault picked a node, so the spans of
/// picked nodes are known only where all picks agree.
std::vector<Stretch>
SilencesOf(const Scenario& scenario, NodeId node)
{
    std::vector<Stretch> named;
    std::optional<Stretch> picked;
    bool isNamed = DiskLosersOf(scenario).contains(node);
    for (const FaultSettings& fault : scenario.faults)
    {
        const GlobalTime end = Behaviours().Get(fault.behaviour).mute
                                   ? fault.end.value_or(GlobalTime::Never())
                                   : fault.start;
        if (fault.nodes && std::ranges::count(*fault.nodes, node) > 0)
        {
            isNamed = true;
            named.push_back({fault.start, end, "silent"});
        }
        else if (!fault.nodes && fault.count != 0U)
        {
            const Stretch earlier = picked.value_or(Stretch{fault.start, end});
            picked = {std::max(earlier.start, fault.start), std::min(earlier.end, end), "silent"};
        }
    }
    return isNamed || !picked ? named : std::vector{*picked};
}

/// Says when a diagram is full. A round is the messages of one type and view.
class DiagramBudget
{
  public:
    explicit DiagramBudget(uint32_t nodes)
        : m_arrowsAMessage(std::min(1.0, double{MOST_ROWS_OF_NODES} / nodes))
    {
    }

    bool Admits(const std::string& type, View view)
    {
        constexpr std::size_t MOST_ROUNDS = 24;
        constexpr double MOST_ARROWS = 900;
        constexpr std::size_t MOST_MESSAGES = 1'000'000;
        const auto [round, isNew] = m_rounds.try_emplace({type, view});
        if (round->second < MOST_ROWS_OF_NODES * MOST_ROWS_OF_NODES)
        {
            round->second += m_arrowsAMessage;
            m_arrows += m_arrowsAMessage;
        }
        return ++m_messages <= MOST_MESSAGES &&
               !(isNew && (m_rounds.size() > MOST_ROUNDS || m_arrows > MOST_ARROWS));
    }

  private:
    double m_arrowsAMessage;                                 ///< Below 1 where nodes share rows.
    std::map<std::pair<std::string, View>, double> m_rounds; ///< With their arrows.
    double m_arrows = 0;
    std::size_t m_messages = 0;
};

class ExchangeReader
{
  public:
    ExchangeReader(const StoredRun& run, GlobalTime from, GlobalTime to)
        : m_run(run),
          m_views(run.nodes, NO_VIEW),
          m_turnsEntered(run.nodes),
          m_budget(run.nodes),
          m_collections(Parameters(run.nodes).quorum)
    {
        m_exchange = {from,
                      to,
                      false,
                      Parameters(run.nodes).quorum,
                      m_views,
                      std::vector<bool>(run.nodes),
                      std::vector<std::vector<Stretch>>(run.nodes)};
        if (run.scenario)
        {
            const ProtocolSettings& protocol = run.scenario->protocol;
            m_isFever = Pacemakers().Get(protocol.pacemaker).keepsFeversLemmas;
            m_finishesTurn = m_isFever && protocol.Key("finish_turn") == PacemakerValue(true);
            m_k = protocol.k;
            m_votesToNextLeader = Cores().Get(protocol.core).votesToNextLeader;
            m_firstVotes = protocol.core == "basic" ? "prepare votes" : VOTES;
        }
    }

    void Read(const TraceLine& line)
    {
        if (line.node == NO_NODE)
        {
            return;
        }
        if (line.event == "send" && line.peer != NO_NODE)
        {
            OnSent(line);
        }
        else if (line.event == "recv" && line.peer != NO_NODE)
        {
            OnReceived(line);
        }
        else if (line.event == "start" && line.flag)
        {
            m_exchange.faulty[line.node] = true;
            m_exchange.down[line.node] =
                m_run.scenario ? SilencesOf(*m_run.scenario, line.node) : std::vector<Stretch>();
        }
        else if (line.event == "window")
        {
            OnRestart(line);
        }
        else
        {
            OnDeed(line);
        }
    }

    Exchange Finish()
    {
        for (Flight& flight : m_exchange.flights)
        {
            if (!flight.arrived)
            {
                flight.fate = FateOfMissing(flight);
            }
            else if (flight.type == "proposal" && flight.fate == Fate::DELIVERED)
            {
                flight.fate = FateOfProposal(flight);
            }
        }
        if (m_hasMessages)
        {
            m_exchange.collections = m_collections.Shown();
        }
        return std::move(m_exchange);
    }

  private:
    bool IsInStretch(GlobalTime time) const
    {
        return !m_exchange.cutShort && m_exchange.from <= time && time <= m_exchange.to;
    }

    /// Ends the stretch here if the diagram has no room for more.
    bool Admits(const TraceLine& line, const std::string& type, View view)
    {
        if (IsInStretch(line.time) && !m_budget.Admits(type, view))
        {
            m_exchange.to = line.time;
            m_exchange.cutShort = true;
        }
        return IsInStretch(line.time);
    }

    void OnRestart(const TraceLine& line)
    {
        std::vector<Stretch>& down = m_exchange.down[line.node];
        if (line.flag)
        {
            down.push_back({line.time, GlobalTime::Never(), "restart"});
            m_collections.Forget(line.node);
        }
        else if (!down.empty() && down.back().kind == "restart")
        {
            down.back().end = line.time;
        }
    }

    void OnDeed(const TraceLine& line)
    {
        if (line.event == "enter")
        {
            OnEntered(line);
        }
        else if (line.event == "propose" && !m_votesToNextLeader)
        {
            Collect(line, {line.node, m_firstVotes, line.view}, NO_NODE);
        }
        else if (line.event == "qc")
        {
            m_collections.Certify(line.time, {line.node, VOTES, line.view});
        }
        else if (line.event == "propose")
        {
            m_mayHaveVoted.emplace(line.view, line.node);
        }
        else if (line.event != "commit" || m_exchange.faulty[line.node] || line.height <= m_height)
        {
            return;
        }
        m_height = std::max(m_height, line.height);
        // Where there are messages, they fill the diagram first.
        if (m_hasMessages || line.event == "commit" ? IsInStretch(line.time)
                                                    : Admits(line, line.event, line.view))
        {
            m_exchange.deeds.push_back({line.time, line.node, line.event, line.view});
        }
    }

    void OnEntered(const TraceLine& line)
    {
        m_views[line.node] = line.view;
        if (line.time < m_exchange.from)
        {
            m_exchange.firstViews[line.node] = line.view;
        }
        if (m_reading && m_exchange.flights[*m_reading].to == line.node &&
            m_exchange.flights[*m_reading].arrived == line.time)
        {
            m_exchange.flights[*m_reading].receiversView = line.view;
        }
        if (m_isFever && line.view % m_k == 0)
        {
            m_turnsEntered[line.node] = {m_turnsEntered[line.node].second, line.view};
            if (const Collections::Key key{line.node, VIEW_MESSAGES, line.view};
                m_collections.Has(key))
            {
                Collect(line, key, line.node);
            }
        }
        if (m_votesToNextLeader && line.time == m_lastProposal.arrived)
        {
            OnProposalRead(line);
        }
    }

    void OnSent(const TraceLine& line)
    {
        m_hasMessages = true;
        if (line.text == "vote")
        {
            if (!line.phase.empty())
            {
                m_phases[{line.node, line.serial}] = line.phase;
            }
            if (m_proposed.contains(line.view))
            {
                m_proposed[line.view].voters.insert(line.node);
                m_proposed[line.view].collector = line.peer;
            }
        }
        // What a faulty node sends may be for any number of views.
        if (Admits(line, line.text, m_exchange.faulty[line.node] ? m_views[line.node] : line.view))
        {
            m_underWay[{line.node, line.serial}] = m_exchange.flights.size();
            AddFlight({line.node, line.peer, line.text, line.view, line.time});
            m_exchange.flights.back().fate = line.flag ? Fate::DROPPED : Fate::LOST;
        }
    }

    void AddFlight(Flight flight)
    {
        if (flight.type == "proposal")
        {
            m_proposed.try_emplace(flight.view);
        }
        m_exchange.flights.push_back(std::move(flight));
    }

    void OnReceived(const TraceLine& line)
    {
        const GlobalTime sent = GlobalTime::At(line.sent);
        const auto underWay = m_underWay.extract({line.peer, line.serial});
        m_reading = underWay ? std::optional(underWay.mapped()) : std::nullopt;
        if (sent < m_exchange.from && Admits(line, "sent earlier", 0))
        {
            m_reading = m_exchange.flights.size();
            AddFlight({line.peer, line.node, line.text, line.view, sent});
        }
        const Fate fate = m_exchange.IsDown(line.node, line.time) ? Fate::DOWN : Take(line);
        if (m_reading)
        {
            Flight& flight = m_exchange.flights[*m_reading];
            flight.arrived = line.time;
            flight.receiversView = m_views[line.node];
            flight.fate = fate;
        }
    }

    /// Gives a message to a node that is up.
    Fate Take(const TraceLine& line)
    {
        const bool isCorrect = !m_exchange.faulty[line.node];
        if (line.text == "proposal" && m_votesToNextLeader)
        {
            m_lastProposal = {line.peer, line.node, line.text, line.view, {}, line.time};
            OnProposalRead(line);
        }
        if (line.text == "vc" && m_isFever && isCorrect && line.view < m_views[line.node])
        {
            return Fate::LATE;
        }
        if (line.text != "vote" && !(line.text == "view" && m_isFever))
        {
            return Fate::DELIVERED;
        }
        const auto phase = m_phases.extract({line.peer, line.serial});
        const std::string votes = phase ? phase.mapped() + " " + VOTES : VOTES;
        const Collections::Key key{line.node,
                                   line.text == "vote" ? votes : VIEW_MESSAGES,
                                   line.view};
        if (m_collections.IsComplete(key))
        {
            return Fate::DELIVERED;
        }
        if (line.view < LowestViewServed(line.node))
        {
            return isCorrect && m_run.scenario ? Fate::LATE : Fate::DELIVERED;
        }
        Collect(line, key, line.peer);
        return Fate::DELIVERED;
    }

    /// The oldest view for which a leader still takes votes.
    View LowestViewServed(NodeId leader) const
    {
        const View view = m_views[leader];
        return m_finishesTurn ? (view / m_k - 1) * m_k : view - (m_votesToNextLeader ? 1 : 0);
    }

    /// The next leader votes to itself, which no trace shows, if a proposal finds it in that view.
    void OnProposalRead(const TraceLine& line)
    {
        const View view = m_lastProposal.view;
        if (line.node != m_lastProposal.to || m_views[line.node] != view)
        {
            return;
        }
        m_mayHaveVoted.emplace(view, line.node);
        m_mayHaveVoted.erase(m_mayHaveVoted.begin(), m_mayHaveVoted.lower_bound({view - 8, 0}));
        if (const Collections::Key key{line.node, VOTES, view}; m_collections.Has(key))
        {
            Collect(line, key, line.node);
        }
    }

    /// What a leader sends to itself is in no trace. It sends it if it is in the view.
    bool HasItsOwn(const Collections::Key& key) const
    {
        const auto& [leader, what, view] = key;
        if (what == VIEW_MESSAGES)
        {
            return m_turnsEntered[leader].first == view || m_turnsEntered[leader].second == view;
        }
        return m_votesToNextLeader ? m_mayHaveVoted.contains({view, leader})
                                   : m_views[leader] == view;
    }

    void Collect(const TraceLine& line, const Collections::Key& key, NodeId signer)
    {
        const bool isNew = !m_collections.Has(key);
        m_collections.Open(line.time, key);
        if (IsInStretch(line.time))
        {
            m_collections.Show(key);
        }
        if (isNew && HasItsOwn(key))
        {
            m_collections.Add(line.time, key, line.node);
        }
        if (signer != NO_NODE)
        {
            m_collections.Add(line.time, key, signer);
        }
    }

    Fate FateOfMissing(const Flight& flight) const
    {
        const Duration delta = FromSeconds(NumberOf(m_run.figures, "delta").value_or(0));
        const auto isHit = [&](const Stretch& down) {
            return down.kind == "restart" && flight.sent < down.end &&
                   down.start <= flight.sent + (flight.fate == Fate::DROPPED ? Duration{} : delta);
        };
        if (std::ranges::any_of(m_exchange.down[flight.to], isHit) ||
            (flight.fate != Fate::DROPPED &&
             std::ranges::any_of(m_exchange.down[flight.from], isHit)))
        {
            return Fate::RESTARTING;
        }
        return flight.fate == Fate::LOST && flight.sent + delta >= GlobalTime::At(m_run.duration)
                   ? Fate::UNDER_WAY
                   : flight.fate;
    }

    Fate FateOfProposal(const Flight& flight) const
    {
        const Proposal& proposal = m_proposed.at(flight.view);
        if (m_exchange.faulty[flight.to] || proposal.voters.contains(flight.to))
        {
            return Fate::DELIVERED;
        }
        if (flight.receiversView > flight.view)
        {
            return Fate::LATE;
        }
        if (!m_run.scenario || (m_votesToNextLeader &&
                                (proposal.collector == flight.to || proposal.collector == NO_NODE)))
        {
            return Fate::DELIVERED; // It may have voted to itself.
        }
        return flight.receiversView < flight.view ? Fate::EARLY : Fate::REFUSED;
    }

    struct Proposal
    {
        std::set<NodeId> voters;
        NodeId collector = NO_NODE;
    };

    /// A message: its sender and its serial.
    using MessageId = std::pair<NodeId, int64_t>;

    const StoredRun& m_run;
    bool m_isFever = false;
    bool m_finishesTurn = false;
    View m_k = 1;
    bool m_votesToNextLeader = false;
    std::string m_firstVotes = VOTES;

    bool m_hasMessages = false;
    int64_t m_height = 0;
    std::vector<View> m_views;
    std::vector<std::pair<std::optional<View>, std::optional<View>>> m_turnsEntered; ///< Last two.
    std::map<MessageId, std::string> m_phases;   ///< Of votes under way, if not the last phase.
    std::map<MessageId, std::size_t> m_underWay; ///< Indices of flights.
    std::optional<std::size_t> m_reading;        ///< The flight that arrived last.
    std::map<View, Proposal> m_proposed;         ///< Those that have a flight.
    Flight m_lastProposal;
    std::set<std::pair<View, NodeId>> m_mayHaveVoted;
    DiagramBudget m_budget;
    Collections m_collections;
    Exchange m_exchange;
};

} // namespace

bool
Exchange::IsDown(NodeId node, GlobalTime time) const
{
    return std::ranges::any_of(down[node], [time](const Stretch& one) {
        return one.start <= time && time < one.end;
    });
}

Exchange
ReadExchange(const StoredRun& run,
             const std::filesystem::path& trace,
             GlobalTime from,
             GlobalTime to)
{
    ExchangeReader reader(run, from, to);
    ReadTrace(trace, [&reader](const TraceLine& line) {
        reader.Read(line);
        return true;
    });
    return reader.Finish();
}

} // namespace ns3::fever
