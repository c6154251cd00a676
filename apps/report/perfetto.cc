#include "perfetto.h"

#include "report/data/trace-reader.h"
#include "scenario/setting.h"
#include "support/files/output-file.h"
#include "support/input-error.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace ns3::fever
{
namespace
{

/// Node i is track i + 2, since Perfetto takes 0 for the idle task.
constexpr uint64_t WINDOW_TRACK = 1;

uint64_t
TrackOf(NodeId node)
{
    return uint64_t{node} + 2;
}

/// A JSON member. The escapes of a TOML string are JSON's too.
std::string
Member(const std::string& name, const std::string& text)
{
    return "\"" + name + "\":" + TomlString(text);
}

/// Perfetto reads a time as a double of microseconds, which holds every nanosecond up to here.
constexpr Duration EXACT_SPAN = Duration::Days(50);

/// Rounded down to what Perfetto reads exactly. Its own rounding would make slices overlap.
Duration
Readable(Duration time)
{
    return time > EXACT_SPAN ? Duration::Micros(time / Duration::Micros(1)) : time;
}

std::string
Microseconds(Duration time)
{
    return ExactSeconds(1'000'000 * Readable(time));
}

/**
 * Slices on a track must nest, and an arrow must start and end on one. So all that a node does at
 * one instant goes in one slice of a nanosecond, inside the view that the node is in afterwards.
 *
 * Perfetto sorts the file by time. At equal times it takes "X" events first, the longest first, and
 * otherwise keeps the file's order. So every slice is an "X" with a duration, written at its end.
 */
class PerfettoWriter
{
  public:
    PerfettoWriter(const std::filesystem::path& path, GlobalTime from)
        : m_file(path),
          m_from(from),
          m_removed(from.SinceZero() > EXACT_SPAN ? from.SinceZero() : Duration{}),
          m_now(Shown(from))
    {
        m_file.Write(R"({"displayTimeUnit":"ms","traceEvents":[)"
                     "\n"
                     R"({"ph":"M","pid":1,"name":"process_name","args":{"name":"fever"}})");
        NameTrack(WINDOW_TRACK, "windows");
    }

    void Read(const TraceLine& line)
    {
        if (const Duration now = Shown(line.time); now > m_now)
        {
            EndInstant();
            m_now = now;
        }
        if (line.event == "start")
        {
            NameTrack(
                TrackOf(line.node),
                fmt::format("node {} {}{}", line.node, line.text, line.flag ? " (faulty)" : ""));
        }
        else if (line.event == "enter")
        {
            m_entered[TrackOf(line.node)] = fmt::format(R"("name":"view {}","args":{{{}}})",
                                                        line.view,
                                                        Member("cause", line.text));
        }
        else if (line.event == "window")
        {
            OnWindow(line);
        }
        else if (line.event == "skip")
        {
            OnSkip(line);
        }
        else if (line.time >= m_from && line.node != NO_NODE)
        {
            OnActivity(line);
        }
    }

    void Finish(GlobalTime end)
    {
        EndInstant();
        m_now = std::max(Shown(end), m_now + Duration::Nanos(1));
        for (const auto& [track, slice] : m_open)
        {
            Close(track, slice);
        }
        m_file.Write(m_lastInstant);
        m_file.Write("\n]}\n");
        m_file.Publish();
    }

  private:
    struct Slice
    {
        Duration start;
        std::string members;
    };

    /// Where a time of the run is on Perfetto's clock, which is 64 bits of nanoseconds.
    Duration Shown(GlobalTime time) const
    {
        time = std::max(time, m_from);
        const Duration shown =
            time.SinceZero() - m_removed - std::clamp(time - m_cutStart, Duration{}, m_cut);
        if (shown > Duration::Years(290))
        {
            throw InputError(
                "Perfetto cannot show over 290 years; choose a part with --from and --to");
        }
        return Readable(shown);
    }

    static std::string Event(uint64_t track, Duration time, const std::string& members)
    {
        return fmt::format(",\n{{\"pid\":1,\"tid\":{},\"ts\":{},{}}}",
                           track,
                           Microseconds(time),
                           members);
    }

    static std::string SliceEvent(uint64_t track, const Slice& slice, Duration length)
    {
        return Event(track,
                     slice.start,
                     fmt::format(R"("ph":"X","dur":{},{})", Microseconds(length), slice.members));
    }

    void Close(uint64_t track, const Slice& slice)
    {
        m_file.Write(SliceEvent(track, slice, m_now - slice.start));
    }

    void NameTrack(uint64_t track, const std::string& name)
    {
        for (const std::string& members :
             {fmt::format(R"("name":"thread_name","args":{{{}}})", Member("name", name)),
              fmt::format(R"("name":"thread_sort_index","args":{{"sort_index":{}}})", track)})
        {
            m_file.Write(Event(track, m_now, R"("ph":"M",)" + members));
        }
    }

    void OnSkip(const TraceLine& line)
    {
        const GlobalTime end = GlobalTime::At(line.to);
        if (end > m_from)
        {
            m_removed = m_removed + m_cut;
            m_cutStart = std::max(line.time, m_from) + Duration::Secs(1);
            m_cut = std::max(end - m_cutStart, Duration{});
            m_doings[WINDOW_TRACK].insert("skips to " + Describe(end));
        }
    }

    void OnWindow(const TraceLine& line)
    {
        m_windows[line.text] += line.flag ? 1 : -1;
        std::string names;
        for (const auto& [kind, open] : m_windows)
        {
            names += open <= 0 ? "" : (names.empty() ? "" : ", ") + kind;
        }
        m_entered[WINDOW_TRACK] = names.empty() ? "" : Member("name", names);
    }

    void OnActivity(const TraceLine& line)
    {
        const uint64_t track = TrackOf(line.node);
        if (line.event == "send" || line.event == "recv")
        {
            m_doings[track].insert(line.event + " " + line.text +
                                   (line.view == NO_VIEW ? "" : fmt::format(" {}", line.view)));
            AddArrow(line);
        }
        else if (line.event == "propose" || line.event == "qc" || line.event == "vc")
        {
            m_doings[track].insert(fmt::format("{} {}", line.event, line.view));
        }
        else if (line.event == "commit")
        {
            m_doings[track].insert("commit");
        }
    }

    /// Arrows keep the trace's order, so one that takes no time still starts before it ends.
    void AddArrow(const TraceLine& line)
    {
        const bool sends = line.event == "send";
        const uint64_t sender = sends ? line.node : line.peer;
        if (sends || GlobalTime::At(line.sent) >= m_from)
        {
            m_arrows += Event(TrackOf(line.node),
                              m_now,
                              fmt::format(R"({},"cat":"message",{},"id":{})",
                                          sends ? R"("ph":"s")" : R"("ph":"f","bp":"e")",
                                          Member("name", line.text),
                                          (sender << 32) + static_cast<uint32_t>(line.serial)));
        }
    }

    void EndInstant()
    {
        for (const auto& [track, members] : std::exchange(m_entered, {}))
        {
            if (const auto ended = m_open.extract(track))
            {
                Close(track, ended.mapped());
            }
            if (!members.empty())
            {
                m_open[track] = {m_now, members};
            }
        }
        m_file.Write(std::exchange(m_lastInstant, {}));
        for (const auto& [track, doings] : std::exchange(m_doings, {}))
        {
            const std::string name = fmt::format("{}", fmt::join(doings, ", "));
            m_lastInstant += SliceEvent(track, {m_now, Member("name", name)}, Duration::Nanos(1));
        }
        m_lastInstant += std::exchange(m_arrows, {});
    }

    OutputFile m_file;
    GlobalTime m_from;
    Duration m_removed;    ///< The time that is left out before the latest skip.
    GlobalTime m_cutStart; ///< The start of what is left out of the latest skip.
    Duration m_cut;        ///< How much is left out of the latest skip.
    Duration m_now;        ///< On Perfetto's clock.
    std::map<std::string, int> m_windows;
    std::map<uint64_t, Slice> m_open; ///< Each track's view or window.
    /// Held back, so that a view of one nanosecond comes before the slice that it holds.
    std::string m_lastInstant;
    // Of this instant.
    std::map<uint64_t, std::string> m_entered;
    std::map<uint64_t, std::set<std::string>> m_doings;
    std::string m_arrows;
};

} // namespace

void
WritePerfetto(const std::filesystem::path& trace,
              GlobalTime from,
              GlobalTime to,
              const std::filesystem::path& output)
{
    PerfettoWriter writer(output, from);
    ReadTrace(trace, [&](const TraceLine& line) {
        if (line.time < to)
        {
            writer.Read(line);
        }
        return line.time < to;
    });
    writer.Finish(to);
}

} // namespace ns3::fever
