#include "support/story.h"

#include "ns3/fever-clock-gap.h"

#include <algorithm>
#include <optional>
#include <random>
#include <vector>

namespace ns3::fever
{
namespace
{

/// A clock that is `lead` ahead of global time at `since`.
Oscillator
Leading(Duration lead, double drift = 0, Duration since = 0_s)
{
    return {At(since), LocalTime::At(since + lead), Drift(drift)};
}

ClockGap
GapOf(uint32_t t, Duration gamma, const std::vector<Oscillator>& clocks)
{
    ClockGap gap(t, gamma);
    for (NodeId node = 0; node < clocks.size(); ++node)
    {
        gap.Add(node, clocks[node]);
    }
    return gap;
}

TEST(ClockGap, IsTheMostAdvancedClockLessTheTPlusFirst)
{
    const std::vector clocks{Leading(1_s), Leading(9_s), Leading(-50_s), Leading(7_s)};
    EXPECT_EQ(GapOf(0, 5_s, clocks).At(At(1_s)), 0_s);
    EXPECT_EQ(GapOf(1, 5_s, clocks).At(At(1_s)), 2_s);
    EXPECT_EQ(GapOf(2, 5_s, clocks).At(At(1_s)), 8_s);
    EXPECT_EQ(GapOf(3, 5_s, clocks).At(At(1_s)), 59_s);
}

TEST(ClockGap, IsNotJudgedWithoutTPlusOneCorrectClocks)
{
    ClockGap gap = GapOf(2, 5_s, {Leading(0_s), Leading(9_s)});
    EXPECT_EQ(gap.At(At(1_s)), std::nullopt);
    EXPECT_THAT(gap.Judge(At(1_s)), IsOpen("fewer than t+1"));
    EXPECT_THAT(GapOf(1, 5_s, {}).Judge(At(1_s)), IsOpen());
}

TEST(ClockGap, ClocksMayBeginGammaApartAndNoMore)
{
    EXPECT_THAT(GapOf(1, 5_s, {Leading(0_s), Leading(5_s)}).Judge(At(1_s)),
                IsHeld("peaked at 5 s"));
    EXPECT_THAT(GapOf(1, 5_s, {Leading(0_s), Leading(5_s + 1_ns)}).Judge(At(1_s)),
                IsViolatedAt(0_s, "peaked at 5.000000001 s. Raise protocol.gamma"));
}

TEST(ClockGap, DriftBreaksTheBoundAtTheFirstNanosecondBeyondGamma)
{
    // The fast clock gains 1 ns in every 10.
    ClockGap gap = GapOf(1, 5_s, {Leading(0_s), Leading(0_s, 0.1)});
    EXPECT_THAT(gap.Judge(At(50_s + 9_ns)), IsHeld());
    EXPECT_THAT(gap.Judge(At(70_s)),
                IsViolatedAt(50_s + 10_ns, "node 1's clock was more than Γ = 5 s ahead of node 0"));
    EXPECT_THAT(gap.Judge(At(90_s)),
                IsViolatedAt(50_s + 10_ns, "peaked at 9 s. If the chain stalls, raise protocol.k"));
    EXPECT_THAT(GapOf(1, 5_s, {Leading(0_s), Leading(0_s, 0.1)}).Judge(At(90_s)),
                IsViolatedAt(50_s + 10_ns));
}

TEST(ClockGap, CanPeakBetweenEvents)
{
    // The slow clock falls back and the fast one comes up, and they meet 2 s behind at 10 s.
    ClockGap gap = GapOf(1, 5_s, {Leading(0_s), Leading(-1_s, -0.1), Leading(-3_s, 0.1)});
    EXPECT_EQ(gap.Largest(At(30_s)), 2_s);
    EXPECT_EQ(gap.At(At(30_s)), 0_s);
}

TEST(ClockGap, APeakIsFoundHoweverEventsDivideTheTimeAroundIt)
{
    // The gap grows from 1 s to its peak of 2 s at 10 s.
    for (Duration event = 1_s; event < 30_s; event = event + 1_s)
    {
        ClockGap gap = GapOf(1, 5_s, {Leading(0_s), Leading(-1_s, -0.1), Leading(-3_s, 0.1)});
        EXPECT_EQ(gap.Largest(At(event)), 1_s + std::min(event, 10_s) / 10);
        EXPECT_EQ(gap.Largest(At(30_s)), 2_s);
    }
}

TEST(ClockGap, JumpsAtOneInstantAreTakenTogether)
{
    const auto secondJumpAt = [](Duration time) {
        ClockGap gap = GapOf(1, 5_s, {Leading(0_s), Leading(0_s), Leading(0_s)});
        gap.Jump(At(1_s), 0, 9_s);
        gap.Jump(At(time), 1, 9_s);
        return gap.Judge(At(2_s));
    };
    EXPECT_THAT(secondJumpAt(1_s), IsHeld("peaked at 0 s"));
    EXPECT_THAT(secondJumpAt(1_s + 1_ns), IsViolatedAt(1_s, "peaked at 9 s"));
}

TEST(ClockGap, AJumpBackOrAPauseOfTheTPlusFirstClockWidensIt)
{
    ClockGap jumped = GapOf(1, 5_s, {Leading(0_s), Leading(1_s)});
    jumped.Jump(At(2_s), 0, -3_s);
    EXPECT_EQ(jumped.Largest(At(9_s)), 4_s);

    ClockGap paused = GapOf(1, 5_s, {Leading(0_s), Leading(1_s)});
    paused.Set(0, Leading(0_s, Drift::STOPPED, 2_s));
    EXPECT_THAT(paused.Judge(At(9_s)), IsViolatedAt(6_s + 1_ns, "peaked at 8 s"));
}

/// Γ(t) by its definition.
Duration
GapBySorting(uint32_t t, const std::vector<Oscillator>& clocks, Duration time)
{
    std::vector<LocalTime> readings;
    readings.reserve(clocks.size());
    for (const Oscillator& clock : clocks)
    {
        readings.push_back(clock.Read(At(time)));
    }
    std::sort(readings.rbegin(), readings.rend());
    return readings[0] - readings[t];
}

TEST(ClockGap, MatchesItsDefinitionWhileClocksJumpDriftAndOvertake)
{
    // Leads are whole tenths of a second, drifts are 0 or a tenth, and events fall on whole
    // seconds. So clocks cross only on half seconds, and a reading on each of those finds every
    // peak.
    for (uint32_t seed = 0; seed < 300; ++seed)
    {
        std::mt19937 random(seed);
        const auto within = [&random](int most) {
            return static_cast<int>(random() % (2 * most + 1)) - most;
        };
        const uint32_t t = 1 + seed % 2;
        std::vector<Oscillator> clocks(2 * t + 1);
        for (Oscillator& clock : clocks)
        {
            const Duration lead = within(6) * 100_ms;
            clock = Leading(lead, within(1) * 0.1);
        }
        ClockGap gap = GapOf(t, 5_s, clocks);
        Duration now;
        Duration largest;
        for (int event = 0; event < 8; ++event)
        {
            const Duration next = now + (1 + random() % (seed % 3 == 0 ? 9 : 2)) * 1_s;
            for (Duration time = now; time <= next; time = time + 500_ms)
            {
                largest = std::max(largest, GapBySorting(t, clocks, time));
            }
            now = next;
            const Duration error = gap.Largest(At(now)).value_or(0_s) - largest;
            ASSERT_LE(std::max(error, -error), 1_ns) << "seed " << seed << ", event " << event;

            const auto node = static_cast<NodeId>(random() % clocks.size());
            Oscillator& clock = clocks[node];
            if (random() % 6 == 0)
            {
                clock = {At(now), clock.Read(At(now)), Drift(within(1) * 0.1)};
                gap.Set(node, clock);
            }
            else
            {
                const Duration by = (2 + within(6)) * 100_ms;
                clock.reading = clock.reading + by;
                gap.Jump(At(now), node, by);
            }
            ASSERT_EQ(gap.At(At(now)), GapBySorting(t, clocks, now)) << "seed " << seed;
        }
    }
}

} // namespace
} // namespace ns3::fever
