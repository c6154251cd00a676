#include "time-axis.h"

#include <fmt/format.h>

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr std::size_t MOST_SQUEEZED = 4;

} // namespace

TimeAxis::TimeAxis(GlobalTime from, GlobalTime to, const Outages& outages)
    : m_outages(outages)
{
    Divide(from, to);
    for (const Part& part : m_parts)
    {
        for (std::size_t i = 0; i < part.columns; ++i)
        {
            m_edges.push_back(part.start + Int128{i} * (part.end - part.start) / part.columns);
        }
    }
    m_edges.push_back(to);
}

void
TimeAxis::Divide(GlobalTime from, GlobalTime to)
{
    std::vector<Part> outages;
    for (const Stretch& window : m_outages.windows)
    {
        if (window.end > from && window.start < to)
        {
            outages.push_back({std::max(window.start, from), std::min(window.end, to), true});
        }
    }
    std::sort(outages.begin(), outages.end(), [](const Part& a, const Part& b) {
        return a.end - a.start > b.end - b.start;
    });
    // Squeeze the longest few windows, if each is over five times as long as all the time left
    // unsqueezed.
    std::size_t squeezed = 0;
    Duration left = to - from;
    for (std::size_t i = 0; i < std::min(outages.size(), MOST_SQUEEZED); ++i)
    {
        const Duration length = outages[i].end - outages[i].start;
        left = left - length;
        squeezed = left > Duration{} && length > 5 * left ? i + 1 : squeezed;
    }
    outages.resize(squeezed);
    std::sort(outages.begin(), outages.end(), [](const Part& a, const Part& b) {
        return a.start < b.start;
    });
    const std::size_t outageColumns = squeezed < 3 ? 24 * BIN : 12 * BIN;
    GlobalTime reached = from;
    double rest = 0;
    outages.push_back({to, to});
    for (Part outage : outages)
    {
        if (outage.start > reached)
        {
            m_parts.push_back({reached, outage.start});
            rest += (outage.start - reached).InSeconds();
        }
        if (outage.squeezed)
        {
            outage.columns = outageColumns;
            m_parts.push_back(outage);
        }
        reached = outage.end;
    }
    // Each of the other parts has some room, and shares the remainder by its length.
    constexpr std::size_t LEAST = 8 * BIN;
    const std::size_t spare =
        COLUMNS - squeezed * outageColumns - (m_parts.size() - squeezed) * LEAST;
    std::size_t unused = spare;
    Part* last = nullptr;
    for (Part& part : m_parts)
    {
        if (!part.squeezed)
        {
            const double share = (part.end - part.start).InSeconds() / rest;
            const auto more =
                static_cast<std::size_t>(share * static_cast<double>(spare)) / BIN * BIN;
            part.columns = LEAST + more;
            unused -= more;
            last = &part;
        }
    }
    if (last != nullptr)
    {
        last->columns += unused;
    }
}

GlobalTime
TimeAxis::Edge(std::size_t column) const
{
    return m_edges[column];
}

std::size_t
TimeAxis::ColumnOf(GlobalTime time) const
{
    return std::upper_bound(m_edges.begin() + 1, m_edges.end() - 1, time) - m_edges.begin() - 1;
}

double
TimeAxis::X(GlobalTime time) const
{
    const std::size_t column = ColumnOf(time);
    const Duration width = std::max(Edge(column + 1) - Edge(column), Duration::Nanos(1));
    const double within = (time - Edge(column)).InSeconds() / width.InSeconds();
    return static_cast<double>(column) + std::clamp(within, 0.0, 1.0);
}

bool
TimeAxis::IsSqueezed() const
{
    return m_parts.size() > 1;
}

bool
TimeAxis::IsSqueezed(std::size_t column) const
{
    return std::any_of(m_parts.begin(), m_parts.end(), [time = Edge(column)](const Part& part) {
        return part.squeezed && part.start <= time && time < part.end;
    });
}

const std::vector<TimeAxis::Part>&
TimeAxis::Parts() const
{
    return m_parts;
}

const std::vector<Stretch>&
TimeAxis::Windows() const
{
    return m_outages.windows;
}

} // namespace ns3::fever
