#include "support/story.h"

#include "ns3/fever-catch-up-watch.h"

#include <optional>

namespace ns3::fever
{
namespace
{

/**
 * Three QCs at time 0 decide block 1, which node 1 never commits. Nodes 0 and 2 are correct too.
 *
 * A full block is 1,000 bytes: a header of 680 and one transaction of 320. Each link carries one
 * such block a second. Node 1 lacks block 1 and the two certified blocks above it, and three times
 * that takes 9 s. With a limit of 10 s for finding a peer, node 1 is allowed 19 s.
 */
struct Straggler
{
    explicit Straggler(double rate = 1000, bool othersCommit = true)
    {
        for (NodeId node = 0; node < 3; ++node)
        {
            debts.AddCorrectNode(node);
            watch.OnStarted(node, {{}, {}, false, rate});
        }
        for (uint8_t i = 1; i <= 3; ++i)
        {
            debts.OnQc({}, {i, i});
        }
        watch.OnDebtChanged({});
        if (othersCommit)
        {
            Commit(0).Commit(2);
        }
    }

    static Parameters SmallBlocks()
    {
        Parameters p(4);
        p.blockTxs = 1;
        p.txSize = 320;
        return p;
    }

    Straggler& Commit(NodeId node)
    {
        debts.OnCommitted(At(now), node, 1);
        watch.OnCommitted(node, {{1, 1}, 0, 1});
        return *this;
    }

    Straggler& Qc(Duration time)
    {
        now = time;
        watch.OnQc(At(now), debts);
        return *this;
    }

    /// The account opens at 3 s, and a message passes each way at once. So 22 s is the deadline.
    Straggler& Open()
    {
        return Qc(3_s).Hears(3_s).IsHeard(0_s);
    }

    Straggler& Hears(Duration sent, MessageType code = MessageType::QC, float distance = 0)
    {
        Received received{{0, 0, "", false, 0, 1, 0, code}, At(sent)};
        received.parts.distance = distance;
        watch.OnReceived(At(now), 1, received);
        return *this;
    }

    Straggler& IsHeard(Duration delay, Duration inWindow = 0_s)
    {
        Received received{{1, 0, "", false, 0, 1, 0, MessageType::FETCH}, At(now - delay)};
        received.parts.windowNanos = static_cast<int64_t>(inWindow.ns);
        watch.OnReceived(At(now), 0, received);
        return *this;
    }

    Straggler& IsSent(MessageType code, uint64_t bytes)
    {
        watch.OnSent({{1, 0, "", false, 0, 1, bytes, code}});
        return *this;
    }

    Straggler& Clock(NodeId node, double drift, Duration step = 0_s)
    {
        watch.OnClockChanged(node, {{}, Drift(drift), step});
        return *this;
    }

    /// The last moment before node 1 fails, with QCs on each second and a nanosecond after it.
    std::optional<Duration> Deadline()
    {
        for (Duration time = now + 1_s; time < 200_s; time = time + 1_s)
        {
            Qc(time).Qc(time + 1_ns);
        }
        const std::optional<Failure>& failure = watch.GetFailure();
        return failure ? std::optional(failure->time.SinceZero() - 1_ns) : std::nullopt;
    }

    CommitWatch debts{10_s};
    CatchUpWatch watch{SmallBlocks(), 10_s};
    Duration now;
};

TEST(CatchUpWatch, ANodeFailsOnceItsLinkCouldHaveCarriedItsMissingBlocksThreeTimes)
{
    Straggler straggler;
    EXPECT_EQ(straggler.Open().Deadline(), 22_s);
    EXPECT_THAT(straggler.watch.GetFailure().value_or(Failure{}).detail,
                testing::StartsWith("node 1 lacked 1 block at 3 s."));
    EXPECT_EQ(Straggler(500).Open().Deadline(), 22_s + 9_s);
}

TEST(CatchUpWatch, ANodeThatCommitsInTimeDoesNotFail)
{
    EXPECT_EQ(Straggler().Open().Qc(15_s).Qc(22_s).Commit(1).Deadline(), std::nullopt);
}

TEST(CatchUpWatch, TheFirstFailureEndsTheWatch)
{
    Straggler straggler;
    straggler.Open().Deadline();
    straggler.watch.OnDebtChanged(At(200_s));
    EXPECT_FALSE(straggler.Qc(203_s).watch.HasAccounts());
    EXPECT_EQ(straggler.Hears(203_s).IsHeard(0_s).Deadline(), 22_s);
}

TEST(CatchUpWatch, AnAccountOpensOnlyForADebtOlderThanTwoDelta)
{
    EXPECT_FALSE(Straggler().Qc(2_s).watch.HasAccounts());
    EXPECT_TRUE(Straggler().Qc(2_s + 1_ns).watch.HasAccounts());
    EXPECT_FALSE(Straggler().Commit(1).Qc(3_s).watch.HasAccounts());
}

TEST(CatchUpWatch, NoNodeIsJudgedIfItsLinksRateIsUnknown)
{
    EXPECT_FALSE(Straggler(0).Qc(3_s).watch.HasAccounts());
    EXPECT_EQ(Straggler(0).Open().Deadline(), std::nullopt);
}

TEST(CatchUpWatch, NoNodeIsJudgedIfNoNodeHasTheBlock)
{
    EXPECT_EQ(Straggler(1000, false).Open().Deadline(), std::nullopt);
}

TEST(CatchUpWatch, AFaultyNodeIsNotTakenForOneThatHasTheBlock)
{
    Story story({0}, 5_s, 0, "fever", 1e6);
    for (uint8_t i = 1; i <= 3; ++i)
    {
        story.Tell(1_s, 1, QcFormed{{i, i}});
    }
    uint64_t serial = 0;
    for (Duration time = 4_s; time < 300_s; time = time + 1_s, ++serial)
    {
        story.Tell(time, 1, QcFormed{});
        story.Tell(time, 2, Received{{1, serial, "qc", false, 0, 1, 0}, At(time)});
        story.Tell(time, 1, Received{{2, serial, "vote", false, 0, 1, 0}, At(time)});
    }
    EXPECT_NE(story.End(300_s).VerdictOf("catch_up").status, Status::VIOLATED);
}

TEST(CatchUpWatch, CreditBeginsWhenTheLinkHasDeliveredWhatWasQueuedBefore)
{
    EXPECT_EQ(Straggler().Qc(3_s).IsHeard(0_s).Hears(3_s - 1_ns).Deadline(), std::nullopt);
    EXPECT_EQ(Straggler().Qc(3_s).IsHeard(0_s).Qc(8_s).Hears(3_s).Deadline(), 8_s + 19_s);
}

TEST(CatchUpWatch, ANodeIsNotJudgedUntilItsRoundTripIsKnown)
{
    EXPECT_EQ(Straggler().Qc(3_s).Hears(3_s).Deadline(), std::nullopt);
}

TEST(CatchUpWatch, AWaitForAQcCountsForOneTurnAtMost)
{
    // kΓ = 15 s of the 19 s have then passed.
    EXPECT_EQ(Straggler().Open().Qc(100_s).Deadline(), 104_s);
}

TEST(CatchUpWatch, TheChainsOwnMessagesLeaveLessOfTheLink)
{
    Straggler straggler;
    straggler.Open().IsSent(MessageType::PROPOSAL, 4000).IsSent(MessageType::QC, 1000);
    EXPECT_EQ(straggler.Deadline(), 22_s + 5_s);
}

TEST(CatchUpWatch, AFaultyLeadersBlockMayHaveToBeFetchedToo)
{
    Straggler straggler;
    straggler.Open().watch.OnFaultyProposal();
    EXPECT_EQ(straggler.Deadline(), 22_s + 1_s);
}

TEST(CatchUpWatch, PeersThatDoNotAnswerMayCostEightOfTheLargestRepliesEach)
{
    // 8(t+1) = 16 replies of 500 bytes.
    Straggler straggler;
    straggler.Open().IsSent(MessageType::BLOCKS, 500).IsSent(MessageType::BLOCKS, 250);
    EXPECT_EQ(straggler.Deadline(), 22_s + 8_s);
}

TEST(CatchUpWatch, PeersThatDoNotAnswerMayCostEightOfTheLongestRoundTripsEach)
{
    const auto hearing = [](float distance) {
        return Straggler().Open().Hears(3_s, MessageType::QC, distance).Hears(3_s).Deadline();
    };
    EXPECT_EQ(hearing(0.25F), 22_s + 16 * 250_ms);
    EXPECT_EQ(Straggler().Open().IsHeard(500_ms).IsHeard(100_ms).Deadline(), 22_s + 16 * 500_ms);
    EXPECT_EQ(Straggler().Open().IsHeard(2500_ms, 2_s).Deadline(), 22_s + 16 * 500_ms)
        << "time in a window is no part of a round trip";
}

TEST(CatchUpWatch, EachUsefulReplyAddsTwoDeltaOrALongerRoundTrip)
{
    const auto after = [](int replies, Duration roundTrip) {
        Straggler straggler;
        straggler.Open().IsHeard(roundTrip);
        for (int i = 0; i < replies; ++i)
        {
            straggler.Hears(3_s, MessageType::BLOCKS);
        }
        return straggler.Deadline();
    };
    EXPECT_EQ(after(2, 0_s), 22_s + 2 * 2_s);
    EXPECT_EQ(after(9, 0_s), 22_s + 3 * 2_s) << "it lacks only three blocks";
    EXPECT_EQ(after(1, 3_s), 22_s + 16 * 3_s + 3_s);
}

TEST(CatchUpWatch, AStepBackOfItsOwnClockGivesANodeThatMuchLonger)
{
    EXPECT_EQ(Straggler().Open().Clock(1, 0, -7_s).Deadline(), 22_s + 7_s);
    EXPECT_EQ(Straggler().Open().Clock(1, 0, 7_s).Deadline(), 22_s);
    EXPECT_EQ(Straggler().Open().Clock(0, 0, -7_s).Deadline(), 22_s);
}

TEST(CatchUpWatch, ANodeEarnsNoCreditWhileItsClockIsPaused)
{
    EXPECT_EQ(Straggler().Open().Clock(1, Drift::STOPPED).Hears(3_s).Deadline(), std::nullopt);
    Straggler resumed;
    resumed.Open().Qc(5_s).Clock(1, Drift::STOPPED).Qc(15_s).Clock(1, 0).Hears(15_s);
    EXPECT_EQ(resumed.Deadline(), 22_s + 10_s);
}

} // namespace
} // namespace ns3::fever
