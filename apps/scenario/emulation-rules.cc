#include "emulation-rules.h"

#include "fields.h"
#include "scenario-limits.h"

#include <fmt/format.h>

namespace ns3::fever
{
namespace
{

void
Warn(const Setting& setting, const std::string& text, Scenario& scenario)
{
    scenario.warnings.push_back(setting.Where() + text);
}

void
AdaptHosts(const Setting& root, Scenario& scenario)
{
    if (const std::optional<Setting> cpu = root.Find("cpu"))
    {
        Warn(*cpu,
             "an emulation ignores this: its replicas take the time that they really take",
             scenario);
        scenario.cpu = {};
        scenario.cpuOverrides.clear();
    }
    if (scenario.capture.flowMonitor)
    {
        root.At("capture")
            .At("flow_monitor")
            .Fail("FlowMonitor watches ns-3's IP stacks, and emulated nodes use Linux's; set "
                  "capture.pcap instead");
    }
    const TcpSettings& tcp = scenario.network.tcp;
    const Setting table = root.At("network").At("tcp");
    if (tcp.likeLinux == false)
    {
        Warn(table.At("model"), "an emulation ignores this: its TCP is Linux's own", scenario);
        scenario.network.tcp.likeLinux = true;
    }
    if (tcp.delayedAck > Duration{} && tcp.delayedAck != Duration::Millis(40))
    {
        table.At("delayed_ack")
            .Fail("Linux's delay before an ACK cannot be changed; give \"40ms\" to keep it, or "
                  "\"0ms\" to turn it off");
    }
    if (constexpr uint32_t MOST_RETRIES = 255; tcp.retries > MOST_RETRIES)
    {
        table.At("retries").Fail("Linux takes at most 255; give fewer");
    }
}

void
AdaptWindows(const Setting& root, Scenario& scenario)
{
    const std::vector<Setting> tables = TablesOf(root, "window");
    for (std::size_t i = 0; i < tables.size(); ++i)
    {
        const Window& window = scenario.windows[i];
        if (!window.ReadsMessages() || scenario.processes.empty())
        {
            continue;
        }
        const Setting key = tables[i].At(window.views ? "views" : "types");
        if (!scenario.protocol.replicas)
        {
            key.Fail(
                "this selects replicas' messages, but the scenario has no replicas; remove it");
        }
        Warn(key,
             "this window acts only on the replicas' messages, and not on any [[process]]",
             scenario);
    }
}

void
WarnOfRehearsals(const Setting& root, Scenario& scenario)
{
    const std::vector<Setting> tables = TablesOf(root, "fault");
    for (std::size_t i = 0; i < tables.size(); ++i)
    {
        if (scenario.faults[i].pick.value_or("random") != "random" &&
            scenario.faults[i].start > GlobalTime{})
        {
            Warn(tables[i].At("pick"),
                 "these nodes are picked by simulating the run first, and the emulated replicas "
                 "may be in another view when the fault starts; to be sure who is faulty, list "
                 "them in nodes",
                 scenario);
        }
    }
}

void
CheckWithoutReplicas(const Setting& root, Scenario& scenario)
{
    if (!scenario.faults.empty())
    {
        root.At("fault").Fail("a fault acts on a replica, but the scenario has no replicas; to "
                              "take a node's processes down, use [[restart]]");
    }
    const std::string unused = "this has no effect without replicas";
    for (const auto& [key, setting] : root.At("protocol").AsTable())
    {
        if (key != "nodes" && key != "replicas" && key != "delta")
        {
            Warn(setting, unused, scenario);
        }
    }
    for (const char* key : {"workload", "network.tcp.queue", "network.tcp.connect_timeout"})
    {
        if (const std::optional<Setting> setting = root.FindDotted(key))
        {
            Warn(*setting, unused, scenario);
        }
    }
}

} // namespace

void
RefuseProcessesUnlessEmulated(const Setting& root, const Scenario& scenario)
{
    if (scenario.emulated)
    {
        return;
    }
    const std::string remedy = "; use 'fever emulate', or 'fever sweep --emulate'";
    if (const std::optional<Setting> table = root.Find("process"))
    {
        table->Fail("a simulation starts no programs" + remedy);
    }
    if (const auto replicas = root.FindDotted("protocol.replicas"); replicas && !replicas->AsBool())
    {
        replicas->Fail("a simulation runs only replicas, so it needs them" + remedy);
    }
}

void
CheckEmulatedSize(const Setting& root, Scenario& scenario)
{
    if (scenario.protocol.nodes > MAX_EMULATED_NODES)
    {
        root.At("protocol")
            .At("nodes")
            .Fail(fmt::format("an emulation takes at most {} nodes; give fewer, or use 'fever run'",
                              MAX_EMULATED_NODES));
    }
    if (scenario.duration > MAX_EMULATED)
    {
        root.At("duration")
            .Fail("an emulation runs in real time and skips nothing, so its limit is " +
                  Describe(MAX_EMULATED) + "; shorten it, or use 'fever run'");
    }
    if (scenario.duration > Duration::Hours(1))
    {
        Warn(root.At("duration"),
             "an emulation runs in real time, so this one will take " + Describe(scenario.duration),
             scenario);
    }
}

void
UseRealTcp(const Setting& root, Scenario& scenario)
{
    if (scenario.network.transport != "tcp")
    {
        Warn(root.At("network").At("transport"),
             "an emulation ignores this: its replicas use Linux's TCP",
             scenario);
        scenario.network.transport = "tcp";
    }
}

void
AdaptToEmulation(const Setting& root, Scenario& scenario)
{
    // A report cannot repeat an emulation to get its messages.
    if (!root.Find("trace"))
    {
        scenario.trace = "messages";
    }
    AdaptHosts(root, scenario);
    AdaptWindows(root, scenario);
    scenario.protocol.replicas ? WarnOfRehearsals(root, scenario)
                               : CheckWithoutReplicas(root, scenario);
    if (scenario.placement->MeanDelay(scenario.protocol.nodes) < Duration::Millis(2))
    {
        Warn(root.At("network"),
             "an emulation adds about 0.1 ms to each packet's delay, which will distort delays as "
             "short as these",
             scenario);
    }
}

} // namespace ns3::fever
