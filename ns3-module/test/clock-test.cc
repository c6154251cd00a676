#include "support/literals.h"

#include "ns3/fever-clock-gap.h"
#include "ns3/fever-local-timers.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace ns3::fever
{
namespace
{

TEST(Oscillator, GainsItsRateErrorExactly)
{
    EXPECT_EQ(Drift(50e-6).Counted(1000_s), 1000_s + 50_ms);
    EXPECT_EQ(Drift(-50e-6).Counted(1000_s), 1000_s - 50_ms);
    // 3.17e-16 of 3,155,760,000,000 s is 1.00037592 ms.
    const Duration ages = Duration::Years(100'000);
    EXPECT_EQ(Drift(3.17e-16).Counted(ages) - ages, 1'000'375_ns);
    EXPECT_THROW(Drift(0.2), std::invalid_argument);
}

TEST(Oscillator, ItsInverseIsTheFirstNanosecondThatIsLateEnough)
{
    std::mt19937_64 random(1);
    for (const double drift : {0.0, 0.1, -0.1, 50e-6, -1.23456789012e-7, 3.17e-16})
    {
        const Oscillator clock{{}, LocalTime::At(-2_s), Drift(drift)};
        for (int i = 0; i < 1000; ++i)
        {
            const LocalTime deadline =
                LocalTime::At(Duration::Nanos(Int128{random()} << random() % 20));
            const GlobalTime when = clock.When(deadline);
            ASSERT_GE(clock.Read(when), deadline);
            ASSERT_LT(clock.Read(when - 1_ns), deadline);
        }
    }
}

/// How far the clock is ahead at `time`, which it is run on to.
Duration
LeadAt(NodeClock& clock, Duration time)
{
    while (clock.NextChange() <= At(time))
    {
        clock.Change();
    }
    return clock.GetOscillator().Read(At(time)).SinceZero() - time;
}

TEST(NodeClock, StepsAndOverlappingPausesAreNeverMadeUp)
{
    NodeClock clock;
    clock.AddStep(At(10_s), -3_s);
    clock.AddPause(At(20_s), 10_s);
    clock.AddPause(At(25_s), 10_s);
    EXPECT_EQ(LeadAt(clock, 10_s), -3_s);
    EXPECT_EQ(LeadAt(clock, 32_s), -15_s);
    EXPECT_EQ(clock.GetOscillator().When(LocalTime::At(18_s)), GlobalTime::Never());
    EXPECT_EQ(LeadAt(clock, 100_s), -18_s);
}

TEST(NodeClock, ASwingGainsItsIntegralInHalfADayAndLosesItAgain)
{
    NodeClock clock;
    clock.AddVariation(MakeSwing(10e-6, Duration::Days(1), 0));
    EXPECT_NEAR(LeadAt(clock, Duration::Hours(12)).InSeconds(), 10e-6 * 86400 / M_PI, 2e-9);
    EXPECT_NEAR(LeadAt(clock, Duration::Days(10)).InSeconds(), 0, 2e-9);
}

TEST(NodeClock, WanderReachesItsBoundsAndStaysWithinThem)
{
    NodeClock clock;
    clock.SetDrift(50e-6);
    clock.AddVariation(MakeWander(1e-6, 1_s, 1));
    double least = 1;
    double most = 0;
    for (int i = 0; i < 10'000; ++i)
    {
        clock.Change();
        least = std::min(least, clock.GetOscillator().drift.Ratio());
        most = std::max(most, clock.GetOscillator().drift.Ratio());
    }
    EXPECT_NEAR(least, 49.005e-6, 0.005e-6);
    EXPECT_NEAR(most, 50.995e-6, 0.005e-6);
}

TEST(NodeClock, LosesNothingToRoundingHoweverManyPiecesItHas)
{
    // Each piece loses a thousandth of a nanosecond.
    NodeClock clock;
    clock.SetDrift(-1e-12);
    clock.AddVariation(MakeWander(0, 1_s, 1));
    EXPECT_NEAR(LeadAt(clock, 100'000_s).InSeconds(), -100e-9, 1.1e-9);
}

TEST(NodeClock, FollowsMeasuredOffsetsAndThenKeepsTheLast)
{
    NodeClock clock;
    clock.Follow({{At(0_s), 1_s}, {At(100_s), 2_s}, {At(100_s), -1_s}, {At(200_s), -3_s}});
    EXPECT_EQ(LeadAt(clock, 50_s), -1500_ms);
    EXPECT_EQ(LeadAt(clock, 150_s), 2_s);
    EXPECT_EQ(LeadAt(clock, 900_s), 3_s);
    EXPECT_THROW(clock.Follow({{At(0_s), 0_s}, {At(1_s), 1_s}}), std::invalid_argument);
}

TEST(NodeClock, SharesALogWhoseStepsMoveTheTimeOfDayAlone)
{
    const auto log =
        std::make_shared<const OffsetLog>(std::vector<OffsetSample>{{At(0_s), 1_s},
                                                                    {At(100_s), 2_s},
                                                                    {At(100_s), 5_s},
                                                                    {At(100_s), -1_s},
                                                                    {At(200_s), -3_s}});
    NodeClock clock;
    NodeClock other;
    clock.FollowLog(log);
    other.FollowLog(log);
    EXPECT_EQ(log.use_count(), 3);
    EXPECT_EQ(LeadAt(clock, 50_s), -1500_ms);
    EXPECT_EQ(clock.TimeOfDayLead(), 0_s);
    // Timers see only the rate: 1 s lost, and then 1 s gained.
    EXPECT_EQ(LeadAt(clock, 150_s), -1_s);
    EXPECT_EQ(clock.TimeOfDayLead(), 3_s);
    EXPECT_EQ(LeadAt(clock, 900_s), 0_s);
    EXPECT_EQ(clock.TimeOfDayLead(), 3_s);
    EXPECT_EQ(LeadAt(other, 50_s), -1500_ms);
    EXPECT_THROW(OffsetLog({{At(1_s), 0_s}}), std::invalid_argument);
    EXPECT_THROW(OffsetLog({{At(0_s), 0_s}, {At(1_s), 1_s}}), std::invalid_argument);
}

TEST(LocalTimers, FireInLocalTimeAndOnlyAtTheirLatestDeadline)
{
    const auto clock = CreateObject<NodeClock>();
    clock->SetOffset(Seconds(1));
    clock->SetDrift(0.1);
    std::vector<std::pair<TimerId, GlobalTime>> fired;
    LocalTimers timers(clock, [&] {
        while (const std::optional<TimerId> timer = timers.TakeDue(Timeline::Now()))
        {
            fired.emplace_back(*timer, Timeline::Now());
        }
    });
    timers.Set(0, LocalTime::At(1_s));
    timers.Set(0, LocalTime::At(21_s));
    timers.Set(1, LocalTime::At(100_s));
    timers.Set(1, LocalTime::At(10_s));
    timers.Set(2, LocalTime::At(5_s));
    timers.Set(2, LocalTime::Never());
    timers.Set(3, LocalTime::At(Duration::Years(1000)));
    Simulator::Run();
    Simulator::Destroy();
    EXPECT_EQ(fired, (decltype(fired){{1, At(10_s)}, {0, At(20_s)}}));
}

TEST(ClockGap, FindsAPeakBetweenEvents)
{
    // The second clock falls back until, at 500 s, the third overtakes it. The gap peaks there.
    ClockGap gap(1, 1400_ms);
    gap.Add(0, {{}, LocalTime::At(0_s), Drift(0)});
    gap.Add(1, {{}, LocalTime::At(-1_s), Drift(-1e-3)});
    gap.Add(2, {{}, LocalTime::At(-2_s), Drift(1e-3)});
    EXPECT_EQ(gap.At(At(1000_s)), 1_s);
    EXPECT_NEAR(gap.Largest(At(1000_s)).value_or(0_s).InSeconds(), 1.5, 2e-9);
    const Verdict verdict = gap.Judge(At(1000_s));
    EXPECT_EQ(verdict.status, Status::VIOLATED);
    EXPECT_EQ(verdict.time, At(400_s + 1_ns));
}

TEST(ClockGap, AgreesWithSamplingOfRandomClocks)
{
    std::mt19937_64 random(2);
    for (int trial = 0; trial < 200; ++trial)
    {
        const auto t = static_cast<uint32_t>(1 + random() % 3);
        ClockGap gap(t, 5_s);
        std::vector<Oscillator> clocks;
        for (NodeId node = 0; node < 3 * t; ++node)
        {
            const double drift = (static_cast<double>(random() % 201) - 100) * 1e-4;
            clocks.push_back({{}, LocalTime::At(-Duration::Millis(random() % 1000)), Drift(drift)});
            gap.Add(node, clocks.back());
        }
        Duration sampled;
        const auto sample = [&](GlobalTime time) {
            std::vector<LocalTime> readings;
            readings.reserve(clocks.size());
            for (const Oscillator& clock : clocks)
            {
                readings.push_back(clock.Read(time));
            }
            std::sort(readings.rbegin(), readings.rend());
            sampled = std::max(sampled, readings[0] - readings[t]);
        };
        for (GlobalTime time; time <= At(100_s); time = time + 100_ms)
        {
            sample(time);
            if (time > At(0_s) && time < At(100_s) && random() % 100 == 0)
            {
                const auto node = static_cast<NodeId>(random() % clocks.size());
                const Duration by = Duration::Millis(random() % 500);
                clocks[node].reading = clocks[node].reading + by;
                gap.Jump(time, node, by);
                sample(time);
            }
        }
        // Clocks part by at most 2%, so samples 100 ms apart miss a peak by at most 1 ms.
        const Duration largest = gap.Largest(At(100_s)).value_or(0_s);
        ASSERT_GE(largest + 2_ns, sampled) << "trial " << trial;
        ASSERT_LE(largest, sampled + 1_ms) << "trial " << trial;
    }
}

TEST(ClockGap, MissesNoJumpWhileItIsAtItsMaximum)
{
    // Clock 0 leads and is the fastest, so the gap keeps setting records while others jump about.
    std::mt19937_64 random(3);
    for (int trial = 0; trial < 200; ++trial)
    {
        constexpr uint32_t T = 4;
        ClockGap gap(T, 5_s);
        std::vector<Oscillator> clocks;
        for (NodeId node = 0; node <= 3 * T; ++node)
        {
            const double drift = node == 0 ? 0.05 : static_cast<double>(random() % 100) * 1e-4;
            const Duration behind = Duration::Micros(node == 0 ? 0 : random() % 20'000);
            clocks.push_back({{}, LocalTime::At(-behind), Drift(drift)});
            gap.Add(node, clocks.back());
        }
        for (GlobalTime time = At(1_ms); time <= At(500_ms); time = time + 1_ms)
        {
            Oscillator& clock = clocks[random() % clocks.size()];
            const Duration by = Duration::Micros(random() % (random() % 50 == 0 ? 30'000 : 50));
            clock.reading = clock.reading + by;
            gap.Jump(time, static_cast<NodeId>(&clock - clocks.data()), by);

            std::vector<LocalTime> readings(clocks.size());
            std::ranges::transform(clocks, readings.begin(), [time](const Oscillator& one) {
                return one.Read(time);
            });
            std::sort(readings.rbegin(), readings.rend());
            ASSERT_EQ(gap.At(time), readings[0] - readings[T]) << "trial " << trial;
        }
    }
}

} // namespace
} // namespace ns3::fever
