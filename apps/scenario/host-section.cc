#include "codecs.h"
#include "scenario-limits.h"
#include "sections.h"
#include "support/units/quantities.h"

#include "ns3/fever-transport.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ns3::fever
{
namespace
{

Codec<std::string>
CongestionCodec()
{
    static const std::map<std::string, std::string> types{{"bbr", "ns3::TcpBbr"},
                                                          {"bic", "ns3::TcpBic"},
                                                          {"cubic", "ns3::TcpCubic"},
                                                          {"highspeed", "ns3::TcpHighSpeed"},
                                                          {"htcp", "ns3::TcpHtcp"},
                                                          {"hybla", "ns3::TcpHybla"},
                                                          {"illinois", "ns3::TcpIllinois"},
                                                          {"newreno", "ns3::TcpNewReno"},
                                                          {"reno", "ns3::TcpLinuxReno"},
                                                          {"scalable", "ns3::TcpScalable"},
                                                          {"vegas", "ns3::TcpVegas"},
                                                          {"veno", "ns3::TcpVeno"},
                                                          {"yeah", "ns3::TcpYeah"}};
    return {[](const Setting& setting) {
                std::vector<std::string> names;
                names.reserve(types.size());
                for (const auto& [name, type] : types)
                {
                    names.push_back(name);
                }
                return types.at(ChoiceCodec(names).read(setting));
            },
            [](const std::string& type) {
                const auto isIt = [&type](const auto& entry) { return entry.second == type; };
                return TomlString(std::ranges::find_if(types, isIt)->first);
            }};
}

Codec<uint64_t>
SizeWithin(uint64_t least, uint64_t most)
{
    Codec<uint64_t> codec = SizeCodec();
    codec.read = [least, most, read = codec.read](const Setting& setting) {
        const uint64_t size = read(setting);
        if (size < least || size > most)
        {
            setting.Fail("give a size from " + FormatSize(least) + " to " + FormatSize(most));
        }
        return size;
    };
    return codec;
}

/// A list of nodes, or true for all.
Codec<std::vector<NodeId>>
CapturedNodesCodec(const Scenario& scenario)
{
    Codec<std::vector<NodeId>> codec = Unless({}, NodesCodec(scenario));
    codec.read = [&scenario, read = codec.read](const Setting& setting) {
        if (setting.IsList())
        {
            return read(setting);
        }
        if (setting.IsString() || setting.IsNumber())
        {
            setting.Fail("give true for every node, or a list of nodes such as [0]. The files "
                         "are written to the run's folder");
        }
        std::vector<NodeId> all(setting.AsBool() ? scenario.protocol.nodes : 0);
        std::iota(all.begin(), all.end(), 0);
        return all;
    };
    return codec;
}

void
WarnOfWhatFlowsIgnore(const Setting& table, Scenario& scenario)
{
    const TcpSettings& tcp = scenario.network.tcp;
    const TcpSettings usual = TcpSettings().WithDefaults();
    for (const auto& [key, isUsual] :
         {std::pair{"model", tcp.likeLinux == usual.likeLinux},
          std::pair{"congestion", tcp.congestion == usual.congestion},
          std::pair{"sack", tcp.sack == usual.sack},
          std::pair{"delayed_ack", tcp.delayedAck == usual.delayedAck}})
    {
        if (table.Find(key) && !isUsual)
        {
            scenario.warnings.push_back(table.At(key).Where() +
                                        "the flow transport ignores this, and keeps to Linux's "
                                        "default; set network.transport = \"tcp\"");
        }
    }
}

void
ReadTcp(const Setting& table, Scenario& scenario)
{
    TcpFields(scenario).Read(table);
    const TcpSettings& tcp = scenario.network.tcp;
    if (const uint64_t least = 4 * tcp.segmentSize.value_or(SEGMENT_BYTES);
        tcp.buffer && *tcp.buffer < least)
    {
        table.At("buffer").Fail("the buffer must hold four segments; give at least " +
                                FormatSize(least));
    }
    for (const char* key : {"max_rto", "slow_start_after_idle"})
    {
        if (table.Find(key) && !tcp.IsLikeLinux() && !scenario.emulated &&
            scenario.network.transport == "tcp")
        {
            scenario.warnings.push_back(table.At(key).Where() +
                                        "ns-3's own TCP ignores this; set model = \"linux\"");
        }
    }
    if (const Duration trip =
            2 * LongestDelayEver(scenario.network, *scenario.placement, scenario.protocol.nodes);
        tcp.connectTimeout && *tcp.connectTimeout <= trip && tcp.IsLikeLinux() &&
        scenario.network.HasTcp())
    {
        scenario.warnings.push_back(
            table.At("connect_timeout").Where() + "a round trip takes up to " + Describe(trip) +
            ", so some real connections would never open; give a longer time");
    }
    if (scenario.network.transport == "flow" && !scenario.emulated)
    {
        WarnOfWhatFlowsIgnore(table, scenario);
    }
    if (!scenario.network.HasTcp())
    {
        scenario.warnings.push_back(table.Where() + "this has no effect on the " +
                                    scenario.network.transport + " transport");
    }
}

void
WarnOfBbr(const Setting& root, Scenario& scenario)
{
    const std::string bbr = "ns3::TcpBbr";
    std::optional<std::string> where;
    if (scenario.network.tcp.congestion == bbr)
    {
        where = root.At("network").At("tcp").At("congestion").Where();
    }
    // An attribute under [ns3] overrides the same choice under [network.tcp].
    if (const std::optional<Setting> attributes = root.Find("ns3"))
    {
        for (const auto& [key, setting] : attributes->AsTable())
        {
            if (key.ends_with("TcpL4Protocol::SocketType") && setting.IsString())
            {
                where = setting.AsString() == bbr ? std::optional(setting.Where()) : std::nullopt;
            }
        }
    }
    if (where && scenario.network.transport == "tcp" && !scenario.emulated &&
        !scenario.network.tcp.IsLikeLinux())
    {
        scenario.warnings.push_back(
            *where +
            "ns-3's BBR can slow to a crawl on a clean link when senders are often idle, "
            "as replicas are; set network.tcp.model = \"linux\", or compare with \"cubic\"");
    }
}

Fields&
AddCpuCosts(Fields& fields, const Scenario& scenario, CpuSettings& cpu)
{
    const Codec<Duration> cost = DurationCodec(scenario, {}, Duration::Hours(1));
    return fields.Add("cores", cpu.cores, IntegerCodec<uint32_t>(1, 1024))
        .Add("sign", cpu.sign, cost)
        .Add("verify", cpu.verify, cost)
        .Add("combine", cpu.combine, cost)
        .Add("message", cpu.message, cost)
        .Add("transaction", cpu.transaction, cost)
        .Add("write", cpu.write, cost);
}

void
ReadCpu(const Setting& table, Scenario& scenario)
{
    CpuFields(scenario).Read(table);
    std::vector<std::pair<Setting, CpuSettings>> all{{table, scenario.cpu}};
    for (const Setting& ownTable : TablesOf(table, "override"))
    {
        CpuOverride& own = scenario.cpuOverrides.emplace_back();
        CpuOverrideFields(scenario, own).Read(ownTable);
        Require(ownTable, "nodes", "[0]");
        if (ownTable.AsTable().size() == 1)
        {
            ownTable.Fail("this overrides nothing; add a cost, as in verify = \"1ms\"");
        }
        all.emplace_back(ownTable, own.cpu);
    }
    const bool verifies =
        std::ranges::any_of(all, [](const auto& one) { return one.second.verify.has_value(); });
    for (const auto& [where, cpu] : all)
    {
        if (cpu.cores.value_or(1) > 1 && !verifies)
        {
            scenario.warnings.push_back(
                where.At("cores").Where() +
                "extra cores only speed up verifying signatures, which takes no time in this "
                "scenario; set cpu.verify, as in verify = \"100us\"");
        }
    }
}

void
ReadCapture(const Setting& table, Scenario& scenario)
{
    CaptureFields(scenario).Read(table);
    const CaptureSettings& capture = scenario.capture;
    if (!scenario.network.HasPackets() && (!capture.pcap.empty() || capture.flowMonitor))
    {
        table.At(capture.flowMonitor ? "flow_monitor" : "pcap")
            .Fail("the " + scenario.network.transport +
                  " transport has no packets to capture; set network.transport to "
                  "\"tcp\" or \"udp\"");
    }
    if (capture.pcap.size() > MAX_CAPTURED_NODES)
    {
        table.At("pcap").Fail(fmt::format("each captured node needs an open file, and the limit is "
                                          "{}; list only some nodes, as in [0, 1]",
                                          MAX_CAPTURED_NODES));
    }
    if (capture.packetBytes && capture.pcap.empty())
    {
        scenario.warnings.push_back(table.At("packet_bytes").Where() +
                                    "this has no effect without capture.pcap");
    }
}

} // namespace

Fields
TcpFields(Scenario& scenario)
{
    TcpSettings& tcp = scenario.network.tcp;
    const auto time = [&scenario](Duration least, Duration most) {
        return DurationCodec(scenario, least, most);
    };
    return Fields()
        .Add("model", tcp.likeLinux, EitherCodec("ns-3", "linux"))
        .Add("congestion", tcp.congestion, CongestionCodec())
        .Add("buffer", tcp.buffer, SizeWithin(uint64_t{4} * SEGMENT_BYTES, 1 << 30))
        .Add("queue", tcp.queue, SizeCodec())
        .Add("segment_size", tcp.segmentSize, SizeWithin(536, 64'000))
        .Add("initial_window", tcp.initialWindow, IntegerCodec<uint32_t>(1, 10'000))
        .Add("sack", tcp.sack, BoolCodec())
        .Add("min_rto", tcp.minRto, time(Duration::Millis(1), Duration::Secs(60)))
        .Add("max_rto", tcp.maxRto, time(Duration::Secs(1), LINUX_MAX_RTO))
        .Add("slow_start_after_idle", tcp.slowStartAfterIdle, BoolCodec())
        .Add("retries", tcp.retries, IntegerCodec<uint32_t>(1, 1'000'000))
        .Add("delayed_ack", tcp.delayedAck, time({}, Duration::Secs(60)))
        .Add("connect_timeout", tcp.connectTimeout, time(Duration::Millis(1), Duration::Hours(1)));
}

Fields
CpuFields(Scenario& scenario)
{
    Fields fields;
    return AddCpuCosts(fields, scenario, scenario.cpu).Allow("override");
}

Fields
CpuOverrideFields(const Scenario& scenario, CpuOverride& own)
{
    Fields fields;
    return AddCpuCosts(fields.Add("nodes", own.nodes, NodesCodec(scenario)), scenario, own.cpu);
}

Fields
CaptureFields(Scenario& scenario)
{
    CaptureSettings& capture = scenario.capture;
    return Fields()
        .Add("pcap", capture.pcap, CapturedNodesCodec(scenario))
        .Add("packet_bytes", capture.packetBytes, SizeWithin(20, 65'536))
        .Add("flow_monitor", capture.flowMonitor, Unless(false, BoolCodec()));
}

void
ReadHosts(const Setting& root, Scenario& scenario)
{
    if (const std::optional<Setting> table = root.At("network").Find("tcp"))
    {
        ReadTcp(*table, scenario);
    }
    WarnOfBbr(root, scenario);
    if (const std::optional<Setting> table = root.Find("cpu"))
    {
        ReadCpu(*table, scenario);
    }
    if (const std::optional<Setting> table = root.Find("capture"))
    {
        ReadCapture(*table, scenario);
    }
}

} // namespace ns3::fever
