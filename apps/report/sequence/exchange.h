#pragma once

#include "report/data/outages.h"
#include "report/data/run-trace.h"
#include "report/data/trace-reader.h"

namespace ns3::fever
{

/// With more nodes than this, some share a row of the diagram.
constexpr std::size_t MOST_ROWS_OF_NODES = 16;

/// What became of a message.
enum class Fate
{
    DELIVERED,
    // It never arrived.
    DROPPED,    ///< By a window.
    RESTARTING, ///< Its sender or its receiver went down for a restart.
    LOST,       ///< For any other reason.
    UNDER_WAY,  ///< The run ended first.
    // It arrived, and did not count.
    DOWN,    ///< The receiver was silent.
    LATE,    ///< The receiver had left the message's view.
    EARLY,   ///< A proposal for a view that the receiver did not reach in time.
    REFUSED, ///< A proposal for the receiver's view, which drew no vote.
};

struct Flight
{
    NodeId from = NO_NODE;
    NodeId to = NO_NODE;
    std::string type;
    View view = NO_VIEW;
    GlobalTime sent;
    std::optional<GlobalTime> arrived{};
    Fate fate = Fate::DELIVERED;
    View receiversView = NO_VIEW; ///< Once it had read the message.
};

/// A node enters a view, proposes, forms a QC or is the first to commit a block; or its clock jumps
/// or stops.
struct Deed
{
    GlobalTime time;
    NodeId node;
    std::string event; ///< As the trace names it.
    View view;
    std::optional<Duration> step{}; ///< Of a clock; null if the clock stops.
};

/// The line as a deed, if it says that a clock jumps or stops.
std::optional<Deed> UpsetOfClock(const TraceLine& line);
/// "clock jumps forward 40 s"
std::string UpsetInWords(const Deed& upset);

constexpr const char* VOTES = "votes"; ///< Those of a view's last phase.

/// The messages of one kind that one leader or relay gathered for one view.
struct Collection
{
    NodeId leader = NO_NODE;
    View view = NO_VIEW;
    std::string what;            ///< "votes", "prepare votes", "view messages"
    std::vector<NodeId> signers; ///< In order: the most that it held at once, its own too.
    GlobalTime time;             ///< When it had those.
    bool complete = false;       ///< Whether it had a quorum.
    bool certified = false;      ///< Whether it formed a QC from them.
    /// Whether they are a rival's own messages. Its threshold and its own message are then unknown.
    bool atRelay = false;
};

/// All that happened in a short stretch of a run.
struct Exchange
{
    GlobalTime from;
    GlobalTime to;
    bool cutShort = false; ///< Whether it ends early, because no more would fit in a diagram.
    uint32_t quorum = 0;
    // By node.
    std::vector<View> firstViews;
    std::vector<bool> faulty;
    std::vector<std::vector<Stretch>> down; ///< For a restart, or silent.

    std::vector<Flight> flights; ///< Those that were sent, or arrived, in the stretch.
    std::vector<Deed> deeds;
    std::vector<Collection> collections;

    bool IsDown(NodeId node, GlobalTime time) const;
    /// When the last message was sent, if there is one.
    std::optional<GlobalTime> SilentFrom() const;
};

/// Reads the whole trace, since a message's fate may lie outside the stretch. The trace must have
/// been checked against the run. Without reasons in it, nothing is counted, and a message has only
/// arrived or not.
Exchange ReadExchange(const StoredRun& run, const RunTrace& trace, GlobalTime from, GlobalTime to);

} // namespace ns3::fever
