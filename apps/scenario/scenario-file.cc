#include "scenario-file.h"

#include "codecs.h"
#include "cost-limits.h"
#include "emulation-rules.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/input-error.h"
#include "topology-reader.h"

#include <fmt/format.h>

#include <limits>

namespace ns3::fever
{
namespace
{

Fields
TopFields(Scenario& scenario)
{
    Fields fields;
    fields
        .Add("seed", scenario.seed, IntegerCodec<uint64_t>(0, std::numeric_limits<int64_t>::max()))
        .Add("duration",
             scenario.duration,
             DurationCodec(scenario, Duration::Nanos(1), MAX_DURATION))
        .Add("trace", scenario.trace, ChoiceCodec({"none", "protocol", "messages"}))
        .Add("skip", scenario.skip, BoolCodec());
    for (const char* table : {"protocol",
                              "network",
                              "cpu",
                              "capture",
                              "ns3",
                              "clocks",
                              "workload",
                              "window",
                              "fault",
                              "restart",
                              "process",
                              "sweep",
                              "files"})
    {
        fields.Allow(table);
    }
    return fields;
}

Scenario
ReadSections(const Setting& root, const ScenarioSource& source)
{
    const bool emulated = source.emulated;
    Scenario scenario;
    scenario.emulated = emulated;
    TopFields(scenario).RefuseUnknownKeys(root);
    RefuseProcessesUnlessEmulated(root, scenario);
    ReadProtocol(root, scenario);
    TopFields(scenario).Read(root);
    if (emulated)
    {
        CheckEmulatedSize(root, scenario);
    }
    if (source.predatesSecondReader)
    {
        scenario.network.reader = FIRST_READER;
    }
    ReadNetwork(root, scenario);
    if (emulated)
    {
        UseRealTcp(root, scenario);
    }
    ReadLinks(root, scenario);
    if (source.predatesLinuxTcp && !emulated && !root.FindDotted("network.tcp.model"))
    {
        scenario.network.tcp.likeLinux = false;
        scenario.warnings.push_back(
            root.Where() +
            "an earlier release stored this scenario, so it runs on ns-3's own TCP, as it did "
            "then; for today's default TCP, add --set network.tcp.model=linux");
    }
    ReadHosts(root, scenario);
    ReadAttributes(root, scenario);
    ReadClocks(root, scenario);
    ReadWorkload(root, scenario);
    ReadWindows(root, scenario);
    ReadNetworkChanges(root, scenario);
    ReadRestarts(root, scenario);
    ReadNtp(root, scenario);
    ReadFaults(root, scenario);
    ReadProcesses(root, scenario);
    if (emulated)
    {
        AdaptToEmulation(root, scenario);
    }
    return scenario;
}

/// Where a key of this name belongs, in words; empty if nowhere.
std::string
HomeOfKey(const std::string& name)
{
    Scenario scenario;
    NtpSettings ntp;
    if (TopFields(scenario).Has(name))
    {
        return "at the top of the file, above every [table]";
    }
    for (const auto& [table, fields] : {std::pair{"protocol", ProtocolFields(scenario)},
                                        std::pair{"network", NetworkFields(scenario)},
                                        std::pair{"network.tcp", TcpFields(scenario)},
                                        std::pair{"cpu", CpuFields(scenario)},
                                        std::pair{"capture", CaptureFields(scenario)},
                                        std::pair{"clocks", ClockFields(scenario)},
                                        std::pair{"clocks.ntp", NtpFields(scenario, ntp)},
                                        std::pair{"workload", WorkloadFields(scenario)}})
    {
        if (fields.Has(name))
        {
            return fmt::format("under [{}], as {}.{}", table, table, name);
        }
    }
    return "";
}

Scenario
ReadDocument(const Setting& root, const ScenarioSource& source)
{
    try
    {
        Scenario scenario = ReadSections(root, source);
        scenario.warnings.insert(scenario.warnings.begin(),
                                 source.file.warnings.begin(),
                                 source.file.warnings.end());
        return scenario;
    }
    catch (const UnknownKey& error)
    {
        const std::string home = HomeOfKey(error.name);
        if (home.empty())
        {
            throw;
        }
        throw InputError(
            fmt::format("{}unknown key here; '{}' belongs {}", error.where, error.name, home));
    }
}

std::string
WriteNetwork(Scenario& scenario)
{
    std::string text = "\n[network]\n" + NetworkFields(scenario).Write();
    for (AccessOverride& access : scenario.network.overrides)
    {
        text += "\n[[network.override]]\n" + AccessOverrideFields(scenario, access).Write();
    }
    for (LinkOverride& link : scenario.network.links)
    {
        text += "\n[[network.link]]\n" + LinkOverrideFields(scenario, link).Write();
    }
    for (NetworkChange& change : scenario.network.changes)
    {
        text += "\n[[network.change]]\n" + NetworkChangeFields(scenario, change).Write();
    }
    if (TcpSettings& tcp = scenario.network.tcp; scenario.network.HasTcp())
    {
        // A later release may correct a default, and this file must still give the same run.
        tcp.likeLinux = scenario.network.transport == "flow" ? true : tcp.likeLinux;
        tcp = tcp.WithDefaults();
        tcp.queue = scenario.protocol.replicas ? tcp.queue : std::nullopt;
    }
    std::string attributes;
    for (const auto& [name, value] : scenario.attributes)
    {
        attributes += TomlString(name) + " = " + TomlString(value) + "\n";
    }
    for (const auto& [table, lines] : {std::pair{"network.tcp", TcpFields(scenario).Write()},
                                       std::pair{"cpu", CpuFields(scenario).Write()},
                                       std::pair{"capture", CaptureFields(scenario).Write()},
                                       std::pair{"ns3", attributes}})
    {
        text += lines.empty() ? "" : "\n[" + std::string(table) + "]\n" + lines;
    }
    for (CpuOverride& own : scenario.cpuOverrides)
    {
        text += "\n[[cpu.override]]\n" + CpuOverrideFields(scenario, own).Write();
    }
    return text;
}

} // namespace

Scenario
ReadSettings(const ScenarioSource& source)
{
    return ReadDocument(Setting::Parse(source), source);
}

Scenario
ReadScenario(const ScenarioSource& source)
{
    const Setting root = Setting::Parse(source);
    Scenario scenario = ReadDocument(root, source);
    if (!scenario.emulated)
    {
        root.At("duration").Blame([&scenario] { RefuseIfOutOfReach(scenario); });
    }
    return scenario;
}

std::string
WriteScenario(Scenario scenario)
{
    std::string text = TopFields(scenario).Write();
    text += "\n[protocol]\n" + WriteProtocol(scenario);
    text += WriteNetwork(scenario);
    text += "\n[clocks]\n" + ClockFields(scenario).Write();
    for (ClockOverride& clock : scenario.clocks.overrides)
    {
        text += "\n[[clocks.override]]\n" + ClockOverrideFields(scenario, clock).Write();
    }
    for (ClockEvent& event : scenario.clocks.events)
    {
        text += "\n[[clocks.event]]\n" + ClockEventFields(scenario, event).Write();
    }
    text += WriteNtp(scenario);
    text += scenario.protocol.replicas ? "\n[workload]\n" + WorkloadFields(scenario).Write() : "";
    for (Window& window : scenario.windows)
    {
        text += "\n[[window]]\n" + WindowFields(scenario, window).Write();
    }
    for (FaultSettings& fault : scenario.faults)
    {
        text += "\n[[fault]]\n" + FaultFields(scenario, fault).Write();
    }
    for (RestartSettings& restart : scenario.restarts)
    {
        text += "\n[[restart]]\n" + RestartFields(scenario, restart).Write();
    }
    for (ProcessSettings& process : scenario.processes)
    {
        text += "\n[[process]]\n" + ProcessFields(scenario, process).Write();
    }
    if (!scenario.files.empty())
    {
        text += "\n# The files named above, as they were when this was written.\n[files]\n";
    }
    for (const auto& [name, content] : scenario.files)
    {
        text += TomlString(name) + " = " + TomlLines(content) + "\n";
    }
    return text;
}

} // namespace ns3::fever
