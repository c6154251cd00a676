#include "node-namespace.h"

#include "emulate/programs/executable.h"
#include "isolation.h"
#include "scenario/process-settings.h"
#include "support/input-error.h"
#include "support/process/run-program.h"
#include "support/text/numbers.h"
#include "support/text/quoting.h"
#include "support/text/words.h"

#include "ns3/fever-transport.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

namespace ns3::fever
{
namespace
{

constexpr const char* TUN_NAME = "wan0";

Descriptor
OpenOwnNamespace()
{
    return Descriptor(open("/proc/self/ns/net", O_RDONLY | O_CLOEXEC));
}

Descriptor
MakeTunDevice()
{
    Descriptor device(open("/dev/net/tun", O_RDWR | O_CLOEXEC));
    RequireRight(device.IsOpen(), "open /dev/net/tun");
    ifreq request{};
    request.ifr_flags = IFF_TUN | IFF_NO_PI;
    std::string_view(TUN_NAME).copy(request.ifr_name, IFNAMSIZ - 1);
    RequireRight(ioctl(device.Get(), TUNSETIFF, &request) == 0, "make a TUN device");
    return device;
}

/// These are all settings of the namespace, and none is the host's.
bool
TrySysctl(const std::string& name, const std::string& value)
{
    return static_cast<bool>(std::ofstream("/proc/sys/net/" + name) << value << std::flush);
}

void
SetTcpSysctls(const TcpSettings& tcp)
{
    // Linux sizes a buffer between the first and the last figure, and starts at the middle one.
    const uint64_t most = tcp.buffer.value_or(TCP_BUFFER_BYTES);
    const uint64_t firstFlight =
        tcp.initialWindow.value_or(0) * tcp.segmentSize.value_or(SEGMENT_BYTES);
    const auto sizes = [most](uint64_t first) {
        return fmt::format("4096 {} {}", std::min(first, most), most);
    };
    for (const auto& [name, value] : std::initializer_list<std::pair<std::string, std::string>>{
             {"tcp_wmem", sizes(16 << 10)},
             {"tcp_rmem", sizes(std::max<uint64_t>(128 << 10, 2 * firstFlight))},
             {"tcp_slow_start_after_idle", tcp.slowStartAfterIdle.value_or(true) ? "1" : "0"},
             {"tcp_sack", tcp.sack.value_or(true) ? "1" : "0"},
             {"tcp_retries2", std::to_string(tcp.retries.value_or(LINUX_RETRIES))}})
    {
        RequireRight(TrySysctl("ipv4/" + name, value), "set " + name + " for a node");
    }
    if (const Duration maxRto = tcp.maxRto.value_or(LINUX_MAX_RTO);
        maxRto != LINUX_MAX_RTO &&
        !TrySysctl("ipv4/tcp_rto_max_ms", ToString(maxRto / Duration::Millis(1))))
    {
        throw InputError(
            "network.tcp.max_rto: this kernel's is fixed at 120 s; remove the key, or use "
            "Linux 6.15 or later");
    }
}

/// Linux's name for one of ns-3's algorithms: "ns3::TcpHighSpeed" is "highspeed".
std::string
LinuxCongestionOf(const TcpSettings& tcp)
{
    const std::string name =
        FoldName(tcp.congestion.value_or("ns3::TcpCubic").substr(std::strlen("ns3::Tcp")));
    return name.ends_with("reno") ? "reno" : name;
}

/// What a new namespace inherits from the host is replaced here, or by SetTcpSysctls(). A route can
/// name any congestion control, where a namespace's default may be only one that the host allows.
std::string
IpCommandsFor(NodeId node, const TcpSettings& tcp)
{
    constexpr int QUEUED_PACKETS = 50'000;
    std::string metrics = "congctl " + LinuxCongestionOf(tcp);
    metrics += tcp.initialWindow ? fmt::format(" initcwnd {}", *tcp.initialWindow) : "";
    metrics += tcp.minRto ? " rto_min " + ToString(*tcp.minRto / Duration::Millis(1)) + "ms" : "";
    metrics += tcp.delayedAck == Duration{} ? " quickack 1" : "";
    return fmt::format("link set lo up\n"
                       "link set {0} mtu {1} txqueuelen {2} up\n"
                       "address add {3}/32 dev {0}\n"
                       "route add 10.0.0.0/22 dev {0} {4}\n",
                       TUN_NAME,
                       tcp.segmentSize.value_or(SEGMENT_BYTES) + PACKET_HEADER_BYTES,
                       QUEUED_PACKETS,
                       DottedAddressOf(node),
                       metrics);
}

ProgramResult
RunIproute(const std::string& tool, const std::string& commands)
{
    const std::optional<std::filesystem::path> program = FindExecutable(tool, "/");
    if (!program)
    {
        throw std::runtime_error("an emulation needs the program '" + tool + "'; install iproute2");
    }
    return RunProgram({*program, "-batch", "-"}, commands);
}

void
ConfigureDevice(NodeId node, const TcpSettings& tcp)
{
    TrySysctl(fmt::format("ipv6/conf/{}/disable_ipv6", TUN_NAME),
              "1"); // The kernel may have no IPv6.
    ProgramResult result =
        RunIproute("tc", fmt::format("qdisc add dev {} root noqueue\n", TUN_NAME));
    if (result.succeeded)
    {
        result = RunIproute("ip", IpCommandsFor(node, tcp));
    }
    if (result.succeeded)
    {
        return;
    }
    std::string available;
    std::getline(std::ifstream("/proc/sys/net/ipv4/tcp_available_congestion_control"), available);
    if (const std::string wanted = LinuxCongestionOf(tcp);
        !available.empty() && (" " + available + " ").find(" " + wanted + " ") == std::string::npos)
    {
        throw InputError(fmt::format("network.tcp.congestion: this kernel has no '{0}'; choose one "
                                     "of those it has ({1}), or load it with 'modprobe tcp_{0}'",
                                     wanted,
                                     available));
    }
    throw std::runtime_error("cannot set up a node's network: " + Printable(result.errors) + "; " +
                             RIGHTS_REMEDY);
}

} // namespace

NodeNamespace::NodeNamespace(NodeId node, const TcpSettings& tcp)
{
    const Descriptor home = OpenOwnNamespace();
    RequireRight(home.IsOpen() && unshare(CLONE_NEWNET) == 0, "make a network namespace");
    m_namespace = OpenOwnNamespace();
    m_counters = Descriptor(open("/proc/self/net/dev", O_RDONLY | O_CLOEXEC));
    m_device = MakeTunDevice();
    SetTcpSysctls(tcp);
    ConfigureDevice(node, tcp);
    RequireRight(setns(home.Get(), CLONE_NEWNET) == 0, "leave a network namespace");
}

const Descriptor&
NodeNamespace::Device() const
{
    return m_device;
}

void
NodeNamespace::Enter() const
{
    RequireRight(setns(m_namespace.Get(), CLONE_NEWNET) == 0, "enter a network namespace");
}

uint64_t
NodeNamespace::Overflows() const
{
    std::string table(1 << 16, '\0');
    table.resize(std::max<ssize_t>(pread(m_counters.Get(), table.data(), table.size(), 0), 0));
    const std::string heading = std::string(TUN_NAME) + ":";
    const std::size_t row = table.find(heading);
    std::istringstream counters(row == std::string::npos ? "" : table.substr(row + heading.size()));
    constexpr int SENT_AND_DROPPED = 12; // The column.
    uint64_t count = 0;
    for (int column = 0; column < SENT_AND_DROPPED; ++column)
    {
        counters >> count;
    }
    return count;
}

void
NodeNamespace::KillAllInside() const
{
    struct stat own = {};
    fstat(m_namespace.Get(), &own);
    for (bool found = true; std::exchange(found, false);)
    {
        for (const auto& entry : std::filesystem::directory_iterator("/proc"))
        {
            const std::optional<pid_t> process = IntegerIn<pid_t>(entry.path().filename().string());
            struct stat its = {};
            if (process && stat((entry.path() / "ns/net").c_str(), &its) == 0 &&
                its.st_ino == own.st_ino && kill(*process, SIGKILL) == 0)
            {
                found = true;
            }
        }
        std::this_thread::sleep_for(std::chrono::microseconds(found ? 200 : 0));
    }
}

} // namespace ns3::fever
