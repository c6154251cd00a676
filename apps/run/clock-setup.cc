#include "clock-setup.h"

#include "ntp-setup.h"
#include "streams.h"

#include "ns3/fever-clock-helper.h"

namespace ns3::fever
{
namespace
{

/// With at most t clocks fast, the (t+1)th is slow, so the gap opens at twice the drift.
std::vector<bool>
FastInWorstCase(const Scenario& scenario, const std::vector<Fault>& faults)
{
    std::vector<bool> faulty(scenario.protocol.nodes);
    for (const Fault& fault : faults)
    {
        faulty[fault.node] = true;
    }
    for (const NodeId node : DiskLosersOf(scenario))
    {
        faulty[node] = true;
    }
    uint32_t fastLeft = scenario.clocks.fast.value_or(scenario.protocol.T());
    std::vector<bool> fast(faulty.size());
    for (NodeId node = 0; node < fast.size(); ++node)
    {
        fast[node] = !faulty[node] && fastLeft > 0;
        fastLeft -= fast[node] ? 1 : 0;
    }
    return fast;
}

void
ApplyTo(NodeClock& clock, const ClockOverride& exact)
{
    if (exact.offset)
    {
        clock.SetOffset(ToTime(*exact.offset));
    }
    if (exact.drift)
    {
        clock.SetDrift(*exact.drift);
    }
    if (exact.log)
    {
        clock.FollowLog(exact.log);
    }
}

void
ApplyTo(NodeClock& clock, const ClockEvent& event)
{
    if (event.step)
    {
        event.StepsTimeOfDayAlone() ? clock.AddTimeOfDayStep(event.at, *event.step)
                                    : clock.AddStep(event.at, *event.step);
    }
    if (event.pause)
    {
        clock.AddPause(event.at, *event.pause);
    }
}

template <typename Table>
void
ApplyEach(const std::vector<Table>& tables, const NodeContainer& nodes)
{
    for (const Table& table : tables)
    {
        for (const NodeId node : table.nodes)
        {
            ApplyTo(*NodeClock::Of(nodes.Get(node)), table);
        }
    }
}

void
AddErrorsAtBoot(const Scenario& scenario, const NodeContainer& nodes)
{
    const auto draws = CreateObject<UniformRandomVariable>();
    draws->SetStream(BOOT_STREAM);
    for (const RestartSettings& settings : scenario.restarts)
    {
        for (const Restart& restart : settings.Each(nodes.GetN()))
        {
            const double error =
                draws->GetValue(-1, 1) * static_cast<double>(settings.clockError.ns);
            if (settings.clockError != Duration{})
            {
                NodeClock::Of(nodes.Get(restart.node))
                    ->AddTimeOfDayStep(restart.Back(), Duration::Nanos(static_cast<Int128>(error)));
            }
        }
    }
}

} // namespace

void
InstallClocks(const Scenario& scenario,
              const std::vector<Fault>& faults,
              const NodeContainer& nodes)
{
    const ClockSettings& settings = scenario.clocks;
    const double drift = settings.ntp ? settings.ntp->holdover : settings.drift;
    ClockHelper clocks;
    clocks.SetOffset(ToTime(settings.offset));
    clocks.SetDrift(drift);
    clocks.SetWander(settings.wander, ToTime(settings.wanderInterval));
    clocks.SetSwing(settings.swing, ToTime(settings.swingPeriod));
    clocks.AssignStreams(CLOCK_STREAMS);
    clocks.Install(nodes);
    const std::vector<bool> fast = FastInWorstCase(scenario, faults);
    for (NodeId node = 0; settings.worstCase && node < nodes.GetN(); ++node)
    {
        NodeClock::Of(nodes.Get(node))->SetDrift(fast[node] ? drift : -drift);
    }
    ApplyEach(settings.overrides, nodes);
    ApplyEach(settings.events, nodes);
    AddErrorsAtBoot(scenario, nodes);
    InstallDaemons(scenario, fast, nodes);
}

} // namespace ns3::fever
