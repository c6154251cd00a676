// Each check, fed events by hand: once at its limit, where it holds, and once beyond.

#include "support/literals.h"

#include "ns3/fever-monitor.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::AllOf;
using testing::HasSubstr;

/// Four nodes, with Δ = 1 s, k = 3 and, unless changed, Γ = 5 s. Node 0 enters view 0 at time 0.
class Story
{
  public:
    explicit Story(const std::vector<NodeId>& faulty = {},
                   Duration gamma = 5_s,
                   double drift = 0,
                   const char* pacemaker = "fever")
        : m_monitor(MakePremises(faulty, gamma, pacemaker))
    {
        for (NodeId node = 0; node < 4; ++node)
        {
            Tell(0_s, node, Started{{}, Drift(drift)});
        }
        Tell(0_s, 0, Entered{0, "clock"});
    }

    Story& Tell(Duration time, NodeId node, const Event::What& what)
    {
        m_monitor.OnEvent({At(time), node, what});
        return *this;
    }

    Story& Window(Duration time, bool open)
    {
        return Tell(time, NO_NODE, WindowChanged{WindowKind::BLACKOUT, open});
    }

    Story& Commit(Duration time, NodeId node, uint64_t height, uint8_t name)
    {
        return Tell(time, node, Committed{{static_cast<View>(height), height, Hash{name}}, 0, 10});
    }

    /// Messages go from node 0 to node 1, and are two words each.
    Story& Send(Duration time, bool pacemakers = false, bool dropped = false)
    {
        m_sent.push_back(At(time));
        return Tell(time, 0, Sent{{1, m_sent.size() - 1, "vote", pacemakers, 0, 2, 100}, dropped});
    }

    Story& Receive(Duration time, uint64_t serial)
    {
        return Tell(time, 1, Received{{0, serial, "vote", false, 0, 2, 100}, m_sent[serial]});
    }

    Summary End(Duration time)
    {
        return m_monitor.Finish(At(time));
    }

  private:
    static Premises MakePremises(const std::vector<NodeId>& faulty,
                                 Duration gamma,
                                 const char* pacemaker)
    {
        Parameters p(4);
        p.gamma = gamma;
        return {p, std::make_shared<LeaderSchedule>(4), 4, faulty, Pacemakers().Get(pacemaker)};
    }

    Monitor m_monitor;
    std::vector<GlobalTime> m_sent;
};

MATCHER_P(Holds, check, "")
{
    *result_listener << arg.VerdictOf(check).detail;
    return arg.VerdictOf(check).status == Status::HELD;
}

MATCHER_P(IsOpenOn, check, "")
{
    return arg.VerdictOf(check).status == Status::NOT_APPLICABLE;
}

MATCHER_P2(Violates, check, time, "")
{
    const Verdict& verdict = arg.VerdictOf(check);
    *result_listener << "at " << Describe(verdict.time) << ": " << verdict.detail;
    return verdict.status == Status::VIOLATED && verdict.time == At(time);
}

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
        EXPECT_THAT(detail(Story().Window(1_s, true)), HasSubstr("no QC came"));
        EXPECT_THAT(detail(Story().Window(0_s, true).Tell(1_s, 0, QcFormed{})),
                    HasSubstr("QCs came, but no correct leader's outside windows"));
        EXPECT_THAT(detail(Story().Tell(1_s, 0, QcFormed{}).Window(2_s, true).Window(8_s, false)),
                    HasSubstr("QCs came, but no correct leader's after a GST"));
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
