#include "network-setup.h"

#include "scenario/link-rates.h"
#include "scenario/sections.h"
#include "streams.h"
#include "topology/topology.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/fever-wan-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Sets the default of an attribute, if the scenario gives its value.
template <typename Value>
void
SetIfGiven(AttributeDefaults& defaults, const std::string& name, const std::optional<Value>& value)
{
    if (!value)
    {
        return;
    }
    if constexpr (std::is_same_v<Value, Duration>)
    {
        defaults.Set(name, TimeValue(ToTime(*value)));
    }
    else if constexpr (std::is_same_v<Value, bool>)
    {
        defaults.Set(name, BooleanValue(*value));
    }
    else
    {
        defaults.Set(name, UintegerValue(*value));
    }
}

void
SetFlowDefaults(const TcpSettings& tcp, Duration connectTimeout, AttributeDefaults& defaults)
{
    const auto set = [&defaults](const std::string& name, const auto& value) {
        SetIfGiven(defaults, "ns3::fever::FlowTransport::" + name, value);
    };
    set("SegmentSize", tcp.segmentSize);
    set("InitialWindow", tcp.initialWindow);
    set("BufferSize", tcp.buffer);
    set("QueueLimit", tcp.queue);
    set("SlowStartAfterIdle", tcp.slowStartAfterIdle);
    set("MinRto", tcp.minRto);
    set("MaxRto", tcp.maxRto);
    set("Retries", tcp.retries);
    set("ConnectTimeout", std::optional(connectTimeout));
}

void
SetTcpDefaults(const TcpSettings& tcp, Duration connectTimeout, AttributeDefaults& defaults)
{
    const auto set = [&defaults](const char* name, const auto& value) {
        SetIfGiven(defaults, name, value);
    };
    set("ns3::fever::TcpTransport::BufferSize", tcp.buffer);
    set("ns3::fever::TcpTransport::QueueLimit", tcp.queue);
    set("ns3::TcpSocket::SegmentSize", tcp.segmentSize);
    set("ns3::TcpSocket::InitialCwnd", tcp.initialWindow);
    set("ns3::TcpSocket::DataRetries", tcp.retries);
    set("ns3::TcpSocketBase::MinRto", tcp.minRto);
    set("ns3::fever::TcpTransport::DelayedAck", tcp.delayedAck);
    set("ns3::fever::TcpTransport::ConnectTimeout", std::optional(connectTimeout));
    if (tcp.segmentSize)
    {
        set("ns3::fever::WanNetDevice::Mtu", std::optional(*tcp.segmentSize + PACKET_HEADER_BYTES));
    }
    set("ns3::TcpSocketBase::Sack", tcp.sack);
    set("ns3::fever::TcpTransport::LikeLinux", tcp.likeLinux);
    set("ns3::fever::TcpTransport::SlowStartAfterIdle", tcp.slowStartAfterIdle);
    set("ns3::fever::TcpTransport::MaxRto", tcp.maxRto);
    if (tcp.congestion)
    {
        defaults.Set("ns3::TcpL4Protocol::SocketType", StringValue(*tcp.congestion));
    }
}

/// From time 0, so that connections open on a clean network.
void
ScheduleImpairments(const Scenario& scenario, Ptr<WanChannel> channel)
{
    Timeline::At(GlobalTime{}, [channel, network = scenario.network, place = scenario.placement] {
        channel->SetAttribute("Jitter", TimeValue(ToTime(network.jitter)));
        channel->SetAttribute("JitterTail", DoubleValue(network.jitterTail.value_or(0)));
        channel->SetAttribute("Loss", DoubleValue(network.loss));
        channel->SetAttribute("LossBurst",
                              TimeValue(ToTime(network.lossBurst.value_or(Duration{}))));
        if (place->topology)
        {
            channel->SetPairJitter(place->Select(place->topology->jitter));
            channel->SetPairLoss(place->Select(place->topology->loss));
        }
    });
}

/// Null if the run needs only the delays of the routes.
std::optional<LinkGraph>
GraphIfNeeded(const Scenario& scenario)
{
    const std::shared_ptr<const Topology>& topology = scenario.placement->topology;
    if (!IsRouted(scenario.network, *scenario.placement) &&
        std::ranges::none_of(scenario.windows, &Window::ActsOnLinks))
    {
        return std::nullopt;
    }
    const std::optional<Backbone>& backbone = topology->backbone;
    return backbone ? std::optional(LinkGraphOf(scenario, *backbone)) : std::nullopt;
}

CpuCosts
CpuCostsOf(const CpuSettings& cpu, const CpuCosts& otherwise)
{
    return {cpu.cores.value_or(otherwise.cores),
            cpu.sign.value_or(otherwise.sign),
            cpu.verify.value_or(otherwise.verify),
            cpu.combine.value_or(otherwise.combine),
            cpu.message.value_or(otherwise.message),
            cpu.transaction.value_or(otherwise.transaction),
            cpu.write.value_or(otherwise.write)};
}

void
SetCpus(const Scenario& scenario, FeverHelper& helper)
{
    const CpuCosts common = CpuCostsOf(scenario.cpu, {});
    helper.SetCpu(common);
    std::map<NodeId, CpuCosts> costsOf;
    for (const CpuOverride& own : scenario.cpuOverrides)
    {
        for (const NodeId node : own.nodes)
        {
            CpuCosts& costs = costsOf.try_emplace(node, common).first->second;
            costs = CpuCostsOf(own.cpu, costs);
            helper.SetCpu(node, costs);
        }
    }
}

} // namespace

// It allows for each node's three small packets a peer.
Duration
HandshakeTime(const Scenario& scenario)
{
    const uint32_t n = scenario.protocol.nodes;
    const auto queueing = [](Int128 peers, uint64_t rate) {
        return rate == 0 ? Duration{} : Duration::Secs(4000 * peers) / rate;
    };
    Duration longest;
    for (const AccessRates& access : AccessRatesOf(scenario))
    {
        longest = std::max({longest, queueing(n, access.up), queueing(n, access.down)});
    }
    if (const std::optional<LinkGraph> graph = GraphIfNeeded(scenario);
        graph && IsRouted(scenario.network, *scenario.placement))
    {
        for (const LinkGraph::Arc& arc : graph->arcs)
        {
            longest = std::max(longest, queueing(n * n / 4, arc.bitsPerSecond));
        }
    }
    return 3 * LongestDelayEver(scenario.network, *scenario.placement, n) + longest;
}

Duration
ConnectTimeoutOf(const Scenario& scenario)
{
    return scenario.network.tcp.connectTimeout.value_or(
        std::max(Duration::Secs(1), HandshakeTime(scenario) + 2 * scenario.network.jitter));
}

void
ChooseTransport(const Scenario& scenario, FeverHelper& helper, AttributeDefaults& defaults)
{
    const NetworkSettings& network = scenario.network;
    if (network.transport == "tcp")
    {
        // A deployment's connections are open before its protocol starts, so they open before time
        // 0.
        Timeline::SetOrigin(ToTime(Duration::Secs(1) + HandshakeTime(scenario)));
        SetTcpDefaults(network.tcp, ConnectTimeoutOf(scenario), defaults);
        const bool isCaptured = !scenario.capture.pcap.empty() || scenario.capture.flowMonitor;
        defaults.Set("ns3::fever::TcpTransport::SkipIp", BooleanValue(!isCaptured));
    }
    else if (network.transport == "flow")
    {
        helper.SetTransport("ns3::fever::FlowTransport");
        SetFlowDefaults(network.tcp, ConnectTimeoutOf(scenario), defaults);
    }
    else
    {
        helper.SetTransport(network.HasPackets() ? "ns3::fever::UdpTransport"
                                                 : "ns3::fever::MessageTransport");
    }
    SetCpus(scenario, helper);
}

Ptr<WanChannel>
InstallNetwork(const Scenario& scenario,
               const NodeContainer& nodes,
               AttributeDefaults& defaults,
               const Callback<void>& onPacket)
{
    const NetworkSettings& network = scenario.network;
    for (const auto& [name, value] : FullAttributes(scenario))
    {
        defaults.Set(name, StringValue(value));
    }

    const std::vector<AccessRates> rates = AccessRatesOf(scenario);
    WanHelper wan(scenario.placement->delay);
    for (NodeId node = 0; node < rates.size(); ++node)
    {
        wan.SetBandwidth(node, DataRate(rates[node].up), DataRate(rates[node].down));
    }
    wan.GetChannel()->SetDelayChanges(network.DelayChangeList());
    wan.AssignStreams(NETWORK_STREAMS);
    wan.GetChannel()->TraceConnectWithoutContext("Packet", onPacket);
    const NetDeviceContainer devices = wan.Install(nodes);
    if (network.HasPackets())
    {
        WanHelper::InstallInternet(devices);
    }
    ScheduleImpairments(scenario, wan.GetChannel());
    if (std::optional<LinkGraph> graph = GraphIfNeeded(scenario))
    {
        const Ptr<RoutedBackbone> backbone =
            wan.InstallBackbone(std::move(*graph), IsRouted(network, *scenario.placement));
        backbone->AssignStreams(BACKGROUND_STREAMS);
        backbone->TraceConnectWithoutContext("Background", onPacket);
    }
    return wan.GetChannel();
}

} // namespace ns3::fever
