#include "focus.h"

#include "report/data/trace-reader.h"

#include "ns3/fever-wording.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

Duration
TurnOf(const StoredRun& run)
{
    return static_cast<Int128>(NumberOf(run.figures, "k").value_or(1)) *
           DurationIn(run.figures, "gamma");
}

/// The faults, outages and jumps of clocks in a run. What befalls several nodes at once is one.
class Disturbances
{
  public:
    void Add(GlobalTime time, const std::string& what)
    {
        m_all[{time, what}];
    }

    void Read(const TraceLine& line)
    {
        for (const TracedFault& fault : line.faults)
        {
            m_all[{fault.start, fault.down ? "a crash" : "a Byzantine fault begins"}].insert(
                line.node);
            if (fault.end != GlobalTime::Never())
            {
                m_all[{fault.end, "the fault ends"}].insert(line.node);
            }
        }
        if (const std::optional<Deed> upset = UpsetOfClock(line))
        {
            m_all[{line.time, UpsetInWords(*upset)}].insert(line.node);
        }
    }

    /// The last few before the stall, and the first few in it, with the last commit among them.
    Table AroundStall(const StoredRun& run, GlobalTime since) const
    {
        constexpr std::ptrdiff_t MOST = 6;
        const auto middle = m_all.upper_bound({since + Duration::Nanos(1), ""});
        const auto first = std::prev(middle, std::min(MOST, std::distance(m_all.begin(), middle)));
        const auto last = std::next(middle, std::min(MOST, std::distance(middle, m_all.end())));
        Table table{{"at", "who", "what happens"}};
        const auto addRows = [&](auto from, auto to) {
            for (; from != to && from->first.first < GlobalTime::At(run.duration); ++from)
            {
                const auto& [event, nodes] = *from;
                table.push_back({Describe(event.first),
                                 nodes.empty() ? "" : NodesInWords({nodes.begin(), nodes.end()}),
                                 event.second});
            }
        };
        addRows(first, middle);
        if (run.figures.contains("last_commit"))
        {
            table.push_back({Describe(since), "", "the last block is committed"});
        }
        addRows(middle, last);
        return table;
    }

  private:
    std::map<std::pair<GlobalTime, std::string>, std::set<NodeId>> m_all;
};

/// A stall repeats itself, so its last attempt at a block stands for the others.
Focus
FocusOnStall(const StoredRun& run,
             const std::filesystem::path& trace,
             const Outages& outages,
             GlobalTime since)
{
    const GlobalTime end = GlobalTime::At(run.duration);
    const Duration roundTrip = 2 * DurationIn(run.figures, "delta");
    std::optional<GlobalTime> proposal;
    GlobalTime entry = since;
    GlobalTime earliest = since;
    Disturbances disturbances;
    for (const Stretch& window : outages.windows)
    {
        disturbances.Add(window.start,
                         "an outage of " + Describe(window.end - window.start) + " begins (" +
                             window.kind + ")");
    }
    const auto note = [&](const TraceLine& line) {
        if (line.time + roundTrip > end)
        {
            return false; // Later messages may still be on their way.
        }
        if (line.event == "skip")
        {
            earliest = std::max(earliest, GlobalTime::At(line.to));
        }
        else if (line.event == "propose" && line.time >= since + (end - since) / 2)
        {
            proposal = line.time;
        }
        else if (line.event == "enter")
        {
            entry = std::max(entry, line.time);
        }
        disturbances.Read(line);
        return true;
    };
    ReadTrace(trace, note, {"skip", "propose", "enter", "clock", "start"});
    const Duration turn = TurnOf(run);
    const GlobalTime key = proposal.value_or(entry);
    return {"Why the chain stalled",
            proposal ? "The diagram shows the last proposal of the stall, and the turns around it."
                     : "No leader proposed in the second half of the stall. The diagram shows the "
                       "last changes of view.",
            std::min(key, std::max(earliest, key - (proposal ? 1 : 2) * turn - roundTrip)),
            key,
            proposal ? std::min(end, key + turn + roundTrip) : end,
            disturbances.AroundStall(run, since)};
}

Focus
FocusOnRecovery(const StoredRun& run, const Outages& outages)
{
    std::vector<Recovery> all;
    for (const NamedValues& stored : run.recoveries)
    {
        Recovery& recovery = all.emplace_back();
        recovery.interval = DurationIn(stored, "interval");
        if (stored.contains("latency"))
        {
            recovery.latency = DurationIn(stored, "latency");
        }
    }
    const NamedValues& slowest = run.recoveries[SlowestRecovery(all) - all.data()];
    // The summary's times are doubles, so take the exact one from the trace.
    const GlobalTime near = GlobalTime::At(DurationIn(slowest, "gst"));
    const auto window = std::ranges::min_element(outages.windows, {}, [near](const Stretch& one) {
        return std::max(one.end - near, near - one.end);
    });
    const Stretch outage = window == outages.windows.end() ? Stretch{near, near} : *window;
    const GlobalTime gst = outage.end;
    const bool keptGoing = TextOf(slowest, "kept_going") == "true";
    Duration wait = DurationIn(slowest, slowest.contains("latency") ? "latency" : "interval");
    if (keptGoing)
    {
        wait = std::max(wait, DurationIn(slowest, "catch_up"));
    }
    return {run.recoveries.size() == 1 ? "The recovery" : "The slowest recovery",
            "The outage ends at " + Describe(gst) + ". " +
                (slowest.contains("latency")
                     ? "A correct leader forms a QC " + TimeIn(slowest, "latency") + " later."
                     : "No correct leader forms a QC before the next outage or the end.") +
                (keptGoing ? " The chain kept going during the outage." : ""),
            keptGoing ? gst : std::max(outage.start, gst - TurnOf(run)),
            gst,
            std::min(gst + wait + Duration::Nanos(1), GlobalTime::At(run.duration))};
}

} // namespace

std::optional<Focus>
FocusOf(const StoredRun& run, const std::filesystem::path& trace, const Outages& outages)
{
    if (const std::optional<GlobalTime> since = run.StalledSince())
    {
        return FocusOnStall(run, trace, outages, *since);
    }
    return run.recoveries.empty() ? std::nullopt : std::optional(FocusOnRecovery(run, outages));
}

Exchange
ReadExchange(const StoredRun& run, const RunTrace& trace, const Focus& focus)
{
    Exchange exchange = ReadExchange(run, trace, focus.from, focus.to);
    if (exchange.cutShort && focus.from < focus.key)
    {
        exchange = ReadExchange(run, trace, focus.key, focus.to);
    }
    return exchange;
}

} // namespace ns3::fever
