#include "emulation.h"

#include <regex>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const std::string PAIR = R"(
    protocol = {nodes = 2, replicas = false}
    network.delay = "30ms"
)";

class EmulatedPrograms : public Emulated
{
  protected:
    /// The round trips in a log of ping's, in milliseconds.
    std::vector<double> RoundTrips(const std::string& log) const
    {
        const std::string text = Read("run/processes/" + log);
        const std::regex time("time=([0-9.]+) ms");
        std::vector<double> trips;
        for (std::sregex_iterator at(text.begin(), text.end(), time), end; at != end; ++at)
        {
            trips.push_back(std::stod((*at)[1]));
        }
        return trips;
    }
};

TEST_F(EmulatedPrograms, GetTheirArgumentsAsTextAndHaveTheirEndsReported)
{
    Emulate("duration = '1s'" + PAIR + R"(
        [[process]]
        name = "echo"
        command = ["echo", "{node} {address} {address.0}", "$HOME; `id` {{node}} ${node} {}"]
        [[process]]
        name = "fail"
        nodes = [1]
        start = "200ms"
        command = ["sh", "-c", 'echo kept >"$0/file"; echo wrong >&2; exit 7', "{folder}"]
        [[process]]
        name = "stubborn"
        nodes = [0]
        command = ["sh", "-c", "trap '' TERM; sleep 60"])",
            "");
    EXPECT_EQ(Read("run/processes/echo-1.log"),
              "1 10.0.0.2 10.0.0.1 $HOME; `id` {node} ${node} {}\n");
    EXPECT_EQ(Read("run/processes/fail-1.log"), "wrong\n");
    EXPECT_EQ(Read("run/nodes/1/file"), "kept\n");
    const Json& processes = summary["processes"];
    ASSERT_EQ(processes.size(), 4);
    EXPECT_EQ(processes[2]["exit_status"], 7);
    EXPECT_GE(processes[2]["started"], 0.2);
    EXPECT_EQ(processes[3]["ended_by"], "end-of-run");
    EXPECT_EQ(processes[3]["signal"], 9);
    EXPECT_EQ(summary["emulation"]["failed_processes"], 1);
    EXPECT_TRUE(summary["commits"].is_null());
    EXPECT_THAT(out, HasSubstr("fail on node 1 FAILED: it exited with status 7"));
    EXPECT_THAT(Read("run/report.html"), HasSubstr("exited with status 7"));
}

TEST_F(EmulatedPrograms, PacketsCrossTheWanAndItsWindows)
{
    Emulate("duration = '6s'" + PAIR + R"(
        window = [{kind = "blackout", start = "1s", duration = "1s", messages = "drop"},
                  {kind = "blackout", start = "2.5s", duration = "1s"},
                  {kind = "delay", start = "4s", duration = "2s", delay = "200ms", from = [0]}]
        process = [{name = "clear", nodes = [0], command = ["ping", "-nc1", "{address.1}"]},
                   {name = "dropped", nodes = [0], start = "1s", command = ["ping", "-nc1", "{address.1}"]},
                   {name = "held", nodes = [0], start = "2.5s", command = ["ping", "-nc1", "{address.1}"]},
                   {name = "slow", nodes = [1], start = "4s", command = ["ping", "-nc1", "{address.0}"]}])");
    EXPECT_THAT(RoundTrips("clear-0.log"), ElementsAre(testing::Ge(2 * 30)));
    EXPECT_THAT(RoundTrips("dropped-0.log"), ElementsAre());
    EXPECT_THAT(RoundTrips("slow-1.log"), ElementsAre(testing::Ge(2 * 30 + 200)));
    EXPECT_EQ(summary["processes"][2]["exit_status"], 0);
    EXPECT_GE(summary["processes"][2]["ended"], 3.5 + 2 * 0.03);
    EXPECT_EQ(Events("window").size(), 5);
}

TEST_F(EmulatedPrograms, PacketsTakeAChangedDelay)
{
    Emulate("duration = '1s'\nnetwork.change = [{delay = '200ms', to = [0]}]" + PAIR +
            "process = [{name = 'p', nodes = [0], command = ['ping', '-nc1', '{address.1}']}]");
    EXPECT_THAT(RoundTrips("p-0.log"), ElementsAre(testing::Ge(2 * 30 + 200)));
}

// 1,028 bytes take 82.24 ms on a link of 100 kbit/s, each way.
TEST_F(EmulatedPrograms, PacketsWaitForTheAccessLink)
{
    Emulate("duration = '1s'\nnetwork.bandwidth = '100kbps'" + PAIR +
            "process = [{name = 'p', nodes = [0], command = ['ping', '-nc1', '-s1000', "
            "'{address.1}']}]");
    EXPECT_THAT(RoundTrips("p-0.log"), ElementsAre(testing::Ge(2 * (30 + 82))));
}

TEST_F(EmulatedPrograms, APacketWithAnotherNodesSourceIsDropped)
{
    Emulate(R"(
        duration = "1s"
        protocol = {nodes = 3, replicas = false}
        network.delay = "5ms"
        [[process]]
        name = "forger"
        nodes = [0]
        command = ["sh", "-c", "ip address add {address.2} dev lo && ping -nc1 -I {address.2} {address.1}"])");
    EXPECT_EQ(summary["emulation"]["forged"], 1);
    EXPECT_EQ(summary["emulation"]["packets"], 0);
}

TEST_F(EmulatedPrograms, ANodeHasTheScenariosTcpAndARouteToTheOtherNodesAlone)
{
    const std::string look = R"(
        [[process]]
        name = "look"
        nodes = [1]
        command = ["sh", "-c", "ip route; ip -6 route; ip -o link | cut -d' ' -f2,5; cd /proc/sys/net/ipv4; cat tcp_slow_start_after_idle tcp_sack tcp_retries2 tcp_wmem"])";
    const std::string host =
        "ip -o link; ip route; cat /proc/sys/net/ipv4/tcp_*mem /proc/sys/net/ipv4/tcp_con*";
    Shell(host);
    const std::string before = out;

    Emulate("duration = '500ms'" + PAIR + look);
    EXPECT_THAT(Read("run/processes/look-1.log"),
                testing::MatchesRegex("10.0.0.0/22 dev wan0 scope link congctl cubic *\n"
                                      "(::1 dev lo [^\n]*\n)?lo: 65536\n(.*\n)?wan0: "
                                      "1500\n1\n1\n15\n4096\t16384\t4194304\n"));
    Emulate("duration = '500ms'" + PAIR + R"(
        [network.tcp]
        congestion = "reno"
        initial_window = 3
        min_rto = "50ms"
        segment_size = "1000B"
        sack = false
        retries = 4
        slow_start_after_idle = false
        buffer = "100kB")" +
            look);
    const std::string seen = Read("run/processes/look-1.log");
    for (const char* part : {"congctl reno",
                             "initcwnd 3",
                             "rto_min lock 50ms",
                             "wan0: 1052\n0\n0\n4\n4096\t16384\t100000\n"})
    {
        EXPECT_THAT(seen, HasSubstr(part));
    }
    Shell(host);
    EXPECT_EQ(out, before);
}

// Node 1's clock is an hour behind and runs 10% slow, so 2 s of it take 2.22 s.
TEST_F(EmulatedPrograms, SeeTheirNodesOffsetAndDrift)
{
    Emulate("duration = '4s'" + PAIR + R"(
        clocks.override = [{nodes = [1], offset = "1h", drift = -0.1}]
        process = [{name = "date", command = ["date", "+%s"]}, {name = "sleep", command = ["sleep", "2"]},
                   {name = "true-date", command = ["date", "+%s"], clock = "host"}])");
    if (err.find("libfaketime is not installed") != std::string::npos)
    {
        GTEST_SKIP() << err;
    }
    EXPECT_EQ(err, "");
    EXPECT_NEAR(std::stod(Read("run/processes/date-0.log")) -
                    std::stod(Read("run/processes/date-1.log")),
                3600,
                4);
    EXPECT_NEAR(std::stod(Read("run/processes/date-0.log")),
                std::stod(Read("run/processes/true-date-1.log")),
                4);
    EXPECT_EQ(summary["processes"][3]["exit_status"], 0);
    EXPECT_GE(summary["processes"][3]["ended"], 2 / 0.9);
}

TEST_F(EmulatedPrograms, ARestartKillsAllOfANodesProcessesAndStartsTheRunningOnesAgain)
{
    Emulate("duration = '3s'" + PAIR + R"(
        restart = [{nodes = [0], at = "1s", down = "0s"}, {nodes = [0], at = "2s", down = "100ms", loses = "disk"}]
        [[process]]
        name = "once"
        nodes = [0]
        command = ["setsid", "-f", "sh", "-c", "sleep 1.5; echo the daemon lived"]
        [[process]]
        name = "server"
        nodes = [0]
        command = ["sh", "-c", 'echo boot >>"$0/boots"; wc -l <"$0/boots"; sleep 60', "{folder}"])");
    EXPECT_EQ(Read("run/processes/once-0.log"), "");
    EXPECT_EQ(Read("run/processes/server-0.log"), "1\n2\n1\n");
    std::vector<std::string> endings;
    for (const Json& run : summary["processes"])
    {
        endings.push_back(run["ended_by"]);
    }
    EXPECT_THAT(endings, ElementsAre("itself", "restart", "restart", "end-of-run"));
    EXPECT_EQ(summary["processes"][1]["signal"], 9);
}

TEST_F(EmulatedPrograms, NoOtherCommandStartsThem)
{
    Emulate(R"(
        duration = "500ms"
        trace = "protocol"
        protocol.nodes = 4
        sweep.seeds = 1
        process = [{name = "touch", command = ["touch", "started"]}])");
    ASSERT_EQ(Shell("rm started"), 0);
    for (const std::string command :
         {"run", "sweep", "explore", "bisect --vary protocol.k --from 3 --to 9"})
    {
        EXPECT_EQ(Shell("fever " + command + " a.toml"), 2) << command;
        EXPECT_THAT(err, HasSubstr("a simulation starts no programs")) << command;
    }
    EXPECT_EQ(Shell("fever report run --replay && fever report run --perfetto --replay"), 0) << err;
    EXPECT_THAT(Read("run/report.html"), HasSubstr("never repeats an emulation"));
    EXPECT_EQ(Shell("sed -i /emulated/d run/summary.json && fever report run --replay"), 0) << err;
    EXPECT_EQ(Shell("fever emulate a.toml --check"), 0) << err;
    EXPECT_FALSE(Exists("started"));
}

TEST_F(EmulatedPrograms, EtcdElectsAnotherLeaderWhenItsOwnIsCutOff)
{
    if (Shell("command -v etcd && command -v etcdctl") != 0)
    {
        GTEST_SKIP() << "etcd is not installed";
    }
    Emulate(Read(FEVER_SOURCE_DIR "/experiments/emulate-etcd.toml"),
            "--no-report --set duration=34s --set clocks.drift=crystal");
    EXPECT_THAT(
        err,
        HasSubstr("'etcd' will see the host's clock, and not its node's: it is written in Go"));
    // No follower stands for election within 2.5 s of the last heartbeat, which left before 20 s.
    std::istringstream log(Read("run/processes/client-1.log"));
    int before = 0;
    int during = 0;
    int after = 0;
    double time = 0;
    for (std::string unit, result; log >> time >> unit >> result;)
    {
        (time < 21 ? before : time < 22 ? during : after) += result == "written" ? 1 : 0;
    }
    EXPECT_GT(before, 0);
    EXPECT_EQ(during, 0);
    EXPECT_GT(after, 0);
}

} // namespace
} // namespace ns3::fever
