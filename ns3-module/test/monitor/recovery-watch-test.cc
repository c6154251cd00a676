#include "support/story.h"

#include "ns3/fever-recovery-watch.h"

#include <optional>

namespace ns3::fever
{
namespace
{

/// n = 4, Δ = 1 s, k = 3 and Γ = 5 s. With f* = 0, the bounds are 45 s and 24 messages.
struct Recovering
{
    Recovering()
    {
        watch.OnStart(0);
    }

    Recovering& Enter(Duration time)
    {
        watch.OnFirstEntry(At(time));
        return *this;
    }

    Recovering& Window(Duration opens, Duration gst, uint32_t faultyLeaders = 0)
    {
        watch.OnSynchronyEnds(At(opens));
        watch.OnGst(At(gst), std::nullopt, faultyLeaders);
        return *this;
    }

    /// Each message is two words.
    Recovering& Send(Duration time, int count = 1, bool pacemakers = true)
    {
        for (int i = 0; i < count; ++i)
        {
            watch.OnSent(At(time), {{1, 0, "view", pacemakers, 0, 2}});
        }
        return *this;
    }

    Recovering& Qc(Duration time)
    {
        watch.OnQc(At(time));
        return *this;
    }

    RecoveryWatch End(Duration time)
    {
        watch.OnSynchronyEnds(At(time));
        return watch;
    }

    RecoveryWatch watch{Parameters(4)};
};

/// A run that begins in a window, which ends at 10 s.
Recovering
AfterGst(uint32_t faultyLeaders = 0)
{
    return Recovering().Enter(0_s).Window(0_s, 10_s, faultyLeaders);
}

TEST(RecoveryWatch, AQcIsDueWithinFStarPlusThreeTurnsOfTheGst)
{
    EXPECT_THAT(AfterGst().Qc(55_s).End(99_s).JudgeLatency(),
                IsHeld("at most 45 s after a GST; the bound is 45 s"));
    EXPECT_THAT(AfterGst().Qc(55_s + 1_ns).End(99_s).JudgeLatency(),
                IsViolatedAt(55_s, "the first took 45.000000001 s"));
    EXPECT_THAT(AfterGst(2).Qc(85_s).End(99_s).JudgeLatency(), IsHeld());
    EXPECT_THAT(AfterGst(2).End(86_s).JudgeLatency(), IsViolatedAt(85_s, "none came in 76 s"));
}

TEST(RecoveryWatch, TheFirstLateRecoveryIsReported)
{
    EXPECT_THAT(AfterGst().Window(60_s, 70_s).End(200_s).JudgeLatency(),
                IsViolatedAt(55_s, "the GST at 10 s"));
}

TEST(RecoveryWatch, NoBoundRunsBeforeACorrectNodeEntersAView)
{
    EXPECT_THAT(Recovering().End(999_s).JudgeLatency(), IsOpen());
    EXPECT_THAT(Recovering().Enter(100_s).Qc(145_s).End(150_s).JudgeLatency(),
                IsHeld("the first QC took 145 s; the bound is 45 s, counted from when a correct "
                       "node first entered a view"));
    EXPECT_THAT(Recovering().Enter(100_s).End(146_s).JudgeLatency(),
                IsViolatedAt(145_s, "of the start"));
}

TEST(RecoveryWatch, TheStartIsEvidenceOnlyInARunWithNoGst)
{
    const RecoveryWatch calm = Recovering().Enter(0_s).Qc(9_s).End(20_s);
    EXPECT_THAT(calm.JudgeLatency(), IsHeld("the first QC took 9 s"));
    EXPECT_TRUE(calm.Recoveries().empty());
    EXPECT_THAT(Recovering().Enter(0_s).Qc(9_s).Window(9_s, 20_s).Qc(22_s).End(30_s).JudgeLatency(),
                IsHeld("at most 2 s after a GST"));
}

TEST(RecoveryWatch, BothBoundsAreOpenIfNoQcFollowedTheLastGst)
{
    const RecoveryWatch last = AfterGst().Qc(11_s).Window(12_s, 20_s).End(25_s);
    EXPECT_THAT(last.JudgeLatency(), IsOpen("synchrony ended after 5 s"));
    EXPECT_THAT(last.JudgeWords(), IsOpen("synchrony ended after 5 s"));

    const RecoveryWatch earlier = AfterGst().Window(12_s, 20_s).Qc(21_s).End(25_s);
    EXPECT_THAT(earlier.JudgeLatency(), IsHeld("not counting 1 GST"));
    EXPECT_THAT(earlier.JudgeWords(), IsHeld("not counting 1 GST"));
}

TEST(RecoveryWatch, LatenciesRunToTheFirstQcAndCommitStrictlyAfterTheGst)
{
    Recovering run = AfterGst();
    for (const Duration time : {10_s, 10_s + 1_ns, 12_s})
    {
        run.Qc(time).watch.OnNewHeight(At(time));
    }
    const Recovery recovery = run.End(30_s).Recoveries().at(0);
    EXPECT_EQ(recovery.latency, 1_ns);
    EXPECT_EQ(recovery.commitLatency, 1_ns);
    EXPECT_EQ(recovery.interval, 20_s);
}

TEST(RecoveryWatch, WordsCountFromDeltaAndMessagesFromJustAfterTwoDeltaUntilTheQc)
{
    Recovering run = AfterGst();
    run.Send(11_s - 1_ns).Send(11_s).Send(12_s).Send(12_s + 1_ns).Send(13_s, 1, false);
    const Recovery recovery = run.Qc(14_s).Send(14_s).End(15_s).Recoveries().at(0);
    EXPECT_EQ(recovery.words, 8U);
    EXPECT_EQ(recovery.wordsAfter2Delta, 4U);
    EXPECT_EQ(recovery.pacemakerMessages, 1U);
}

TEST(RecoveryWatch, ThePacemakerMaySendTwiceFStarPlusThreeMessagesForEachNode)
{
    EXPECT_THAT(
        AfterGst(1).Send(13_s, 32).Qc(20_s).End(20_s).JudgeWords(),
        IsHeld("at most 32 pacemaker messages from GST+2Δ to the next QC; the bound is 32"));
    EXPECT_THAT(AfterGst(1).Send(13_s, 32).Send(14_s).Send(15_s).End(20_s).JudgeWords(),
                IsViolatedAt(14_s, "more than 2(f*+3)n = 32"));
}

TEST(RecoveryWatch, TheFirstRecoveryWithTheMostMessagesIsReportedWithItsOwnBound)
{
    const auto second = [](int messages) {
        Recovering run = AfterGst().Send(13_s, 5).Qc(14_s).Window(15_s, 20_s, 1);
        return run.Send(23_s, messages).Qc(24_s).End(25_s).JudgeWords();
    };
    EXPECT_THAT(second(5),
                IsHeld("5 pacemaker messages from GST+2Δ to the next QC; the bound is 24"));
    EXPECT_THAT(second(6),
                IsHeld("6 pacemaker messages from GST+2Δ to the next QC; the bound is 32"));
}

TEST(RecoveryWatch, NodesHaveCaughtUpOnceTheyLackNoBlockFromBeforeTheGstOrOlderThanDelta)
{
    const auto catchUp = [](Duration time, std::optional<GlobalTime> oldestLacked) {
        Recovering run = AfterGst();
        run.watch.OnLag(At(time), oldestLacked);
        run.watch.OnLag(At(19_s), std::nullopt);
        return run.End(20_s).Recoveries().at(0).catchUp;
    };
    EXPECT_EQ(catchUp(10_s, std::nullopt), 0_s);
    EXPECT_EQ(catchUp(11_s, At(10_s)), 9_s);
    EXPECT_EQ(catchUp(11_s, At(10_s + 1_ns)), 1_s);
    EXPECT_EQ(catchUp(15_s, At(14_s)), 5_s);
    EXPECT_EQ(catchUp(15_s, At(14_s - 1_ns)), 9_s);
}

} // namespace
} // namespace ns3::fever
