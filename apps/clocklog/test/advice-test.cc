#include "clocklog/ntp-advice.h"
#include "log-checks.h"

#include <fmt/format.h>

#include <cmath>

namespace ns3::fever
{
namespace
{

NtpAdvice
AdviceFrom(const std::string& text)
{
    return AdviseNtp({"a.log"}, LogFrom(text));
}

/// A row a minute. The offset is ±1.23 ms, and the frequency swings by ±0.4 ppm each day. `startUp`
/// adds 80 ms and 30 ppm at first, which halve with each row.
std::string
LoopstatsOfDays(int days, double phase, bool startUp)
{
    std::string text;
    for (int minute = 0; minute < days * 1440; ++minute)
    {
        const double left = startUp && minute < 12 ? std::pow(0.5, minute) : 0;
        text += fmt::format("{} {} {:.9f} {:.3f} 0.0001 0.001 6\n",
                            62000 + minute / 1440,
                            minute % 1440 * 60,
                            left > 0 ? 0.08 * left : 0.00123 * (minute % 2 == 0 ? 1 : -1),
                            -20 + 30 * left + 0.4 * std::sin(2 * M_PI * (minute / 1440.0 + phase)));
    }
    return text;
}

TEST(NtpAdvice, AccuracyIsTheLargestOffsetAndHoldoverIsTheRangeOfTheFrequency)
{
    for (const double phase : {0.0, 0.125, 0.25, 0.5, 0.7})
    {
        const NtpAdvice advice = AdviceFrom(LoopstatsOfDays(1, phase, false));
        EXPECT_EQ(advice.rows, 1440U);
        EXPECT_EQ(advice.accuracy, 1'300'000_ns);
        EXPECT_EQ(advice.holdover, 0.8e-6);
        EXPECT_THAT(advice.warnings, testing::IsEmpty());
    }
}

TEST(NtpAdvice, LeavesOutStartUpButNotTheDaysPeak)
{
    for (const double phase : {0.0, 0.125, 0.5})
    {
        const NtpAdvice advice = AdviceFrom(LoopstatsOfDays(1, phase, true));
        EXPECT_LE(advice.from, Duration::Mins(12));
        EXPECT_EQ(advice.accuracy, 1'300'000_ns);
        // The last of the convergence may add up to a quarter.
        EXPECT_GE(advice.holdover, 0.8e-6);
        EXPECT_LE(advice.holdover, 1e-6);
        EXPECT_THAT(advice.warnings,
                    testing::Contains(testing::HasSubstr("accuracy would be 80 ms")));
    }
}

TEST(NtpAdvice, TakesNothingForStartUpWithoutASignOfOne)
{
    // The offsets are steady throughout. The frequency falls by 2 ppm in the first of eight hours.
    std::string text = "time,offset_us,freq_ppm\n";
    for (int minute = 0; minute < 480; ++minute)
    {
        text += fmt::format("{},100,{}\n", 60 * minute, std::max(0, 60 - minute) / 30.0);
    }
    EXPECT_EQ(AdviceFrom(text).holdover, 2e-6);
    EXPECT_EQ(AdviceFrom("time,offset_us\n0,200\n60,-1200\n120,0\n180,1\n").accuracy, 1'200'000_ns);
}

TEST(NtpAdvice, LeavesOutAServoThatIsNotLockedAndWarnsOfAShortLog)
{
    const std::string unlocked = "ptp4l[1.0]: master offset 9000000 s0 freq +0 path delay 5\n";
    const NtpAdvice advice =
        AdviceFrom(unlocked + "ptp4l[2.0]: master offset 9001000 s1 freq +1000 path delay 5\n"
                              "ptp4l[3.0]: master offset 40 s2 freq +2000 path delay 5\n"
                              "ptp4l[4.0]: master offset -55 s2 freq +2030 path delay 5\n");
    EXPECT_EQ(advice.accuracy, 55_ns);
    EXPECT_EQ(advice.holdover, 30e-9);
    EXPECT_THAT(advice.warnings, testing::Contains(testing::HasSubstr("less than a day")));
    EXPECT_THAT(AdviceFrom(unlocked).whyNoAccuracy, testing::HasSubstr("never locked"));
}

TEST(NtpAdvice, UsesSummaryLines)
{
    const NtpAdvice advice = AdviceFrom("ptp4l[1.0]: rms 9 max 21 freq -700 +/- 4 delay 5 +/- 0\n"
                                        "ptp4l[2.0]: rms 8 max 34 freq -712 +/- 4\n");
    EXPECT_EQ(advice.accuracy, 34_ns);
    EXPECT_EQ(advice.holdover, 12e-9);
}

TEST(NtpAdvice, GivesNoHoldoverFromOffsetsAlone)
{
    const NtpAdvice advice = AdviceFrom("time,offset_ms\n0,1\n60,-2\n");
    EXPECT_EQ(advice.accuracy, 2_ms);
    EXPECT_EQ(advice.holdover, std::nullopt);
    EXPECT_THAT(advice.whyNoHoldover, testing::HasSubstr("tracking.log"));
    EXPECT_EQ(AdviceFrom("time,offset_ms,freq_ppm\n0,1,5\n60,-2,5.25\n").holdover, 0.25e-6);
    EXPECT_EQ(AdviceFrom("time,offset_ms\n0,0\n60,0\n").accuracy, std::nullopt);
}

} // namespace
} // namespace ns3::fever
