#include "codecs.h"

#include "scenario-limits.h"
#include "support/input-error.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"
#include "support/units/quantities.h"
#include "topology/topology.h"

#include "ns3/fever-oscillator.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace ns3::fever
{
namespace
{

/// For a quantity that is written as text with a unit.
template <typename T, typename Parse, typename Format>
Codec<T>
QuantityCodec(Parse parse, Format format)
{
    return {[parse](const Setting& setting) {
                const std::string text = setting.AsText();
                return setting.Blame([&] { return parse(text); });
            },
            [format](const T& value) { return TomlString(format(value)); }};
}

/// Adds the nodes that one item of a list of nodes means.
void
AddNodes(const Setting& item, const Scenario& scenario, std::vector<NodeId>& nodes)
{
    const uint32_t n = scenario.protocol.nodes;
    const std::string outOfRange =
        fmt::format(" is out of range: with {} nodes, they are numbered 0 to {}", n, n - 1);
    if (!item.IsString())
    {
        if (item.IsNumber() && (item.AsNumber(-1e300, 1e300) < 0 || item.AsNumber(0, 1e300) >= n))
        {
            item.Fail("node " + item.ToToml() + outOfRange);
        }
        nodes.push_back(static_cast<NodeId>(item.AsInteger(0, n - 1)));
        return;
    }

    const std::string text = item.AsString();
    uint32_t first = 0;
    uint32_t last = 0;
    int length = 0;
    if (std::sscanf(text.c_str(), "%9u..%9u%n", &first, &last, &length) == 2 &&
        static_cast<std::size_t>(length) == text.size())
    {
        if (last < first || last >= n)
        {
            item.Fail("the range " + Quoted(text) + outOfRange);
        }
        for (NodeId node = first; node <= last; ++node)
        {
            nodes.push_back(node);
        }
        return;
    }

    if (scenario.network.delay)
    {
        item.Fail(Quoted(text) + " is not a node number or a range such as \"0..9\", and "
                                 "with network.delay there are no sites to name");
    }
    const Placement& placement = *scenario.placement;
    Topology names;
    names.sites = placement.sites;
    std::sort(names.sites.begin(), names.sites.end());
    names.sites.erase(std::unique(names.sites.begin(), names.sites.end()), names.sites.end());
    const std::string& site = names.sites[item.Blame([&] { return FindSite(names, text); })];
    const std::size_t before = nodes.size();
    for (NodeId node = 0; node < n; ++node)
    {
        if (placement.SiteOf(node) == site)
        {
            nodes.push_back(node);
        }
    }
    if (nodes.size() == before)
    {
        item.Fail(fmt::format(
            "no node is at {}: {} nodes fill only the first sites. Choose sites with network.sites",
            Quoted(site),
            n));
    }
}

std::vector<NodeId>
ReadNodes(const Setting& list, const Scenario& scenario)
{
    std::vector<NodeId> nodes;
    std::vector<bool> seen(scenario.protocol.nodes);
    for (const Setting& item : list.AsList())
    {
        std::size_t next = nodes.size();
        AddNodes(item, scenario, nodes);
        for (; next < nodes.size(); ++next)
        {
            if (seen[nodes[next]])
            {
                item.Fail(fmt::format("node {} is listed twice; remove one", nodes[next]));
            }
            seen[nodes[next]] = true;
        }
    }
    return nodes;
}

std::string
WriteNodes(const std::vector<NodeId>& nodes)
{
    constexpr std::size_t SHORTEST_RANGE = 16;
    std::string text;
    for (std::size_t first = 0; first < nodes.size();)
    {
        std::size_t end = first + 1;
        while (end < nodes.size() && nodes[end] == nodes[end - 1] + 1)
        {
            ++end;
        }
        text += first == 0 ? "" : ", ";
        if (end - first < SHORTEST_RANGE)
        {
            text += std::to_string(nodes[first++]);
            continue;
        }
        text += TomlString(fmt::format("{}..{}", nodes[first], nodes[end - 1]));
        first = end;
    }
    return "[" + text + "]";
}

} // namespace

Codec<bool>
BoolCodec()
{
    return {&Setting::AsBool, [](bool value) { return value ? "true" : "false"; }};
}

Codec<double>
NumberCodec(double least, double most)
{
    return {[=](const Setting& setting) { return setting.AsNumber(least, most); }, FormatNumber};
}

Codec<std::string>
TextCodec()
{
    return {&Setting::AsText, TomlString};
}

Codec<std::string>
ChoiceCodec(std::vector<std::string> choices)
{
    return {[choices = std::move(choices)](const Setting& setting) {
                const std::string given = setting.AsText();
                for (const std::string& choice : choices)
                {
                    if (FoldName(choice) == FoldName(given))
                    {
                        return choice;
                    }
                }
                setting.Fail(Quoted(given) + " is not one of the choices: " + QuotedList(choices));
            },
            TomlString};
}

Codec<bool>
EitherCodec(const std::string& no, const std::string& yes)
{
    return {[=](const Setting& setting) {
                return ChoiceCodec({no, yes}).read(setting) == yes;
            },
            [=](bool value) { return TomlString(value ? yes : no); }};
}

Codec<uint64_t>
SizeCodec()
{
    return QuantityCodec<uint64_t>(ParseSize, FormatSize);
}

Codec<uint64_t>
BandwidthCodec()
{
    return QuantityCodec<uint64_t>(ParseBandwidth, FormatBandwidth);
}

Codec<double>
DriftCodec(bool isSigned)
{
    const auto parse = [isSigned](const std::string& text) {
        const double ratio = ParseDrift(text);
        if (!(std::abs(ratio) <= Drift::LIMIT))
        {
            throw InputError(Quoted(text) + " is a rate error of over 10%; a plain number is a "
                                            "ratio, so for parts per million write \"50ppm\"");
        }
        if (ratio < 0 && !isSigned)
        {
            throw InputError(
                Quoted(text) +
                " is negative, but this key bounds the drift in both directions; give a positive "
                "value, or set one node's exact drift in [[clocks.override]]");
        }
        return ratio;
    };
    return QuantityCodec<double>(parse, FormatDrift);
}

Codec<Duration>
DurationCodec(const Scenario& scenario, Duration least, Duration most)
{
    const auto parse = [&protocol = scenario.protocol, least, most](const std::string& text) {
        const auto known = [](Duration unit) {
            return unit > Duration{} ? std::optional(unit) : std::nullopt;
        };
        const Duration value = ParseDuration(text, {known(protocol.delta), known(protocol.gamma)});
        if (value < Duration{} && least >= Duration{})
        {
            throw InputError(Quoted(text) + " is negative; give " + FormatDuration(least) +
                             " or more");
        }
        if (value < least && least >= Duration{})
        {
            throw InputError(
                fmt::format("{} is too short{}; give at least {}",
                            Quoted(text),
                            least == MIN_STEP ? ", and would let simulated time stand still" : "",
                            FormatDuration(least)));
        }
        if (value > most || value < least)
        {
            throw InputError(Quoted(text) + " is beyond the limit of " + FormatDuration(most));
        }
        return value;
    };
    return QuantityCodec<Duration>(parse, FormatDuration);
}

Codec<GlobalTime>
MomentCodec(const Scenario& scenario)
{
    const Codec<Duration> span = DurationCodec(scenario, {}, MAX_DURATION);
    return {[span](const Setting& setting) { return GlobalTime::At(span.read(setting)); },
            [span](GlobalTime time) { return span.write(time.SinceZero()); }};
}

Codec<std::vector<NodeId>>
NodesCodec(const Scenario& scenario)
{
    return {[&scenario](const Setting& list) { return ReadNodes(list, scenario); }, WriteNodes};
}

} // namespace ns3::fever
