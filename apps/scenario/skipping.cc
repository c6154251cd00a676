#include "skipping.h"

#include "time-spans.h"

#include "ns3/fever-blackout-skipper.h"
#include "ns3/fever-replica-builder.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Why no blackout of the scenario's can be skipped, as a clause; empty if they can.
std::string
ObstacleToSkipping(const Scenario& scenario)
{
    if (std::ranges::none_of(scenario.windows, &Window::DropsEverything))
    {
        return std::ranges::any_of(scenario.windows, &Window::drop)
                   ? "only a window that cuts every link, for every message, can be skipped"
                   : "only blackouts with messages = \"drop\" can be skipped, since held messages "
                     "must all be kept";
    }
    // Background traffic and captures need packets too. Cuts, bursts of loss and processors do
    // not stand in the way: their changes are appointments, or follow from messages.
    if (scenario.network.transport != "message")
    {
        return std::string(scenario.network.HasPackets()
                               ? "packets and their timers"
                               : "the messages that TCP keeps through an outage") +
               " cannot be skipped exactly; set network.transport = \"message\"";
    }
    if (!IdlePeriodOf(scenario.protocol.ForCommittee()))
    {
        return "a blackout can be skipped only under Fever, whose state follows from its clock, or "
               "under a pacemaker of your own that has an IdlePeriod()";
    }
    if (scenario.clocks.wander != 0 || scenario.clocks.swing != 0)
    {
        return "clocks that wander or swing cannot be skipped exactly; use a steady drift";
    }
    return scenario.skip ? "" : "skip = false turns the skipping of blackouts off";
}

/// When a faulty node may send something.
Spans
MisbehaviourOf(const Scenario& scenario)
{
    Spans spans;
    for (const FaultSettings& fault : scenario.faults)
    {
        if (!Behaviours().Get(fault.behaviour).mute &&
            (fault.nodes ? !fault.nodes->empty() : fault.count > 0U))
        {
            spans.emplace_back(fault.start, fault.end.value_or(GlobalTime::Never()));
        }
    }
    return spans;
}

/// When messages that a window has delayed may be under way.
Spans
DelaysOf(const Scenario& scenario)
{
    Spans spans = OpeningsOf(scenario, [](const Window& window) {
        return window.kind == WindowKind::ASYNCHRONY && !window.drop;
    });
    for (const Window& window : scenario.windows)
    {
        const auto isIt = [&window](const Window& other) {
            return &other == &window && window.OnlyDisturbs();
        };
        for (const auto& [opens, closes] : OpeningsOf(scenario, isIt))
        {
            spans.emplace_back(closes, closes + window.delay);
        }
    }
    return spans;
}

} // namespace

bool
MaySkip(const Scenario& scenario)
{
    return ObstacleToSkipping(scenario).empty();
}

Skipping
SkippingOf(const Scenario& scenario)
{
    Skipping skipping{{}, ObstacleToSkipping(scenario)};
    if (!skipping.obstacle.empty())
    {
        return skipping;
    }
    const ProtocolSettings& protocol = scenario.protocol;
    const Duration period = IdlePeriodOf(protocol.ForCommittee()).value_or(Duration{});
    // A pacemaker with a rescue is simulated until its replicas have halted.
    const Duration toHalt =
        protocol.RescueBound() > Duration{} ? protocol.ProgressBound() : Duration{};
    const Duration edge = BlackoutSkipper::EDGE_PERIODS * period + 4 * protocol.delta + toHalt;
    Spans either = OpeningsOf(scenario, std::mem_fn(&Window::DropsEverything), edge);
    skipping.skipped = LengthOf(either, scenario);
    Spans busy;
    Duration worst = Duration::Days(1);
    for (const auto& [spans, obstacle] :
         {std::pair{MisbehaviourOf(scenario),
                    "a Byzantine node that is still acting cannot be skipped; give its fault an "
                    "end, before the blackout or early in it"},
          std::pair{DelaysOf(scenario),
                    "nothing is skipped while a delayed message is under way; shorten the "
                    "asynchrony, or the window's delay"}})
    {
        busy.insert(busy.end(), spans.begin(), spans.end());
        either.insert(either.end(), spans.begin(), spans.end());
        const Duration left = LengthOf(either, scenario) - LengthOf(busy, scenario);
        if (skipping.skipped - left > worst)
        {
            worst = skipping.skipped - left;
            skipping.obstacle = obstacle;
        }
        skipping.skipped = left;
    }
    return skipping;
}

} // namespace ns3::fever
