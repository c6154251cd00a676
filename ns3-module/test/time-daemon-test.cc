// The thresholds and rules expected here are those of "Clock State Machine" in ntpd's manual.

#include "support/literals.h"

#include "ns3/fever-node-clock.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

/// A clock that gains 10 ppm in holdover. Its daemon polls at 0 s, 64 s, 128 s and so on.
struct DisciplinedClock : NodeClock
{
    explicit DisciplinedClock(const DaemonSettings& settings = {})
    {
        SetDrift(10e-6);
        SetDaemon(std::make_unique<TimeDaemon>(settings, GlobalTime{}));
    }

    TimeSource& Source()
    {
        return GetDaemon()->GetSource();
    }

    /// How far the time of day is ahead at `time`, which the clock is run on to.
    Duration AheadAt(Duration time)
    {
        for (; NextChange() <= At(time); ++changes)
        {
            Change();
        }
        return GetOscillator().Read(At(time)).SinceZero() + TimeOfDayLead() - time;
    }

    int changes = 0;
};

constexpr Duration A_YEAR = Duration::Years(1);

TEST(TimeDaemon, ALockedClockKeepsItsOffsetAndTakesNoEvents)
{
    DisciplinedClock clock;
    clock.SetOffset(Seconds(7));
    EXPECT_EQ(clock.AheadAt(A_YEAR), -7_s);
    EXPECT_EQ(clock.changes, 1);
    EXPECT_EQ(clock.NextChange(), GlobalTime::Never());
}

TEST(TimeDaemon, WanderAndSwingActOnlyInHoldover)
{
    DisciplinedClock clock;
    clock.AddVariation(MakeSwing(20e-6, Duration::Days(1), 0));
    clock.Source().AddOutage(At(86'400_s), GlobalTime::Never());
    EXPECT_EQ(clock.AheadAt(43'200_s), 0_s);
    EXPECT_NEAR(clock.AheadAt(129'600_s).InSeconds(), 10e-6 * 43200 + 20e-6 * 86400 / M_PI, 2e-9);
}

TEST(TimeDaemon, SlewsASmallErrorFromTheNextPollAt500Ppm)
{
    DisciplinedClock clock;
    clock.Source().AddOutage(At(0_s), At(6390_s));
    EXPECT_EQ(clock.AheadAt(6400_s), 64_ms);
    EXPECT_EQ(clock.AheadAt(6500_s), 14_ms);
    EXPECT_EQ(clock.AheadAt(6528_s), 0_s);
    EXPECT_EQ(clock.TimeOfDayLead(), 0_s);
    EXPECT_EQ(clock.NextChange(), GlobalTime::Never());
}

TEST(TimeDaemon, StepsTheTimeOfDayOnlyAbove128Ms)
{
    for (const auto& [error, step] : {std::pair{128_ms, 0_s}, {128_ms + 1_ns, -128_ms - 1_ns}})
    {
        DisciplinedClock clock;
        clock.SetDrift(0);
        clock.AddStep(At(10_s), error);
        EXPECT_EQ(clock.AheadAt(A_YEAR), 0_s);
        EXPECT_EQ(clock.TimeOfDayLead(), step);
    }
}

TEST(TimeDaemon, AfterALongOutageStepsAtTheSecondPoll)
{
    DisciplinedClock clock;
    clock.Source().AddOutage(At(0_s), At(63'990_s));
    EXPECT_EQ(clock.AheadAt(64'063_s), 640'630_us);
    EXPECT_EQ(clock.AheadAt(64'064_s), 0_s);
    EXPECT_EQ(clock.TimeOfDayLead(), -640'640_us);
}

TEST(TimeDaemon, FollowsAWrongSourceOnlyIfItOutlastsTheStepout)
{
    // The last good poll is at 64 s, and the first that is over 300 s later is at 384 s.
    DisciplinedClock brief;
    brief.Source().AddError(At(100_s), At(384_s), 20_s);
    EXPECT_EQ(brief.AheadAt(384_s), 2840_us);
    EXPECT_EQ(brief.AheadAt(A_YEAR), 0_s);
    EXPECT_EQ(brief.TimeOfDayLead(), 0_s);

    DisciplinedClock lasting;
    lasting.Source().AddError(At(100_s), At(1000_s), 20_s);
    EXPECT_EQ(lasting.AheadAt(383_s), 2830_us);
    EXPECT_EQ(lasting.AheadAt(384_s), 20_s);
    EXPECT_EQ(lasting.AheadAt(1279_s), 20_s + 2790_us);
    EXPECT_EQ(lasting.AheadAt(1280_s), 0_s);
}

TEST(TimeDaemon, OneThatNeverStepsTakes2000SecondsForEachSecond)
{
    DaemonSettings settings;
    settings.stepThreshold.reset();
    DisciplinedClock clock(settings);
    clock.AddTimeOfDayStep(At(64_s), -3_s);
    EXPECT_EQ(clock.AheadAt(2064_s), -2_s);
    EXPECT_EQ(clock.AheadAt(6064_s), 0_s);
    EXPECT_EQ(clock.TimeOfDayLead(), -3_s);
}

TEST(TimeDaemon, ASlewEndsExactlyAtAnyRate)
{
    SeededRandom random(1);
    for (int i = 0; i < 2000; ++i)
    {
        DaemonSettings settings;
        settings.slew = std::pow(10, -1 - 5 * random.Uniform());
        DisciplinedClock clock(settings);
        clock.SetDrift(1e-5 * (2 * random.Uniform() - 1));
        clock.Source().AddOutage(At(1_ns), At(Duration::Nanos(2 + random.Bits() % 999'999'999)));
        ASSERT_EQ(clock.AheadAt(A_YEAR), 0_s);
        ASSERT_LE(clock.changes, 6);
    }
}

TEST(TimeDaemon, ASlewStopsWhenTheSourceIsLost)
{
    DisciplinedClock clock;
    clock.AddStep(At(64_s), 100_ms);
    clock.Source().AddOutage(At(164_s), GlobalTime::Never());
    EXPECT_EQ(clock.AheadAt(1164_s), 100_ms - 50_ms + 10_ms);
}

TEST(TimeDaemon, MakesUpAPauseOnceItHasEnded)
{
    DisciplinedClock clock;
    clock.AddPause(At(10_s), 600_s);
    EXPECT_EQ(clock.AheadAt(610_s), -600_s);
    EXPECT_LT(clock.AheadAt(703_s), -599_s);
    EXPECT_EQ(clock.AheadAt(704_s), 0_s);
}

TEST(TimeDaemon, ExitsAbove1000SecondsUntilItsNodeBoots)
{
    for (const auto& [error, left] : {std::pair{1000_s, 0_s}, {1001_s, 1001_s}})
    {
        DisciplinedClock clock;
        clock.SetDrift(0);
        clock.AddStep(At(10_s), error);
        clock.GetDaemon()->AddDowntime(At(5000_s), At(5001_s));
        EXPECT_EQ(clock.AheadAt(5000_s), left);
        EXPECT_EQ(clock.AheadAt(5001_s), 0_s);
    }
}

TEST(TimeDaemon, ANodeThatBootsWithoutItsSourceStepsAtItsFirstPoll)
{
    DisciplinedClock clock;
    clock.GetDaemon()->AddDowntime(At(0_s), At(100'000_s));
    clock.Source().AddOutage(At(99'000_s), At(100'010_s));
    EXPECT_EQ(clock.AheadAt(100'063_s), 1'000'630_us);
    EXPECT_EQ(clock.AheadAt(100'064_s), 0_s);
}

TEST(TimeDaemon, LosesItsSourceInEachOpeningOfAWindow)
{
    DisciplinedClock clock;
    clock.Source().AddOutage(Window{WindowKind::BLACKOUT, At(0_s), 1000_s, 2000_s});
    EXPECT_EQ(clock.AheadAt(201'000_s), 10_ms);
    EXPECT_EQ(clock.AheadAt(202'000_s), 0_s);
}

TEST(TimeDaemon, RefusesSettingsThatMakeNoSense)
{
    DaemonSettings settings;
    settings.poll = 0_s;
    EXPECT_THROW(TimeDaemon(settings, {}), std::invalid_argument);
    EXPECT_THROW(TimeDaemon({/*slew=*/0}, {}), std::invalid_argument);
    EXPECT_THROW(TimeSource().AddOutage(At(2_s), At(1_s)), std::invalid_argument);
}

TEST(TimeSource, AWindowCutsOffThoseThatItShould)
{
    using testing::ElementsAre;
    Window window;
    EXPECT_THAT(CutOffFromSource(window, 4), ElementsAre(true, true, true, true));
    window.kind = WindowKind::PARTITION;
    window.groups = {{1}};
    EXPECT_THAT(CutOffFromSource(window, 4), ElementsAre(false, true, false, false));
    window.groups = {{1, 3}};
    EXPECT_THAT(CutOffFromSource(window, 4), ElementsAre(true, false, true, false));
    window.types = {"vote"};
    EXPECT_THAT(CutOffFromSource(window, 4), testing::Each(false));
    window.keepSource = {0};
    EXPECT_THAT(CutOffFromSource(window, 4), ElementsAre(false, true, true, true));
}

} // namespace
} // namespace ns3::fever
