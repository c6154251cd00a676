#include "exchange.h"

#include "leaders-counts.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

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
    ExchangeReader(const StoredRun& run, bool hasReasons, GlobalTime from, GlobalTime to)
        : m_run(run),
          m_views(run.nodes, NO_VIEW),
          m_budget(run.nodes),
          m_exchange{from,
                     to,
                     false,
                     Parameters(run.nodes).quorum,
                     m_views,
                     std::vector<bool>(run.nodes),
                     std::vector<std::vector<Stretch>>(run.nodes)}
    {
        if (hasReasons && run.scenario)
        {
            const NetworkSettings& network = run.scenario->network;
            m_counts.emplace(run.scenario->protocol, m_views);
            m_votesToNextLeader = Cores().Get(run.scenario->protocol.core).votesToNextLeader;
            m_networkLoses = !network.HasTcp() && !run.IsEmulated() &&
                             (network.loss > 0 || run.scenario->placement->IsGraph());
        }
    }

    void Read(const TraceLine& line)
    {
        if (line.node == NO_NODE)
        {
            return;
        }
        if (m_counts)
        {
            m_counts->SetShowing(IsInStretch(line.time));
        }
        if (line.event == "send" && line.peer != NO_NODE)
        {
            OnSent(line);
        }
        else if (line.event == "recv" && line.peer != NO_NODE)
        {
            OnReceived(line);
        }
        else if (line.event == "start")
        {
            OnStarted(line);
        }
        else if (line.event == "window")
        {
            OnRestart(line);
        }
        else if (line.event == "clock")
        {
            OnClock(line);
        }
        else
        {
            OnDeed(line);
        }
    }

    Exchange Finish()
    {
        if (!m_counts)
        {
            return std::move(m_exchange);
        }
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
        m_exchange.collections = m_counts->Shown();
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

    void OnStarted(const TraceLine& line)
    {
        m_exchange.faulty[line.node] = line.flag;
        for (const TracedFault& fault : line.faults)
        {
            if (fault.down)
            {
                m_exchange.down[line.node].push_back({fault.start, fault.end, "silent"});
            }
        }
    }

    void OnRestart(const TraceLine& line)
    {
        std::vector<Stretch>& down = m_exchange.down[line.node];
        if (line.flag)
        {
            down.push_back({line.time, GlobalTime::Never(), "restart"});
        }
        else if (!down.empty() && down.back().kind == "restart")
        {
            down.back().end = line.time;
        }
        if (line.flag && m_counts)
        {
            m_counts->OnRestart(line.node);
        }
    }

    void OnClock(const TraceLine& line)
    {
        if (const std::optional<Deed> upset = UpsetOfClock(line); upset && IsInStretch(line.time))
        {
            m_exchange.deeds.push_back(*upset);
        }
    }

    void OnDeed(const TraceLine& line)
    {
        const bool isNewBlock =
            line.event == "commit" && !m_exchange.faulty[line.node] && line.height > m_height;
        if (isNewBlock)
        {
            m_height = line.height;
        }
        else if (line.event == "enter")
        {
            OnEntered(line);
        }
        else if (line.event != "propose" && line.event != "qc")
        {
            return;
        }
        if (m_counts)
        {
            m_counts->OnDeed(line);
        }
        // Where there are messages, they fill the diagram first.
        if (m_hasMessages || isNewBlock ? IsInStretch(line.time)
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
        // A message's certificates may take its receiver into the message's own view.
        if (Flight* const read = m_reading ? &m_exchange.flights[*m_reading] : nullptr;
            read != nullptr && read->to == line.node && read->arrived == line.time &&
            read->receiversView < read->view)
        {
            read->receiversView = line.view;
        }
    }

    void OnSent(const TraceLine& line)
    {
        m_hasMessages = true;
        if (m_counts)
        {
            m_counts->OnSent(line);
        }
        if (line.text == "vote" && m_proposed.contains(line.view))
        {
            m_proposed[line.view].voters.insert(line.node);
            m_proposed[line.view].collector = line.peer;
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
        Fate fate = Fate::DELIVERED;
        if (m_exchange.IsDown(line.node, line.time))
        {
            fate = Fate::DOWN;
        }
        else if (m_counts && !m_counts->Take(line) && !m_exchange.faulty[line.node])
        {
            fate = Fate::LATE;
        }
        if (m_reading)
        {
            Flight& flight = m_exchange.flights[*m_reading];
            flight.arrived = line.time;
            flight.receiversView = m_views[line.node];
            flight.fate = fate;
        }
    }

    Fate FateOfMissing(const Flight& flight) const
    {
        // A restart loses all that is under way. A later restart is surely to blame only if nothing
        // else can have lost the message first.
        const bool onlyRestartsLose = flight.fate == Fate::LOST && !m_networkLoses;
        const auto isHit = [&](const Stretch& down) {
            return down.kind == "restart" && flight.sent < down.end &&
                   (onlyRestartsLose || down.start <= flight.sent);
        };
        if (std::ranges::any_of(m_exchange.down[flight.to], isHit) ||
            (onlyRestartsLose && std::ranges::any_of(m_exchange.down[flight.from], isHit)))
        {
            return Fate::RESTARTING;
        }
        const Duration delta = DurationIn(m_run.figures, "delta");
        return onlyRestartsLose && flight.sent + delta >= GlobalTime::At(m_run.duration)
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
        if (m_votesToNextLeader &&
            (proposal.collector == flight.to || proposal.collector == NO_NODE))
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

    const StoredRun& m_run;
    bool m_votesToNextLeader = false;
    bool m_networkLoses = false;

    bool m_hasMessages = false;
    int64_t m_height = 0;
    std::vector<View> m_views;
    /// Indices of flights, by sender and serial.
    std::map<std::pair<NodeId, int64_t>, std::size_t> m_underWay;
    std::optional<std::size_t> m_reading; ///< The flight that arrived last.
    std::map<View, Proposal> m_proposed;  ///< Those that have a flight.
    DiagramBudget m_budget;
    std::optional<LeadersCounts> m_counts; ///< Null if the trace has no reasons.
    Exchange m_exchange;
};

} // namespace

std::optional<Deed>
UpsetOfClock(const TraceLine& line)
{
    if (line.event != "clock" || (line.step == Duration{} && line.drift != Drift::STOPPED))
    {
        return std::nullopt;
    }
    return Deed{line.time,
                line.node,
                line.event,
                NO_VIEW,
                line.step == Duration{} ? std::nullopt : std::optional(line.step)};
}

std::string
UpsetInWords(const Deed& upset)
{
    if (!upset.step)
    {
        return "clock stops";
    }
    return *upset.step > Duration{} ? "clock jumps forward " + Describe(*upset.step)
                                    : "clock jumps back " + Describe(Duration{} - *upset.step);
}

bool
Exchange::IsDown(NodeId node, GlobalTime time) const
{
    return std::ranges::any_of(down[node], [time](const Stretch& one) {
        return one.start <= time && time < one.end;
    });
}

std::optional<GlobalTime>
Exchange::SilentFrom() const
{
    return flights.empty() ? std::nullopt
                           : std::optional(std::ranges::max(flights, {}, &Flight::sent).sent);
}

Exchange
ReadExchange(const StoredRun& run, const RunTrace& trace, GlobalTime from, GlobalTime to)
{
    ExchangeReader reader(run, trace.HasReasons(), from, to);
    ReadTrace(trace.Path(), [&reader](const TraceLine& line) {
        reader.Read(line);
        return true;
    });
    return reader.Finish();
}

} // namespace ns3::fever
