#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"

#include "ns3/fever-catalogue.h"
#include "ns3/fever-window-times.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

Codec<WindowKind>
WindowKindCodec()
{
    return {[](const Setting& setting) {
                const std::vector<std::string> names(WINDOW_KIND_NAMES.begin(),
                                                     WINDOW_KIND_NAMES.end());
                return static_cast<WindowKind>(
                    std::ranges::find(names, ChoiceCodec(names).read(setting)) - names.begin());
            },
            [](WindowKind kind) { return TomlString(NameOf(kind)); }};
}

Codec<std::string>
MessageTypeCodec(const Scenario& scenario)
{
    return {[&scenario](const Setting& setting) {
                const PacemakerEntry& pacemaker = Pacemakers().Get(scenario.protocol.pacemaker);
                std::set<std::string> names;
                for (int code = 0; code <= UINT8_MAX; ++code)
                {
                    names.insert(NameOf(static_cast<MessageType>(code), pacemaker));
                }
                names.erase("unknown");
                return ChoiceCodec({names.begin(), names.end()}).read(setting);
            },
            TomlString};
}

Codec<std::pair<View, View>>
ViewRangeCodec()
{
    const Codec<std::vector<View>> list = ListCodec(IntegerCodec<View>(0, MAX_VIEW));
    return {[list](const Setting& setting) {
                const std::vector<View> views = list.read(setting);
                if (views.size() != 2 || views[0] > views[1])
                {
                    setting.Fail("give the first view and the last, as in [3, 5]");
                }
                return std::pair(views[0], views[1]);
            },
            [list](const std::pair<View, View>& views) {
                return list.write({views.first, views.second});
            }};
}

void
CheckGroups(const Setting& table, const Window& window, uint32_t n)
{
    const Setting groups = table.At("groups");
    if (window.groups.empty())
    {
        if (window.kind == WindowKind::PARTITION && window.from.empty() && window.to.empty())
        {
            groups.Fail("a partition needs groups, as in groups = [[0, 1]], or else from and to");
        }
        return;
    }
    if (window.kind == WindowKind::BLACKOUT)
    {
        groups.Fail("a blackout cuts all links; remove the groups, or use kind = \"partition\"");
    }
    std::vector<bool> seen(n);
    for (const std::vector<NodeId>& group : window.groups)
    {
        if (group.empty() || group.size() == n)
        {
            groups.Fail("a group of no nodes, or of all, cuts no link; list the nodes on one side");
        }
        for (const NodeId node : group)
        {
            if (seen[node])
            {
                groups.Fail(fmt::format("node {} is in two groups; keep it in one", node));
            }
            seen[node] = true;
        }
    }
}

void
CheckTimes(const Setting& table, const Window& window, Scenario& scenario)
{
    Require(table, "duration", "\"20s\"");
    if (window.every && *window.every <= window.duration)
    {
        table.At("every").Fail("the window would never close; make the period longer than its "
                               "duration, " +
                               Describe(window.duration));
    }
    if (window.until && (!window.every || *window.until <= window.start))
    {
        table.At("until").Fail("this key says when a repeating window stops; give the window "
                               "`every`, and make this time later than its start");
    }
    if (window.start.SinceZero() >= scenario.duration)
    {
        scenario.warnings.push_back(table.At("start").Where() + "the run ends at " +
                                    Describe(scenario.duration) + ", before this window opens");
    }
}

void
CheckEffect(const Setting& table, const Window& window, Scenario& scenario)
{
    for (const char* name : {"from", "to", "types"})
    {
        if (const auto list = table.Find(name); list && list->AsList().empty())
        {
            list->Fail("an empty list would match nothing; leave the key out to match all");
        }
    }
    const std::string kind = "a window of kind '" + std::string(NameOf(window.kind)) + "' ";
    if (window.OnlyDisturbs() && (window.drop || window.worstRelease))
    {
        table.At(window.drop ? "messages" : "release")
            .Fail(kind + "neither holds nor drops messages; remove this");
    }
    for (const char* name : {"delay", "probability"})
    {
        if (!window.OnlyDisturbs() && table.Find(name))
        {
            table.At(name).Fail(kind + "has no " + name + "; remove it, or use kind = \"delay\"");
        }
    }
    if (window.OnlyDisturbs() && window.kind != WindowKind::DUPLICATE)
    {
        Require(table, "delay", "\"500ms\"");
    }
    if (window.drop && window.worstRelease)
    {
        table.At("release").Fail(
            "dropped messages are never released; remove this, or set messages = \"hold\"");
    }
    if (window.drop && window.kind == WindowKind::ASYNCHRONY)
    {
        scenario.warnings.push_back(
            table.At("messages").Where() +
            "with messages = \"drop\", an asynchrony window loses every message instead of "
            "delaying it; remove this key to delay them");
    }
}

void
CheckLinkWindow(const Setting& table, Window& window, const Scenario& scenario)
{
    const std::string kind = "a window of kind '" + std::string(NameOf(window.kind)) + "' ";
    const bool cut = window.kind == WindowKind::CUT;
    const auto refuse = [&](const char* name, bool refused, const std::string& why) {
        if (refused && table.Find(name))
        {
            table.At(name).Fail(kind + why);
        }
    };
    refuse("links",
           !window.ActsOnLinks(),
           "does not act on a graph's links; use kind = \"cut\" or \"congestion\"");
    refuse("reroute", !cut, "changes no route; remove this, or use kind = \"cut\"");
    refuse("load",
           window.kind != WindowKind::CONGESTION,
           "adds no traffic; remove this, or use kind = \"congestion\"");
    if (!window.ActsOnLinks())
    {
        return;
    }
    Require(table, "links", "[\"New York--London\"]");
    for (const char* name : {"groups", "from", "to", "types", "views", "release"})
    {
        refuse(name,
               true,
               "acts on every packet that crosses its links, and cannot select or hold messages; "
               "remove this");
    }
    refuse("messages",
           !cut || !window.drop,
           "acts on links, and cannot hold messages; remove this");
    window.drop = cut;
    if (!cut)
    {
        Require(table, "load", "1.2");
        RequireRouted(table.At("kind"), scenario);
    }
}

/// Reads as `codec` does, but writes only if `written`.
template <typename T>
Codec<T>
WrittenIf(bool written, Codec<T> codec)
{
    return written ? codec : Codec<T>{codec.read, [](const T& /*value*/) { return ""; }};
}

} // namespace

Fields
WindowFields(const Scenario& scenario, Window& window)
{
    const Codec<Duration> length = DurationCodec(scenario, Duration::Nanos(1), MAX_DURATION);
    const Codec<Duration> delay = DurationCodec(scenario, {}, MAX_STEP);
    return Fields()
        .Add("kind", window.kind, WindowKindCodec())
        .Add("start", window.start, MomentCodec(scenario))
        .Add("duration", window.duration, length)
        .Add("every", window.every, length)
        .Add("until", window.until, MomentCodec(scenario))
        .Add("random", window.random, Unless(false, BoolCodec()))
        .Add("groups", window.groups, Unless({}, ListCodec(NodesCodec(scenario))))
        .Add("from", window.from, Unless({}, NodesCodec(scenario)))
        .Add("to", window.to, Unless({}, NodesCodec(scenario)))
        .Add("types", window.types, Unless({}, ListCodec(MessageTypeCodec(scenario))))
        .Add("views", window.views, ViewRangeCodec())
        .Add("keep_source", window.keepSource, NodesCodec(scenario))
        .Add("messages", window.drop, WrittenIf(!window.ActsOnLinks(), EitherCodec("hold", "drop")))
        .Add("release",
             window.worstRelease,
             WrittenIf(!window.ActsOnLinks(), EitherCodec("prompt", "worst")))
        .Add("delay", window.delay, window.OnlyDisturbs() ? delay : Unless({}, delay))
        .Add("probability", window.probability, Unless(1, NumberCodec(0, 1)))
        .Add("links", window.links, Unless({}, LinksCodec(scenario)))
        .Add("reroute",
             window.reroute,
             WrittenIf(window.kind == WindowKind::CUT, DurationCodec(scenario, {}, MAX_DURATION)))
        .Add("load",
             window.load,
             WrittenIf(window.kind == WindowKind::CONGESTION, NumberCodec(0, MAX_LOAD)));
}

void
ReadWindows(const Setting& root, Scenario& scenario)
{
    uint64_t openings = 0;
    SeededRandom seeds(scenario.seed);
    for (const Setting& table : TablesOf(root, "window"))
    {
        Window& window = scenario.windows.emplace_back();
        window.kind = WindowKind::PARTITION;
        window.seed = seeds.Bits();
        WindowFields(scenario, window).Read(table);
        if (window.groups.empty())
        {
            Require(table, "kind", window.links.empty() ? "\"blackout\"" : "\"cut\"");
        }
        CheckTimes(table, window, scenario);
        CheckLinkWindow(table, window, scenario);
        CheckGroups(table, window, scenario.protocol.nodes);
        CheckEffect(table, window, scenario);

        for (WindowTimes times(window); times.Opens().SinceZero() < scenario.duration; times.Next())
        {
            if (++openings > MAX_WINDOW_OPENINGS)
            {
                table.At("every").Fail(fmt::format("windows would open too often: the limit is {} "
                                                   "times; lengthen the period or shorten the run",
                                                   MAX_WINDOW_OPENINGS));
            }
        }
    }
}

} // namespace ns3::fever
