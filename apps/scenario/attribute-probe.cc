#include "attribute-probe.h"

#include "support/process/child-process.h"

#include "ns3/double.h"
#include "ns3/fever-attribute-defaults.h"
#include "ns3/fever-tcp-transport.h"
#include "ns3/fever-udp-transport.h"
#include "ns3/fever-wan-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/string.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <map>

namespace ns3::fever
{
namespace
{

using Attributes = std::vector<std::pair<std::string, std::string>>;

/// A small message on a clean path, which must arrive; then a large one, with loss.
[[noreturn]] void
SendSomePackets()
{
    const Duration delay = Duration::Millis(10);
    const NodeContainer nodes(2);
    WanHelper wan(DelayTable{{delay, delay}, {delay, delay}});
    WanHelper::InstallInternet(wan.Install(nodes));
    wan.InstallBackbone({2, {{0, 1, delay, 10'000'000}, {1, 0, delay, 10'000'000}}, {0, 1}}, true);
    const GlobalTime lossy = GlobalTime::At(Duration::Secs(1));
    Timeline::At(lossy, [&wan] { wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.02)); });
    FlowMonitorHelper flows;
    flows.Install(nodes);

    Message message;
    message.blocks = {MakeBlock({0, GenesisQc(), 1, 200'000})};
    const std::vector<Ptr<Transport>> transports{CreateObject<TcpTransport>(),
                                                 CreateObject<UdpTransport>()};
    std::size_t delivered = 0;
    for (const Ptr<Transport>& transport : transports)
    {
        transport->Open(nodes, [&delivered](const Envelope& envelope) {
            delivered += envelope.serial == 0 ? 1 : 0;
        });
        Timeline::At({}, [transport] { transport->Send({0, 1, 0, {}, Seal({})}); });
        Timeline::At(lossy, [transport, sealed = Seal(message)] {
            transport->Send({0, 1, 1, {}, sealed});
        });
    }
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    _exit(delivered == transports.size() ? 0 : 1);
}

/// Has a child say nothing and leave no core if ns-3 aborts, and end soon if it hangs.
void
ConfineChild()
{
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    const rlimit noCore{0, 0};
    const rlimit seconds{3, 3};
    setrlimit(RLIMIT_CORE, &noCore);
    setrlimit(RLIMIT_CPU, &seconds);
    std::set_terminate([] { _exit(1); });
}

bool
Survives(const Attributes& attributes, bool send)
{
    ChildProcess child({"cannot try ns-3 attributes"}, [&] {
        ConfineChild();
        AttributeDefaults defaults;
        for (const auto& [name, value] : attributes)
        {
            defaults.Set(name, StringValue(value));
        }
        if (send)
        {
            SendSomePackets();
        }
    });
    return child.Wait().Succeeded();
}

} // namespace

AttributeVerdict
TryAttributes(const Attributes& attributes)
{
    // A sweep asks about the same attributes at each of its points, so the answers are kept.
    static std::map<Attributes, AttributeVerdict> known;
    if (!known.contains(attributes))
    {
        const AttributeVerdict verdict = Survives(attributes, true) ? AttributeVerdict::PASSED
                                         : Survives(attributes, false)
                                             ? AttributeVerdict::FATAL
                                             : AttributeVerdict::UNREADABLE;
        known.emplace(attributes, verdict);
    }
    return known.at(attributes);
}

} // namespace ns3::fever
