#include "run-series.h"

#include "gap-by-period.h"
#include "support/input-error.h"
#include "support/text/quoting.h"
#include "trace-reader.h"

#include "ns3/fever-catalogue.h"

#include <algorithm>
#include <cmath>

namespace ns3::fever
{
namespace
{

constexpr uint32_t MOST_LANES = 32;

struct NodeState
{
    bool correct = false;
    View view = NO_VIEW;
    int64_t height = 0;
};

class SeriesReader
{
  public:
    SeriesReader(const StoredRun& run, const TimeAxis& axis, const Outages& outages)
        : m_axis(axis),
          m_outages(outages),
          m_nodes(run.nodes),
          m_gap(run.nodes),
          m_hasGap(NumberOf(run.figures, "max_gap").has_value()),
          m_perLane((run.nodes + MOST_LANES - 1) / MOST_LANES)
    {
        for (NodeId first = 0; first < run.nodes; first += m_perLane)
        {
            Lane& lane = m_series.lanes.emplace_back();
            lane.first = first;
            lane.last = std::min(first + m_perLane, run.nodes) - 1;
            lane.leads.resize(TimeAxis::COLUMNS);
            lane.faultyLeads.resize(TimeAxis::COLUMNS);
            lane.formedQc.resize(TimeAxis::COLUMNS);
        }
        m_series.delays.resize(TimeAxis::COLUMNS);
        if (run.scenario && Pacemakers().Get(run.scenario->protocol.pacemaker).keepsFeversLemmas)
        {
            m_turnLength = run.scenario->protocol.k;
            m_roundRobin = run.scenario->protocol.leaders == "round-robin";
        }
    }

    /// False at a node that the run does not have.
    bool Read(const TraceLine& line)
    {
        AdvanceTo(line.time);
        if (line.node == NO_NODE)
        {
            return true;
        }
        if (line.node >= m_nodes.size() || (line.peer != NO_NODE && line.peer >= m_nodes.size()) ||
            !(std::abs(line.drift) <= Drift::LIMIT || line.drift == Drift::STOPPED))
        {
            return false;
        }
        if (line.event == "recv")
        {
            OnReceived(line); // Even after the axis ends: a delay counts when it began.
        }
        else if (line.event == "skipped_sends")
        {
            m_skippedWords[line.time] +=
                m_nodes[line.node].correct ? static_cast<double>(line.words) : 0;
        }
        else if (m_edge <= TimeAxis::COLUMNS)
        {
            OnClock(line);
            OnStep(line);
        }
        return true;
    }

    RunSeries Finish()
    {
        AdvanceTo(GlobalTime::Never());
        for (const Stretch& skip : m_outages.skips)
        {
            SpreadWords(skip);
        }
        return std::move(m_series);
    }

  private:
    /// Null before the axis begins.
    std::optional<std::size_t> Column() const
    {
        return m_edge > 0 && m_edge <= TimeAxis::COLUMNS ? std::optional(m_edge - 1) : std::nullopt;
    }

    Lane& LaneOf(NodeId node)
    {
        return m_series.lanes[node / m_perLane];
    }

    void AdvanceTo(GlobalTime time)
    {
        for (; m_edge <= TimeAxis::COLUMNS && m_axis.Edge(m_edge) <= time; ++m_edge)
        {
            const Duration gap = m_gap.EndPeriod(m_axis.Edge(m_edge));
            if (m_edge > 0)
            {
                Sample(gap);
            }
        }
    }

    void Sample(Duration gap)
    {
        View lowestView = m_highestView;
        int64_t lowest = std::numeric_limits<int64_t>::max();
        int64_t highest = 0;
        for (Lane& lane : m_series.lanes)
        {
            View view = MAX_VIEW;
            for (NodeId id = lane.first; id <= lane.last; ++id)
            {
                const NodeState& node = m_nodes[id];
                view = node.correct || lane.IsAllFaulty() ? std::min(view, node.view) : view;
                lowestView = node.correct ? std::min(lowestView, node.view) : lowestView;
                lowest = node.correct ? std::min(lowest, node.height) : lowest;
                highest = node.correct ? std::max(highest, node.height) : highest;
            }
            lane.view.push_back(view == MAX_VIEW ? NO_VIEW : view);
        }
        m_series.highestView.push_back(m_highestView);
        m_series.lowestView.push_back(lowestView);
        m_series.highestCommit.push_back(highest);
        m_series.lowestCommit.push_back(std::min(lowest, highest));
        if (m_hasGap)
        {
            m_series.gap.push_back(gap.InSeconds());
        }
        const GlobalTime end = m_axis.Edge(m_edge);
        const std::vector<Stretch>& skips = m_outages.skips;
        m_series.skipped.push_back(std::any_of(skips.begin(), skips.end(), [end](const auto& skip) {
            return skip.start < end && end <= skip.end;
        }));
        if (!m_series.skipped.back())
        {
            MarkLeader();
        }
    }

    void MarkLeader()
    {
        if (const std::optional<std::size_t> column = Column(); column && m_leader != NO_NODE)
        {
            Lane& lane = LaneOf(m_leader);
            (m_nodes[m_leader].correct ? lane.leads : lane.faultyLeads)[*column] = true;
        }
    }

    void OnClock(const TraceLine& line)
    {
        NodeState& node = m_nodes[line.node];
        if (line.event == "start")
        {
            node.correct = !line.flag;
            Lane& lane = LaneOf(line.node);
            lane.faulty += line.flag ? 1 : 0;
            lane.site = line.node == lane.first ? line.text : lane.site;
        }
        if (node.correct && (line.event == "start" || line.event == "clock"))
        {
            m_gap.Set(line.node, {line.time, LocalTime::At(line.clock), Drift(line.drift)});
        }
        else if (line.event == "forward")
        {
            m_gap.Jump(line.time, line.node, line.to - line.from);
            if (node.correct && line.to < line.from)
            {
                m_gap.Suspend(line.time, NO_VIEW);
            }
        }
        else if (line.event == "halt" && node.correct)
        {
            m_gap.Suspend(line.time, NO_VIEW);
        }
        else if (line.event == "enter" && line.text != "restart")
        {
            if (node.correct && line.text == "rescue" && line.view > m_highestView)
            {
                m_gap.Suspend(line.time, line.view);
            }
            m_gap.OnEntered(line.time, line.node, line.view);
        }
    }

    /// The leader of the highest view: by the schedule where it is known, or else by what is seen.
    void OnHigherView(View view)
    {
        if (view / m_turnLength > m_highestView / m_turnLength || m_highestView == NO_VIEW)
        {
            m_leader = m_roundRobin && view >= 0
                           ? static_cast<NodeId>(view / m_turnLength % View(m_nodes.size()))
                           : NO_NODE;
        }
        m_highestView = std::max(m_highestView, view);
        MarkLeader();
    }

    void OnLeaderSeen(View view, NodeId leader)
    {
        if (!m_roundRobin && view / m_turnLength == m_highestView / m_turnLength)
        {
            m_leader = leader;
            MarkLeader();
        }
    }

    void OnStep(const TraceLine& line)
    {
        NodeState& node = m_nodes[line.node];
        const std::optional<std::size_t> column = Column();
        if (line.event == "enter")
        {
            node.view = line.view;
            if (node.correct && line.view > m_highestView)
            {
                OnHigherView(line.view);
            }
        }
        else if (line.event == "commit")
        {
            node.height = std::max(node.height, line.height);
        }
        else if (line.event == "propose")
        {
            OnLeaderSeen(line.view, line.node);
        }
        else if (line.event == "qc" && column)
        {
            LaneOf(line.node).formedQc[*column] = true;
        }
        else if (line.event == "send" && node.correct)
        {
            if (line.text == "view")
            {
                OnLeaderSeen(line.view, line.peer);
            }
            if (column)
            {
                WordsOf(line.text)[*column] += static_cast<double>(line.words);
            }
        }
    }

    /// Nodes time out at a steady rate during a skip, and the trace gives their total at its end.
    void SpreadWords(const Stretch& skip)
    {
        const double rate = m_skippedWords[skip.end] / (skip.end - skip.start).InSeconds();
        for (std::size_t i = m_axis.ColumnOf(skip.start);
             rate > 0 && i <= m_axis.ColumnOf(skip.end);
             ++i)
        {
            const Duration shared =
                std::min(skip.end, m_axis.Edge(i + 1)) - std::max(skip.start, m_axis.Edge(i));
            WordsOf("skipped")[i] += rate * std::max(shared, Duration{}).InSeconds();
        }
    }

    std::vector<double>& WordsOf(const std::string& type)
    {
        return m_series.words.try_emplace(type, TimeAxis::COLUMNS).first->second;
    }

    void OnReceived(const TraceLine& line)
    {
        const GlobalTime sent = GlobalTime::At(line.sent);
        if (line.peer == NO_NODE || !m_nodes[line.node].correct || !m_nodes[line.peer].correct ||
            sent < m_axis.Edge(0) || sent >= m_axis.Edge(TimeAxis::COLUMNS))
        {
            return;
        }
        const double delay = (line.time - sent).InSeconds();
        Delays& delays = m_series.delays[m_axis.ColumnOf(sent)];
        if (m_outages.InWindow(sent))
        {
            delays.longestInWindow = std::max(delays.longestInWindow, delay);
            return;
        }
        ++delays.count;
        delays.sum += delay;
        delays.longest = std::max(delays.longest, delay);
    }

    const TimeAxis& m_axis;
    const Outages& m_outages;
    std::vector<NodeState> m_nodes;
    GapByPeriod m_gap;
    bool m_hasGap;
    uint32_t m_perLane;
    View m_turnLength = 1;
    bool m_roundRobin = false;

    std::size_t m_edge = 0; ///< The first that has not been passed.
    View m_highestView = NO_VIEW;
    NodeId m_leader = NO_NODE;
    std::map<GlobalTime, double> m_skippedWords; ///< By the end of their skip.
    RunSeries m_series;
};

} // namespace

RunSeries
ReadSeries(const StoredRun& run,
           const std::filesystem::path& trace,
           const TimeAxis& axis,
           const Outages& outages)
{
    SeriesReader reader(run, axis, outages);
    std::optional<LinkMeters> meters;
    if (run.scenario)
    {
        meters.emplace(*run.scenario, axis.Edge(0), axis.Edge(TimeAxis::COLUMNS));
    }
    ReadTrace(trace, [&](const TraceLine& line) {
        if (!reader.Read(line))
        {
            throw InputError(Quoted(trace.string()) + " is not of the run in summary.json; run "
                                                      "scenario.toml again, or remove the trace");
        }
        if (meters)
        {
            meters->Count(line);
        }
        return true;
    });
    RunSeries series = reader.Finish();
    series.links = meters ? meters->Loads() : std::vector<LinkLoad>();
    return series;
}

} // namespace ns3::fever
