// Each check, fed events by hand: once at its limit, where it holds, and once beyond.

#include "support/story.h"

namespace ns3::fever
{
namespace
{

using testing::AllOf;
using testing::HasSubstr;

TEST(Check, Faults)
{
    EXPECT_THAT(Story({3}).End(1_s), Holds("faults"));
    EXPECT_THAT(Story({2, 3}).End(1_s), Violates("faults", 0_s));
}

TEST(Check, ClockGap)
{
    const auto jump = [](Duration by) {
        return Forwarded{LocalTime::At(1_s), LocalTime::At(1_s + by)};
    };
    EXPECT_THAT(Story().Tell(1_s, 2, jump(5_s)).End(2_s), Holds("clock_gap"));
    EXPECT_THAT(Story().Tell(1_s, 2, jump(5_s + 1_ns)).End(2_s), Violates("clock_gap", 1_s));
    EXPECT_THAT(Story({2}).Tell(1_s, 2, jump(99_s)).End(2_s), Holds("clock_gap"));
    EXPECT_THAT(Story().Tell(1_s, 2, jump(99_s)).Tell(1_s, 3, jump(99_s)).End(2_s),
                Holds("clock_gap"));
}

TEST(Check, DelayBoundOutsideWindows)
{
    EXPECT_THAT(Story().Send(1_s).Receive(2_s, 0).End(9_s), Holds("delay_bound"));
    EXPECT_THAT(Story().Send(1_s).End(2_s), Holds("delay_bound"));
    EXPECT_THAT(Story({1}).Send(1_s).End(9_s), Holds("delay_bound"));

    const Summary late = Story().Send(1_s).Send(1_s).Receive(2_s, 1).Receive(4_s, 0).End(9_s);
    EXPECT_THAT(late, Violates("delay_bound", 2_s));
    EXPECT_THAT(late.VerdictOf("delay_bound").detail,
                AllOf(HasSubstr("node 0 to node 1"), HasSubstr("took 3 s")));
    EXPECT_EQ(late.maxDelay, 3_s);
    EXPECT_THAT(Story().Send(1_s).End(9_s).VerdictOf("delay_bound").detail,
                HasSubstr("never arrived"));
}

TEST(Check, DelayBoundFindsTheOneLateMessageAmongMany)
{
    // Bursts of every size, each answered last first. Serial 1,000 is in the 45th, sent at 45 s.
    Story story;
    uint64_t sent = 0;
    for (uint64_t burst = 1; burst <= 80; ++burst)
    {
        for (uint64_t i = 0; i < burst; ++i, ++sent)
        {
            story.Send(Duration::Secs(burst));
        }
        for (uint64_t serial = sent; serial-- > sent - burst;)
        {
            if (serial != 1000)
            {
                story.Receive(Duration::Secs(burst) + 500_ms, serial);
            }
        }
    }
    const Summary summary = story.End(99_s);
    EXPECT_THAT(summary, Violates("delay_bound", 46_s));
    EXPECT_THAT(summary.VerdictOf("delay_bound").detail, HasSubstr("never arrived. "));
}

TEST(Check, DelayBoundInWindows)
{
    const auto held = [](Duration arrival) {
        return Story()
            .Window(1_s, true)
            .Send(2_s)
            .Window(10_s, false)
            .Receive(arrival, 0)
            .End(20_s);
    };
    EXPECT_THAT(held(11_s), Holds("delay_bound"));
    EXPECT_EQ(held(11_s).maxDelay, std::nullopt);
    EXPECT_THAT(held(11_s + 1_ns), Violates("delay_bound", 11_s));
    EXPECT_THAT(Story().Window(1_s, true).Send(2_s).Window(10_s, false).End(20_s),
                Violates("delay_bound", 11_s));
    EXPECT_THAT(Story().Window(1_s, true).Send(2_s, false, true).Window(10_s, false).End(20_s),
                Holds("delay_bound"));
}

TEST(Check, ViewTime)
{
    EXPECT_THAT(Story({}, 4_s).Send(1_s).Receive(2_s, 0).End(9_s), Holds("view_time"));
    EXPECT_THAT(Story({}, 2_s).Send(1_s).Receive(1500_ms, 0).End(9_s), Holds("view_time"));
    EXPECT_THAT(Story({}, 2_s).Send(1_s).Receive(1600_ms, 0).End(9_s),
                Violates("view_time", 1500_ms));
}

TEST(Check, Agreement)
{
    EXPECT_THAT(Story().Commit(1_s, 0, 1, 0xaa).Commit(2_s, 1, 1, 0xaa).End(3_s),
                Holds("agreement"));
    EXPECT_THAT(Story({1}).Commit(1_s, 0, 1, 0xaa).Commit(2_s, 1, 1, 0xbb).End(3_s),
                Holds("agreement"));
    EXPECT_THAT(Story().Commit(1_s, 0, 2, 0xaa).End(3_s), Violates("agreement", 1_s));
    EXPECT_THAT(Story().Commit(1_s, 0, 1, 0xaa).Commit(2_s, 0, 1, 0xaa).End(3_s),
                Violates("agreement", 2_s));

    const Summary fork = Story().Commit(1_s, 0, 1, 0xaa).Commit(2_s, 1, 1, 0xbb).End(3_s);
    EXPECT_THAT(fork, Violates("agreement", 2_s));
    EXPECT_THAT(fork.VerdictOf("agreement").detail,
                AllOf(HasSubstr("aa00000000000000"), HasSubstr("bb00000000000000")));
}

TEST(Check, ViewOrder)
{
    EXPECT_THAT(Story().Tell(1_s, 0, Entered{4}).Tell(2_s, 1, Entered{3}).End(3_s),
                Holds("view_order"));
    EXPECT_THAT(Story().Tell(1_s, 0, Entered{4}).Tell(2_s, 0, Entered{3}).End(3_s),
                Violates("view_order", 2_s));
}

TEST(Check, Progress)
{
    // ℓ = 3 (1 + 3) 5 s.
    EXPECT_THAT(Story().Tell(10_s, 0, QcFormed{}).Tell(70_s, 0, QcFormed{}).End(80_s),
                Holds("progress"));
    EXPECT_THAT(Story().Tell(10_s, 0, QcFormed{}).End(70_s), IsOpenOn("progress"));
    EXPECT_THAT(Story().Tell(10_s, 0, QcFormed{}).End(71_s), Violates("progress", 70_s));
    EXPECT_THAT(Story({3}).Tell(50_s, 3, QcFormed{}).End(71_s), Violates("progress", 60_s));
    EXPECT_THAT(Story().Window(50_s, true).Window(500_s, false).End(550_s), IsOpenOn("progress"));
    EXPECT_THAT(Story().Window(50_s, true).Window(500_s, false).End(600_s),
                Violates("progress", 560_s));
}

TEST(Check, AWaitThatAWindowCutShortIsNoEvidenceOfProgress)
{
    // One QC, and then 9 s of synchrony between each two windows. Seven such pieces are over ℓ.
    const auto blips = [](int count) {
        auto story = std::make_unique<Story>();
        story->Window(0_s, true).Window(500_ms, false).Tell(1_s, 0, QcFormed{});
        for (int blip = 1; blip <= count; ++blip)
        {
            story->Window(blip * 10_s, true).Window(blip * 10_s + 1_s, false);
        }
        return story;
    };
    for (const char* check : {"progress", "latency_bound", "word_bound"})
    {
        EXPECT_THAT(blips(0)->End(2_s), Holds(check));
        EXPECT_THAT(blips(1)->End(12_s), IsOpenOn(check));
    }
    EXPECT_THAT(blips(6)->Tell(62_s, 0, QcFormed{}).End(63_s), Holds("progress"));
    EXPECT_THAT(blips(7)->Tell(72_s, 0, QcFormed{}).End(73_s), IsOpenOn("progress"));
    EXPECT_THAT(blips(1)->Tell(12_s, 0, QcFormed{}).End(13_s).VerdictOf("progress").detail,
                AllOf(HasSubstr("outside windows was 1 s"), HasSubstr("cut short after 9 s")));
}

TEST(Check, Lemma1BindsOnlyPerfectClocks)
{
    const Forwarded jump{LocalTime::At(1_s), LocalTime::At(7_s)};
    EXPECT_THAT(Story().End(2_s), Holds("lemma_1"));
    EXPECT_THAT(Story().Tell(1_s, 2, jump).End(2_s), Violates("lemma_1", 1_s));
    EXPECT_TRUE(Story().Tell(1_s, 2, jump).End(2_s).HasCounterexample());
    EXPECT_THAT(Story({}, 5_s, 1e-6).Tell(1_s, 2, jump).End(2_s), IsOpenOn("lemma_1"));
}

TEST(Check, Lemma4)
{
    const QcFormed first{{0, 1}};
    EXPECT_THAT(Story().Tell(1_s, 0, first).Tell(15_s, 1, Entered{3}).End(16_s), Holds("lemma_4"));
    EXPECT_THAT(Story().Tell(15_s, 1, Entered{3}).End(16_s), Violates("lemma_4", 15_s));
    EXPECT_THAT(Story({0}).Tell(0_s, 1, Entered{0}).Tell(15_s, 1, Entered{3}).End(16_s),
                IsOpenOn("lemma_4"));
    EXPECT_EQ(Story().Tell(1_s, 0, first).Tell(15_s, 1, Entered{3}).End(16_s).turnsJudged, 1U);
    const ClockChanged step{LocalTime::At(2_s), Drift(0), 1_s};
    EXPECT_THAT(Story().Tell(1_s, 1, step).Tell(14_s, 1, Entered{3}).End(16_s),
                IsOpenOn("lemma_4"));
}

/// Three QCs at 1 s decide block 1, of ten transactions, which all but node 3 commit.
void
DecideWithoutNode3(Story& story)
{
    for (View view = 1; view <= 3; ++view)
    {
        story.Tell(1_s, 0, QcFormed{{view, static_cast<uint64_t>(view)}});
    }
    story.Commit(1_s, 0, 1, 1).Commit(1_s, 1, 1, 1).Commit(1_s, 2, 1, 1);
}

TEST(Check, CommitProgressAllowsARoundTripForEachUsefulReply)
{
    // 2(t+1)(16Δ + (t+1)kΓ) = 184 s. Node 3 lacks three certified blocks.
    const auto after = [](int replies, Duration commit) {
        Story story;
        DecideWithoutNode3(story);
        for (int i = 0; i < replies; ++i)
        {
            story.Tell(2_s,
                       3,
                       Received{{0, 0, "blocks", false, 0, 1, 100, MessageType::BLOCKS}, At(2_s)});
        }
        return story.Commit(commit, 3, 1, 1).End(200_s);
    };
    EXPECT_THAT(after(0, 185_s), Holds("commit_progress"));
    EXPECT_THAT(after(0, 186_s), Violates("commit_progress", 185_s));
    EXPECT_THAT(after(1, 187_s), Holds("commit_progress"));
    EXPECT_THAT(after(9, 199_s), Violates("commit_progress", 191_s));
}

TEST(Check, CatchUpBindsOnlyALinkWithRoomToSpare)
{
    // Node 3 lacks 10 + 2 x 400 transactions of 512 bytes, and three headers of 680: 416,760 bytes.
    // Three times that takes 125.03 s at 10 kB/s, on top of 184 s. The credit begins at 4 s.
    const auto until = [](Duration end,
                          double rate,
                          uint64_t trafficASecond,
                          ClockChanged clock = {}) {
        Story story({}, 5_s, 0, "fever", rate);
        DecideWithoutNode3(story);
        story.Tell(2_s, 3, clock);
        uint64_t serial = 0;
        for (Duration time = 4_s; time < end; time = time + 1_s, ++serial)
        {
            story.Tell(time, 0, QcFormed{});
            story.Tell(time, 0, Sent{{3, serial, "qc", false, 0, 1, trafficASecond}});
            story.Tell(time, 3, Received{{0, serial, "qc", false, 0, 1, trafficASecond}, At(time)});
            story.Tell(time, 0, Received{{3, serial, "vote", false, 0, 1, 100}, At(time)});
        }
        return story.End(end);
    };
    EXPECT_THAT(until(314_s, 10'000, 0), IsOpenOn("catch_up"));
    EXPECT_THAT(until(999_s, 10'000, 0), Violates("catch_up", 314_s));
    EXPECT_THAT(until(999_s, 10'000, 5'000), Violates("catch_up", 623_s));
    EXPECT_THAT(until(999_s, 10'000, 10'000), IsOpenOn("catch_up"));
    EXPECT_THAT(until(999_s, 0, 0), IsOpenOn("catch_up"));
    EXPECT_THAT(until(999_s, 10'000, 0, {{}, Drift(0), -100_s}), Violates("catch_up", 414_s));
    EXPECT_THAT(until(999_s, 10'000, 0, {{}, Drift(Drift::STOPPED)}), IsOpenOn("catch_up"));
}

TEST(Check, LatencyBound)
{
    // k(f*+3)Γ is 45 s, or 60 s if the next leader is faulty; a later faulty one does not count.
    const auto after = [](const std::vector<NodeId>& faulty, Duration latency) {
        return Story(faulty)
            .Window(0_s, true)
            .Window(10_s, false)
            .Tell(10_s + latency, 0, QcFormed{})
            .End(99_s);
    };
    EXPECT_THAT(after({}, 45_s), Holds("latency_bound"));
    EXPECT_THAT(after({}, 46_s), Violates("latency_bound", 55_s));
    EXPECT_THAT(after({1}, 60_s), Holds("latency_bound"));
    EXPECT_THAT(after({1}, 61_s), Violates("latency_bound", 70_s));
    EXPECT_THAT(after({2}, 46_s), Violates("latency_bound", 55_s));
    EXPECT_THAT(Story().Tell(1_s, 0, QcFormed{}).Window(2_s, true).Window(10_s, false).End(20_s),
                IsOpenOn("latency_bound"));
    EXPECT_THAT(Story().End(46_s), Violates("latency_bound", 45_s));
}

TEST(Check, WordBound)
{
    // 2(f*+3)n = 24 of the pacemaker's own, after GST + 2Δ.
    const auto sending = [](int count, Duration time, bool pacemakers) {
        Story story;
        story.Window(0_s, true).Window(10_s, false);
        for (int i = 0; i < count; ++i)
        {
            story.Send(time, pacemakers);
        }
        return story.Tell(14_s, 0, QcFormed{}).End(15_s);
    };
    EXPECT_THAT(sending(24, 13_s, true), Holds("word_bound"));
    EXPECT_THAT(sending(25, 13_s, true), Violates("word_bound", 13_s));
    EXPECT_THAT(sending(25, 12_s, true), Holds("word_bound"));
    EXPECT_THAT(sending(25, 13_s, false), Holds("word_bound"));
}

TEST(Check, BoundsWithNothingToJudgeSayWhetherQcsCame)
{
    for (const char* check : {"latency_bound", "word_bound"})
    {
        const auto detail = [check](Story& story) {
            return story.End(9_s).VerdictOf(check).detail;
        };
        EXPECT_THAT(detail(Story().Window(1_s, true)), HasSubstr("no QC formed"));
        EXPECT_THAT(detail(Story().Window(0_s, true).Tell(1_s, 0, QcFormed{})),
                    HasSubstr("no correct leader formed a QC outside windows"));
        EXPECT_THAT(detail(Story().Tell(1_s, 0, QcFormed{}).Window(2_s, true).Window(8_s, false)),
                    HasSubstr("no correct leader formed a QC after a GST"));
    }
}

TEST(Check, ARivalHasItsOwnBoundAndAssumptions)
{
    const auto rival = [](Duration gamma = 5_s, double drift = 0) {
        return Story({}, gamma, drift, "timeout");
    };
    // 2(2Γ + 3Δ), which a gap between clocks does not excuse.
    EXPECT_THAT(rival().Tell(26_s, 0, QcFormed{}).End(27_s), Holds("progress"));
    const Summary late = rival().Tell(1_s, 0, Forwarded{{}, LocalTime::At(99_s)}).End(27_s);
    EXPECT_THAT(late, Violates("progress", 26_s));
    EXPECT_THAT(late, IsOpenOn("clock_gap"));
    EXPECT_TRUE(late.HasCounterexample());

    const auto dropping = [&rival](bool pacemakers) {
        return rival().Window(1_s, true).Send(2_s, pacemakers, true).End(9_s);
    };
    EXPECT_THAT(dropping(false), Holds("delay_bound"));
    EXPECT_THAT(dropping(true), Violates("delay_bound", 2_s));

    // t+1 turns of three views are 30 s, in which Δ/2 is a drift of 1/60.
    EXPECT_THAT(rival(4_s).End(1_s), Holds("view_time"));
    EXPECT_THAT(rival(3_s).End(1_s), Violates("view_time", 0_s));
    EXPECT_THAT(rival(5_s, 0.016).End(1_s), Holds("view_time"));
    EXPECT_THAT(rival(5_s, 0.017).End(1_s), Violates("view_time", 0_s));
    EXPECT_THAT(rival().Tell(1_s, 0, ClockChanged{{}, Drift(0), 501_ms}).End(2_s),
                Violates("view_time", 1_s));
}

TEST(Verdicts, AFailedGuaranteeIsACounterexampleOnlyIfItsOwnAssumptionsHeld)
{
    EXPECT_TRUE(Story().End(100_s).HasCounterexample());
    EXPECT_FALSE(Story().Send(1_s).End(100_s).HasCounterexample());
    EXPECT_TRUE(
        Story().Send(1_s).Commit(1_s, 0, 1, 1).Commit(1_s, 1, 1, 2).End(9_s).HasCounterexample());
    EXPECT_FALSE(
        Story({2, 3}).Commit(1_s, 0, 1, 1).Commit(1_s, 1, 1, 2).End(9_s).HasCounterexample());
}

TEST(Figures, OverlappingWindowsHaveOneGstAndWordsCountFromDeltaAfterIt)
{
    Story story;
    story.Window(1_s, true).Window(2_s, true).Window(3_s, false).Window(10_s, false);
    story.Tell(10_s, 0, QcFormed{}).Send(10500_ms).Send(11_s).Send(12_s).Send(13_s);
    story.Tell(14_s, 0, QcFormed{})
        .Send(14_s)
        .Commit(16_s, 0, 1, 1)
        .Window(20_s, true)
        .Window(30_s, false);
    const Summary summary = story.Commit(31_s, 1, 1, 1).End(35_s);
    ASSERT_EQ(summary.recoveries.size(), 2U);
    const Recovery& first = summary.recoveries[0];
    EXPECT_EQ(first.gst, At(10_s));
    EXPECT_EQ(first.latency, 4_s);
    EXPECT_EQ(first.commitLatency, 6_s);
    EXPECT_EQ(first.words, 6U);
    EXPECT_EQ(first.wordsAfter2Delta, 2U);
    EXPECT_EQ(summary.recoveries[1].latency, std::nullopt);
    EXPECT_EQ(summary.recoveries[1].commitLatency, std::nullopt) << "catching up is no new commit";
    EXPECT_EQ(SlowestRecovery(summary.recoveries), &summary.recoveries[1]) << "it has waited 5 s";
}

TEST(Figures, TheSlowestRecoveryIsTheOneFromWhichTheNextQcTookLongest)
{
    const auto slowest = [](const std::vector<std::optional<Duration>>& latencies) {
        std::vector<Recovery> recoveries;
        recoveries.reserve(latencies.size());
        for (const std::optional<Duration>& latency : latencies)
        {
            recoveries.push_back({{}, 9_s, std::nullopt, latency});
        }
        return SlowestRecovery(recoveries) - recoveries.data();
    };
    EXPECT_EQ(slowest({1_s, 8_s, 2_s}), 1);
    EXPECT_EQ(slowest({std::nullopt, 1_s, std::nullopt, std::nullopt}), 2) << "18 s against 10 s";
}

TEST(Figures, PercentilesAreByNearestRank)
{
    Histogram histogram;
    for (int i = 200; i > 0; --i)
    {
        histogram.Add(Duration::Millis(i));
    }
    const Percentiles percentiles = histogram.GetPercentiles().value_or(Percentiles{});
    EXPECT_EQ(percentiles.p50, 100_ms);
    EXPECT_EQ(percentiles.p99, 198_ms);
    EXPECT_EQ(percentiles.max, 200_ms);
}

} // namespace
} // namespace ns3::fever
