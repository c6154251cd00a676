// Whole runs, whose figures follow from arithmetic on the protocol's rules.

#include "recorded-run.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;

constexpr Duration SMALL_DELTA = 50_ms;

TEST(NoFaults, KQcsFormEverySevenDelaysWhateverDeltaIs)
{
    for (const char* setting : {"protocol.delta=1s",
                                "protocol.delta=1h",
                                "protocol.nodes=31",
                                "protocol.crypto=ed25519",
                                "protocol.finish_turn=false"})
    {
        const auto qcs = RecordedRun("duration = '5s'", {setting}).All<QcFormed>();
        ASSERT_GT(qcs.size(), 30U) << setting;
        EXPECT_EQ(qcs[0].first, 3 * SMALL_DELTA) << setting;
        for (std::size_t i = 3; i < qcs.size(); ++i)
        {
            ASSERT_EQ(qcs[i].first - qcs[i - 3].first, 7 * SMALL_DELTA) << setting;
        }
    }
}

TEST(NoFaults, ATurnOfKViewsTakesTwoKPlusOneDelays)
{
    const auto qcs = RecordedRun("duration = '5s'", {"protocol.k=7"}).All<QcFormed>();
    EXPECT_EQ(qcs.at(14).first - qcs.at(7).first, 15 * SMALL_DELTA);
}

TEST(NoFaults, TcpKeepsTheSamePaceWithSmallBlocks)
{
    const RecordedRun run("duration = '7.1s'", {"network.transport=tcp", "workload.rate=10"});
    EXPECT_EQ(run.summary.qcs, 60U);
    EXPECT_EQ(run.summary.maxDelay, SMALL_DELTA);
}

TEST(NoFaults, ATurnCostsNineMessagesAndTenWordsAPeer)
{
    // VIEW (a share and a QC), VC, three proposals, three votes, and the last QC.
    const Summary early = RecordedRun("duration = '1.025s'").summary;
    const Summary late = RecordedRun("duration = '4.525s'").summary;
    EXPECT_EQ(late.messages - early.messages, 10U * 9 * 3);
    EXPECT_EQ(late.words - early.words, 10U * 10 * 3);
}

TEST(NoFaults, CommitsTakeThreeViewsAndOneDelayMoreToReachFollowers)
{
    // 6δ at the leader within a turn, and one more for each of: a follower, a change of leader.
    const Percentiles latency = RecordedRun("").summary.commitLatency.value_or(Percentiles{});
    EXPECT_EQ(latency.max, 8 * SMALL_DELTA);
}

TEST(Workload, ThroughputIsTheRateOrElseWhatBlocksCanHold)
{
    // All but the last half second's transactions have committed.
    EXPECT_NEAR(RecordedRun("").summary.Throughput(), 995, 5);
    const Summary full =
        RecordedRun("", {"workload.rate=saturate", "workload.block_txs=70"}).summary;
    EXPECT_EQ(full.transactions, 70 * full.commits);
    EXPECT_NEAR(full.Throughput(), 70 * 3 / 0.35, 5);
}

TEST(SilentLeaders, EachCostsKGammaAndTheNextQcFourDelaysMore)
{
    for (const int f : {1, 2, 3})
    {
        const RecordedRun run("[[fault]]\nnodes = ['1.." + std::to_string(f) + "']",
                              {"protocol.nodes=10"});
        const auto qcs = run.All<QcFormed>();
        EXPECT_EQ(qcs.at(3).first - qcs.at(2).first, f * 15_s + 4 * SMALL_DELTA);
        EXPECT_EQ(run.StatusOf("progress"), Status::HELD);
    }
}

/// Node 0's clock is `gap` ahead of all others.
RecordedRun
RunWithGap(Duration gap, const std::string& more)
{
    return RecordedRun("duration = '20min'\n[[clocks.override]]\nnodes = [1, 2, 3]\noffset = '" +
                       ExactSeconds(gap) + "s'\n" + more);
}

TEST(ClockGapCliff, WithASilentNodeRecoveryEndsAtKGamma)
{
    const std::string silent = "[[fault]]\nnodes = [3]";
    const RecordedRun within = RunWithGap(15_s - SMALL_DELTA - 1_ms, silent);
    EXPECT_GT(within.summary.commits, 0U);
    EXPECT_EQ(within.StatusOf("clock_gap"), Status::VIOLATED);

    const RecordedRun beyond = RunWithGap(15_s + 1_ms, silent);
    EXPECT_EQ(beyond.summary.qcs, 0U);
    EXPECT_EQ(beyond.summary.maxGap, 15_s + 1_ms);
    EXPECT_EQ(beyond.StatusOf("progress"), Status::VIOLATED);
    EXPECT_EQ(beyond.StatusOf("latency_bound"), Status::VIOLATED);
    EXPECT_EQ(beyond.StatusOf("word_bound"), Status::VIOLATED);
    EXPECT_FALSE(beyond.summary.HasCounterexample());
}

TEST(ClockGapCliff, WithoutFaultsTheOthersCatchUpFromAnyGap)
{
    EXPECT_FALSE(RunWithGap(900_s, "").All<Committed>(0).empty());
}

TEST(ClockGapCliff, CrystalsReachItAfterKGammaOverTwiceTheirDrift)
{
    // 15 s / (2 x 50 ppm) = 150,000 s.
    const auto after = [](Duration outage) {
        return RecordedRun(R"(
            [[clocks.override]]
            nodes = [0]
            drift = "+50ppm"
            [[clocks.override]]
            nodes = [1, 2]
            drift = "-50ppm"
            [[window]]
            kind = "blackout"
            messages = "drop"
            [[fault]]
            nodes = [3])",
                           {"window.0.duration=" + ExactSeconds(outage) + "s",
                            "duration=" + ExactSeconds(outage + 120_s) + "s"})
            .summary;
    };
    const Summary survived = after(149'000_s);
    EXPECT_EQ(survived.recoveries.at(0).gap, 14'900_ms);
    EXPECT_TRUE(survived.recoveries.at(0).latency);
    EXPECT_NEAR(survived.VerdictOf("clock_gap").time.InSeconds(), 50'000, 1e-4);
    EXPECT_FALSE(after(151'000_s).recoveries.at(0).latency);
}

TEST(WorstTurn, YieldsOneMoreQcForEachDeltaInGamma)
{
    // One clock on time, t exactly Γ behind, the rest far behind, t silent, and every delay Δ. The
    // j-th vote is due at Γ + (4 + 2j)Δ, and the first node leaves at 3Γ; timers win ties.
    for (const int multiple : {2, 3, 4, 5})
    {
        const RecordedRun run(R"(
            duration = "3.5 gamma"
            clocks.override = [{nodes = [2, 3], offset = "1 gamma"}, {nodes = [0, 4], offset = "1h"}]
            fault = [{nodes = [5, 6]}])",
                              {"protocol.nodes=7",
                               "network.delay=1 delta",
                               "protocol.gamma=" + std::to_string(multiple) + " delta"});
        EXPECT_EQ(run.All<QcFormed>(0).size(), multiple - 2U);
        EXPECT_EQ(run.StatusOf("view_time"), multiple < 4 ? Status::VIOLATED : Status::HELD);
    }
}

TEST(FinishTurn, TurnsAWaitOfGammaIntoThreeDelays)
{
    // The leader's clock is Γ ahead, and GST comes just after it has left its turn.
    const auto latency = [](const char* setting) {
        return RecordedRun(R"(
            clocks.override = [{nodes = [1, 2, 3], offset = "1 gamma"}]
            window = [{kind = "blackout", duration = "15.001s"}])",
                           {setting})
            .summary.recoveries.at(0)
            .latency;
    };
    EXPECT_EQ(latency("protocol.finish_turn=true"), 3 * SMALL_DELTA);
    EXPECT_EQ(latency("protocol.finish_turn=false"), 5_s - 1_ms + 3 * SMALL_DELTA);
}

void
ExpectToCatchUp(const RecordedRun& run, NodeId node)
{
    const auto commits = run.All<Committed>(node);
    EXPECT_GE(commits.size() + 1, run.summary.commits);
    EXPECT_GT(run.summary.commits, 300U);
    EXPECT_EQ(run.StatusOf("agreement"), Status::HELD);
}

TEST(CatchingUp, ANodeThatWasCutOffFetchesWhatItMissed)
{
    for (const char* transport : {"network.transport=message", "network.transport=tcp"})
    {
        const std::string cut = "duration = '20min'\nworkload.rate = 1\n"
                                "window = [{kind = 'partition', groups = [[3]], start = '1s', "
                                "duration = '18min', messages = 'drop'}]";
        ExpectToCatchUp(RecordedRun(cut, {transport}), 3);
    }
}

TEST(CatchingUp, ASilentNodeSaysNothingAndThenComesBack)
{
    const RecordedRun run("duration = '200s'\nfault = [{nodes = [2], start = '1s', end = '100s'}]");
    for (const Event& event : run.events)
    {
        EXPECT_FALSE(event.node == 2 && event.time >= At(1_s) && event.time < At(100_s));
    }
    ExpectToCatchUp(run, 2);
    EXPECT_THAT(run.summary.faulty, ElementsAre(2));
}

TEST(Faults, NextLeadersAreChosenAtTheStartAndKnownFromTimeZero)
{
    // A blackout from time 0 leaves all in turn 2 at 40 s; turn 4 begins at 60 s.
    const RecordedRun run(R"(
        duration = "70s"
        window = [{kind = "blackout", duration = "40s"}]
        fault = [{count = "t", pick = "next-leaders", start = "40s"}])",
                          {"protocol.nodes=7"});
    EXPECT_THAT(run.summary.faulty, ElementsAre(2, 3));
    EXPECT_TRUE(run.All<Started>(3).at(0).second.faulty);
    EXPECT_EQ(run.summary.recoveries.at(0).latency, 20_s + 3 * SMALL_DELTA);
    EXPECT_EQ(run.summary.recoveries.at(0).latencyBound, 3 * (2 + 3) * 5_s);
}

TEST(Clocks, AreDrawnWithinTheirBoundsAndDoNotDependOnFaults)
{
    const std::string text = "duration = '1ms'\nclocks = {offset = '2s', drift = 'crystal'}\n";
    const auto plain = RecordedRun(text, {"protocol.nodes=100"}).All<Started>();
    const auto faulty =
        RecordedRun(text + "fault = [{count = 5}]", {"protocol.nodes=100"}).All<Started>();
    const auto reseeded = RecordedRun(text, {"protocol.nodes=100", "seed=2"}).All<Started>();
    int fast = 0;
    for (NodeId node = 0; node < 100; ++node)
    {
        const Started& clock = plain.at(node).second;
        EXPECT_TRUE(clock.clock <= LocalTime{} && clock.clock >= LocalTime::At(-2_s));
        EXPECT_LE(std::abs(clock.drift.Ratio()), 50e-6);
        fast += clock.drift.Ratio() > 0 ? 1 : 0;
        EXPECT_EQ(faulty.at(node).second.clock, clock.clock);
        EXPECT_NE(reseeded.at(node).second.clock, clock.clock);
    }
    EXPECT_NEAR(fast, 50, 20);
}

TEST(Assumptions, EachIsReportedWhenARunBreaksIt)
{
    EXPECT_EQ(RecordedRun("fault = [{count = 2}]").StatusOf("faults"), Status::VIOLATED);
    EXPECT_EQ(RecordedRun("", {"network.loss=0.01"}).StatusOf("delay_bound"), Status::VIOLATED);
    EXPECT_EQ(RecordedRun("", {"network.delay=1.1s"}).StatusOf("delay_bound"), Status::VIOLATED);
    const std::string dropped =
        "window = [{kind = 'blackout', start = '5s', duration = '10s', messages = 'drop'}]";
    EXPECT_EQ(RecordedRun(dropped).StatusOf("delay_bound"), Status::HELD);
    EXPECT_EQ(RecordedRun(dropped, {"network.transport=tcp"}).StatusOf("delay_bound"),
              Status::VIOLATED);
    const RecordedRun slow(
        "clocks.override = [{nodes = ['0..24'], drift = -0.1}]\nfault = [{count = 8}]",
        {"protocol.nodes=25"});
    EXPECT_EQ(slow.StatusOf("view_time"), Status::VIOLATED);
}

} // namespace
} // namespace ns3::fever
