// How an emulation ends when it is interrupted, starved or refused.

#include "emulation.h"

#include <unistd.h>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;

class EmulationEnds : public Emulated
{
  protected:
    /// Starts an emulation whose program leaves a daemon, and sets $emulator, $keeper and $space,
    /// which names its namespace of processes. `inside` counts the processes that are alive there.
    static constexpr const char* START = R"sh(
        cat >a.toml <<'END'
            duration = "60s"
            protocol.nodes = 4
            network.delay = "20ms"
            clocks.drift = "crystal"
            process = [{name = "daemon", command = ["setsid", "-f", "sh", "-c", "touch up; sleep 60"]}]
END
        inside() { ls -l /proc/[0-9]*/ns/pid 2>/dev/null | grep -F "$space" | cut -d/ -f3 |
                   while read -r id; do cat /proc/"$id"/stat; done 2>/dev/null | grep -vc ') Z '; }
        rm -f up
        fever emulate a.toml --out run --no-report --force $OPTIONS &
        emulator=$!
        for i in $(seq 300); do [ -e up ] || sleep 0.1; done
        read -r keeper rest </proc/$emulator/task/$emulator/children
        read -r replica rest </proc/$keeper/task/$keeper/children
        space=$(readlink /proc/$keeper/ns/pid)
        [ "$(inside)" -gt 5 ] || exit 99
    )sh";

    /// Runs `blow` on a running emulation. Returns the emulator's status, once nothing is left.
    int Strike(const std::string& blow)
    {
        return Shell(START + blow + R"sh(
            wait $emulator
            status=$?
            for i in $(seq 100); do [ "$(inside)" = 0 ] && exit $status; sleep 0.1; done
            exit 98)sh");
    }
};

TEST_F(EmulationEnds, WithOnlyTheProgramsFilesLeftAfterAnInterrupt)
{
    EXPECT_EQ(Strike("kill -INT $emulator"), 128 + SIGINT) << err;
    EXPECT_FALSE(Exists("run/summary.json"));
    // The programs' logs stay, and only --force replaces them.
    EXPECT_TRUE(Exists("run/processes.partial/daemon-0.log"));
    EXPECT_EQ(Shell("fever emulate a.toml --out run"), 2);
}

TEST_F(EmulationEnds, WithNoProcessLeftAfterAKillOrACrash)
{
    const std::string traces =
        "ls -A /dev/shm /run/netns 2>&1 | grep -c faketime; ip -o link | grep -c wan0";
    Shell(traces);
    const std::string before = out;
    EXPECT_EQ(Strike("kill -KILL $emulator"), 128 + SIGKILL) << err;
    EXPECT_EQ(Strike("kill -SEGV $emulator"), 128 + SIGSEGV) << err;
    EXPECT_EQ(Strike("kill -KILL $keeper"), 1) << err;
    EXPECT_THAT(err, HasSubstr("was killed, so the emulation stops"));
    EXPECT_EQ(Strike("kill -KILL $replica"), 1) << err;
    EXPECT_THAT(err, HasSubstr("the replica of node 0 was ended by signal 9"));
    Shell(traces);
    EXPECT_EQ(out, before);
}

// The limits are 2 ms and 20 ms, and Δ is 1 s.
TEST_F(EmulationEnds, WithRealTimeViolatedIfTheNetworkOrAReplicaStoodStill)
{
    setenv("OPTIONS", "--set duration=3s", 1);
    for (const auto& [process, lag] :
         {std::pair{"$emulator", "network_lag"}, std::pair{"$replica", "replica_lag"}})
    {
        ASSERT_EQ(Strike(std::string("p=") + process + "; kill -STOP $p; sleep 1; kill -CONT $p"),
                  0)
            << err;
        summary = Json::parse(Read("run/summary.json"));
        EXPECT_EQ(StatusOf("real_time"), "violated");
        EXPECT_GT(summary["emulation"][lag]["max"], 0.5) << lag;
    }
    unsetenv("OPTIONS");
}

TEST_F(EmulationEnds, WithoutDeletingAFolderOfTheUsers)
{
    Write("mine/nodes/precious", "data");
    EXPECT_EQ(Shell("fever emulate --out mine --force"), 2);
    EXPECT_THAT(err, HasSubstr("already holds 'nodes'"));
    EXPECT_EQ(Shell("fever run --set duration=1s --out mine --force --no-report"), 0);
    EXPECT_EQ(Read("mine/nodes/precious"), "data");

    // An emulation's own folders go when its run is replaced.
    Emulate("duration = '100ms'\nprotocol.nodes = 4");
    EXPECT_EQ(Shell("fever run a.toml --out run --force --no-report"), 0);
    EXPECT_FALSE(Exists("run/nodes"));
}

TEST_F(EmulationEnds, ByNamingACongestionControlThatTheKernelLacks)
{
    if (Shell("grep -w yeah /proc/sys/net/ipv4/tcp_available_congestion_control || ls "
              "/lib/modules/$(uname -r)") == 0)
    {
        GTEST_SKIP() << "this kernel has that algorithm, or may load it";
    }
    EXPECT_EQ(Shell("fever emulate --check --set network.tcp.congestion=yeah"), 2);
    EXPECT_THAT(err, HasSubstr("network.tcp.congestion: this kernel has no 'yeah'"));
}

// Each is tried as a user with no rights, who is shown a TUN device of the test's own making.
TEST_F(EmulationEnds, WellInAUserNamespaceOnlyIfTheTunDeviceIsOpenToIt)
{
    Write("as-user", R"(
        mount -t tmpfs none /dev/net && mknod -m "$1" /dev/net/tun c 10 200 && shift &&
        exec setpriv --reuid=65534 --regid=65534 --clear-groups "$@")");
    if (geteuid() != 0 || Shell("unshare -m sh as-user 666 unshare -Urnpf --mount-proc true") != 0)
    {
        GTEST_SKIP() << "this needs root, and a kernel that gives users namespaces";
    }
    ASSERT_EQ(Shell(R"(chmod 777 . && cp "$FEVER_BIN/fever" .)"), 0);
    const std::string command = " ./fever emulate --set duration=2s --set protocol.nodes=4 "
                                "--set network.delay=10ms --out run --no-report";
    EXPECT_EQ(Shell("unshare -m sh as-user 600" + command), 1);
    EXPECT_THAT(err,
                HasSubstr("cannot open /dev/net/tun: Permission denied; an emulation needs root"));
    ASSERT_EQ(Shell("unshare -m sh as-user 666" + command), 0) << err;
    EXPECT_GT(Json::parse(Read("run/summary.json"))["commits"], 0);
}

} // namespace
} // namespace ns3::fever
