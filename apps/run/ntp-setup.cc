#include "ntp-setup.h"

#include "streams.h"

#include "ns3/fever-ntp-helper.h"

namespace ns3::fever
{
namespace
{

std::vector<bool>
NodesWithMeasuredClocks(const Scenario& scenario)
{
    std::vector<bool> measured(scenario.protocol.nodes);
    for (const ClockOverride& clock : scenario.clocks.overrides)
    {
        for (const NodeId node : clock.nodes)
        {
            measured[node] = measured[node] || clock.measured.has_value();
        }
    }
    return measured;
}

void
PlanSourceEvent(const SourceEvent& event, const NodeContainer& nodes)
{
    for (const NodeId node : event.nodes)
    {
        TimeDaemon* const daemon = NodeClock::Of(nodes.Get(node))->GetDaemon();
        if (daemon == nullptr)
        {
            continue;
        }
        if (event.error)
        {
            daemon->GetSource().AddError(event.at, event.End(), *event.error);
        }
        else
        {
            daemon->GetSource().AddOutage(event.at, event.End());
        }
    }
}

} // namespace

void
InstallDaemons(const Scenario& scenario, const std::vector<bool>& fast, const NodeContainer& nodes)
{
    if (!scenario.clocks.ntp)
    {
        return;
    }
    const NtpSettings& ntp = *scenario.clocks.ntp;
    NtpHelper helper(ntp.daemon);
    helper.SetAccuracy(ToTime(ntp.accuracy));
    helper.AssignStreams(NTP_STREAMS);
    const std::vector<bool> measured = NodesWithMeasuredClocks(scenario);
    for (NodeId node = 0; node < nodes.GetN(); ++node)
    {
        if (measured[node])
        {
            continue;
        }
        if (scenario.clocks.worstCase)
        {
            helper.Install(nodes.Get(node), ToTime(fast[node] ? ntp.accuracy : -ntp.accuracy));
        }
        else
        {
            helper.Install(nodes.Get(node));
        }
    }
    for (const Window& window : scenario.windows)
    {
        NtpHelper::AddWindow(nodes, window);
    }
    for (const SourceEvent& event : ntp.events)
    {
        PlanSourceEvent(event, nodes);
    }
    for (const Restart& restart : RestartsOf(scenario))
    {
        if (TimeDaemon* const daemon = NodeClock::Of(nodes.Get(restart.node))->GetDaemon())
        {
            daemon->AddDowntime(restart.at, restart.Back());
        }
    }
}

} // namespace ns3::fever
