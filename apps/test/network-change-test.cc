#include "crossings.h"
#include "stored/summary-json.h"
#include "support/test/refusal.h"

namespace ns3::fever
{
namespace
{

/// Even nodes are at a and odd ones at b, 10 ms apart. The evening's table lists them in the other
/// order.
const std::string TWO_TABLES = R"(
    duration = "6s"
    protocol.nodes = 4
    workload.rate = 0
    files."day.csv" = ",a,b\na,2,20\nb,20,2"
    files."evening.csv" = ",b,c,a\nb,1,9,45\nc,9,1,9\na,35,9,1"
    [network]
    topology = "day.csv"
    bandwidth = "unlimited"
)";

TEST(NetworkChange, OneSlowLinkNeedsNoWindow)
{
    const RecordedRun run("network.change = [{delay = '5ms', from = [1], to = [2]}]");
    EXPECT_EQ(run.summary.maxDelay, Duration::Millis(55));
    EXPECT_EQ(run.StatusOf("progress"), Status::HELD);
    EXPECT_TRUE(run.summary.recoveries.empty());
    // A turn changes hands in three crossings, and at most one of those is the slow link.
    EXPECT_GE(run.summary.maxWait, Duration::Millis(150));
    EXPECT_LE(run.summary.maxWait, Duration::Millis(155));
}

TEST(NetworkChange, AnotherTableAndAnAddedDelayHoldForTheirTimesInEveryTransport)
{
    const std::string changes = R"(change = [
        {at = "2s", until = "4s", topology = "evening.csv", values = "one-way"},
        {at = "3s", until = "5s", delay = "100ms", from = ["b"]}])";
    for (const std::string transport : {"message", "udp", "tcp", "flow"})
    {
        const Crossings run(TWO_TABLES + changes, {"network.transport=" + transport});
        std::set<std::pair<int, NodeId>> seen;
        for (const Crossings::Crossing& one : run.all)
        {
            // Just after a fall, a packet waits for the slower one before it.
            const auto second = static_cast<int>(one.sent / Duration::Secs(1));
            if (transport != "message" && one.sent - Duration::Secs(second) < Duration::Millis(200))
            {
                continue;
            }
            const bool fromB = one.from % 2 == 1;
            const int table = second == 2 || second == 3 ? (fromB ? 45 : 35) : 10;
            const int added = fromB && (second == 3 || second == 4) ? 100 : 0;
            ASSERT_NEAR(1000 * one.delay.InSeconds(), table + added, 0.01)
                << transport << " at " << Describe(one.sent);
            seen.emplace(second, one.from % 2);
        }
        EXPECT_EQ(seen.size(), 6 * 2) << transport;
    }
}

TEST(NetworkChange, AddsToARoutedGraph)
{
    const Crossings run(TRIANGLE + "change = [{at = '3s', delay = '7ms'}]");
    EXPECT_THAT(run.Delays({}, Duration::Secs(3)), AllNear(10));
    EXPECT_THAT(run.Delays(Duration::Secs(3), Duration::Secs(6)), AllNear(17));
}

TEST(NetworkChange, DeltaStillBinds)
{
    const std::string text =
        "network.change = [{at = '10s', until = '20s', to = [0], delay = '950ms'}]";
    EXPECT_EQ(RecordedRun(text).StatusOf("delay_bound"), Status::HELD);
    EXPECT_EQ(RecordedRun(text, {"network.change.0.delay=951ms"}).StatusOf("delay_bound"),
              Status::VIOLATED);
    EXPECT_THAT(ScenarioFrom(text).warnings,
                testing::Contains(testing::HasSubstr("not count as a window")));
}

TEST(NetworkChange, IsSavedWithItsTable)
{
    const Scenario scenario =
        ScenarioFrom(TWO_TABLES + "change = [{at = '1s', topology = 'evening.csv'}]");
    const Scenario again = ScenarioFrom(WriteScenario(scenario));
    EXPECT_EQ(again.network.changes.at(0).table[0][1], Duration::Micros(35'000 / 2));
    EXPECT_EQ(SummaryJson(Simulate(again)), SummaryJson(Simulate(scenario)));
}

TEST(NetworkChange, MistakesAreRefusedWithTheRemedy)
{
    for (const auto& [text, complaint] : std::vector<std::pair<std::string, std::string>>{
             {TWO_TABLES + "change = [{at = '1s'}]", "give either a topology"},
             {TWO_TABLES + "change = [{topology = 'aws'}]", "'a'"},
             {TWO_TABLES + "change = [{topology = 'day.csv', from = [0]}]",
              "applies to every pair"},
             {TWO_TABLES + "change = [{delay = '1ms', values = 'rtt'}]", "that has a topology"},
             {TWO_TABLES + "change = [{delay = '1ms', to = []}]", "would match nothing"},
             {TWO_TABLES + "change = [{delay = '1ms', from = [1], to = [1]}]", "cross no link"},
             {TWO_TABLES + "change = [{delay = '1ms', at = '2s', until = '2s'}]", "must end after"},
             {TRIANGLE + "change = [{topology = 't.gml'}]", "over a graph"},
             {"network = {delay = '1ms', change = [{topology = 'aws'}]}", "has no sites"}})
    {
        EXPECT_TRUE(
            IsRefused([&text = text] { ScenarioFrom(text); }, {"network.change.0", complaint}));
    }
}

} // namespace
} // namespace ns3::fever
