#include "fever-delay-changes.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::fever
{

DelayChanges::DelayChanges(std::vector<DelayChange> changes, std::size_t sites)
    : m_changes(std::move(changes))
{
    const auto isRow = [sites](const std::vector<Duration>& row) {
        return row.size() == sites && *std::min_element(row.begin(), row.end()) > Duration{};
    };
    for (DelayChange& change : m_changes)
    {
        const DelayTable& table = change.table;
        if (change.until <= change.at || change.added < Duration{} ||
            (!table.empty() &&
             (table.size() != sites || !std::all_of(table.begin(), table.end(), isRow))))
        {
            throw std::invalid_argument(
                "a change of delay must end after it begins, add nothing "
                "negative, and have a delay above zero for each pair of sites");
        }
        std::sort(change.from.begin(), change.from.end());
        std::sort(change.to.begin(), change.to.end());
        m_inForce.try_emplace(change.at);
        m_inForce.try_emplace(change.until);
    }
    for (std::size_t i = 0; i < m_changes.size(); ++i)
    {
        for (auto from = m_inForce.find(m_changes[i].at); from->first < m_changes[i].until; ++from)
        {
            from->second.push_back(i);
        }
    }
}

Duration
DelayChanges::At(GlobalTime time, End from, End to, Duration usual) const
{
    const auto next = m_inForce.upper_bound(time);
    if (next == m_inForce.begin())
    {
        return usual;
    }
    const auto isAmong = [](NodeId node, const std::vector<NodeId>& nodes) {
        return nodes.empty() || std::binary_search(nodes.begin(), nodes.end(), node);
    };
    Duration added;
    for (const std::size_t index : std::prev(next)->second)
    {
        const DelayChange& change = m_changes[index];
        if (!change.table.empty())
        {
            usual = change.table[from.site][to.site];
        }
        if (isAmong(from.node, change.from) && isAmong(to.node, change.to))
        {
            added = added + change.added;
        }
    }
    return usual + added;
}

} // namespace ns3::fever
