#include "support/story.h"

#include "ns3/fever-pause-watch.h"

#include <optional>
#include <utility>

namespace ns3::fever
{
namespace
{

/// A pause of 4 s is ordinary, and one with over 45 s of calm is a stall. ℓ is 60 s.
struct Pausing
{
    explicit Pausing(bool begun = true)
    {
        if (begun)
        {
            watch.OnFirstEntry({});
        }
    }

    /// The block was proposed at that same moment, unless another is given.
    Pausing& Commit(Duration time, std::optional<Duration> proposed = std::nullopt)
    {
        watch.OnNewBlock(At(time), At(proposed.value_or(time)));
        return *this;
    }

    Pausing& Opens(Duration time, bool mild = false)
    {
        watch.OnWindow(At(time), {WindowKind::DELAY, true, mild});
        return *this;
    }

    Pausing& Closes(Duration time, bool mild = false)
    {
        watch.OnWindow(At(time), {WindowKind::DELAY, false, mild});
        return *this;
    }

    Pausing& Outage(Duration from, Duration to)
    {
        return Opens(from).Closes(to);
    }

    bool KeptGoingUntil(Duration gst, bool mild = false)
    {
        return Closes(gst, mild).watch.KeptGoing(At(gst));
    }

    PauseWatch::Limits limits{4_s, 45_s, 60_s};
    PauseWatch watch{limits};
};

MATCHER_P(TurnsUnusualAfter, time, "")
{
    return !arg.watch.IsUnusual(At(time)) && arg.watch.IsUnusual(At(time + 1_ns));
}

TEST(PauseWatch, AnOutageLastsWhileAnyWindowThatIsNotMildIsOpen)
{
    Pausing run;
    EXPECT_FALSE(run.Opens(1_s, true).watch.IsInOutage());
    EXPECT_TRUE(run.Opens(2_s).Opens(3_s).Closes(4_s).watch.IsInOutage());
    EXPECT_FALSE(run.Closes(7_s).watch.IsInOutage());
    EXPECT_EQ(run.watch.CalmBy(At(10_s)), 5_s);
    EXPECT_EQ(run.watch.LastOutageEnd(), At(7_s));
}

TEST(PauseWatch, OnlyCalmTimeCountsTowardsAStall)
{
    Pausing run;
    EXPECT_EQ(run.Commit(5_s).watch.StallsAt(), At(50_s));
    EXPECT_EQ(run.Opens(35_s).watch.StallsAt(), GlobalTime::Never());
    EXPECT_EQ(run.Closes(100_s).watch.StallsAt(), At(115_s));
    EXPECT_EQ(run.watch.CalmWait(At(110_s)), 40_s);
    EXPECT_EQ(run.watch.LongestCalm(At(110_s)), 30_s);
    EXPECT_EQ(run.watch.LongestCalm(At(140_s)), 40_s);
    EXPECT_EQ(run.Outage(140_s, 150_s).watch.StallsAt(), At(150_s)) << "it is a stall already";
}

TEST(PauseWatch, NoTimeCountsTowardsAStallBeforeANodeEntersAView)
{
    Pausing run(false);
    EXPECT_EQ(run.Outage(1_s, 2_s).watch.StallsAt(), GlobalTime::Never());
    EXPECT_EQ(run.watch.CalmWait(At(100_s)), 0_s);
    run.watch.OnFirstEntry(At(100_s));
    EXPECT_EQ(run.watch.StallsAt(), At(145_s));
}

TEST(PauseWatch, APauseIsUnusualIfItIsNotOrdinaryAndAQuarterLongerThanAnyBefore)
{
    EXPECT_THAT(Pausing().Commit(1_s), TurnsUnusualAfter(1_s + 4_s));
    EXPECT_THAT(Pausing().Commit(20_s).Commit(21_s), TurnsUnusualAfter(21_s + 25_s));
}

TEST(PauseWatch, AStallMakesNoLaterPauseUsual)
{
    EXPECT_THAT(Pausing().Commit(45_s), TurnsUnusualAfter(45_s + 56250_ms));
    EXPECT_THAT(Pausing().Commit(46_s), TurnsUnusualAfter(46_s + 4_s));
}

TEST(PauseWatch, APauseWithAnOutageMakesNoPauseInCalmUsual)
{
    EXPECT_THAT(Pausing().Outage(1_s, 2_s).Commit(20_s), TurnsUnusualAfter(20_s + 4_s));
    EXPECT_THAT(Pausing().Opens(19_s).Commit(20_s), TurnsUnusualAfter(20_s + 4_s));
    EXPECT_THAT(Pausing().Outage(1_s, 2_s).Commit(2_s).Commit(22_s),
                TurnsUnusualAfter(22_s + 25_s));
}

TEST(PauseWatch, AnOutageEndsInAPauseOnlyIfItEndsAfterTheLastCommit)
{
    EXPECT_EQ(Pausing().Commit(1_s).Outage(2_s, 3_s).watch.OutageEndedInPause(), At(3_s));
    EXPECT_EQ(Pausing().Outage(2_s, 3_s).Commit(3_s).watch.OutageEndedInPause(), std::nullopt);
    EXPECT_EQ(Pausing().Commit(1_s).Opens(2_s).watch.OutageEndedInPause(), std::nullopt);
}

TEST(PauseWatch, APauseWithAnOutageIsUsualIfItIsShortAndHasLittleMoreCalmThanAnEarlierOne)
{
    // The earlier pause has 8 s of calm, and ends at 10 s.
    const auto isUsual = [](Duration outage, Duration calm) {
        Pausing run;
        run.Outage(1_s, 3_s).Commit(10_s).Outage(10_s, 10_s + outage);
        return run.watch.IsUsualWithOutages(At(10_s + outage + calm));
    };
    EXPECT_TRUE(isUsual(1_s, 10_s));
    EXPECT_FALSE(isUsual(1_s, 10_s + 1_ns));
    EXPECT_TRUE(isUsual(44_s, 1_s));
    EXPECT_FALSE(isUsual(44_s + 1_ns, 1_s));
}

TEST(PauseWatch, AChainKeptGoingOnlyIfItProposedAndCommittedABlockAfterTheLastWindowOpened)
{
    EXPECT_FALSE(Pausing().Commit(9_s).Opens(10_s).KeptGoingUntil(11_s));
    EXPECT_FALSE(Pausing().Opens(10_s).Commit(11_s, 10_s - 1_ns).KeptGoingUntil(12_s));
    EXPECT_TRUE(Pausing().Opens(10_s).Commit(11_s, 10_s).KeptGoingUntil(12_s));
    EXPECT_FALSE(Pausing().Opens(10_s).Commit(11_s).Outage(12_s, 13_s).KeptGoingUntil(13_s));
}

TEST(PauseWatch, AChainWithAPauseUnderTheWindowsThatIsNotOrdinaryDidNotKeepGoing)
{
    EXPECT_TRUE(Pausing().Opens(10_s).Commit(14_s).Commit(15_s).KeptGoingUntil(19_s));
    EXPECT_FALSE(Pausing().Opens(10_s).Commit(14_s + 1_ns).Commit(15_s).KeptGoingUntil(16_s));
    EXPECT_FALSE(Pausing().Opens(10_s).Commit(14_s).KeptGoingUntil(18_s + 1_ns));
}

TEST(PauseWatch, AChainThatKeptGoingMayPauseTwiceAsLongAsItDidBeforeButNotBeyondEll)
{
    const auto afterPause = [](Duration pause) {
        return Pausing().Opens(0_s).Commit(1_s).Commit(1_s + pause).Commit(2_s + pause);
    };
    EXPECT_TRUE(afterPause(10_s).KeptGoingUntil(12_s + 20_s));
    EXPECT_FALSE(afterPause(10_s).KeptGoingUntil(12_s + 20_s + 1_ns));
    EXPECT_TRUE(afterPause(40_s).KeptGoingUntil(42_s + 60_s));
    EXPECT_FALSE(afterPause(40_s).KeptGoingUntil(42_s + 60_s + 1_ns));
}

TEST(PauseWatch, EachStretchOfWindowsIsJudgedByItsOwnPauses)
{
    EXPECT_TRUE(
        Pausing().Outage(1_s, 30_s).Commit(31_s).Opens(32_s).Commit(33_s).KeptGoingUntil(34_s));
}

TEST(PauseWatch, UnderMildWindowsAChainKeptGoingUnlessItIsInAnUnusualPause)
{
    EXPECT_TRUE(Pausing().Commit(1_s).Opens(2_s, true).KeptGoingUntil(5_s, true));
    EXPECT_FALSE(Pausing().Commit(1_s).Opens(2_s, true).KeptGoingUntil(5_s + 1_ns, true));
    EXPECT_FALSE(Pausing().Opens(2_s, true).KeptGoingUntil(3_s, true)) << "it never committed";
}

TEST(PauseWatch, TheLongestPauseIsTheFirstOfThatLengthAndCountsOutagesAndTheRunsEnd)
{
    Pausing run;
    run.Commit(1_s).Outage(2_s, 9_s).Commit(11_s).Commit(12_s);
    EXPECT_EQ(run.watch.Longest(At(22_s)), std::pair(At(1_s), 10_s));
    EXPECT_EQ(run.watch.Longest(At(23_s)), std::pair(At(12_s), 11_s));
}

} // namespace
} // namespace ns3::fever
