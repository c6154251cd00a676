#include "support/story.h"

#include "ns3/fever-commit-watch.h"

#include <optional>

namespace ns3::fever
{
namespace
{

/// Nodes 0 and 2 are correct. A debt is due after 10 s, and 2 s more for each useful reply.
CommitWatch
TwoCommitters()
{
    CommitWatch watch(10_s, 2_s);
    watch.AddCorrectNode(0);
    watch.AddCorrectNode(2);
    return watch;
}

/// Three QCs in a row decide the block at `height`.
void
Decide(CommitWatch& watch, Duration time, uint64_t height)
{
    for (View i = 0; i < 3; ++i)
    {
        watch.OnQc(At(time), {i, height + i});
    }
}

/// When the first debt that is never settled was due.
std::optional<GlobalTime>
MissedDeadline(const CommitWatch& watch)
{
    const std::optional<Failure> failure = watch.Overdue(At(999_s));
    return failure ? std::optional(failure->time) : std::nullopt;
}

TEST(CommitWatch, TheLimitAllowsTwoRequestsToEachOfTPlusOnePeers)
{
    // 2(t+1)(16Δ + (t+1)kΓ), with Δ = 1 s, k = 3 and Γ = 5 s. A rival has its ℓ for (t+1)kΓ.
    EXPECT_EQ(CommitWatch::LimitFor(Parameters(4), true, 26_s), 4 * (16_s + 30_s));
    EXPECT_EQ(CommitWatch::LimitFor(Parameters(7), true, 26_s), 6 * (16_s + 45_s));
    EXPECT_EQ(CommitWatch::LimitFor(Parameters(4), false, 26_s), 4 * (16_s + 26_s));
}

TEST(CommitWatch, OnlyThreeQcsInConsecutiveViewsAndHeightsDecideABlock)
{
    const auto decides = [](View view, uint64_t height) {
        CommitWatch watch = TwoCommitters();
        EXPECT_FALSE(watch.OnQc(At(1_s), {1, 1}));
        EXPECT_FALSE(watch.OnQc(At(1_s), {2, 2}));
        return watch.OnQc(At(1_s), {view, height});
    };
    EXPECT_TRUE(decides(3, 3));
    EXPECT_FALSE(decides(4, 3));
    EXPECT_FALSE(decides(3, 2));
}

TEST(CommitWatch, ADebtIsOverdueOnlyAfterTheLimit)
{
    CommitWatch watch = TwoCommitters();
    EXPECT_EQ(MissedDeadline(watch), std::nullopt);
    Decide(watch, 1_s, 1);
    watch.OnCommitted(At(2_s), 0, 1);
    EXPECT_FALSE(watch.Overdue(At(11_s)));
    const Failure failure = watch.Overdue(At(11_s + 1_ns)).value_or(Failure{});
    EXPECT_EQ(failure.time, At(11_s));
    EXPECT_THAT(failure.detail,
                testing::HasSubstr("10 s later node 2 had committed only to height 0"));

    watch.OnCommitted(At(12_s), 2, 1);
    EXPECT_EQ(MissedDeadline(watch), At(11_s)) << "a late commit does not undo it";
}

TEST(CommitWatch, ADebtIsSettledWhenTheLastCorrectNodeCommitsTheDecidedBlock)
{
    CommitWatch watch = TwoCommitters();
    Decide(watch, 1_s, 2);
    EXPECT_FALSE(watch.OnCommitted(At(2_s), 2, 1));
    for (uint64_t height = 1; height <= 4; ++height)
    {
        EXPECT_FALSE(watch.OnCommitted(At(2_s), 0, height));
        EXPECT_EQ(watch.IsDebtor(0), height < 2);
    }
    EXPECT_TRUE(watch.IsDebtor(2));
    EXPECT_TRUE(watch.OnCommitted(At(3_s), 2, 2));
    EXPECT_FALSE(watch.IsOwed());
    EXPECT_EQ(MissedDeadline(watch), std::nullopt);
}

TEST(CommitWatch, NothingIsOverdueIfAllHadCommittedTheBlockAlready)
{
    CommitWatch watch = TwoCommitters();
    watch.OnCommitted(At(1_s), 0, 1);
    watch.OnCommitted(At(1_s), 2, 1);
    Decide(watch, 2_s, 1);
    EXPECT_EQ(MissedDeadline(watch), std::nullopt);
}

TEST(CommitWatch, ANodeThatWasNotAddedCountsAsCorrectFromItsFirstCommit)
{
    CommitWatch watch(10_s);
    Decide(watch, 1_s, 1);
    EXPECT_TRUE(watch.OnCommitted(At(2_s), 0, 1));
    Decide(watch, 3_s, 2);
    EXPECT_TRUE(watch.IsDebtor(0));
}

TEST(CommitWatch, AFaultyNodeOwesNothingAndEarnsNoTimeHoweverLongTheChain)
{
    CommitWatch watch = TwoCommitters();
    Decide(watch, 1_s, uint64_t{1} << 63);
    for (const NodeId faulty : {1, 3, 9})
    {
        EXPECT_FALSE(watch.IsDebtor(faulty));
        watch.OnReply(At(2_s), faulty);
    }
    EXPECT_EQ(MissedDeadline(watch), At(11_s));
}

TEST(CommitWatch, EachUsefulReplyToTheNeediestDebtorAddsARoundTrip)
{
    CommitWatch watch = TwoCommitters();
    Decide(watch, 1_s, 1);
    watch.OnReply(At(2_s), 2);
    watch.OnReply(At(2_s), 2);
    watch.OnReply(At(2_s), 0);
    EXPECT_EQ(MissedDeadline(watch), At(15_s));

    // Node 2 lacks three certified blocks, so no more than three replies can be useful.
    watch.OnReply(At(3_s), 2);
    watch.OnReply(At(3_s), 2);
    EXPECT_EQ(MissedDeadline(watch), At(17_s));
}

TEST(CommitWatch, AReplyToANodeThatHasCommittedTheBlockAddsNoTime)
{
    CommitWatch watch = TwoCommitters();
    watch.OnReply(At(0_s), 0);
    Decide(watch, 1_s, 1);
    watch.OnCommitted(At(2_s), 0, 1);
    watch.OnReply(At(3_s), 0);
    EXPECT_EQ(MissedDeadline(watch), At(11_s));
}

TEST(CommitWatch, AWindowCancelsADebtThatIsNotYetOverdue)
{
    const auto disturbedAt = [](Duration time) {
        CommitWatch watch = TwoCommitters();
        Decide(watch, 1_s, 1);
        watch.OnDisturbed(At(time));
        EXPECT_FALSE(watch.IsDebtor(0));
        return MissedDeadline(watch);
    };
    EXPECT_EQ(disturbedAt(11_s), std::nullopt);
    EXPECT_EQ(disturbedAt(11_s + 1_ns), At(11_s));
}

TEST(CommitWatch, TheFiguresAreOfTheDebtThatTookLongest)
{
    CommitWatch watch = TwoCommitters();
    Decide(watch, 1_s, 1);
    watch.OnCommitted(At(2_s), 0, 1);
    watch.OnCommitted(At(5_s), 2, 1);
    Decide(watch, 6_s, 2);
    watch.OnCommitted(At(7_s), 0, 2);
    watch.OnCommitted(At(7_s), 2, 2);
    EXPECT_EQ(watch.Settled(), 2U);
    EXPECT_EQ(watch.LongestWait(), 4_s);
    EXPECT_DOUBLE_EQ(watch.LargestShare(), 0.4);
}

} // namespace
} // namespace ns3::fever
