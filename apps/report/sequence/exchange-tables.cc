#include "exchange-tables.h"

#include "ns3/fever-wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ns3::fever
{
namespace
{

std::string
ViewInWords(View view)
{
    return view == NO_VIEW ? "none" : Grouped(view);
}

/// "7", or "7 to 12".
std::string
ViewsInWords(const std::set<View>& views)
{
    return ViewInWords(*views.begin()) +
           (views.size() == 1 ? "" : " to " + ViewInWords(*views.rbegin()));
}

std::string
SetInWords(const std::set<NodeId>& nodes)
{
    return NodesInWords({nodes.begin(), nodes.end()});
}

std::string
ReasonFor(Fate fate, const std::set<View>& receiversViews)
{
    const std::string views = ViewsInWords(receiversViews);
    switch (fate)
    {
    case Fate::DROPPED:
        return "Lost: a window dropped it.";
    case Fate::RESTARTING:
        return "Lost: its sender or its receiver was down for a restart.";
    case Fate::LOST:
        return "It never arrived. It was lost on the way, or was still on its way at the end.";
    case Fate::UNDER_WAY:
        return "The run ended before it arrived.";
    case Fate::DOWN:
        return "Ignored: the receiver is down.";
    case Fate::LATE:
        return "Too late: the receiver was already in view " + views + ".";
    case Fate::EARLY:
        return "No vote: the receiver " +
               (views == "none" ? "had not started" : "was still in view " + views) +
               ", and did not reach the proposal's view in time.";
    default:
        return "No vote: the receiver had already voted or timed out in this view, or it refused "
               "the block.";
    }
}

std::string
ResultOf(const Collection& collection)
{
    if (!collection.complete)
    {
        return collection.atRelay ? "no certificate" : "no quorum";
    }
    if (collection.what != VOTES)
    {
        return "a quorum at " + Describe(collection.time);
    }
    return collection.certified ? "a QC at " + Describe(collection.time)
                                : "no QC: the leader had given up on the view, or the votes were "
                                  "not all for its block";
}

std::string
GatheredIn(const Exchange& exchange, const Collection& collection)
{
    const std::size_t count = collection.complete ? exchange.quorum : collection.signers.size();
    return collection.atRelay
               ? fmt::format("{} from {}", collection.what, Counted(count, "other node"))
               : fmt::format("{} of the {} {} needed",
                             Grouped(count),
                             Grouped(exchange.quorum),
                             collection.what);
}

std::string
MissingFrom(const Exchange& exchange, const Collection& collection)
{
    std::vector<NodeId> down;
    std::vector<NodeId> up;
    for (NodeId node = 0; node < exchange.faulty.size(); ++node)
    {
        if (!std::ranges::binary_search(collection.signers, node) &&
            !(collection.atRelay && node == collection.leader))
        {
            (exchange.IsDown(node, collection.time) ? down : up).push_back(node);
        }
    }
    return (up.empty() ? "" : NodesInWords(up)) + (up.empty() || down.empty() ? "" : "; ") +
           (down.empty() ? "" : NodesInWords(down) + " (down)");
}

} // namespace

std::string
NameOf(Fate fate)
{
    constexpr std::array NAMES{"delivered",
                               "lost: dropped by a window",
                               "lost: in a restart",
                               "never arrived",
                               "the run ended first",
                               "ignored: node is down",
                               "too late: node is ahead",
                               "no vote: node is behind",
                               "no vote: refused"};
    return NAMES.at(static_cast<std::size_t>(fate));
}

Table
QuorumTable(const Exchange& exchange)
{
    Table table{{"view", "at", "gathered", "result", "nothing counted from"}};
    for (const Collection& collection : exchange.collections)
    {
        table.push_back({Grouped(collection.view),
                         "node " + std::to_string(collection.leader),
                         GatheredIn(exchange, collection),
                         ResultOf(collection),
                         collection.complete ? "" : MissingFrom(exchange, collection)});
    }
    return table;
}

Table
MishapTable(const Exchange& exchange)
{
    struct Mishap
    {
        std::size_t count = 0;
        std::set<NodeId> from;
        std::set<NodeId> to;
        std::set<View> views;
        std::set<View> receiversViews;
    };

    // Messages from before the stretch, or to a node that is down, share a row whatever their view.
    using Key = std::tuple<std::string, Fate, View>;
    std::vector<Key> order;
    std::map<Key, Mishap> mishaps;
    for (const Flight& flight : exchange.flights)
    {
        if (flight.fate == Fate::DELIVERED)
        {
            continue;
        }
        const bool ofAnyView = flight.sent < exchange.from || flight.fate == Fate::DOWN;
        const Key key{flight.type, flight.fate, ofAnyView ? NO_VIEW : flight.view};
        Mishap& mishap = mishaps[key];
        if (mishap.count++ == 0)
        {
            order.push_back(key);
        }
        mishap.from.insert(flight.from);
        mishap.to.insert(flight.to);
        mishap.views.insert(flight.view);
        mishap.receiversViews.insert(flight.receiversView);
    }
    std::ranges::stable_sort(order, {}, [](const Key& key) {
        return std::get<Fate>(key) == Fate::DOWN;
    });
    Table table{{"view", "messages", "from", "to", "what became of each"}};
    for (const Key& key : order)
    {
        const Mishap& mishap = mishaps.at(key);
        table.push_back({ViewsInWords(mishap.views),
                         Grouped(mishap.count) + " × " + std::get<std::string>(key),
                         SetInWords(mishap.from),
                         SetInWords(mishap.to),
                         ReasonFor(std::get<Fate>(key), mishap.receiversViews)});
    }
    return table;
}

Table
FlightData(const Exchange& exchange)
{
    Table data{{"sent", "arrived", "from", "to", "type", "view", "receivers_view", "fate"}};
    for (const Flight& flight : exchange.flights)
    {
        data.push_back({ExactSeconds(flight.sent.SinceZero()),
                        flight.arrived ? ExactSeconds(flight.arrived->SinceZero()) : "",
                        std::to_string(flight.from),
                        std::to_string(flight.to),
                        flight.type,
                        std::to_string(flight.view),
                        flight.arrived ? std::to_string(flight.receiversView) : "",
                        NameOf(flight.fate)});
    }
    return data;
}

} // namespace ns3::fever
