#include "attribute-probe.h"
#include "sections.h"
#include "support/text/quoting.h"
#include "support/text/suggest.h"
#include "support/text/words.h"

#include "ns3/fever-attribute-defaults.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

AttributeName
FindAttribute(const Setting& setting, const std::string& name)
{
    if (const std::optional<AttributeName> attribute = AttributeName::Find(name))
    {
        return *attribute;
    }
    std::vector<std::string> all;
    std::vector<std::string> ofType;
    for (uint16_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId type = TypeId::GetRegistered(index);
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            all.push_back(type.GetAttributeFullName(i));
            if (name.starts_with(type.GetName() + "::"))
            {
                ofType.push_back(type.GetAttribute(i).name);
            }
        }
    }
    if (!ofType.empty())
    {
        setting.Fail("that type has no such attribute; " +
                     Suggest(name.substr(name.rfind("::") + 2), ofType));
    }
    const std::string hint = Suggest(name, all);
    setting.Fail(
        "the ns-3 modules in this program have no such attribute; " +
        (hint.starts_with("did you") ? hint : "write it as in \"ns3::TcpSocket::InitialCwnd\""));
}

/// What to use instead, for an attribute that a run sets itself; or empty.
std::string
RemedyIfTaken(const AttributeName& attribute)
{
    const std::string name = attribute.Full();
    if (name.find("RandomVariable") != std::string::npos)
    {
        return "the scenario's seed";
    }
    if (name == "ns3::PointToPointNetDevice::DataRate" || name == "ns3::PointToPointChannel::Delay")
    {
        return "the topology, or [[network.link]]";
    }
    if (name == "ns3::PointToPointNetDevice::TxQueue" || name.ends_with("Queue<Packet>::MaxSize"))
    {
        return "network.link_buffer";
    }
    if (name == "ns3::PointToPointNetDevice::Mtu" || name == "ns3::VirtualNetDevice::Mtu")
    {
        return "network.tcp.segment_size";
    }
    if (name == "ns3::fever::TcpTransport::LikeLinux")
    {
        return "network.tcp.model";
    }
    if (name == "ns3::fever::TcpTransport::SkipIp")
    {
        return "capture.pcap";
    }
    const bool open = name.find("Transport::") != std::string::npos || name.ends_with("::Mtu");
    return name.starts_with("ns3::fever::") && !open ? "the scenario's own key for it" : "";
}

/// Whether the run may make an object of the attribute's type.
bool
MayBeUsed(const std::string& name, const Scenario& scenario)
{
    const auto isOf = [&name](std::initializer_list<const char*> prefixes) {
        return std::ranges::any_of(prefixes, [&name](const std::string& prefix) {
            return name.starts_with("ns3::" + prefix);
        });
    };
    const NetworkSettings& network = scenario.network;
    if (scenario.emulated) // Only the routers are ns-3's.
    {
        return IsRouted(network, *scenario.placement) && isOf({"PointToPoint"});
    }
    // Linux's rules take the place of these parts of ns-3's TCP.
    if (network.tcp.IsLikeLinux() && (isOf({"Rtt",
                                            "TcpPrr",
                                            "TcpClassic",
                                            "TcpL4Protocol::R",
                                            "TcpSocketBase::ClockGranularity",
                                            "TcpSocketBase::ReTxThreshold",
                                            "TcpSocketBase::LimitedTransmit",
                                            "TcpSocketBase::UseEcn",
                                            "TcpSocket::TcpNoDelay",
                                            "TcpCubic::HyStart",
                                            "TcpCubic::Cnt",
                                            "TcpCubic::Cubic"}) &&
                                      name != "ns3::TcpCubic::HyStart"))
    {
        return false;
    }
    return (network.HasPackets() && isOf({"Ipv4::", "Ipv4L3", "fever::WanNetDevice"})) ||
           (network.transport == "tcp" && isOf({"Tcp", "Rtt", "fever::Tcp"})) ||
           (network.transport == "flow" && isOf({"fever::Flow"})) ||
           (network.transport == "udp" && isOf({"Udp", "fever::Udp"})) ||
           (IsRouted(network, *scenario.placement) && isOf({"PointToPoint"})) ||
           (scenario.capture.flowMonitor && isOf({"FlowMonitor"}));
}

void
RefuseBadValue(const Setting& setting, const AttributeName& attribute, const Scenario& scenario)
{
    auto attributes = FullAttributes(scenario);
    if (const std::optional<std::string>& congestion = scenario.network.tcp.congestion)
    {
        attributes.insert(attributes.begin(), {"ns3::TcpL4Protocol::SocketType", *congestion});
    }
    if (!scenario.network.tcp.IsLikeLinux())
    {
        attributes.insert(attributes.begin(), {"ns3::fever::TcpTransport::LikeLinux", "false"});
    }
    const AttributeVerdict verdict = TryAttributes(attributes);
    if (verdict == AttributeVerdict::PASSED)
    {
        return;
    }
    const TypeId::AttributeInformation about = attribute.type.GetAttribute(attribute.index);
    const std::string value = Quoted(scenario.attributes.back().second);
    const std::string type = about.checker->HasUnderlyingTypeInformation()
                                 ? about.checker->GetUnderlyingTypeInformation()
                                 : about.checker->GetValueTypeName();
    setting.Fail(
        (verdict == AttributeVerdict::FATAL
             ? "ns-3 aborts, hangs or delivers nothing with " + value + "; choose another value"
             : "ns-3 does not take " + value + "; give a value of the type " + type) +
        ". The default in ns-3 is " + Quoted(about.initialValue->SerializeToString(about.checker)));
}

std::string
WithNamespace(const std::string& key)
{
    return key.starts_with("ns3::") ? key : "ns3::" + key;
}

} // namespace

std::vector<std::pair<std::string, std::string>>
FullAttributes(const Scenario& scenario)
{
    std::vector<std::pair<std::string, std::string>> full = scenario.attributes;
    for (auto& [name, value] : full)
    {
        name = WithNamespace(name);
    }
    return full;
}

void
ReadAttributes(const Setting& root, Scenario& scenario)
{
    const std::optional<Setting> table = root.Find("ns3");
    if (!table)
    {
        return;
    }
    for (const auto& [key, setting] : table->AsTable())
    {
        const AttributeName attribute = FindAttribute(setting, WithNamespace(key));
        if (const std::string remedy = RemedyIfTaken(attribute); !remedy.empty())
        {
            setting.Fail("a run sets this itself; use " + remedy);
        }
        const TypeId::AttributeInformation about = attribute.type.GetAttribute(attribute.index);
        if ((about.flags & TypeId::ATTR_CONSTRUCT) == 0 || !about.accessor->HasSetter())
        {
            setting.Fail("ns-3 does not let this be set in advance; remove it");
        }
        if (setting.IsTable() || setting.IsList())
        {
            setting.Fail("give one value, as ns-3 would take it on its command line");
        }
        scenario.attributes.emplace_back(key,
                                         setting.IsString() ? setting.AsString()
                                                            : setting.ToToml());
        // ns-3 would schedule events in the past, and say nothing.
        if (about.checker->GetValueTypeName() == "ns3::TimeValue" &&
            TrimSpaces(scenario.attributes.back().second).starts_with('-'))
        {
            setting.Fail("this time is negative; give 0s or more");
        }
        RefuseBadValue(setting, attribute, scenario);
        if (!MayBeUsed(attribute.Full(), scenario))
        {
            Scenario stock = scenario;
            stock.network.tcp.likeLinux = false;
            scenario.warnings.push_back(setting.Where() + "this has no effect, as " +
                                        (MayBeUsed(attribute.Full(), stock)
                                             ? "the run's TCP follows Linux's rules instead; to "
                                               "use it, set network.tcp.model = \"ns-3\""
                                             : "the run has no " + attribute.type.GetName()));
        }
    }
}

} // namespace ns3::fever
