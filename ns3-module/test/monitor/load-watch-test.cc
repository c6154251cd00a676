#include "support/story.h"

#include "ns3/fever-load-watch.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::fever
{
namespace
{

using Trend = LoadWatch::Trend;
using Bottleneck = LoadWatch::Bottleneck;

/// `n` leaders with turns of three views, blocks of ten transactions, and Γ = 5 s.
Terms
LoadTerms(uint32_t n = 4, std::optional<uint64_t> leaderSeed = std::nullopt)
{
    Terms terms{Parameters(n), std::make_shared<LeaderSchedule>(n, leaderSeed)};
    terms.parameters.blockTxs = 10;
    return terms;
}

Terms
WithCrash(Terms terms, Duration start = 0_s, GlobalTime end = GlobalTime::Never())
{
    terms.faulty = {1};
    terms.faults = {{1, "silent", true, At(start), end}};
    return terms;
}

/// 100 transactions arrive each second.
struct Loaded
{
    explicit Loaded(const Terms& terms = LoadTerms())
        : watch(terms, ARRIVALS)
    {
    }

    /// A block that leaves `queue` transactions waiting is committed at once, or else now.
    Loaded& Block(Duration proposed, View view, int queue)
    {
        Wait(proposed);
        watch.OnNewBlock(At(now), At(proposed), view, ARRIVALS.By(At(proposed)) - queue);
        return *this;
    }

    /// Blocks `gap` apart, over which a long queue gains `growth`. The first block is not counted.
    Loaded& Views(int blocks, int growth, Duration gap = 1_s, View step = 1)
    {
        for (int i = 0; i <= blocks; ++i)
        {
            Block(100_s + i * gap, i * step, 5000 + growth * i / blocks);
        }
        return *this;
    }

    /// One block in each round of four leaders, 10 s apart.
    Loaded& Rounds(const std::vector<int>& queues)
    {
        View round = 0;
        for (const int queue : queues)
        {
            ++round;
            Block(round * 10_s, round * 12, queue);
        }
        return *this;
    }

    Loaded& OutageUntil(Duration time)
    {
        watch.OnOutageBegins();
        watch.OnOutageEnds(At(time));
        return Wait(time);
    }

    Loaded& Wait(Duration until)
    {
        now = std::max(now, until);
        return *this;
    }

    LoadWatch::Judgement Judge(bool outagesGoOn = false) const
    {
        return watch.Judge(At(now), outagesGoOn);
    }

    static constexpr Arrivals ARRIVALS{100};
    LoadWatch watch;
    Duration now;
};

/// A round is 300 views, so that a test sees only part of one.
Loaded
ManyLeaders()
{
    return Loaded(LoadTerms(100));
}

TEST(LoadWatch, WithNoQueueABacklogOfFiveBlocksMayBeUnderWay)
{
    EXPECT_EQ(Loaded().Wait(500_ms).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(Loaded().Wait(510_ms).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, SoMayAQuarterMoreThanABacklogThatTheChainHasCleared)
{
    // The backlog reaches 400 at 4 s, so 50 + 500 are usual.
    EXPECT_EQ(Loaded().Block(4_s, 0, 0).Wait(9500_ms).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(Loaded().Block(4_s, 0, 0).Wait(9510_ms).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, ABacklogIsClearedOnlyByABlockThatWasProposedOnceItWasThere)
{
    // The backlog reaches 400 at 4 s, and again at 7 s.
    Loaded run;
    EXPECT_EQ(run.Wait(4_s).Block(3_s, 0, 0).Judge().trend, Trend::TOO_SOON);
    EXPECT_EQ(run.Wait(7_s).Block(4_s, 1, 0).Judge().trend, Trend::KEEPING_UP);
}

TEST(LoadWatch, AQueueThatFitsInOneBlockIsNone)
{
    EXPECT_EQ(Loaded().Block(1_s, 0, 90).Block(2_s, 1, 10).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(Loaded().Block(1_s, 0, 90).Block(2_s, 1, 11).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, AQueueOfTwoBlocksOrAQuarterMoreThanOneThatWasClearedNeedsNoTrend)
{
    EXPECT_EQ(Loaded().Block(1_s, 0, 20).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(Loaded().Block(1_s, 0, 21).Judge().trend, Trend::TOO_SOON);
    const auto cleared = [] { return Loaded().Block(2_s, 0, 100).Block(3_s, 1, 0); };
    EXPECT_EQ(cleared().Block(9_s, 2, 125).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(cleared().Block(9_s, 2, 126).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, AShortQueueLongAgoDoesNotExcuseALargeBacklogNow)
{
    // Three seconds after the block, 300 more transactions wait, against five blocks of ten.
    for (const int queue : {10, 11, 20})
    {
        EXPECT_EQ(Loaded().Block(1_s, 0, queue).watch.Judge(At(4_s), false).trend, Trend::TOO_SOON);
    }
}

TEST(LoadWatch, OverARoundTheQueueMustChangeByMoreThanABlock)
{
    EXPECT_EQ(Loaded().Rounds({100, 111}).Judge().trend, Trend::GROWING);
    EXPECT_EQ(Loaded().Rounds({100, 110}).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(Loaded().Rounds({100, 90}).Judge().trend, Trend::KEEPING_UP);
    EXPECT_EQ(Loaded().Rounds({100, 89}).Judge().trend, Trend::DRAINING);
    EXPECT_EQ(Loaded().Block(10_s, 0, 100).Block(20_s, 11, 500).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, TheCapacityIsTheArrivalsLessTheQueuesGrowth)
{
    EXPECT_DOUBLE_EQ(Loaded().Rounds({100, 400}).Judge().capacity, 70);
}

TEST(LoadWatch, TheLastEightRoundsDecideUnlessTheirChangeIsSmall)
{
    // 8,000 arrive in eight rounds. A block and 2% of those are 170.
    const auto trend = [](int first, int last) {
        return Loaded().Rounds({first, 500, 500, 500, 500, 500, 500, 500, 500, last}).Judge().trend;
    };
    EXPECT_EQ(trend(1000, 671), Trend::GROWING);
    EXPECT_EQ(trend(1000, 670), Trend::DRAINING);
    EXPECT_EQ(trend(100, 329), Trend::DRAINING);
    EXPECT_EQ(trend(100, 330), Trend::GROWING);
}

TEST(LoadWatch, RandomLeadersWithFaultsNeedFourRounds)
{
    const Terms random = WithCrash(LoadTerms(4, 1));
    EXPECT_EQ(Loaded(random).Rounds({100, 200, 300, 400}).Judge().trend, Trend::TOO_SOON);
    EXPECT_EQ(Loaded(random).Rounds({100, 200, 300, 400, 500}).Judge().trend, Trend::GROWING);
    EXPECT_EQ(Loaded(LoadTerms(4, 1)).Rounds({100, 200}).Judge().trend, Trend::GROWING);
    EXPECT_EQ(Loaded(WithCrash(LoadTerms())).Rounds({100, 200}).Judge().trend, Trend::GROWING);
}

TEST(LoadWatch, RoundsAreNotComparedAcrossAnEmptyQueueOrAChangeOfFaults)
{
    EXPECT_EQ(Loaded().Rounds({100, 0, 300}).Judge().trend, Trend::TOO_SOON);
    for (const Terms& terms : {WithCrash(LoadTerms(), 20_s), WithCrash(LoadTerms(), 0_s, At(20_s))})
    {
        EXPECT_EQ(Loaded(terms).Rounds({100, 200}).Judge().trend, Trend::TOO_SOON);
        EXPECT_EQ(Loaded(terms).Rounds({100, 200, 300}).Judge().trend, Trend::GROWING);
    }
}

TEST(LoadWatch, OnlyBlocksProposedSinceTheLastOutageAreCompared)
{
    EXPECT_EQ(Loaded().OutageUntil(10_s).Rounds({100, 200}).Judge().trend, Trend::GROWING);
    EXPECT_EQ(Loaded().OutageUntil(10_s + 1_ns).Rounds({100, 200}).Judge().trend, Trend::TOO_SOON);

    // The first two blocks are both proposed as the outage ends, and the second counts.
    Loaded run = ManyLeaders().OutageUntil(100_s).Block(100_s, 0, 5000);
    for (int i = 0; i < 5; ++i)
    {
        run.Block(100_s + i * 1_s, i + 1, 4990 + 90 * i);
    }
    EXPECT_EQ(run.Judge().trend, Trend::GROWING);
}

TEST(LoadWatch, OverFiveBlocksTheQueueMustChangeByHalfOfTheArrivals)
{
    EXPECT_EQ(ManyLeaders().Views(5, 251).Judge().trend, Trend::GROWING);
    EXPECT_EQ(ManyLeaders().Views(5, 250).Judge().trend, Trend::TOO_SOON);
    EXPECT_EQ(ManyLeaders().Views(5, -250).Judge().trend, Trend::TOO_SOON);
    EXPECT_EQ(ManyLeaders().Views(5, -251).Judge().trend, Trend::DRAINING);
    EXPECT_EQ(ManyLeaders().Views(4, 400).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, OverManyBlocksTheQueueMustGainATenthOfTheArrivalsAndMoreThanABlock)
{
    EXPECT_EQ(ManyLeaders().Views(50, 501).Judge().trend, Trend::GROWING);
    EXPECT_EQ(ManyLeaders().Views(50, 500).Judge().trend, Trend::TOO_SOON);
    EXPECT_EQ(ManyLeaders().Views(50, 11, 10_ms).Judge().trend, Trend::GROWING);
    EXPECT_EQ(ManyLeaders().Views(50, 10, 10_ms).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, FailedViewsAndPausesBeyondTwoGammaAreLeftOutOfPartOfARound)
{
    EXPECT_EQ(ManyLeaders().Views(5, 400, 1_s, 2).Judge().trend, Trend::TOO_SOON);
    EXPECT_EQ(ManyLeaders().Views(5, 4000, 10_s).Judge().trend, Trend::GROWING);
    EXPECT_EQ(ManyLeaders().Views(5, 4000, 10_s + 1_ns).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, WithAFaultPartOfARoundCanShowGrowthButNotDraining)
{
    const Terms crashed = WithCrash(LoadTerms(100));
    EXPECT_TRUE(Loaded(crashed).Views(5, 400).Judge().withoutPauses);
    EXPECT_FALSE(ManyLeaders().Views(5, 400).Judge().withoutPauses);
    EXPECT_EQ(Loaded(crashed).Views(5, -400).Judge().trend, Trend::TOO_SOON);
}

TEST(LoadWatch, UnderRepeatingOutagesTheQueueMustGainMoreThanABlockBetweenTheirEnds)
{
    // The queue is 1,000 at the first end. 600 are then committed, so it is 1,000 again at 16 s.
    const auto until = [](Duration secondEnd) {
        return Loaded().OutageUntil(10_s).Block(11_s, 0, 500).OutageUntil(secondEnd);
    };
    EXPECT_EQ(until(16100_ms).Judge(true).trend, Trend::TOO_SOON);
    EXPECT_EQ(until(16110_ms).Judge(true).trend, Trend::GROWING);
    EXPECT_DOUBLE_EQ(until(20_s).Judge(true).capacity, 60);
    EXPECT_TRUE(until(20_s).Judge(true).withOutages);
    EXPECT_EQ(until(20_s).Judge(false).trend, Trend::TOO_SOON) << "no more outages will come";
}

TEST(LoadWatch, WithAFaultTheEndsOfOutagesMustBeARoundApart)
{
    const auto reaching = [](View view) {
        Loaded run(WithCrash(LoadTerms()));
        run.Block(1_s, 0, 50).OutageUntil(10_s).Block(11_s, view, 500).OutageUntil(20_s);
        return run.Judge(true).trend;
    };
    EXPECT_EQ(reaching(12), Trend::GROWING);
    EXPECT_EQ(reaching(11), Trend::TOO_SOON);
}

TEST(LoadWatch, OnlyOutagesThatEndedAfterTheQueueWasLastEmptyAreCompared)
{
    // Outages end at 10, 20 and 60 s. 2,050 are committed in all, between the last two.
    const auto emptyAt = [](Duration proposed) {
        Loaded run;
        run.OutageUntil(10_s).OutageUntil(20_s).Block(proposed, 0, 0).Block(21_s, 1, 50);
        return run.OutageUntil(60_s).Judge(true);
    };
    EXPECT_DOUBLE_EQ(emptyAt(9_s).capacity, 2050.0 / 50);
    EXPECT_DOUBLE_EQ(emptyAt(10_s).capacity, 2050.0 / 40);
    EXPECT_FALSE(emptyAt(20_s).withOutages);
}

TEST(LoadWatch, ALongerRunNeedsThreeDozenViewsOrElseARoundMoreThanIsCompared)
{
    EXPECT_EQ(Loaded().watch.RoundsToJudge(), 2);
    EXPECT_EQ(Loaded(WithCrash(LoadTerms(4, 1))).watch.RoundsToJudge(), 5);
    EXPECT_EQ(Loaded().watch.ViewsToJudge(), 2 * 12);
    EXPECT_EQ(ManyLeaders().Views(35, 0).watch.ViewsToJudge(), 36);
    EXPECT_EQ(ManyLeaders().Views(36, 0).watch.ViewsToJudge(), 2 * 300);
    EXPECT_EQ(Loaded(WithCrash(LoadTerms(100))).Views(1, 0).watch.ViewsToJudge(), 2 * 300);
}

TEST(LoadWatch, TheBottleneckIsWhatTakesMoreThanHalfOfAProposalsTimeOutsideWindows)
{
    // The proposal takes 3 s, of which a window holds it for 2 s.
    const auto bottleneck = [](DelayParts parts) {
        parts.windowNanos = 2'000'000'000;
        Loaded run;
        run.watch.OnProposalArrived(At(3_s), {{}, {}, parts});
        return run.watch.GetBottleneck();
    };
    EXPECT_EQ(bottleneck({.processors = 0.5F}), Bottleneck::NONE);
    EXPECT_EQ(bottleneck({.processors = 0.51F}), Bottleneck::PROCESSORS);
    EXPECT_EQ(bottleneck({.sendersLink = 0.25F, .receiversLink = 0.25F}), Bottleneck::NONE);
    EXPECT_EQ(bottleneck({.sendersLink = 0.25F, .receiversLink = 0.26F}), Bottleneck::LINKS);

    constexpr auto REST = DelayParts::Rest::RECEIVERS_LINK;
    EXPECT_EQ(bottleneck({.distance = 0.51F, .rest = REST}), Bottleneck::NONE);
    EXPECT_EQ(bottleneck({.distance = 0.49F, .rest = REST}), Bottleneck::LINKS);
}

} // namespace
} // namespace ns3::fever
