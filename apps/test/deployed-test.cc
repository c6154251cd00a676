// The rules of deployed systems, against arithmetic. Unless a test says otherwise, the pacemaker is
// `timeout`, the core is Jolteon with Γ = 4 s, n = 4, and every delay is δ = 50 ms.

#include "recorded-run.h"

#include "ns3/fever-leaders.h"

#include <gmock/gmock.h>

#include <set>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::HasSubstr;

const std::string JOLTEON = "protocol.pacemaker = 'timeout'\nprotocol.core = 'jolteon'\n";

double
SecondsToQc(const RecordedRun& run, std::size_t index)
{
    return run.All<QcFormed>().at(index).first.InSeconds();
}

TEST(Deployed, AJolteonViewTakesTwoDelaysAndTwoMessagesANode)
{
    const RecordedRun run(JOLTEON + "duration = '10s'");
    EXPECT_EQ(run.All<QcFormed>(1).at(0).first, 100_ms);
    EXPECT_EQ(run.All<Committed>(2).at(0).first, 200_ms);
    // 100 views begin. The other words are the reports for view 0.
    EXPECT_EQ(run.summary.words, 100U * (3 + 3) + 3);
}

TEST(Deployed, ACrashedJolteonLeaderCostsTwoTimeoutsAndTheBlockBefore)
{
    const RecordedRun run(JOLTEON + "duration = '9s'\nfault = [{nodes = [3]}]");
    // View 2 begins at 5δ. Each failed view takes Γ + δ, and view 4 takes 2δ.
    EXPECT_NEAR(SecondsToQc(run, 2), 0.25 + 2 * 4.05 + 0.1, 1e-6);
    std::vector<View> committed;
    for (const auto& [time, commit] : run.All<Committed>(2))
    {
        committed.push_back(commit.block.view);
    }
    EXPECT_EQ(committed, (std::vector<View>{0, 1, 4}));
}

TEST(Deployed, JolteonIsHeldToCommitOnTwoQcs)
{
    // Each round has three correct leaders in a row, and so two QCs.
    EXPECT_EQ(RecordedRun(JOLTEON + "fault = [{nodes = [3]}]").StatusOf("commit_progress"),
              Status::HELD);
}

TEST(Deployed, LeanPacemakersAddNothingToAGoodViewsSevenRoundsOfWords)
{
    for (const std::string pacemaker : {"timeout", "cogsworth", "naor-keidar"})
    {
        // View 0 takes 8δ with its reports, and each other view 7δ.
        const RecordedRun run("duration = '35.04s'\nprotocol = {core = 'basic', lean = true}",
                              {"protocol.pacemaker=" + pacemaker});
        EXPECT_EQ(run.summary.qcs, 100U) << pacemaker;
        EXPECT_EQ(run.summary.words, 3 + 100U * 7 * 3) << pacemaker;
    }
}

TEST(Deployed, ReputationPaysForACrashedLeaderOnceInEachBan)
{
    const auto failedViews = [](const std::string& leaders, const std::string& duration) {
        const RecordedRun run(
            JOLTEON + "fault = [{nodes = [3]}]",
            {"protocol.nodes=7", "protocol.leaders=" + leaders, "duration=" + duration});
        EXPECT_FALSE(run.summary.HasCounterexample());
        return std::ranges::count_if(run.All<Entered>(0), [](const auto& one) {
            return std::string_view(one.second.cause) == "tc";
        });
    };
    // A round of seven views takes about 8.6 s, and a ban of 700 good views takes 70 s.
    EXPECT_EQ(failedViews("round-robin", "70s"), 16);
    EXPECT_EQ(failedViews("reputation", "70s"), 2);
    EXPECT_EQ(failedViews("reputation", "140s"), 4);
}

TEST(Deployed, ShuffledLeadersRepeatOneOrderThatTheSeedDraws)
{
    const auto round = [](uint64_t seed, int64_t number) {
        const LeaderSchedule schedule = LeaderSchedule::Shuffled(10, seed);
        std::vector<NodeId> leaders;
        for (int64_t turn = 10 * number; leaders.size() < 10; ++turn)
        {
            leaders.push_back(schedule.OfTurn(turn));
        }
        return leaders;
    };
    const std::vector<NodeId> first = round(1, 0);
    EXPECT_EQ(std::set(first.begin(), first.end()).size(), 10U);
    EXPECT_EQ(round(1, 7), first);
    EXPECT_NE(round(2, 0), first);
}

TEST(Deployed, QbftsTimerTurnsAnHoursOutageIntoHours)
{
    for (const int down : {0, 1, 2})
    {
        ScenarioSource source =
            ScenarioSource::FromFile(FEVER_SOURCE_DIR "/experiments/timers-qbft.toml");
        // Rounds 0 to 11 end 2^12 - 1 s after the outage began, and each dead leader doubles that.
        const int wait = (1 << (12 + down)) - 1 - 3600;
        source.Set("fault.0.count=" + std::to_string(down))
            .Set("duration=" + std::to_string(3620 + wait) + "s");
        const Summary summary = Simulate(ReadScenario(source));
        EXPECT_NEAR(summary.recoveries.at(0).commitLatency.value_or(Duration{}).InSeconds(),
                    wait,
                    1);
        EXPECT_EQ(summary.VerdictOf("view_time").status, Status::VIOLATED) << "there is no cap";
    }
}

TEST(Deployed, ACappedTimerIsHeldToTheBoundOfItsCap)
{
    const RecordedRun run(JOLTEON + "duration = '90s'\nfault = [{nodes = ['0..4']}]",
                          {"protocol.nodes=16",
                           "protocol.core=basic",
                           "protocol.backoff=2",
                           "protocol.backoff_cap=20s"});
    // Five timers, a delay for each TC, and six delays for the view.
    EXPECT_NEAR(SecondsToQc(run, 0), 8 + 16 + 3 * 20 + 11 * 0.05, 1e-6);
    EXPECT_EQ(run.summary.progressBound, (5 + 2) * (2 * 20_s + 3_s));
    EXPECT_EQ(run.StatusOf("view_time"), Status::HELD);
}

TEST(Deployed, ATransactionWaitsForItsBatchWhichTakes32BytesOfABlock)
{
    const std::string text = JOLTEON + "duration = '100s'\n";
    const RecordedRun whole(text);
    const RecordedRun digests(text + "workload = {blocks = 'digests', batch_spread = '230ms'}",
                              {"cpu.transaction=1ms"});
    // A transaction waits 49.5 ms on average for the next proposal, or for its batch to be sealed.
    // That batch misses two more proposals. A commit takes 4δ.
    EXPECT_NEAR(whole.summary.txLatency.value_or(TransactionLatency{}).mean.InSeconds(),
                0.2495,
                1e-6);
    EXPECT_NEAR(digests.summary.txLatency.value_or(TransactionLatency{}).mean.InSeconds(),
                0.5495,
                1e-6);
    EXPECT_EQ(digests.summary.outcome.state, ChainState::LIVE);
    // Each of 1,000 blocks goes to 3 nodes, with 8 bytes more of header. All but the first have 100
    // transactions, or all but the first four have a digest from each of 4 nodes.
    EXPECT_EQ(whole.summary.bytes - digests.summary.bytes,
              3U * (999 * 100 * 512 - 996 * 4 * 32 - 1000 * 8));
}

TEST(Deployed, AFullBatchIsSealedEarly)
{
    // Each of 10 nodes gets 512 kB a second, so 10 transactions come in 10 ms.
    const Batching batching{5120, 100_ms, 30_ms};
    EXPECT_EQ(batching.TxsInBatch(10'000, 10, 512), 10U);
    const Arrivals arrivals = batching.ArrivalsAt(10'000, 10, 512);
    EXPECT_EQ(arrivals.ReadyBy(GlobalTime::At(40_ms - 1_ns)), 0);
    EXPECT_EQ(arrivals.ReadyBy(GlobalTime::At(40_ms)), 100);
}

TEST(Deployed, NextQcSparesAFeverLeaderWhoseTurnWouldFailAnyway)
{
    // GST is 1 s before the end of turn 1, and a basic view takes 7 delays of 0.95 s.
    const auto picked = [](const std::string& pick) {
        return RecordedRun("duration = '100s'\nprotocol = {core = 'basic', finish_turn = false}\n"
                           "window = [{kind = 'blackout', start = '1s', duration = '46s'}]\n"
                           "fault = [{count = 1, start = '47s'}]",
                           {"network.delay=950ms", "fault.0.pick=" + pick})
            .summary.faulty;
    };
    EXPECT_EQ(picked("next-leaders"), std::vector<NodeId>{1});
    EXPECT_EQ(picked("next-qc"), std::vector<NodeId>{2});
}

TEST(Deployed, WhatCannotWorkIsRefusedWithItsKeyAndTheReason)
{
    EXPECT_THAT(ScenarioRefusal("protocol.core = 'jolteon'"),
                testing::AllOf(HasSubstr("line 1: protocol.core"), HasSubstr("highest QCs")));
    EXPECT_THAT(
        ScenarioRefusal("protocol.leaders = 'reputation'"),
        testing::AllOf(HasSubstr("protocol.leaders"), HasSubstr("agree on each view's leader")));
    EXPECT_THAT(ScenarioRefusal(JOLTEON, {"protocol.backoff=2", "protocol.backoff_cap=3s"}),
                HasSubstr("at least the first timer, Γ = 4 s"));
    EXPECT_THAT(ScenarioRefusal(JOLTEON, {"protocol.backoff=0.5"}), HasSubstr("protocol.backoff"));
    EXPECT_THAT(ScenarioRefusal("workload = {blocks = 'digests', rate = 'saturate'}"),
                HasSubstr("needs a fixed rate"));
}

TEST(Deployed, WhatHasNoEffectOrCannotBeTrueDrawsAWarning)
{
    EXPECT_THAT(ScenarioFrom(JOLTEON, {"protocol.backoff_cap=9s"}).warnings,
                Contains(HasSubstr("unless protocol.backoff is above 1")));
    EXPECT_THAT(ScenarioFrom("workload.batch_size = '1kB'").warnings,
                Contains(HasSubstr("unless workload.blocks")));
    // 15/16 of 10^6 × 512 B a second is 3.84 Gbit/s.
    EXPECT_THAT(ScenarioFrom("workload = {blocks = 'digests', rate = 1e6}").warnings,
                Contains(HasSubstr("3.84 times network.bandwidth")));
}

TEST(Deployed, AStoredScenarioKeepsTheDefaultsThatFollowFromOtherKeys)
{
    const std::string stored = WriteScenario(
        ScenarioFrom(JOLTEON + "workload.blocks = 'digests'", {"network.delay=70ms"}));
    EXPECT_THAT(stored, HasSubstr("lean = true"));
    EXPECT_THAT(stored, HasSubstr("batch_spread = \"140ms\""));
    EXPECT_EQ(WriteScenario(ScenarioFrom(stored)), stored);
}

} // namespace
} // namespace ns3::fever
