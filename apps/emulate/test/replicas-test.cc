#include "emulation.h"

#include "ns3/fever-catalogue.h"

#include <fmt/format.h>

#include <set>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;
using EmulatedReplicas = Emulated;

const std::string COMMITTEE = R"(
    protocol.nodes = 4
    network.delay = "20ms"
    workload = {rate = 100, tx_size = "100B"}
)";

TEST_F(EmulatedReplicas, CommitAndLeaveTheFolderOfASimulation)
{
    Emulate("duration = '3s'\ncapture.pcap = [0]" + COMMITTEE, "");
    EXPECT_THAT(out, HasSubstr("3 s emulated"));
    EXPECT_THAT(out, HasSubstr("real_time"));
    EXPECT_EQ(summary["emulated"], true);
    EXPECT_EQ(summary["checks"]["real_time"]["kind"], "assumption");
    EXPECT_EQ(StatusOf("agreement"), "held");
    // A view takes two crossings of 20 ms, or more.
    EXPECT_GT(summary["commits"], 3);
    EXPECT_LE(summary["qcs"], 3000 / 40);
    for (const Json& received : Events("recv"))
    {
        ASSERT_GE(received["t"].get<double>() - received["sent"].get<double>(), 0.02);
    }
    EXPECT_THAT(Read("run/report.html"), HasSubstr("Emulated run"));
    EXPECT_THAT(Read("run/nodes/replica-3.sqlite"), testing::StartsWith("SQLite format 3"));
    // Each vote that node 0 sends is a packet with at least 52 bytes of headers.
    EXPECT_GT(Read("run/node-0.pcap").size(), 52 * summary["commits"].get<std::size_t>());

    ASSERT_EQ(Shell("fever run run/scenario.toml --out simulated --no-report"), 0) << err;
    const Json simulated = Json::parse(Read("simulated/summary.json"));
    for (const auto& item : simulated.items())
    {
        EXPECT_TRUE(summary.contains(item.key())) << item.key();
    }
    EXPECT_FALSE(simulated.contains("emulated"));
}

TEST_F(EmulatedReplicas, HaveTheClocksAndLeadersOfTheSimulation)
{
    Emulate("duration = '3s'\nprotocol.leaders = 'random'" + COMMITTEE + R"(
        clocks = {offset = "200ms", drift = 0.05, wander = 0.01, wander_interval = "1s"})");
    ASSERT_EQ(Shell("fever run a.toml --out simulated --no-report"), 0) << err;
    EXPECT_EQ(Events("start"), Events("start", "simulated"));
    std::map<View, NodeId> leaders;
    for (const Json& proposal : Events("propose", "simulated"))
    {
        leaders[proposal["view"]] = proposal["node"];
    }
    int compared = 0;
    for (const Json& proposal : Events("propose"))
    {
        if (leaders.contains(proposal["view"]))
        {
            EXPECT_EQ(proposal["node"], leaders[proposal["view"]]);
            ++compared;
        }
    }
    EXPECT_GT(compared, 6);
}

// With every link cut, node 1 enters view 3 when its own clock reads 3Γ = 1.5 s. That clock starts
// 0.3 s behind and runs 10% fast, and is stepped 0.15 s ahead on the way: 1.65 s / 1.1.
TEST_F(EmulatedReplicas, TimersRunOnTheNodesOscillator)
{
    Emulate("duration = '2s'\nprotocol.delta = '100ms'" + COMMITTEE + R"(
        window = [{kind = "blackout", duration = "1h"}]
        clocks.override = [{nodes = [1], offset = "300ms", drift = 0.1}]
        clocks.event = [{nodes = [1], at = "1s", step = "150ms", clock = "time-of-day"}])");
    std::map<NodeId, double> entered;
    for (const Json& entry : Events("enter"))
    {
        if (entry["view"] == 3 && entry["node"] != 0)
        {
            entered[entry["node"]] = entry["t"];
        }
    }
    EXPECT_NEAR(entered[1], 1.65 / 1.1, 1e-8);
    EXPECT_EQ(Events("recv").size(), 0);
}

TEST_F(EmulatedReplicas, RunEveryPacemakerCoreAndBehaviour)
{
    Write("a.toml", "duration = '3s'\ntrace = 'none'\nprotocol.delta = '100ms'" + COMMITTEE);
    std::vector<std::string> settings{"protocol.crypto=ed25519"};
    for (const std::string& pacemaker : Pacemakers().Names())
    {
        settings.push_back("protocol.core=basic --set protocol.pacemaker=" + pacemaker);
    }
    for (const std::string& core : CoresUnder("fever"))
    {
        settings.push_back("protocol.core=" + core);
    }
    const std::string jolteon = "protocol.pacemaker=timeout --set protocol.core=jolteon";
    settings.push_back(jolteon + " --set workload.blocks=digests");
    settings.push_back(jolteon + " --set protocol.leaders=reputation --set protocol.backoff=1.2 "
                                 "--set protocol.backoff_cap=1s --set 'fault.0.nodes=[3]'");
    for (const std::string& behaviour : Behaviours().Names())
    {
        const std::string& only = Behaviours().Get(behaviour).onlyUnder;
        settings.push_back("'fault.0.nodes=[3]' --set fault.0.behaviour=" + behaviour +
                           (only.empty() ? "" : " --set protocol.pacemaker=" + only));
    }
    std::string lines;
    for (std::size_t i = 0; i < settings.size(); ++i)
    {
        lines += fmt::format("--out {} --set {}\n", i, settings[i]);
    }
    Write("lines", lines);
    ASSERT_EQ(Shell("xargs -P 8 -L 1 fever emulate a.toml --no-report <lines"), 0) << err;
    for (std::size_t i = 0; i < settings.size(); ++i)
    {
        summary = Json::parse(Read(std::to_string(i) + "/summary.json"));
        EXPECT_GT(summary["qcs"], 0) << settings[i];
        EXPECT_EQ(StatusOf("agreement"), "held") << settings[i];
    }
}

TEST_F(EmulatedReplicas, NeverForkWhenEveryOneIsKilledAtRandomMoments)
{
    std::string scenario = R"(
        duration = "9s"
        protocol = {nodes = 4, delta = "30ms"}
        network.delay = "1ms"
        [[restart]]
        at = "6s"
        down = "0s"
    )";
    constexpr int KILLS_EACH = 8;
    SeededRandom random(7);
    for (int kill = 0; kill < 4 * KILLS_EACH; ++kill)
    {
        scenario += fmt::format("[[restart]]\nnodes = [{}]\nat = '{}us'\ndown = '{}us'\n",
                                kill % 4,
                                200'000 + kill / 4 * 700'000 + random.Bits() % 600'000,
                                random.Bits() % 90'000);
    }
    Emulate(scenario);
    for (const char* check : {"agreement", "one_vote", "view_order"})
    {
        EXPECT_EQ(StatusOf(check), "held") << summary["checks"][check];
    }
    EXPECT_EQ(Events("window").size(), 2 * 4 * (KILLS_EACH + 1));
    std::set<NodeId> resumed;
    for (const Json& entry : Events("enter"))
    {
        if (entry["cause"] == "restart" && entry["t"] == 6 && entry["view"] > 0)
        {
            resumed.insert(entry["node"].get<NodeId>());
        }
    }
    EXPECT_EQ(resumed.size(), 4);
    EXPECT_GT(summary["last_commit"], 6);
}

TEST_F(EmulatedReplicas, OneThatLosesItsDiskFetchesTheChainAgain)
{
    Emulate("duration = '5s'\nprotocol.delta = '100ms'" + COMMITTEE +
            "restart = [{nodes = [2], at = '1.5s', down = '100ms', loses = 'disk'}]");
    std::vector<double> firstCommits;
    for (const Json& commit : Events("commit"))
    {
        if (commit["node"] == 2 && commit["height"] == 1)
        {
            firstCommits.push_back(commit["t"]);
        }
    }
    EXPECT_THAT(firstCommits, testing::ElementsAre(testing::Lt(1.5), testing::Gt(1.6)));
    EXPECT_EQ(summary["faulty"], Json::array({2}));
}

TEST_F(EmulatedReplicas, WindowsHoldWholeMessagesByTypeUntilTheWorstMoment)
{
    Emulate("duration = '4s'" + COMMITTEE + R"(
        window = [{kind = "blackout", start = "1s", duration = "1s", types = ["vote"], release = "worst"}])");
    int held = 0;
    for (const Json& received : Events("recv"))
    {
        if (received["type"] == "vote" && received["sent"] >= 1 && received["sent"] < 2)
        {
            EXPECT_EQ(received["t"], 2 + 1); // GST + Δ
            ++held;
        }
    }
    EXPECT_EQ(held, 3); // The leader's own vote crosses no link.
    EXPECT_GT(summary["last_commit"], 3);
}

TEST_F(EmulatedReplicas, TheTraceSaysWhenANodeIsDown)
{
    Emulate("duration = '1s'" + COMMITTEE + "fault = [{nodes = [3], start = '500ms'}]");
    EXPECT_EQ(Events("start").at(3)["faults"],
              Json::parse(R"([{"behaviour":"silent","start":0.5,"end":null,"down":true}])"));
}

// With one retry, Linux gives a connection up within a second.
TEST_F(EmulatedReplicas, NewConnectionsCarryOnWhereDeadOnesStopped)
{
    Emulate("duration = '7s'\ncapture.pcap = true\nnetwork.tcp.retries = 1" + COMMITTEE +
            "window = [{kind = 'blackout', start = '1s', duration = '3s', messages = 'drop'}]");
    std::multiset<std::pair<NodeId, uint64_t>> arrived;
    for (const Json& received : Events("recv"))
    {
        arrived.emplace(received["peer"], received["serial"]);
    }
    for (const Json& sent : Events("send"))
    {
        EXPECT_TRUE(sent["t"] > 4 || arrived.count({sent["node"], sent["serial"]}) == 1) << sent;
    }
    EXPECT_GT(summary["last_commit"], 4);
    // A SYN to port 7350: after the port come two sequence numbers, a header of 40 bytes, and the
    // flag.
    EXPECT_EQ(
        Shell(R"(cat run/*.pcap | od -An -v -tx1 | tr -d ' \n' | grep -E '1cb6.{16}a002' -q)"),
        0);
}

TEST_F(EmulatedReplicas, CrossARoutedGraph)
{
    Emulate("duration = '3s'\nprotocol.nodes = 7\nnetwork.topology = "
            "'transatlantic'\nworkload.rate = 10");
    EXPECT_GT(summary["commits"], 0);
}

TEST_F(EmulatedReplicas, SweepMakesEmulatedRunsApartFromSimulatedOnes)
{
    Write("a.toml", "duration = '1s'\nsweep.seeds = 2" + COMMITTEE);
    ASSERT_EQ(Shell("fever sweep a.toml --out sweep --no-report"), 0) << err;
    ASSERT_EQ(Shell("fever sweep a.toml --out sweep --emulate"), 0) << err;
    EXPECT_THAT(err, HasSubstr("2 runs to do"));
    EXPECT_THAT(Read("sweep/runs.csv"), HasSubstr("checks.real_time"));
    EXPECT_THAT(Read("sweep/report.html"), HasSubstr("Emulated sweep"));
    // The second began after the first had lasted its second.
    ASSERT_EQ(Shell(R"(grep -h time_zero sweep/runs/*/summary.json | cut -d'"' -f4 | sort |
                       date -f - +%s.%N)"),
              0);
    double first = 0;
    double second = 0;
    std::istringstream(out) >> first >> second;
    EXPECT_GT(second - first, 1);
}

} // namespace
} // namespace ns3::fever
