#include "sequence-figure.h"

#include "exchange-tables.h"
#include "layout.h"
#include "report/figures/run-figures.h"
#include "stored/summary-json.h"
#include "support/text/numbers.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ns3::fever
{
namespace
{

/// The share of the figure's width that the time axis has.
constexpr double AXIS_SHARE = 0.8;

std::string
At(double x, double y)
{
    return NumberCell(x) + ", " + NumberCell(y);
}

/// The commonest types keep their colours from one diagram to the next. The others take those that
/// are left, the most distinct first.
std::map<std::string, std::size_t>
StylesOf(const std::map<std::string, Rows>& byType)
{
    std::map<std::string, std::size_t> styles{{"proposal", 0},
                                              {"view", 1},
                                              {"new-view", 1},
                                              {"vote", 2},
                                              {"vc", 3},
                                              {"qc", 6}};
    std::vector<std::size_t> free{3, 4, 5, 6, 1, 7, 2, 0};
    std::erase_if(free, [&](std::size_t style) {
        return std::ranges::any_of(styles, [&](const auto& usual) {
            return usual.second == style && byType.contains(usual.first);
        });
    });
    std::size_t used = 0;
    for (const auto& [type, arrows] : byType)
    {
        if (!styles.contains(type))
        {
            // Past the eight colours, lines are dashed.
            styles[type] = used < free.size() ? free[used] : 8 + used - free.size();
            ++used;
        }
    }
    return styles;
}

class SequenceDrawing
{
  public:
    SequenceDrawing(const StoredRun& run, const Exchange& exchange, const Outages& outages)
        : m_exchange(exchange),
          m_outages(outages),
          m_layout(exchange, outages, FromSeconds(NumberOf(run.figures, "delta").value_or(1))),
          m_rows(m_layout.NodesByRow()),
          m_plot(960, 70 + static_cast<int>(m_rows.size()) * (m_rows.size() > 8 ? 36 : 56))
    {
    }

    Figure Draw()
    {
        m_plot.GrowWithLegend(1);
        SetAxes();
        ShadeOutages();
        DrawViews();
        DrawDowntime();
        DrawArrows();
        DrawDeeds();
        LabelCollections();
        LabelClocks();
        return {"sequence",
                "Messages from " + Describe(m_exchange.from) + " to " + Describe(m_exchange.to),
                Caption(),
                m_plot,
                FlightData(m_exchange)};
    }

  private:
    double RowOf(NodeId node) const
    {
        return static_cast<double>(m_layout.RowOf(node));
    }

    void SetAxes()
    {
        std::vector<std::pair<std::string, bool>> names;
        for (const std::vector<NodeId>& nodes : m_rows)
        {
            const bool faulty = m_exchange.faulty[nodes[0]];
            names.emplace_back(
                (nodes.size() == 1
                     ? NodesInWords(nodes)
                     : fmt::format("{} like node {}", Grouped(nodes.size()), nodes[0])) +
                    (faulty ? " ✕" : ""),
                faulty);
        }
        NameRows(m_plot, names);
        m_plot.Set("grid noytics");
        m_plot.Set(ByMedium("rmargin at screen 0.97", "rmargin 3"));
        const bool isFar = m_exchange.from.SinceZero() >= Duration::Secs(1000);
        m_plot.Axis("x", isFar ? "seconds after " + Describe(m_exchange.from) : "time (s)", {0, 1});
        const Scale scale{{0, 1}, false, m_layout.Ticks(isFar ? m_exchange.from : GlobalTime{})};
        m_plot.Ticks("x", scale.TicksAcross(80));
        for (const auto& [left, right] : m_layout.Breaks())
        {
            const double middle = (left + right) / 2;
            m_plot.Set(fmt::format("arrow from {0}, graph 0 to {0}, graph 1 nohead back lw 0.8 dt "
                                   "(2,5) lc rgb '#999999'",
                                   NumberCell(middle)));
        }
    }

    void ShadeOutages()
    {
        for (const Stretch& window : m_outages.windows)
        {
            if (window.end < m_exchange.from || window.start > m_exchange.to ||
                window.kind == "restart")
            {
                continue;
            }
            const double left = m_layout.X(window.start);
            const double right = m_layout.X(window.end);
            ShadeBetween(m_plot, left, right);
            m_plot.LabelIfRoom(window.kind,
                               NumberCell((left + right) / 2) + ", graph 1",
                               std::string("center offset 0,0.5 font ',11' tc rgb ") + GREY,
                               right - left + 0.05);
        }
    }

    /// A row shows the views of its first node. A view has the same colour in every row.
    void DrawViews()
    {
        constexpr std::array COLOURS{"#cfe3f3", "#fbe3b0", "#cdebd9", "#ecd5e6", "#e3e3c1"};
        std::vector<std::vector<std::pair<double, View>>> entries;
        std::set<View> views;
        for (const std::vector<NodeId>& nodes : m_rows)
        {
            entries.push_back({{0, m_exchange.firstViews[nodes[0]]}});
            views.insert(m_exchange.firstViews[nodes[0]]);
        }
        for (const Deed& deed : m_exchange.deeds)
        {
            if (deed.event == "enter" && m_rows[m_layout.RowOf(deed.node)][0] == deed.node)
            {
                entries[m_layout.RowOf(deed.node)].emplace_back(m_layout.X(deed.time), deed.view);
                views.insert(deed.view);
            }
        }
        std::array<Rows, COLOURS.size()> bands;
        Rows lines;
        for (std::size_t row = 0; row < entries.size(); ++row)
        {
            const auto y = static_cast<double>(row);
            lines.insert(lines.end(), {{0, y}, {1, y}, {}});
            for (std::size_t i = 0; i < entries[row].size(); ++i)
            {
                const auto [left, view] = entries[row][i];
                const double right = i + 1 < entries[row].size() ? entries[row][i + 1].first : 1;
                if (view == NO_VIEW || right == left)
                {
                    continue;
                }
                bands[std::distance(views.begin(), views.find(view)) % COLOURS.size()].push_back(
                    {(left + right) / 2, y, left, right, y - 0.36, y + 0.12});
                m_plot.LabelIfRoom(Grouped(view),
                                   At(left, y - 0.19),
                                   std::string("left front offset 0.3,0 font ',10' tc rgb ") + INK,
                                   AXIS_SHARE * (right - left));
            }
        }
        for (std::size_t i = 0; i < bands.size(); ++i)
        {
            m_plot.Draw(bands[i],
                        fmt::format("with boxxyerror fs solid border lc rgb 'white' fc rgb '{}'",
                                    COLOURS[i]));
        }
        m_plot.Draw(lines, "with lines lw 0.8 lc rgb '#888888'");
    }

    void DrawDowntime()
    {
        Rows strokes;
        for (const std::vector<NodeId>& nodes : m_rows)
        {
            for (const Stretch& down : m_exchange.down[nodes[0]])
            {
                if (down.start < down.end && down.start <= m_exchange.to &&
                    down.end >= m_exchange.from)
                {
                    const double y = RowOf(nodes[0]);
                    strokes.insert(strokes.end(),
                                   {{m_layout.X(down.start), y}, {m_layout.X(down.end), y}, {}});
                }
            }
        }
        m_plot.Draw(strokes, "with lines lw 5 lc rgb '#555555'", "down");
    }

    void DrawArrows()
    {
        std::map<std::string, Rows> byType;
        std::map<Fate, Rows> ends;
        for (const Arrow& arrow : m_layout.Arrows())
        {
            const double x = m_layout.X(arrow.sent);
            const auto y = static_cast<double>(arrow.fromRow);
            // A message that never arrives stops short of its receiver.
            const double across = static_cast<double>(arrow.toRow) - y;
            const double dx = arrow.arrived ? m_layout.X(*arrow.arrived) - x : 0.02;
            const double dy = arrow.arrived ? across : across - (across > 0 ? 0.45 : -0.45);
            byType[arrow.type].push_back({x, y, dx, dy});
            if (arrow.fate != Fate::DELIVERED)
            {
                ends[arrow.fate].push_back({x + dx, y + dy});
            }
        }
        const std::map<std::string, std::size_t> styles = StylesOf(byType);
        for (const auto& [type, arrows] : byType)
        {
            const std::size_t style = styles.at(type);
            m_plot.Draw(arrows,
                        "with vectors head filled size char 0.7,18 fixed lw 1 " + SeriesLine(style),
                        type);
        }
        constexpr std::array POINTS{0, 2, 3, 1, 14, 4, 6, 8, 12};
        for (const auto& [fate, points] : ends)
        {
            m_plot.Draw(points,
                        fmt::format("with points pt {} ps 1 lw 1.8 lc rgb {}",
                                    POINTS.at(static_cast<std::size_t>(fate)),
                                    fate == Fate::UNDER_WAY ? GREY : RED),
                        NameOf(fate));
        }
    }

    void DrawDeeds()
    {
        for (const auto& [event, style, title] :
             {std::tuple{"qc", "pt 13 ps 1.1 lc rgb '#12406b'", "forms a QC"},
              std::tuple{"propose", "pt 7 ps 0.5 lc rgb '#56b4e9'", "proposes"},
              std::tuple{"commit", "pt 11 ps 0.9 lc rgb '#14602e'", "first to commit a block"}})
        {
            Rows points;
            for (const Deed& deed : m_exchange.deeds)
            {
                if (deed.event == event)
                {
                    const double above = deed.event == "commit" ? 0.42 : 0;
                    points.push_back({m_layout.X(deed.time), RowOf(deed.node) - above});
                }
            }
            m_plot.Draw(points, std::string("with points ") + style, title);
        }
    }

    /// Where labels would collide, those of the quorums that failed come first.
    void LabelCollections()
    {
        std::vector<Collection> collections = m_exchange.collections;
        std::ranges::stable_sort(collections, {}, &Collection::complete);
        std::vector<std::array<double, 3>> taken;
        m_plot.Set("style textbox opaque noborder margins 0.3,0.3");
        for (const Collection& one : collections)
        {
            const std::string text =
                one.atRelay ? "no certificate"
                            : fmt::format("{}/{} {}",
                                          one.complete ? m_exchange.quorum : one.signers.size(),
                                          m_exchange.quorum,
                                          one.what);
            const double half = 0.004 * static_cast<double>(text.size());
            const double x = std::clamp(m_layout.X(one.time), half, 1 - half);
            const double y = RowOf(one.leader);
            if (one.time >= m_exchange.from && one.time <= m_exchange.to &&
                std::ranges::none_of(taken, [&](const auto& other) {
                    return other[1] == y && std::abs(other[0] - x) < other[2] + half;
                }))
            {
                taken.push_back({x, y, half});
                m_plot.LabelIfRoom(text,
                                   At(x, y + 0.36),
                                   std::string("center front boxed font ',11' tc rgb ") +
                                       (one.complete ? INK : RED),
                                   one.complete ? 3 * half : 1);
            }
        }
    }

    void LabelClocks()
    {
        std::set<std::pair<double, GlobalTime>> labelled;
        Rows marks;
        for (const Deed& deed : m_exchange.deeds)
        {
            if (deed.event == "clock" && labelled.emplace(RowOf(deed.node), deed.time).second)
            {
                const double x = m_layout.X(deed.time);
                marks.push_back({x, RowOf(deed.node)});
                m_plot.Label(UpsetInWords(deed),
                             At(x, RowOf(deed.node) + 0.36),
                             fmt::format("{} front boxed font ',11' tc rgb {}",
                                         x < 0.5 ? "left" : "right",
                                         RED));
            }
        }
        m_plot.Draw(marks, std::string("with points pt 9 ps 1 lc rgb ") + RED);
    }

    std::string Caption() const
    {
        std::string caption = "Each line is a node, and time runs to the right. The numbered bands "
                              "are the node's views.";
        if (!m_layout.Arrows().empty())
        {
            caption += " Each arrow is a message. A red mark at its end says why it was lost or "
                       "did not count. "
                       "A label such as 2/3 counts what a leader gathered against the quorum.";
        }
        if (!m_layout.Breaks().empty())
        {
            caption +=
                " Time is not to scale: each dotted line stands for a wait that is left out.";
        }
        if (m_rows.size() < m_exchange.faulty.size())
        {
            caption += " The busiest nodes have their own lines, and the others share lines by the "
                       "view that they begin in. A shared line shows the views of its first node. "
                       "An arrow there stands for many messages, at their median times. Messages "
                       "within a shared line are not drawn.";
        }
        if (m_exchange.cutShort)
        {
            caption += " The diagram stops early, because no more would fit. To see what follows, "
                       "give fever report --from " +
                       ExactSeconds(m_exchange.to.SinceZero()) + "s.";
        }
        return caption;
    }

    const Exchange& m_exchange;
    const Outages& m_outages;
    SequenceLayout m_layout;
    const std::vector<std::vector<NodeId>>& m_rows;
    Plot m_plot;
};

} // namespace

Figure
SequenceFigure(const StoredRun& run, const Exchange& exchange, const Outages& outages)
{
    return SequenceDrawing(run, exchange, outages).Draw();
}

} // namespace ns3::fever
