#include "fever-time-source.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::fever
{
namespace
{

WindowTimes
OneSpan(GlobalTime from, GlobalTime until)
{
    if (from < GlobalTime{} || until <= from)
    {
        throw std::invalid_argument("a time source's outage or error must start at 0 or later, "
                                    "and end after it starts");
    }
    Window window;
    window.start = from;
    window.duration = until - from;
    return WindowTimes(window);
}

/// Of groups of one size, the first wins. The nodes that are not listed form the last group.
std::vector<NodeId>
LargestGroupOf(const Window& window, uint32_t n)
{
    std::vector<bool> listed(n);
    std::vector<std::vector<NodeId>> groups = window.groups;
    for (const std::vector<NodeId>& group : groups)
    {
        for (const NodeId node : group)
        {
            listed.at(node) = true;
        }
    }
    std::vector<NodeId>& rest = groups.emplace_back();
    for (NodeId node = 0; node < n; ++node)
    {
        if (!listed[node])
        {
            rest.push_back(node);
        }
    }
    return *std::max_element(groups.begin(), groups.end(), [](const auto& a, const auto& b) {
        return a.size() < b.size();
    });
}

} // namespace

void
TimeSource::AddOutage(const Window& window)
{
    m_troubles.push_back({WindowTimes(window), std::nullopt});
}

void
TimeSource::AddOutage(GlobalTime from, GlobalTime until)
{
    m_troubles.push_back({OneSpan(from, until), std::nullopt});
}

void
TimeSource::AddError(GlobalTime from, GlobalTime until, Duration ahead)
{
    m_troubles.push_back({OneSpan(from, until), ahead});
}

TimeSource::State
TimeSource::AdvanceTo(GlobalTime now)
{
    State state;
    for (auto& [times, ahead] : m_troubles)
    {
        while (times.Closes() <= now)
        {
            times.Next();
        }
        const bool open = times.Opens() <= now;
        if (open)
        {
            state.reachable = state.reachable && ahead.has_value();
            state.ahead = state.ahead + ahead.value_or(Duration{});
        }
        state.nextChange = std::min(state.nextChange, open ? times.Closes() : times.Opens());
    }
    return state;
}

std::vector<bool>
CutOffFromSource(const Window& window, uint32_t n)
{
    const bool cutsWholeLinks =
        (window.kind == WindowKind::BLACKOUT || window.kind == WindowKind::PARTITION) &&
        window.from.empty() && window.to.empty() && !window.ReadsMessages();
    std::vector<bool> cutOff(n, window.keepSource || cutsWholeLinks);
    const std::vector<NodeId> byDefault =
        window.groups.empty() ? std::vector<NodeId>() : LargestGroupOf(window, n);
    for (const NodeId node : window.keepSource.value_or(byDefault))
    {
        cutOff.at(node) = false;
    }
    return cutOff;
}

} // namespace ns3::fever
