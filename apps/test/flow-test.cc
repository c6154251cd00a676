// The flow transport and tcp's lane, as scenarios use them.

#include "crossings.h"
#include "support/input-error.h"

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;

const std::string FLOW = "network.transport=flow";

// The block is 63 segments, and a round trip is 100 ms.
TEST(FlowScenario, TakesTcpsKeys)
{
    const auto longest = [](const std::string& setting) {
        return Crossings(ONE_BIG_BLOCK, {FLOW, setting}).Delays(0_s, 100_ms).back();
    };
    EXPECT_NEAR(longest("seed=1"), 250, 0.1);
    EXPECT_NEAR(longest("network.tcp.initial_window=100"), 50, 0.1);
    EXPECT_NEAR(longest("network.tcp.segment_size=20kB"), 50, 0.1);
    EXPECT_NEAR(longest("network.tcp.buffer=12kB"), 750, 0.1) << "eight segments a round";
}

TEST(FlowScenario, WarnsOfTheKeysThatItIgnoresAndStoresTheOthersDefaults)
{
    for (const std::string setting :
         {"congestion=bbr", "sack=false", "model=ns-3", "delayed_ack=1s"})
    {
        const Scenario scenario = ScenarioFrom(ONE_BIG_BLOCK, {FLOW, "network.tcp." + setting});
        EXPECT_THAT(scenario.warnings,
                    testing::Contains(HasSubstr("the flow transport ignores this")))
            << setting;
    }
    const std::string stored = WriteScenario(ScenarioFrom(ONE_BIG_BLOCK, {FLOW}));
    EXPECT_THAT(stored, HasSubstr("retries = 15"));
    EXPECT_THAT(ScenarioFrom(stored).warnings, testing::IsEmpty());
}

TEST(FlowScenario, WarnsOfAConnectTimeoutBelowTheRoundTrip)
{
    EXPECT_THAT(ScenarioFrom(ONE_BIG_BLOCK, {FLOW, "network.tcp.connect_timeout=90ms"}).warnings,
                testing::ElementsAre(HasSubstr("would never open")));
    EXPECT_THAT(ScenarioFrom(ONE_BIG_BLOCK, {FLOW, "network.tcp.connect_timeout=110ms"}).warnings,
                testing::IsEmpty());
}

// Were the handshake quicker than the run, HyStart would take the change for a queue.
TEST(FlowScenario, AChangeFromTheStartIsTheSameAsThatDelay)
{
    for (const std::string& transport : {FLOW, std::string("network.transport=tcp")})
    {
        const Crossings changed(ONE_BIG_BLOCK,
                                {transport, "network.delay=10ms", "network.change.0.delay=40ms"});
        EXPECT_EQ(changed.Delays(0_s, 1_s), Crossings(ONE_BIG_BLOCK, {transport}).Delays(0_s, 1_s));
    }
}

TEST(FlowScenario, RefusesWhatNeedsPacketsAndTooManyNodes)
{
    const auto error = [](const std::string& setting) {
        return [setting] { ScenarioFrom(ONE_BIG_BLOCK, {FLOW, setting}); };
    };
    EXPECT_THAT(error("capture.pcap=true"),
                testing::ThrowsMessage<InputError>(HasSubstr("flow transport has no packets")));
    EXPECT_THAT(error("protocol.nodes=4097"),
                testing::ThrowsMessage<InputError>(HasSubstr("4096")));
}

TEST(FlowScenario, CommitsWithinATenthOfWhatPacketsDo)
{
    const std::string text = R"(
        duration = "20s"
        protocol = {nodes = 5, delta = "5s"}
        workload = {rate = "saturate", block_txs = 1, tx_size = "120kB"})";
    for (const char* setting :
         {"network.topology=europe", "network.delay=70ms", "network.bandwidth=50Mbps"})
    {
        const auto commits = static_cast<double>(Simulate(ScenarioFrom(text, {setting})).commits);
        EXPECT_NEAR(static_cast<double>(Simulate(ScenarioFrom(text, {setting, FLOW})).commits),
                    commits,
                    commits / 10)
            << setting;
    }
}

// A capture takes the lane away, so that every segment is a packet.
TEST(SegmentLane, GivesTheSameRunAsPacketsThroughLossOutagesAndRestarts)
{
    const std::string text = R"(
        duration = "20s"
        protocol.nodes = 5
        network = {loss = 0.02, jitter = "3ms"}
        workload.rate = 200
        restart = [{nodes = [1], at = "5s", down = "100ms"}]
        window = [{groups = [[0, 1]], messages = "drop", start = "10s", duration = "2s"}])";
    for (const char* setting : {"seed=1",
                                "network.tcp.congestion=bbr",
                                "network.tcp.sack=false",
                                "network.tcp.retries=1",
                                "ns3.TcpSocketBase::Timestamp=false"})
    {
        const Crossings lane(text, {setting});
        const Crossings packets(text, {setting, "capture.pcap=[0]"});
        ASSERT_GT(lane.all.size(), 50U) << setting;
        EXPECT_EQ(lane.Delays(0_s, 20_s), packets.Delays(0_s, 20_s)) << setting;
    }
}

} // namespace
} // namespace ns3::fever
