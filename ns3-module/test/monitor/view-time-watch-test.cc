#include "support/story.h"

#include "ns3/fever-view-time-watch.h"

namespace ns3::fever
{
namespace
{

/// Four nodes with Δ = 1 s and k = 3. A view takes x = 4 delays.
struct ViewTiming
{
    ViewTiming(bool fever, Duration gamma, uint32_t turns = 3)
        : p(Story::MakePremises({}, gamma).parameters),
          watch(p, 4, turns, fever)
    {
    }

    ViewTiming& Step(Duration time, Duration by, NodeId node = 0)
    {
        watch.OnClock(At(time), node, Drift(0), by);
        return *this;
    }

    ViewTiming& Rate(Duration time, double drift, NodeId node = 0)
    {
        watch.OnClock(At(time), node, Drift(drift), 0_s);
        return *this;
    }

    ViewTiming& Window(Duration time, bool open)
    {
        watch.OnSynchrony(At(time), !open);
        return *this;
    }

    Verdict End(Duration time = 99_s)
    {
        return watch.Judge(At(time));
    }

    Parameters p;
    ViewTimeWatch watch;
};

ViewTiming
UnderFever(Duration gamma = 5_s, uint32_t turns = 3)
{
    return {true, gamma, turns};
}

ViewTiming
UnderRival(Duration gamma = 5_s, uint32_t turns = 3)
{
    return {false, gamma, turns};
}

TEST(ViewTimeWatch, GammaOfXDeltaIsEnoughWhateverTheDelays)
{
    EXPECT_EQ(UnderFever(4_s).watch.GetDeadlines(), nullptr);
    EXPECT_THAT(UnderFever(4_s).End(), IsHeld("covers the 4Δ that a view needs"));
    EXPECT_THAT(UnderRival(4_s).End(), IsHeld("covers the 4Δ that a view needs"));
}

TEST(ViewTimeWatch, OnlyFeverMayHaveAShorterGamma)
{
    EXPECT_THAT(UnderFever(4_s - 1_ns).End(), IsHeld("is below 4Δ, but covers 4 of the delays"));
    EXPECT_THAT(UnderRival(4_s - 1_ns).End(), IsViolatedAt(0_s, "needs a Γ of at least 4Δ"));
}

TEST(ViewTimeWatch, AShorterGammaMustCoverXOfEveryDelay)
{
    const auto arriving = [](Duration time) {
        return Story({}, 2_s).Send(1_s).Receive(time, 0).End(9_s).VerdictOf("view_time");
    };
    EXPECT_THAT(arriving(1500_ms), IsHeld());
    EXPECT_THAT(arriving(1500_ms + 1_ns), IsViolatedAt(1500_ms, "must cover 4 message delays"));
}

TEST(ViewTimeWatch, ALeaderThatWaitsTwoDeltaNeedsRoomForThatInItsTurn)
{
    // (2k-1)Γ ≥ 8Δ, so Γ ≥ 1.6 s.
    const auto waiting = [](Duration gamma) {
        ViewTiming timing = UnderFever(gamma);
        timing.watch.AllowForLeadersWait(timing.p);
        return timing.End();
    };
    EXPECT_THAT(waiting(5_s), IsHeld());
    EXPECT_THAT(waiting(1600_ms), IsHeld());
    EXPECT_THAT(waiting(1600_ms - 1_ns), IsViolatedAt(0_s, "leader may wait 2Δ"));
}

TEST(ViewTimeWatch, AClocksStepsEitherWayMayAddUpToGamma)
{
    EXPECT_THAT(UnderFever().Step(1_s, 3_s).Step(2_s, -2_s).End(), IsHeld());
    EXPECT_THAT(UnderFever().Step(1_s, 3_s).Step(2_s, -2_s).Step(3_s, 1_ns).End(),
                IsViolatedAt(3_s, "node 0's clock out by more than Γ = 5 s"));
    EXPECT_THAT(UnderFever().Step(1_s, 5_s).Step(2_s, 5_s, 1).End(), IsHeld());
}

TEST(ViewTimeWatch, ARivalsStepsMayAddUpToHalfOfDelta)
{
    EXPECT_THAT(UnderRival().Step(1_s, 500_ms).End(), IsHeld());
    EXPECT_THAT(UnderRival().Step(1_s, 500_ms + 1_ns).End(), IsViolatedAt(1_s, "Δ/2 = 500 ms"));
}

TEST(ViewTimeWatch, InAWindowOnlyAStepBackCounts)
{
    EXPECT_THAT(UnderFever().Window(1_s, true).Step(2_s, 9_s).End(), IsHeld());
    EXPECT_THAT(UnderFever().Window(1_s, true).Step(2_s, -9_s).End(), IsViolatedAt(2_s));
}

TEST(ViewTimeWatch, APauseBreaksItAtTheMomentThatItOutlastsGamma)
{
    const auto paused = [] { return UnderFever().Rate(1_s, Drift::STOPPED); };
    EXPECT_THAT(paused().Rate(6_s, 0).End(), IsHeld());
    EXPECT_THAT(paused().Rate(6_s + 1_ns, 0).End(), IsViolatedAt(6_s));
    EXPECT_THAT(paused().End(), IsViolatedAt(6_s));
    EXPECT_THAT(paused().Window(3_s, true).Window(50_s, false).End(), IsViolatedAt(53_s))
        << "time in a window does not count";
}

TEST(ViewTimeWatch, TheEarliestViolationIsReportedWheneverItIsNoticed)
{
    EXPECT_THAT(UnderFever().Rate(1_s, Drift::STOPPED).Step(9_s, 9_s, 1).End(),
                IsViolatedAt(6_s, "node 0"));
    EXPECT_THAT(UnderFever().Step(1_s, 9_s, 1).Step(1_s, 9_s, 2).Step(2_s, 9_s).End(),
                IsViolatedAt(1_s, "node 1"));
    EXPECT_THAT(UnderFever().Step(50_s, 40_s).Rate(51_s, Drift::STOPPED).End(), IsViolatedAt(50_s));
}

TEST(ViewTimeWatch, UnderFeverASlowClockMayLoseOneOfTheTurnsThatTheBoundAllows)
{
    EXPECT_THAT(UnderFever(5_s, 16).Rate(1_s, -1.0 / 16).End(), IsHeld());
    EXPECT_THAT(UnderFever(5_s, 17).Rate(1_s, -1.0 / 16).End(), IsViolatedAt(1_s, "so slow"));
    EXPECT_THAT(UnderFever(5_s, 17).Rate(1_s, 0.1).End(), IsHeld());
}

TEST(ViewTimeWatch, ARivalsClockMayDriftByHalfOfDeltaInTPlusOneTurns)
{
    // With Γ = 12.5 s and k = 4, two turns are 100 s.
    const auto drifting = [](double drift) {
        Parameters p(4);
        p.k = 4;
        p.gamma = 12500_ms;
        ViewTimeWatch watch(p, 4, 3, false);
        watch.OnClock(At(1_s), 0, Drift(drift), 0_s);
        return watch.Judge(At(1100_ms));
    };
    EXPECT_THAT(drifting(0.005), IsHeld());
    EXPECT_THAT(drifting(0.005001), IsViolatedAt(1_s, "drifts by more than Δ/2"));
    EXPECT_THAT(drifting(-0.005001), IsViolatedAt(1_s));
    EXPECT_THAT(drifting(Drift::STOPPED), IsHeld()) << "a short pause is no drift";
}

} // namespace
} // namespace ns3::fever
