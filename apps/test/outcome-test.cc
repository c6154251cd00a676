// How a run ends, and why. Unless it says otherwise, each has four nodes with δ = 50 ms, Δ = 1 s,
// Γ = 5 s and k = 3; 1,000 transactions arrive a second, and 400 fill a block.

#include "recorded-run.h"
#include "run/summary-text.h"

#include "ns3/fever-catalogue.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string ONE_DOWN = "fault = [{nodes = [2]}]\n";
const std::string LIGHT_LOAD = "workload.rate = 20\n";

Summary
SummaryOf(const std::string& text, const std::vector<std::string>& settings = {})
{
    return RecordedRun(text, settings).summary;
}

std::string
StateOf(const Summary& summary)
{
    return NameOf(summary.outcome.state);
}

/// The terminal's text, on lines that are never folded.
std::string
Printed(const Summary& summary)
{
    return SummaryText(ScenarioFrom(""), summary, 10'000);
}

TEST(Outcome, AnOutageShowsInTransactionsLatencyAndNotInBlocks)
{
    const Summary summary = SummaryOf("duration = '400s'\nworkload.rate = 10\nwindow = [{kind = "
                                      "'blackout', start = '50s', duration = '300s'}]");
    EXPECT_EQ(StateOf(summary), "live");
    EXPECT_NEAR(summary.longestStall.InSeconds(), 300, 1);
    EXPECT_NEAR(summary.longestStallFrom.InSeconds(), 50, 0.2);
    EXPECT_LT(summary.commitLatency.value_or(Percentiles{}).p50, 1_s);

    // Three quarters wait evenly from 0 to 300 s, and the rest hardly at all.
    const TransactionLatency latency = summary.txLatency.value_or(TransactionLatency{});
    EXPECT_NEAR(latency.mean.InSeconds(), 112.5, 2);
    EXPECT_NEAR(latency.p50.InSeconds(), 100, 2);
    EXPECT_NEAR(latency.p99.InSeconds(), 296, 2);
    EXPECT_NEAR(latency.max.InSeconds(), 300, 2);
    EXPECT_THAT(Printed(summary),
                AllOf(testing::StartsWith("Outcome    live."), Not(HasSubstr("WARNING"))));
}

TEST(Outcome, AChainIsOverloadedOnlyAboveItsCapacityWhereverTheRunEnds)
{
    // A round has nine blocks, and takes 15 s and about 21δ: some 224 transactions a second.
    for (int seconds = 200; seconds < 217; ++seconds)
    {
        const std::string duration = "duration=" + std::to_string(seconds) + "s";
        EXPECT_EQ(StateOf(SummaryOf(ONE_DOWN, {duration, "workload.rate=210"})), "live") << seconds;
        const Summary over = SummaryOf(ONE_DOWN, {duration, "workload.rate=240"});
        EXPECT_EQ(StateOf(over), "overloaded") << seconds;
        EXPECT_THAT(over.outcome.cause,
                    testing::ContainsRegex("commits about 22[0-9] .* 240 arrive.*Node 2 is down"));
        EXPECT_THAT(Printed(over),
                    AllOf(HasSubstr("WARNING"), Not(HasSubstr("Every guarantee held"))));
    }
}

TEST(Outcome, ALargeCommitteeShowsItsOverloadWithinPartOfARound)
{
    // Three blocks in 7δ carry 3,429 transactions a second.
    EXPECT_EQ(StateOf(SummaryOf("duration = '8s'", {"protocol.nodes=100", "workload.rate=3000"})),
              "live");
    EXPECT_EQ(StateOf(SummaryOf("duration = '8s'", {"protocol.nodes=100", "workload.rate=5000"})),
              "overloaded");
}

TEST(Outcome, ABacklogThatShrinksIsNoOverloadUnlessOutagesRefillIt)
{
    // 100 s of arrivals take 41 s to work off.
    const std::string outage = "window = [{kind = 'blackout', start = '10s', duration = '100s'}]";
    const Summary draining = SummaryOf(outage, {"duration=120s"});
    EXPECT_EQ(StateOf(draining), "live");
    EXPECT_THAT(draining.outcome.cause, HasSubstr("working off a backlog"));
    EXPECT_EQ(StateOf(SummaryOf(outage, {"duration=485s", "window.0.every=120s"})), "overloaded");
    EXPECT_EQ(StateOf(SummaryOf(outage, {"duration=645s", "window.0.every=160s"})), "live");
}

TEST(Outcome, NoWindowsHideAStall)
{
    const std::string dead =
        ONE_DOWN + LIGHT_LOAD +
        "duration = '20min'\nclocks.event = [{nodes = [1], at = '40s', step = '2h'}]\n";
    for (const std::string window :
         {"",
          "window = [{kind = 'reorder', delay = '1ms', duration = '1h'}]",
          "window = [{from = [0], to = [3], kind = 'partition', duration = '1s', every = '7s'}]"})
    {
        const Summary summary = SummaryOf(dead + window);
        EXPECT_EQ(StateOf(summary), "stalled") << window;
        EXPECT_LE(summary.lastCommit, At(41_s));
        EXPECT_NE(summary.VerdictOf("progress").status, Status::HELD);
        EXPECT_THAT(summary.outcome.cause,
                    AllOf(HasSubstr("Node 2 is down; nodes 0 and 3 are in view"),
                          HasSubstr("2 of the 3 votes")));
        EXPECT_THAT(summary.outcome.cause,
                    testing::ContainsRegex("up to (2 h|2.00. h|119.. min|120 min) apart"));
        EXPECT_THAT(summary.outcome.remedy,
                    AllOf(HasSubstr("bring back node 2"), HasSubstr("protocol.k")));
        EXPECT_THAT(Printed(summary),
                    AllOf(Not(HasSubstr("Every guarantee")), Not(HasSubstr("Raise Γ"))));
    }
}

TEST(Outcome, AStallThatEndedIsStillExplained)
{
    const Summary summary = SummaryOf(
        LIGHT_LOAD + "duration = '500s'\nfault = [{nodes = [1, 2], start = '10s', end = '310s'}]");
    EXPECT_EQ(StateOf(summary), "live");
    EXPECT_THAT(summary.outcome.cause, HasSubstr(". Nodes 1 and 2 are down"));
}

TEST(Outcome, EveryPacemakersStallHasItsCause)
{
    for (const std::string& name : Pacemakers().Names())
    {
        const Summary summary =
            SummaryOf("duration = '5min'\nfault = [{nodes = [4, 5, 6], start = '30s'}]",
                      {"protocol.nodes=7", "protocol.pacemaker=" + name});
        EXPECT_EQ(StateOf(summary), "stalled") << name;
        EXPECT_THAT(summary.outcome.cause,
                    AllOf(HasSubstr("Nodes 4 to 6 are down"), HasSubstr(" of the 5 votes")))
            << name;
        EXPECT_THAT(summary.outcome.remedy, HasSubstr("at least 1 node")) << name;
    }
}

TEST(Outcome, StallsOfOtherKindsHaveTheirOwnRemedies)
{
    const std::string rival = "duration = '10min'\nprotocol.pacemaker = 'timeout'\n";
    const Summary dropped = SummaryOf(
        rival +
        "window = [{kind = 'blackout', start = '5s', duration = '20s', messages = 'drop'}]");
    EXPECT_THAT(dropped.outcome.remedy, HasSubstr("protocol.retransmit"));

    // Two correct leaders in a row at most, and a commit takes three.
    const Summary gaps = SummaryOf(rival + "fault = [{nodes = [0, 3, 6]}]",
                                   {"protocol.nodes=9", "fault.0.behaviour=silent-leader"});
    EXPECT_THAT(gaps.outcome.cause, HasSubstr("3 views in a row, and the most in a row was 2"));
    EXPECT_THAT(gaps.outcome.remedy, HasSubstr("basic"));

    // A turn of 30 ms is over before its proposal could arrive.
    const Summary hasty = SummaryOf("duration = '5s'\nprotocol.gamma = '10ms'");
    EXPECT_EQ(StateOf(hasty), "stalled");
    EXPECT_THAT(hasty.outcome.remedy, HasSubstr("view_time"));
}

TEST(Outcome, AMajorityThatKeptGoingHasNotRecoveredAndItsLaggardIsNamed)
{
    // Some 55 rounds of nine blocks of 1 MiB, at one block in each round trip of 100 ms.
    const std::string away =
        "workload = {rate = 'saturate', tx_size = '1KiB', block_txs = 1024}\nwindow = [{groups = "
        "[[1]], duration = '900s', messages = 'drop'}]";
    const Summary summary = SummaryOf(away, {"duration=930s"});
    EXPECT_EQ(StateOf(summary), "lagging");
    EXPECT_EQ(summary.lowestHeight.value_or(LowestHeight{9, 9}).height, 0U);
    EXPECT_EQ(summary.lowestHeight.value_or(LowestHeight{}).node, 1U);
    EXPECT_FALSE(summary.txLatency || summary.backlog);
    EXPECT_TRUE(summary.recoveries.at(0).keptGoing);
    EXPECT_EQ(summary.recoveries.at(0).catchUp, std::nullopt);
    EXPECT_THAT(Printed(summary), AllOf(HasSubstr("had kept going"), Not(HasSubstr("a QC after"))));

    const Summary later = SummaryOf(away, {"duration=1000s"});
    EXPECT_EQ(StateOf(later), "live");
    EXPECT_THAT(later.recoveries.at(0).catchUp.value_or(0_s),
                AllOf(testing::Gt(45_s), testing::Lt(70_s)));
    EXPECT_FALSE(
        SummaryOf(away, {"duration=930s", "window.0.groups=[[1, 2]]"}).recoveries.at(0).keptGoing);
}

TEST(Outcome, ALongFetchIsNoCounterexample)
{
    // About 5,000 blocks take 500 s, far beyond the 184 s allowed for finding a peer.
    const Summary summary =
        SummaryOf("duration = '9700s'\nworkload = {rate = 'saturate', tx_size = '1KiB', block_txs "
                  "= 1024}\nwindow = [{groups = [[1]], duration = '9000s', messages = 'drop'}]");
    EXPECT_GT(summary.recoveries.at(0).catchUp, 400_s);
    EXPECT_FALSE(summary.HasCounterexample());
}

TEST(Outcome, AnUndecidedRunNamesADurationThatDecidesIt)
{
    for (const std::string& text :
         {std::string("duration = '100ms'"),
          std::string(
              "window = [{kind = 'blackout', start = '50s', duration = '1h', messages = 'drop'}]"),
          std::string(
              "window = [{kind = 'blackout', start = '40s', duration = '30s', every = '60s'}]"),
          std::string("window = [{kind = 'blackout', duration = '59.9s'}, {kind = 'blackout', "
                      "start = '70s', duration = '9min'}]"),
          ONE_DOWN + "duration = '14s'"})
    {
        const Summary summary = SummaryOf(text);
        EXPECT_EQ(StateOf(summary), "undecided") << text;
        EXPECT_THAT(Printed(summary), Not(HasSubstr("Every guarantee held")));
        const std::string duration =
            "duration=" + ExactSeconds(summary.outcome.durationNeeded.value_or(1_ns)) + "s";
        EXPECT_THAT(summary.outcome.remedy, HasSubstr(duration));
        EXPECT_NE(StateOf(SummaryOf(text, {duration})), "undecided") << text << " " << duration;
    }
}

TEST(Outcome, OverloadNamesItsBottleneckAndForgetsAFaultThatHasEnded)
{
    // Three copies of 400 transactions take half a second at 10 Mbit/s.
    EXPECT_THAT(SummaryOf("", {"network.bandwidth=10Mbps"}).outcome.remedy,
                AllOf(HasSubstr("more bandwidth"), Not(HasSubstr("block_txs"))));
    EXPECT_THAT(SummaryOf("cpu.transaction = '1ms'").outcome.remedy, HasSubstr("[cpu]"));
    EXPECT_THAT(SummaryOf(ONE_DOWN).outcome.remedy, HasSubstr("block_txs"));
    EXPECT_EQ(StateOf(SummaryOf(ONE_DOWN, {"fault.0.end=100s", "duration=115s"})), "live");
}

TEST(Outcome, AFirstBlockWithRoomDoesNotShowThatTheChainKeepsUp)
{
    // RareSync's views take 6 s each, so by 15 s only the empty block of time 0 is committed.
    const Summary summary = SummaryOf("duration = '15s'\nprotocol.pacemaker = 'raresync'");
    EXPECT_EQ(summary.commits, 1U);
    EXPECT_EQ(StateOf(summary), "undecided");
}

TEST(Outcome, ClocksThatHaveNotStartedAreNoStall)
{
    const std::string late = "clocks.override = [{nodes = ['0..3'], offset = '1h'}]";
    const Summary summary = SummaryOf(late, {"duration=10min"});
    EXPECT_EQ(StateOf(summary), "undecided");
    EXPECT_GT(summary.outcome.durationNeeded, 3600_s);
    EXPECT_THAT(SummaryOf(late + "\n" + LIGHT_LOAD, {"duration=62min"}).outcome.cause,
                Not(HasSubstr("stalled")));
}

TEST(Outcome, NodesThatHaveComeBackAreNamed)
{
    const std::string away = "fault = [{nodes = [0, 1], start = '5s', end = '200s'}]";
    const Summary justBack = SummaryOf(away, {"duration=200.01s"});
    EXPECT_THAT(justBack.outcome.cause, HasSubstr("nodes 0 and 1 were down until 200 s"));
    EXPECT_THAT(justBack.outcome.remedy, HasSubstr("Run for longer"));
    EXPECT_THAT(SummaryOf(away,
                          {"duration=500s",
                           "protocol.pacemaker=timeout",
                           "protocol.nodes=7",
                           "fault.0.nodes=[0, 1, 2]"})
                    .outcome.remedy,
                HasSubstr("protocol.retransmit"));
}

TEST(Outcome, ALongOutageIsNeverTakenOnTrust)
{
    // The chain has come out of this blackout before, but has yet to come out of its second.
    const std::string hourly =
        LIGHT_LOAD +
        "window = [{kind = 'blackout', start = '10s', duration = '50min', every = '1h'}]";
    EXPECT_EQ(StateOf(SummaryOf(hourly, {"duration=6610.01s"})), "undecided");

    // A minority's partition follows the blackout at once, so the two have one GST.
    const Summary joined = SummaryOf(
        LIGHT_LOAD + "duration = '800s'\nwindow = [{kind = 'blackout', start = '10s', duration = "
                     "'590s'}, {groups = [[3]], start = '600s', duration = '100s'}]");
    EXPECT_FALSE(joined.recoveries.at(0).keptGoing);
}

TEST(Outcome, ATurnWithNoRoomForTheLeadersWaitIsNoCounterexample)
{
    const Summary summary =
        SummaryOf(ONE_DOWN + "protocol = {core = 'two-chain', gamma = '500ms'}");
    EXPECT_EQ(summary.VerdictOf("view_time").status, Status::VIOLATED);
    EXPECT_FALSE(summary.HasCounterexample());
}

TEST(CatchingUp, ANodeOnAThinLinkFetchesAtTheRateThatItHasToSpare)
{
    // 500 transactions of 512 bytes are 2.05 Mbit/s, so 80 s away leave 164 Mbit to fetch.
    const std::string thin =
        "duration = '10min'\nprotocol.delta = '150ms'\nworkload.rate = 500\nnetwork.override = "
        "[{nodes = [0], down = '4Mbps'}]\nwindow = [{groups = [[0]], start = '5s', duration = "
        "'80s', messages = 'drop'}]";
    for (const auto& [link, spare] : {std::pair{"3Mbps", 0.85}, {"4Mbps", 1.8}, {"8Mbps", 5.6}})
    {
        for (const char* core : {"chained", "two-chain"})
        {
            const Summary summary = SummaryOf(thin,
                                              {"network.override.0.down=" + std::string(link),
                                               "protocol.core=" + std::string(core)});
            EXPECT_EQ(StateOf(summary), "live") << link;
            EXPECT_LT(summary.recoveries.at(0).catchUp.value_or(999_s).InSeconds(),
                      1.5 * 164 / spare)
                << link;
        }
    }
    const Summary tooThin = SummaryOf(thin, {"network.override.0.down=1Mbps"});
    EXPECT_EQ(StateOf(tooThin), "lagging");
    EXPECT_FALSE(tooThin.HasCounterexample());
}

} // namespace
} // namespace ns3::fever
