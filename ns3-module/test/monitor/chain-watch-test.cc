#include "support/story.h"

#include "ns3/fever-chain-watch.h"

#include <optional>
#include <utility>

namespace ns3::fever
{
namespace
{

/// The block at `height` of one chain, from the view of the same number. A fork has other hashes.
BlockId
ChainBlock(uint8_t height, uint8_t fork = 0)
{
    return {height, height, Hash{height, fork}};
}

/// Watches three nodes, of which `correct` are correct.
ChainWatch
ChainOf(int correct)
{
    ChainWatch watch(3);
    for (int i = 0; i < correct; ++i)
    {
        watch.AddCorrectNode();
    }
    return watch;
}

TEST(ChainWatch, ANodeThatIsBehindMustCommitWhatTheOthersDidAtItsHeight)
{
    ChainWatch watch = ChainOf(2);
    EXPECT_THAT(watch.JudgeAgreement(), IsHeld("nothing was committed"));
    for (uint8_t height = 1; height <= 3; ++height)
    {
        watch.OnCommitted(At(1_s), 0, {ChainBlock(height)});
    }
    watch.OnCommitted(At(2_s), 1, {ChainBlock(1)});
    EXPECT_THAT(watch.JudgeAgreement(), IsHeld("on one chain, at heights from 1 to 3"));

    ChainWatch forked = watch;
    forked.OnCommitted(At(3_s), 1, {ChainBlock(2, 1)});
    forked.OnCommitted(At(4_s), 1, {ChainBlock(3, 1)});
    EXPECT_THAT(forked.JudgeAgreement(), IsViolatedAt(3_s, "at height 2, node 0 committed"));

    watch.OnCommitted(At(3_s), 1, {ChainBlock(2)});
    watch.OnCommitted(At(4_s), 1, {ChainBlock(3)});
    EXPECT_THAT(watch.JudgeAgreement(), IsHeld("committed one chain, to height 3"));
}

TEST(ChainWatch, ANodeMayNotSkipAHeight)
{
    ChainWatch watch = ChainOf(2);
    watch.OnCommitted(At(1_s), 0, {ChainBlock(1)});
    watch.OnCommitted(At(2_s), 0, {ChainBlock(3)});
    EXPECT_THAT(watch.JudgeAgreement(), IsViolatedAt(2_s, "at height 3 straight after height 1"));
}

TEST(ChainWatch, OnlyTheFirstCommitAtAHeightAddsToTheChain)
{
    ChainWatch watch = ChainOf(2);
    EXPECT_TRUE(watch.OnCommitted(At(1_s), 0, {ChainBlock(1), 0, 7}));
    EXPECT_FALSE(watch.OnCommitted(At(2_s), 1, {ChainBlock(1), 0, 7}));
    EXPECT_TRUE(watch.OnCommitted(At(3_s), 1, {ChainBlock(2), 7, 5}));
    Summary summary;
    watch.AddFigures(summary);
    EXPECT_EQ(summary.commits, 2U);
    EXPECT_EQ(summary.transactions, 12U);
}

TEST(ChainWatch, ABlocksLatencyRunsFromItsProposalToEachNodesCommit)
{
    ChainWatch watch = ChainOf(2);
    watch.OnProposed(At(1_s), ChainBlock(1));
    watch.OnProposed(At(2_s), ChainBlock(2));
    watch.OnCommitted(At(3_s), 0, {ChainBlock(1)});
    watch.OnCommitted(At(4_s), 1, {ChainBlock(1)});
    watch.OnCommitted(At(6_s), 0, {ChainBlock(2)});
    watch.OnCommitted(At(9_s), 1, {ChainBlock(2)});
    EXPECT_EQ(watch.TopWasProposed(), At(2_s));

    // The four latencies are 2, 3, 4 and 7 s.
    Summary summary;
    watch.AddFigures(summary);
    EXPECT_EQ(summary.commitLatency.value_or(Percentiles{}).p50, 3_s);
    EXPECT_EQ(summary.commitLatency.value_or(Percentiles{}).max, 7_s);
}

TEST(ChainWatch, TheLowestNodeIsTheFirstCorrectOneWithTheShortestChain)
{
    ChainWatch watch = ChainOf(2);
    const auto lowest = [&watch] {
        Summary summary;
        summary.faulty = {0};
        watch.AddFigures(summary);
        const LowestHeight found = summary.lowestHeight.value_or(LowestHeight{});
        return std::pair(found.node, found.height);
    };
    watch.OnCommitted(At(1_s), 1, {ChainBlock(1)});
    watch.OnCommitted(At(1_s), 2, {ChainBlock(1)});
    EXPECT_THAT(lowest(), testing::Pair(1U, 1U));
    watch.OnCommitted(At(2_s), 1, {ChainBlock(2)});
    EXPECT_THAT(lowest(), testing::Pair(2U, 1U));
}

TEST(ChainWatch, TheLagIsOfTheOldestBlockThatANodeLacksAndTheFirstQcAfterIt)
{
    ChainWatch watch = ChainOf(2);
    const auto lag = [&watch] { return watch.OldestLag().value_or(ChainWatch::Lag{}); };
    watch.OnCommitted(At(1_s), 0, {ChainBlock(1)});
    watch.OnAnnounced(2_s);
    watch.OnAnnounced(3_s);
    watch.OnCommitted(At(4_s), 0, {ChainBlock(2)});
    EXPECT_EQ(lag().committed, At(1_s));
    EXPECT_EQ(lag().announced, 2_s);

    watch.OnCommitted(At(5_s), 1, {ChainBlock(1)});
    EXPECT_EQ(lag().committed, At(4_s));
    EXPECT_EQ(lag().announced, std::nullopt);
    watch.OnCommitted(At(6_s), 1, {ChainBlock(2)});
    EXPECT_FALSE(watch.OldestLag());
}

} // namespace
} // namespace ns3::fever
