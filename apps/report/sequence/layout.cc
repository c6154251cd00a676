#include "layout.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_SHARED_ROWS = 5;
constexpr std::size_t MOST_LEADERS_ROWS = MOST_ROWS_OF_NODES - MOST_SHARED_ROWS;

template <typename T>
T
MedianOf(std::vector<T> values)
{
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// The nodes that propose, or that send or get far more than most: in effect, the leaders.
std::set<NodeId>
BusiestNodes(const Exchange& exchange)
{
    std::vector<std::size_t> traffic(exchange.faulty.size());
    for (const Flight& flight : exchange.flights)
    {
        ++traffic[flight.from];
        ++traffic[flight.to];
    }
    const std::size_t usual = MedianOf(traffic);
    for (const Deed& deed : exchange.deeds)
    {
        traffic[deed.node] += deed.event == "propose" ? exchange.flights.size() + 1 : 0;
    }
    std::vector<NodeId> nodes(traffic.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::erase_if(nodes, [&](NodeId node) { return 2 * traffic[node] <= 3 * usual; });
    std::ranges::stable_sort(nodes, std::greater(), [&](NodeId node) { return traffic[node]; });
    nodes.resize(std::min(nodes.size(), MOST_LEADERS_ROWS));
    return {nodes.begin(), nodes.end()};
}

} // namespace

SequenceLayout::SequenceLayout(const Exchange& exchange, const Outages& outages, Duration delta)
    : m_rowOf(exchange.faulty.size())
{
    ChooseRows(exchange);
    for (std::size_t row = 0; row < m_rows.size(); ++row)
    {
        for (const NodeId node : m_rows[row])
        {
            m_rowOf[node] = row;
        }
    }
    Bundle(exchange);
    PlaceTimes(exchange, outages, delta);
}

void
SequenceLayout::ChooseRows(const Exchange& exchange)
{
    const std::set<NodeId> busiest = BusiestNodes(exchange);
    std::map<std::pair<bool, View>, std::vector<NodeId>> alike;
    for (NodeId node = 0; node < m_rowOf.size(); ++node)
    {
        const bool faulty = exchange.faulty[node];
        (m_rowOf.size() <= MOST_ROWS_OF_NODES || busiest.contains(node)
             ? m_rows.emplace_back()
             : alike[{faulty, faulty ? NO_VIEW : exchange.firstViews[node]}])
            .push_back(node);
    }
    // Where there are too many groups, join the two correct ones whose views are nearest.
    while (alike.size() > MOST_SHARED_ROWS)
    {
        const auto distance = [](auto group) {
            const auto next = std::next(group);
            return next->first.first ? MAX_VIEW : next->first.second - group->first.second;
        };
        auto nearest = alike.begin();
        for (auto group = alike.begin(); std::next(group) != alike.end(); ++group)
        {
            nearest = distance(group) < distance(nearest) ? group : nearest;
        }
        std::ranges::copy(nearest->second, std::back_inserter(std::next(nearest)->second));
        alike.erase(nearest);
    }
    for (auto& [state, nodes] : alike)
    {
        std::ranges::sort(nodes);
        m_rows.push_back(nodes);
    }
}

void
SequenceLayout::Bundle(const Exchange& exchange)
{
    struct Times
    {
        std::vector<GlobalTime> sent;
        std::vector<GlobalTime> arrived;
    };

    // A node may send another the same type for one view again, as in a later phase.
    std::map<std::tuple<NodeId, NodeId, std::string, View>, std::size_t> repeats;
    std::map<std::tuple<std::size_t, std::size_t, std::string, Fate, View, std::size_t>, Times> all;
    for (const Flight& flight : exchange.flights)
    {
        if (RowOf(flight.from) == RowOf(flight.to))
        {
            continue;
        }
        const bool isOld = flight.sent < exchange.from;
        const View view = isOld ? NO_VIEW : flight.view;
        const std::size_t repeat =
            isOld ? 0 : repeats[{flight.from, flight.to, flight.type, view}]++;
        Times& times =
            all[{RowOf(flight.from), RowOf(flight.to), flight.type, flight.fate, view, repeat}];
        times.sent.push_back(flight.sent);
        if (flight.arrived)
        {
            times.arrived.push_back(*flight.arrived);
        }
    }
    for (const auto& [key, times] : all)
    {
        const auto& [from, to, type, fate, view, repeat] = key;
        m_arrows.push_back(
            {from,
             to,
             type,
             fate,
             MedianOf(times.sent),
             times.arrived.empty() ? std::nullopt : std::optional(MedianOf(times.arrived))});
    }
}

void
SequenceLayout::PlaceTimes(const Exchange& exchange, const Outages& outages, Duration delta)
{
    std::set<GlobalTime> times{exchange.from, exchange.to};
    std::vector<Duration> delays;
    for (const Arrow& arrow : m_arrows)
    {
        times.insert({arrow.sent, arrow.arrived.value_or(arrow.sent)});
        if (arrow.arrived && *arrow.arrived - arrow.sent <= delta)
        {
            delays.push_back(*arrow.arrived - arrow.sent);
        }
    }
    for (const Deed& deed : exchange.deeds)
    {
        if (deed.event != "enter" || m_rows[RowOf(deed.node)][0] == deed.node)
        {
            times.insert(deed.time);
        }
    }
    for (const Stretch& window : outages.windows)
    {
        times.insert({window.start, window.end});
    }
    const Duration usual =
        std::max(delays.empty() ? delta / 10 : MedianOf(delays), Duration::Nanos(1));
    m_longestEven = 4 * usual;
    double x = 0;
    for (auto time = times.find(exchange.from); time != times.end() && *time <= exchange.to; ++time)
    {
        const Duration wait = m_places.empty() ? Duration{} : *time - m_places.rbegin()->first;
        x += wait > m_longestEven ? 1.5 : wait.InSeconds() / usual.InSeconds();
        m_places[*time] = x;
    }
    // A margin at each end, in which messages from before and after the stretch come and go.
    constexpr double MARGIN = 0.025;
    for (auto& [time, place] : m_places)
    {
        place = MARGIN + (1 - 2 * MARGIN) * (x > 0 ? place / x : 0.5);
    }
}

const std::vector<std::vector<NodeId>>&
SequenceLayout::NodesByRow() const
{
    return m_rows;
}

std::size_t
SequenceLayout::RowOf(NodeId node) const
{
    return m_rowOf[node];
}

const std::vector<Arrow>&
SequenceLayout::Arrows() const
{
    return m_arrows;
}

double
SequenceLayout::X(GlobalTime time) const
{
    const auto next = m_places.lower_bound(time);
    if (next == m_places.end() || next->first == time)
    {
        return next == m_places.end() ? 1 : next->second;
    }
    if (next == m_places.begin())
    {
        return 0;
    }
    const auto& [before, x] = *std::prev(next);
    return x +
           (next->second - x) * (time - before).InSeconds() / (next->first - before).InSeconds();
}

std::vector<std::pair<double, double>>
SequenceLayout::Breaks() const
{
    std::vector<std::pair<double, double>> breaks;
    for (auto next = std::next(m_places.begin()); next != m_places.end(); ++next)
    {
        if (next->first - std::prev(next)->first > m_longestEven)
        {
            breaks.emplace_back(std::prev(next)->second, next->second);
        }
    }
    return breaks;
}

std::vector<Tick>
SequenceLayout::Ticks(GlobalTime origin) const
{
    Duration step = Duration::Millis(1);
    while (step > Duration::Nanos(1) && 20 * step > m_longestEven)
    {
        step = step / 10;
    }
    std::vector<Tick> ticks;
    ticks.reserve(m_places.size());
    for (const auto& [time, x] : m_places)
    {
        ticks.push_back({x, ExactSeconds(((time - origin + step / 2) / step) * step)});
    }
    return ticks;
}

} // namespace ns3::fever
