#include "cost-limits.h"

#include "scenario-limits.h"
#include "skipping.h"
#include "support/input-error.h"
#include "time-spans.h"

#include "ns3/fever-window-gate.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::fever
{
namespace
{

/// Of the ordered pairs of different nodes.
double
ShareOfPairsCovered(const Window& window, uint32_t n)
{
    // The window spares messages within a group. With no groups, each node is a group of its own.
    std::vector<std::size_t> groupOf(n, window.groups.size());
    if (window.groups.empty())
    {
        std::iota(groupOf.begin(), groupOf.end(), 0);
    }
    for (std::size_t group = 0; group < window.groups.size(); ++group)
    {
        for (const NodeId node : window.groups[group])
        {
            groupOf[node] = group;
        }
    }
    const auto byGroup = [&](const std::vector<NodeId>& chosen) {
        std::vector<double> counts(n + 1);
        for (NodeId i = 0; i < (chosen.empty() ? n : chosen.size()); ++i)
        {
            ++counts[groupOf[chosen.empty() ? i : chosen[i]]];
        }
        return counts;
    };
    const std::vector<double> from = byGroup(window.from);
    const std::vector<double> to = byGroup(window.to);
    const double pairs = std::reduce(from.begin(), from.end()) * std::reduce(to.begin(), to.end()) -
                         std::inner_product(from.begin(), from.end(), to.begin(), 0.0);
    return pairs / n / (n - 1);
}

/// A low estimate of the packets of background traffic.
double
BackgroundLumps(const Scenario& scenario)
{
    const auto lumps = [](std::size_t links, double load, Duration time) {
        constexpr double ON_A_SLOW_LINK = 1e3;
        return 2 * static_cast<double>(links) * load * time.InSeconds() * ON_A_SLOW_LINK;
    };
    double count = 0;
    for (const LinkOverride& link : scenario.network.links)
    {
        count += lumps(link.links.size(), link.load.value_or(0), scenario.duration);
    }
    for (const Window& window : scenario.windows)
    {
        if (window.kind == WindowKind::CONGESTION)
        {
            const auto isIt = [&window](const Window& other) { return &other == &window; };
            count += lumps(window.links.size(), window.load, TimeCovered(scenario, isIt));
        }
    }
    return count;
}

/// The time of the run for which every node is down for a restart.
Duration
TimeWithAllDown(const Scenario& scenario)
{
    std::vector<std::pair<GlobalTime, int>> changes;
    for (const Restart& restart : RestartsOf(scenario))
    {
        changes.emplace_back(restart.at, 1);
        changes.emplace_back(restart.Back(), -1);
    }
    std::sort(changes.begin(), changes.end());
    Spans spans;
    int64_t down = 0;
    for (std::size_t i = 0; i + 1 < changes.size(); ++i)
    {
        down += changes[i].second;
        if (down == scenario.protocol.nodes)
        {
            spans.emplace_back(changes[i].first, changes[i + 1].first);
        }
    }
    return LengthOf(spans, scenario);
}

/// Why the outage that fills most of the run is not skipped, as a sentence to append to a refusal.
/// Empty if there is no such outage.
std::string
WhyNotSkipped(const Scenario& scenario, Duration inWindows, const Skipping& skipping)
{
    if (2 * inWindows > scenario.duration && !skipping.obstacle.empty())
    {
        return ". It must be simulated step by step: " + skipping.obstacle;
    }
    if (2 * TimeWithAllDown(scenario) > scenario.duration)
    {
        return ". A restart is never skipped, even if every node is down. Shorten the restart's "
               "'down' and the duration; or, for an outage this long, use a [[window]] with kind = "
               "\"blackout\" and messages = \"drop\", which can be skipped";
    }
    return "";
}

std::string
Magnitude(double count)
{
    return fmt::format("{:.1e}", count);
}

} // namespace

void
RefuseIfOutOfReach(const Scenario& scenario)
{
    const ProtocolSettings& protocol = scenario.protocol;
    const Duration turn = protocol.k * protocol.gamma;
    const double n = protocol.nodes;
    const Duration disturbed =
        TimeCovered(scenario, [](const Window& window) { return !window.OnlyDisturbs(); });

    const Skipping skipping = SkippingOf(scenario);
    const Duration stepped = scenario.duration - skipping.skipped;
    const std::string why = WhyNotSkipped(scenario, disturbed, skipping);
    if (stepped > MAX_STEPPED)
    {
        throw InputError("the run has " + Describe(stepped) + " to simulate, and the limit is " +
                         Describe(MAX_STEPPED) + (why.empty() ? "; shorten the duration" : why));
    }

    // Low estimates: a view of 2n messages takes at most two of the longest delay, or Γ if its
    // leader is faulty; and in a window each node still sends one message a turn.
    const ClockSettings& clocks = scenario.clocks;
    const Duration delay = LongestDelayEver(scenario.network, *scenario.placement, protocol.nodes) +
                           scenario.network.jitter;
    const double changes = (clocks.wander != 0 ? 1 / clocks.wanderInterval.InSeconds() : 0) +
                           (clocks.swing != 0 ? SWING_PIECES / clocks.swingPeriod.InSeconds() : 0);
    double faulty = 0;
    for (const FaultSettings& fault : scenario.faults)
    {
        faulty += fault.nodes ? static_cast<double>(fault.nodes->size()) : fault.count.value_or(0);
    }
    const double view = 2 * delay.InSeconds() + faulty / n * protocol.gamma.InSeconds();
    const double messages = n * (2 * (scenario.duration - disturbed).InSeconds() / view +
                                 stepped.InSeconds() * (1 / turn.InSeconds() + changes));
    if (messages > MAX_MESSAGES)
    {
        throw InputError(
            "the run would take about " + Magnitude(messages) +
            " messages, and the limit is 1e+11" +
            (why.empty() ? "; shorten the duration, or use fewer nodes or longer delays" : why));
    }

    if (const double lumps = BackgroundLumps(scenario); lumps > MAX_MESSAGES)
    {
        throw InputError("background traffic would take over " + Magnitude(lumps) +
                         " packets, and the limit is 1e+11; shorten it, or load fewer links");
    }

    for (const Window& window : scenario.windows)
    {
        const Duration open =
            std::min(window.duration, scenario.duration - window.start.SinceZero());
        if (window.drop || window.OnlyDisturbs() || window.ActsOnLinks() || window.ReadsMessages())
        {
            continue;
        }
        if (const double held = ShareOfPairsCovered(window, protocol.nodes) * n * open.InSeconds() /
                                turn.InSeconds();
            held > WindowGate::MOST_HELD)
        {
            throw InputError("a window would hold about " + Magnitude(held) +
                             " messages, more than fit in memory; set messages = \"drop\", which "
                             "also lets a blackout be skipped");
        }
    }

    // Skipped turns are still counted, in 64 bits. A list of signatures takes 70 bytes a signer.
    // A replica that has halted sends to all, with two certificates.
    const double fanOut = protocol.RescueBound() > Duration{} ? 2 * n : 1;
    const double bytesATurn = fanOut * n * (400 + (protocol.crypto == "threshold" ? 0 : 70 * n));
    if (bytesATurn * scenario.duration.InSeconds() / turn.InSeconds() > 1.6e19 ||
        scenario.duration / protocol.gamma > MAX_VIEW / 2)
    {
        throw InputError("the run's views or bytes would be too many to count; shorten the "
                         "duration, or raise protocol.gamma");
    }
}

} // namespace ns3::fever
