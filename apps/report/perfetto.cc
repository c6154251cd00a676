#include "perfetto.h"

#include "report/data/trace-reader.h"
#include "scenario/setting.h"
#include "support/files/output-file.h"
#include "support/input-error.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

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

/**
 * Slices on a track must nest, and an arrow must start and end on one. So all that a node does at
 * one instant goes in one slice of a nanosecond, inside the view that the node is in afterwards.
 * The file is in time order, outer slices first, since a viewer settles ties by that.
 */
class PerfettoWriter
{
  public:
    PerfettoWriter(const std::filesystem::path& path, GlobalTime from)
        : m_file(path),
          m_from(from),
          m_now(from),
          // Perfetto's clock is 64 bits of nanoseconds, read through a double.
          m_removed(from.SinceZero() > Duration::Days(50) ? from.SinceZero() : Duration{})
    {
        m_file.Write(R"({"displayTimeUnit":"ms","traceEvents":[)"
                     "\n"
                     R"({"ph":"M","pid":1,"name":"process_name","args":{"name":"fever"}})");
        NameTrack(WINDOW_TRACK, "windows");
    }

    void Read(const TraceLine& line)
    {
        if (line.time > m_now)
        {
            Flush();
            m_now = line.time;
            m_removed = m_removed + std::exchange(m_skipped, Duration{});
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
            const Duration skipped = GlobalTime::At(line.to) - m_now;
            m_skipped = std::max(skipped - Duration::Secs(1), Duration{});
            m_activity[WINDOW_TRACK].names.insert("skips to " + Describe(GlobalTime::At(line.to)));
        }
        else if (line.time >= m_from && line.node != NO_NODE)
        {
            OnActivity(line);
        }
    }

    void Finish(GlobalTime end)
    {
        Flush();
        m_now = std::max(end - m_skipped, m_now + Duration::Nanos(1));
        for (const uint64_t track : m_open)
        {
            Write(track, R"("ph":"E")");
        }
        m_file.Write("\n]}\n");
        m_file.Publish();
    }

  private:
    struct Activity
    {
        std::set<std::string> names;
        std::vector<std::string> arrows;
    };

    Duration Now() const
    {
        const Duration now = m_now.SinceZero() - m_removed;
        if (now > Duration::Years(290))
        {
            throw InputError(
                "Perfetto cannot show over 290 years; choose a part with --from and --to");
        }
        return now;
    }

    void Write(uint64_t track, const std::string& members)
    {
        m_file.Write(fmt::format(",\n{{\"pid\":1,\"tid\":{},\"ts\":{},{}}}",
                                 track,
                                 ExactSeconds(1'000'000 * Now()),
                                 members));
    }

    void NameTrack(uint64_t track, const std::string& name)
    {
        Write(track, R"("ph":"M","name":"thread_name","args":{)" + Member("name", name) + "}");
        Write(track,
              fmt::format(R"("ph":"M","name":"thread_sort_index","args":{{"sort_index":{}}})",
                          track));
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
        const bool sends = line.event == "send";
        if (sends || line.event == "recv")
        {
            Activity& activity = m_activity[TrackOf(line.node)];
            activity.names.insert(line.event + " " + line.text);
            const uint64_t sender = sends ? line.node : line.peer;
            if (sends || GlobalTime::At(line.sent) >= m_from)
            {
                activity.arrows.push_back(
                    fmt::format(R"({},"cat":"message",{},"id":{})",
                                sends ? R"("ph":"s")" : R"("ph":"f","bp":"e")",
                                Member("name", line.text),
                                (sender << 32) + static_cast<uint32_t>(line.serial)));
            }
        }
        else if (line.event == "propose" || line.event == "qc" || line.event == "vc")
        {
            m_activity[TrackOf(line.node)].names.insert(
                fmt::format("{} {}", line.event, line.view));
        }
        else if (line.event == "commit")
        {
            m_activity[TrackOf(line.node)].names.insert("commit");
        }
    }

    void Flush()
    {
        for (const auto& [track, members] : std::exchange(m_entered, {}))
        {
            if (m_open.erase(track) > 0)
            {
                Write(track, R"("ph":"E")");
            }
            if (!members.empty())
            {
                m_open.insert(track);
                Write(track, R"("ph":"B",)" + members);
            }
        }
        for (const auto& [track, activity] : std::exchange(m_activity, {}))
        {
            const std::string name = fmt::format("{}", fmt::join(activity.names, ", "));
            Write(track, R"("ph":"X","dur":0.001,)" + Member("name", name));
            for (const std::string& arrow : activity.arrows)
            {
                Write(track, arrow);
            }
        }
    }

    OutputFile m_file;
    GlobalTime m_from;
    GlobalTime m_now;
    Duration m_removed; ///< The time that is left out before now.
    Duration m_skipped; ///< What is to be left out after this instant.
    std::map<std::string, int> m_windows;
    std::set<uint64_t> m_open;
    // Of this instant, by track.
    std::map<uint64_t, std::string> m_entered;
    std::map<uint64_t, Activity> m_activity;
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
