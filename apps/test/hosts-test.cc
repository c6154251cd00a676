#include "crossings.h"
#include "support/input-error.h"

namespace ns3::fever
{
namespace
{

using testing::AllOf;
using testing::HasSubstr;

TEST(Hosts, TakeTheirBandwidthFromTheOverrideTheScenarioOrTheFileInThatOrder)
{
    const std::string shadow = R"(
        duration = "1s"
        protocol.nodes = 4
        workload = {rate = "saturate", block_txs = 1, tx_size = "144800B"}
        network = {topology = "s.gml", transport = "message"}
        files."s.gml" = """graph [
            node [ id 0 host_bandwidth_up "12 Mbit" host_bandwidth_down "1 Gbit" ]
            node [ id 1 host_bandwidth_up "1 Gbit" host_bandwidth_down "1 Gbit" ]
            edge [ source 0 target 1 latency "10 ms" ] ]""")";
    // Node 0's first block is 1.2 Mbit on the wire, and goes to node 1 first.
    const auto firstBlock = [](const std::string& text, const std::vector<std::string>& settings) {
        const Crossings run(text, settings);
        const auto isBlock = [](const auto& one) { return one.from == 0 && one.bytes > 100'000; };
        return 1000 * std::ranges::find_if(run.all, isBlock)->delay.InSeconds();
    };
    EXPECT_NEAR(firstBlock(shadow, {}), 110, 1);
    EXPECT_NEAR(firstBlock(WriteScenario(ScenarioFrom(shadow)), {}), 110, 1);
    EXPECT_NEAR(firstBlock(shadow, {"network.bandwidth=24Mbps"}), 60, 1);
    EXPECT_NEAR(firstBlock(shadow, {"network.override=[{nodes = [0], up = '120Mbps'}]"}), 20, 1);
}

TEST(Hosts, MeasuredPairsKeepTheirMedianAndTheirNinetiethPercentile)
{
    const std::string measured = R"(
        protocol.nodes = 4
        workload.rate = 0
        files."t.csv" = "from,to,busy,p90\na,b,20,30\nb,a,20,30"
        [network]
        topology = "t.csv"
        p90 = "t.csv"
        columns = {value = "busy"}
        transport = "message"
        bandwidth = "unlimited")";
    for (const std::string tail : {"0", "1.5"})
    {
        const auto delays = Crossings(measured, {"network.jitter_tail=" + tail}).Delays(0_s, 60_s);
        EXPECT_NEAR(delays[delays.size() / 2], 10, 0.2);
        EXPECT_NEAR(delays[delays.size() * 9 / 10], 15, 0.5);
        EXPECT_EQ(delays.back() > 16.25, tail != "0");
    }
}

TEST(Cpu, AViewTakesItsTwoDelaysAndTheWorkOnItsCriticalPath)
{
    const auto view = [](std::vector<std::string> settings) {
        settings.insert(settings.end(), {"protocol.k=1000", "workload.rate=saturate"});
        const auto qcs = RecordedRun("duration = '2s'", settings).All<QcFormed>();
        return qcs[6].first - qcs[5].first;
    };
    EXPECT_EQ(view({"cpu.sign=1ms"}), 101_ms);
    EXPECT_EQ(view({"cpu.combine=1ms"}), 103_ms);
    EXPECT_EQ(view({"cpu.transaction=10us"}), 108_ms); // 400 of them, at the leader and a voter.
    // A voter checks the QC; the leader has three votes to check, and one core does all before it
    // sends.
    EXPECT_EQ(view({"cpu.verify=1ms"}), 104_ms);
    EXPECT_EQ(view({"cpu.verify=1ms", "cpu.cores=4"}), 102_ms);
    EXPECT_EQ(view({"cpu.verify=1ms", "protocol.crypto=ed25519"}), 106_ms);
    EXPECT_EQ(view({"cpu.verify=1ms", "cpu.cores=4", "protocol.crypto=ed25519"}), 102_ms);
}

TEST(Cpu, ProcessingCountsAgainstTheDelayBound)
{
    const RecordedRun slow("duration = '9s'\ncpu.verify = '1s'");
    EXPECT_EQ(slow.StatusOf("delay_bound"), Status::VIOLATED);
    EXPECT_FALSE(slow.summary.HasCounterexample());
}

TEST(Skipping, IsExactWithCutsBurstsAndProcessors)
{
    const std::string text = TRIANGLE + R"(
        loss = 0.01
        loss_burst = "30ms"
        [cpu]
        verify = "2ms"
        [[window]]
        kind = "blackout"
        messages = "drop"
        start = "2s"
        duration = "5000s"
        [[window]]
        kind = "cut"
        links = ["a--b"]
        start = "1000s"
        reroute = "2000s"
        duration = "4040s")";
    const Crossings skipped(text, {"network.transport=message", "duration=5060s"});
    const Crossings stepped(text, {"network.transport=message", "duration=5060s", "skip=false"});
    EXPECT_GT(skipped.summary.skipped, 4000_s);
    EXPECT_THAT(skipped.Delays(5002_s, 5040_s), AllNear(55, 5));
    EXPECT_EQ(skipped.Delays(0_s, 6000_s), stepped.Delays(0_s, 6000_s));
}

TEST(Reach, CountsWhatCannotBeSkippedOrHeldAndSaysWhy)
{
    const std::string outage = R"(
        duration = "3155760000060s"
        protocol.nodes = 4
        network = {delay = "50ms", transport = "message"}
        window = [{kind = "blackout", messages = "drop", start = "10s", duration = "1e5y"}])";
    const std::string fault = "fault=[{nodes = [0], behaviour = 'equivocate', ";
    EXPECT_NO_THROW(ScenarioFrom(outage, {fault + "start = '3155760000020s'}]"}));
    EXPECT_NO_THROW(ScenarioFrom(outage, {fault + "end = '20s'}]"}));
    const std::string partition = "window.0={groups = [[0, 1]], ";
    const std::vector<std::pair<std::vector<std::string>, std::string>> refused{
        {{fault + "end = '3155760000030s'}]"}, "Byzantine node"},
        {{"window.1={kind = 'delay', duration = '1s', every = '10y', delay = '10y'}"},
         "delayed message"},
        {{partition + "duration = '1e5y', messages = 'drop'}"}, "cuts every link"},
        // Four nodes, two thirds of their links, and a message every 15 s.
        {{partition + "duration = '100y'}", "duration=100y"}, "hold about 5.6e+08"}};
    for (const auto& [settings, reason] : refused)
    {
        const auto read = [&, &given = settings] { ScenarioFrom(outage, given); };
        EXPECT_THAT(read, testing::ThrowsMessage<InputError>(HasSubstr(reason)));
    }
}

TEST(TcpSettings, ChangeSlowStartAndDoNotOutliveTheirRun)
{
    // 63 segments take windows of 10, 20 and 40 at best: two round trips more than one window does.
    const auto longest = [](const std::vector<std::string>& settings) {
        return Crossings(ONE_BIG_BLOCK, settings).Delays(0_s, 1_s).back();
    };
    const double usual = longest({});
    EXPECT_GE(usual, 250);
    for (const char* setting : {"network.tcp.initial_window=100",
                                "network.tcp.segment_size=20kB",
                                "ns3.ns3::TcpSocket::InitialCwnd=100",
                                "ns3.TcpSocketBase::InitialCwnd=100"})
    {
        EXPECT_NEAR(longest({setting}), 50, 0.1) << setting;
        EXPECT_EQ(longest({}), usual) << setting;
    }
    // At most 12 kB a round trip.
    EXPECT_GE(longest({"network.tcp.buffer=12kB"}), 750);
    EXPECT_GE(longest({"ns3.TcpSocket::SndBufSize=12000"}), 750);
}

TEST(TcpSettings, AfterATenMinutePartitionNodesReconnectAndCommit)
{
    const std::string text = R"(
        duration = "640s"
        protocol.nodes = 4
        network.delay = "50ms"
        network.tcp.retries = 6
        workload.rate = 1
        window = [{start = "1s", duration = "10min", groups = [[0, 1]], messages = "drop"}])";
    const Summary summary = Simulate(ScenarioFrom(text));
    ASSERT_EQ(summary.recoveries.size(), 1);
    // A new connection within 4 s, then at most one turn of kΓ = 15 s.
    EXPECT_LT(summary.recoveries[0].commitLatency.value_or(99_s), 20_s);
}

TEST(TcpSettings, EveryAlgorithmKeepsUpOnACleanLink)
{
    const auto qcs = [](const std::string& algorithm) {
        return Simulate(ScenarioFrom("duration = '2100ms'\nprotocol.nodes = 4\nnetwork.delay = "
                                     "'10ms'\nworkload.rate = 100",
                                     {"network.tcp.congestion=" + algorithm}))
            .qcs;
    };
    // A turn of three views takes seven delays, so there is time for 90 QCs.
    for (const char* algorithm : {"bic",
                                  "cubic",
                                  "highspeed",
                                  "htcp",
                                  "hybla",
                                  "illinois",
                                  "newreno",
                                  "reno",
                                  "scalable",
                                  "vegas",
                                  "veno",
                                  "yeah"})
    {
        EXPECT_GE(qcs(algorithm), 85) << algorithm;
    }
    EXPECT_GE(qcs("bbr"), 80); // It paces, and now and then slows down to measure the path.
}

TEST(Ticks, ComeFromPacketsToo)
{
    // Three copies of one block are 6,000 datagrams, and under a hundred events.
    int ticks = 0;
    Simulate(ScenarioFrom(ONE_BIG_BLOCK,
                          {"workload.tx_size=3MB", "network.transport=udp", "duration=60ms"}),
             {nullptr, [&ticks](GlobalTime /*now*/) { ++ticks; }});
    EXPECT_GE(ticks, 6000 / 128);
}

} // namespace
} // namespace ns3::fever
