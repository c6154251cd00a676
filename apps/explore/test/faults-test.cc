// Whole runs with faulty nodes: four nodes, δ = 50 ms, Δ = 1 s and k = 3, unless a test says more.

#include "support/test/refusal.h"
#include "test/recorded-run.h"

#include <gmock/gmock.h>
#include <malloc.h>

#include <fstream>
#include <set>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

std::string
FaultOn(const std::string& nodes, const std::string& behaviour, const std::string& more = "")
{
    return "[[fault]]\nnodes = [" + nodes + "]\nbehaviour = '" + behaviour + "'\n" + more + "\n";
}

/// When `node` first entered `view`.
Duration
EntryTo(const RecordedRun& run, NodeId node, View view)
{
    for (const auto& [time, entered] : run.All<Entered>(node))
    {
        if (entered.view == view)
        {
            return time;
        }
    }
    return -1_s;
}

/// The different blocks that `node` proposed in `view`.
std::set<Hash>
ProposalsIn(const RecordedRun& run, NodeId node, View view)
{
    std::set<Hash> blocks;
    for (const auto& [time, proposed] : run.All<Proposed>(node))
    {
        if (proposed.block.view == view)
        {
            blocks.insert(proposed.block.hash);
        }
    }
    return blocks;
}

std::string
TooManyFaults()
{
    std::ifstream file(FEVER_SOURCE_DIR "/experiments/too-many-faults.toml");
    return {std::istreambuf_iterator<char>(file), {}};
}

class UnderEachCore : public testing::TestWithParam<std::string>
{
  protected:
    static RecordedRun Simulated(const std::string& text, std::vector<std::string> settings = {})
    {
        settings.push_back("protocol.core=" + GetParam());
        return RecordedRun(text, settings);
    }
};

INSTANTIATE_TEST_SUITE_P(Cores, UnderEachCore, testing::Values("basic", "chained", "two-chain"));

TEST_P(UnderEachCore, ATurnWithoutFaultsTakesItsMessageDelays)
{
    // Each view is a proposal and one or three rounds of votes; then the last QC reaches the heir.
    const RecordedRun run = Simulated("duration = '10s'");
    EXPECT_EQ(EntryTo(run, 2, 6) - EntryTo(run, 1, 3), (GetParam() == "basic" ? 19 : 7) * 50_ms);
}

TEST_P(UnderEachCore, TheChainResumesAfterDelaysFarLongerThanATurn)
{
    const RecordedRun run = Simulated(R"(
        duration = "420s"
        window = [{kind = "reorder", start = "3s", duration = "200s", delay = "200s"}]
    )",
                                      {"network.delay=500ms"});
    for (NodeId node = 0; node < 4; ++node)
    {
        ASSERT_THAT(run.All<Committed>(node), testing::Not(IsEmpty()));
        EXPECT_GT(run.All<Committed>(node).back().first, 410_s);
    }
    EXPECT_EQ(run.StatusOf("agreement"), Status::HELD);
}

TEST_P(UnderEachCore, LeadersCrashInTurnAndEveryAncestorIsCommittedInOrderOnce)
{
    // Each goes down in the middle of its turn, at a different step, and later comes back.
    const std::string leader = "{count = 1, pick = 'next-leaders', ";
    const RecordedRun run =
        Simulated("duration = '130s'\nfault = [" + leader + "start = '3.3s', end = '40s'}, " +
                      leader + "start = '31.1s', end = '70s'}, " + leader + "start = '62.7s'}]",
                  {"protocol.nodes=10", "network.delay=200ms"});
    ASSERT_THAT(run.summary.faulty, SizeIs(3));
    for (NodeId node = 0; node < 10; ++node)
    {
        uint64_t height = 0;
        uint64_t transactions = 0;
        for (const auto& [time, commit] : run.All<Committed>(node))
        {
            ASSERT_EQ(commit.block.height, ++height);
            ASSERT_EQ(commit.firstTx, transactions);
            transactions += commit.txCount;
        }
        if (std::ranges::count(run.summary.faulty, node) == 0)
        {
            EXPECT_GT(run.All<Committed>(node).at(height - 1).first, 90_s);
        }
    }
    EXPECT_EQ(run.StatusOf("agreement"), Status::HELD);
}

TEST_P(UnderEachCore, OneFaultTooManyForksTheChainAndTheVerdictNamesBothBlocks)
{
    const RecordedRun run = Simulated(TooManyFaults());
    const Verdict& verdict = run.summary.VerdictOf("agreement");
    ASSERT_EQ(verdict.status, Status::VIOLATED);
    const Hash left = run.All<Committed>(2).at(0).second.block.hash;
    const Hash right = run.All<Committed>(3).at(0).second.block.hash;
    EXPECT_NE(left, right);
    EXPECT_THAT(verdict.detail, HasSubstr(ShortName(left)));
    EXPECT_THAT(verdict.detail, HasSubstr(ShortName(right)));
    EXPECT_FALSE(run.summary.HasCounterexample());
    EXPECT_EQ(Simulated(TooManyFaults(), {"fault.0.nodes=[0]"}).StatusOf("agreement"),
              Status::HELD);
}

TEST_P(UnderEachCore, TwinsProposeTwoBlocksAndForkOnlyIfThereAreTooMany)
{
    const std::string partition = R"(
        duration = "8s"
        workload.rate = "saturate"
        window = [{from = [2], to = [3], duration = "8s", kind = "partition"},
                  {from = [3], to = [2], duration = "8s", kind = "partition"}]
    )";
    const RecordedRun two = Simulated(partition + FaultOn("0, 1", "twins", "targets = [3]"));
    EXPECT_THAT(ProposalsIn(two, 0, 0), SizeIs(2));
    EXPECT_EQ(two.StatusOf("agreement"), Status::VIOLATED);
    const RecordedRun one = Simulated(partition + FaultOn("0", "twins", "targets = [3]"));
    EXPECT_EQ(one.StatusOf("agreement"), Status::HELD);
    EXPECT_GT(one.summary.commits, 0U);
}

TEST_P(UnderEachCore, ASlowLeaderTakesMostOfItsTurnAndStillFormsEveryQc)
{
    const RecordedRun run = Simulated("duration = '70s'\n" + FaultOn("1", "slow-leader"));
    const Duration turn = 3 * run.summary.parameters.gamma;
    const Duration second = EntryTo(run, 0, 18) - EntryTo(run, 0, 15);
    EXPECT_GT(second, 9 * turn / 10);
    EXPECT_LT(second, turn);
    EXPECT_EQ(run.All<QcFormed>().at(17).second.block.view, 17);
}

TEST(Faults, ASilentLeaderCostsItsTurnButItsVoteStillCounts)
{
    // With node 3 down as well, no quorum forms without node 1.
    const RecordedRun run("duration = '20s'\n" + FaultOn("1", "silent-leader") +
                          FaultOn("3", "silent"));
    EXPECT_THAT(run.All<Proposed>(1), IsEmpty());
    EXPECT_THAT(run.All<QcFormed>(0), SizeIs(3));
    EXPECT_EQ(EntryTo(run, 2, 6) - EntryTo(run, 2, 3), 15_s);
}

TEST(Faults, AWithheldQcDrivesOneClockAheadUntilItIsGivenToTheRest)
{
    // Node 0 forms the QC of view 2 at 7δ. The others entered view 2 at 6δ, and give it Γ.
    const std::string text =
        "duration = '10s'\n" + FaultOn("0", "withhold", "targets = [3]\nwhat = ['qcs']");
    const RecordedRun never(text + FaultOn("0", "withhold", "targets = [3]\nwhat = ['votes']"));
    EXPECT_EQ(EntryTo(never, 3, 3), 8 * 50_ms);
    EXPECT_EQ(EntryTo(never, 2, 3), 9 * 50_ms + 50_ms); // Node 3's VIEW gives the QC away.

    const std::string cut = "[[window]]\nkind = 'partition'\nfrom = [3]\nduration = '10s'\n";
    EXPECT_EQ(EntryTo(RecordedRun(text + cut), 2, 3), 6 * 50_ms + 5_s);
    EXPECT_EQ(EntryTo(RecordedRun(text + cut, {"fault.0.delay=2s"}), 2, 3), 8 * 50_ms + 2_s);
}

TEST(Faults, WithheldProposalsAndVcsReachOnlyTheTargets)
{
    // Node 2's clock is far behind, so only a VC, bare or in the proposal, can bring it into view
    // 0.
    const std::string text = "duration = '1s'\nclocks.override = [{nodes = [2], offset = '9s'}]\n" +
                             FaultOn("0", "withhold", "targets = [1, 3]");
    EXPECT_EQ(EntryTo(RecordedRun(text, {"fault.0.what=['qcs']"}), 2, 0), 2 * 50_ms);
    EXPECT_EQ(EntryTo(RecordedRun(text, {"fault.0.what=['vcs']"}), 2, 0), -1_s);
    const RecordedRun blind(text, {"fault.0.what=['proposals']"});
    EXPECT_EQ(EntryTo(blind, 2, 1), -1_s);
    EXPECT_EQ(EntryTo(blind, 3, 1), 4 * 50_ms);
}

TEST(Faults, AnEquivocatorGetsARivalCertifiedOnAStaleQc)
{
    const RecordedRun run("duration = '1s'\n" +
                          FaultOn("1", "equivocate", "targets = [0, 2, 3]\nwhat = ['stale']"));
    EXPECT_THAT(ProposalsIn(run, 1, 3), SizeIs(2));
    // Views 0 to 2 made heights 1 to 3, and the rival stands beside the last of them.
    EXPECT_EQ(run.All<QcFormed>(1).at(0).second.block.height, 3U);
}

TEST(Faults, FloodsAndForgeriesChangeNothingThatCorrectNodesDo)
{
    for (const std::string crypto : {"threshold", "ed25519"})
    {
        const std::vector<std::string> settings{"duration=3s", "protocol.crypto=" + crypto};
        const RecordedRun clean(FaultOn("1", "silent", "start = '1h'"), settings);
        for (const char* behaviour : {"flood", "forge"})
        {
            const RecordedRun run(FaultOn("1", behaviour, "delay = '100ms'"), settings);
            EXPECT_EQ(run.summary.commits, clean.summary.commits) << behaviour;
            EXPECT_EQ(run.summary.messages, clean.summary.messages) << behaviour;
            EXPECT_EQ(run.summary.maxGap, clean.summary.maxGap) << behaviour;
        }
    }
}

TEST(Faults, GarbageIsCountedAndDiscardedAndWhatFollowsItStillArrives)
{
    for (const std::string transport : {"message", "tcp"})
    {
        // Node 3 is down, so every QC needs the forger's vote, which follows its garbage.
        uint64_t garbage = 0;
        const Summary summary =
            Simulate(ScenarioFrom(FaultOn("1", "forge", "what = ['garbage']\ndelay = '100ms'") +
                                      FaultOn("3", "silent"),
                                  {"duration=2s",
                                   "protocol.nodes=4",
                                   "network.delay=50ms",
                                   "workload.rate=1",
                                   "network.transport=" + transport}),
                     {[&garbage](const Event& event) {
                         const auto* sent = std::get_if<Sent>(&event.what);
                         garbage += sent != nullptr && sent->type == std::string("garbage") ? 1 : 0;
                     }});
        EXPECT_EQ(garbage, 20U * 3) << transport;
        EXPECT_EQ(summary.qcs, 9U) << transport;
    }
}

TEST(Faults, MemoryStaysFlatUnderAFloodEvenWhileNothingIsCommittedOrPruned)
{
    if (mallinfo2().uordblks == 0)
    {
        GTEST_SKIP() << "this allocator does not say how much is in use";
    }
    // Votes are lost from the start, so view 0, which the flooder leads, is never left behind.
    std::map<Int128, std::size_t> inUse;
    uint64_t flood = 0;
    Simulate(ScenarioFrom(R"(
        duration = "61s"
        protocol.nodes = 4
        network = {delay = "50ms", transport = "message"}
        window = [{kind = "partition", to = [0, 1, 2, 3], types = ["vote"], duration = "61s", messages = "drop"}]
        fault = [{nodes = [0], behaviour = "flood", delay = "5ms"}]
    )"),
             {[&](const Event& event) {
                 flood += event.node == 1 && std::holds_alternative<Received>(event.what) ? 1 : 0;
                 if (const Int128 part = event.time.SinceZero() / 10_s; !inUse.contains(part))
                 {
                     inUse[part] = mallinfo2().uordblks;
                 }
             }});
    EXPECT_GT(flood, 35'000U);
    EXPECT_LT(inUse.at(6), inUse.at(1) + 30'000) << "more than a byte for each message";
}

TEST(Faults, OptionsThatABehaviourWouldIgnoreAreRefused)
{
    const auto refused = [](const std::string& text, const char* key, const char* remedy) {
        return IsRefused([&text] { ScenarioFrom(text); }, {key, remedy});
    };
    EXPECT_TRUE(refused(FaultOn("1", "silent", "delay = '1s'"), "fault.0.delay", "not use"));
    EXPECT_TRUE(refused(FaultOn("1", "flood", "targets = [2]"), "fault.0.targets", "not use"));
    EXPECT_TRUE(refused(FaultOn("1", "withhold", "what = ['qc']"), "fault.0.what", "'qcs'"));
    EXPECT_TRUE(refused(FaultOn("1", "forge", "what = []"), "fault.0.what", "'garbage'"));
    EXPECT_TRUE(refused(FaultOn("1", "flood", "delay = '0s'"), "fault.0.delay", "at least"));
    EXPECT_TRUE(
        refused(FaultOn("1", "twins") + FaultOn("1", "twins"), "fault.1.nodes", "twins already"));
    EXPECT_THAT(ScenarioFrom(TooManyFaults()).warnings, ElementsAre(HasSubstr("more than t = 1")));
}

} // namespace
} // namespace ns3::fever
