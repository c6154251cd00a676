#include "support/network-bench.h"

#include "ns3/boolean.h"
#include "ns3/fever-archive.h"
#include "ns3/fever-message-transport.h"
#include "ns3/fever-tcp-transport.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using Windows = NetworkBench;

Window
Blackout(Duration start, Duration duration, bool drop = false)
{
    Window window{WindowKind::BLACKOUT, At(start), duration};
    window.drop = drop;
    return window;
}

TEST_F(Windows, HoldWhatIsSentFromTheirStartUntilJustBeforeTheirEnd)
{
    Build<MessageTransport>({Blackout(10_s, 5_s)});
    for (const Duration time : {10_s - 1_ms, 10_s, 14_s, 15_s + 1_ms})
    {
        SendAt(time, 0, 1);
    }
    EXPECT_THAT(RunUntil(99_s), ElementsAre(10049_ms, 15050_ms, 15050_ms, 15051_ms));
}

TEST_F(Windows, APartitionCutsOnlyBetweenGroupsAndTheUnlistedAreOneMore)
{
    Window partition{WindowKind::PARTITION, At(0_s), 10_s, std::nullopt, {{0}, {1}}, true};
    Build<MessageTransport>({partition});
    SendAt(1_s, 0, 1);
    SendAt(2_s, 2, 1);
    SendAt(3_s, 2, 3);
    EXPECT_THAT(RunUntil(99_s), ElementsAre(3050_ms));
}

TEST_F(Windows, TheWorstReleaseIsExactlyDeltaAfterTheEndEvenOverTcp)
{
    Window window = Blackout(10_s, 5_s);
    window.worstRelease = true;
    wan.SetBandwidth(DataRate("10Mbps"));
    Build<TcpTransport>({window});
    SendAt(11_s, 0, 1, 5000);
    SendAt(12_s, 0, 1);
    EXPECT_THAT(RunUntil(99_s), ElementsAre(16_s, 16_s));
}

TEST_F(Windows, AsynchronySpreadsArrivalsUpToItsEndPlusTheDelay)
{
    Build<MessageTransport>({{WindowKind::ASYNCHRONY, At(10_s), 10_s}});
    for (int i = 0; i < 1000; ++i)
    {
        SendAt(12_s, 0, 1);
    }
    const std::vector<Duration> times = RunUntil(99_s);
    ASSERT_EQ(times.size(), 1000U);
    EXPECT_GE(times.front(), 12050_ms);
    EXPECT_LE(times.back(), 20050_ms);
    EXPECT_NEAR(times[500].InSeconds(), 16.05, 0.5);
}

TEST_F(Windows, AHeldMessageOutlastsAnOverlappingWindowThatDrops)
{
    Build<MessageTransport>({Blackout(10_s, 10_s), Blackout(15_s, 10_s, true)});
    SendAt(12_s, 0, 1);
    SendAt(17_s, 0, 1);
    EXPECT_THAT(RunUntil(99_s), ElementsAre(25050_ms));
}

TEST_F(Windows, RepeatAndOpenBeforeATouchingOneCloses)
{
    Window repeating = Blackout(1_s, 2_s);
    repeating.every = 10_s;
    Build<MessageTransport>({repeating, Blackout(3_s, 1_s)});
    RunUntil(20_s);
    using Change = std::pair<GlobalTime, bool>;
    EXPECT_THAT(changes,
                ElementsAre(Change(At(1_s), true),
                            Change(At(3_s), true),
                            Change(At(3_s), false),
                            Change(At(4_s), false),
                            Change(At(11_s), true),
                            Change(At(13_s), false)));
}

TEST_F(Windows, TcpAnswersADropByBackingOff)
{
    // ns-3's own first timeout is 1 s, and each is twice the last: it tries at 11, 13, 17 and 25 s.
    Build({Blackout(9_s, 10_s, true)},
          CreateObjectWithAttributes<TcpTransport>("LikeLinux", BooleanValue(false)));
    SendAt(10_s, 0, 1);
    const std::vector<Duration> times = RunUntil(99_s);
    ASSERT_EQ(times.size(), 1U);
    EXPECT_NEAR(times[0].InSeconds(), 25.05, 0.001);
}

TEST_F(Windows, AOneWayCutLeavesTheOtherWayOpen)
{
    Window cut = Blackout(0_s, 10_s, true);
    cut.from = {0};
    cut.to = {1, 2};
    Build<MessageTransport>({cut});
    SendAt(1_s, 0, 1);
    SendAt(2_s, 1, 0);
    SendAt(3_s, 0, 3);
    EXPECT_THAT(RunUntil(99_s), ElementsAre(2050_ms, 3050_ms));
}

TEST_F(Windows, OneThatChoosesTypesAndViewsDropsWholeMessagesEvenOverTcp)
{
    Window votes = Blackout(0_s, 10_s, true);
    votes.types = {"vote"};
    votes.views = {3, 5};
    Build<TcpTransport>({votes});
    SendAt(1_s, 0, 1, 0, MessageType::VOTE, 2);
    SendAt(2_s, 0, 1, 0, MessageType::VOTE, 3);
    SendAt(3_s, 0, 1, 0, MessageType::VOTE, 5);
    SendAt(4_s, 0, 1, 0, MessageType::QC, 5);
    EXPECT_THAT(RunUntil(99_s), ElementsAre(1050_ms, 4050_ms));
}

Window
Disturbance(WindowKind kind, Duration delay)
{
    Window window{kind, At(0_s), 10_s};
    window.delay = delay;
    return window;
}

TEST_F(Windows, DelaysAddUpAndACopyFollowsItsOriginal)
{
    Window toOne = Disturbance(WindowKind::DELAY, 2_s);
    toOne.to = {1};
    Build<MessageTransport>(
        {Disturbance(WindowKind::DELAY, 1_s), toOne, Disturbance(WindowKind::DUPLICATE, 100_ms)});
    SendAt(9_s, 0, 1);
    SendAt(9_s, 0, 2);
    EXPECT_THAT(RunUntil(99_s), ElementsAre(10050_ms, 10150_ms, 12050_ms, 12150_ms));
}

TEST_F(Windows, ReorderingDelaysAShareOfMessagesByUpToItsLimit)
{
    Window window = Disturbance(WindowKind::REORDER, 1_s);
    window.probability = 0.3;
    Build<MessageTransport>({window});
    for (int i = 0; i < 1000; ++i)
    {
        SendAt(1_s, 0, 1);
    }
    const std::vector<Duration> times = RunUntil(99_s);
    EXPECT_NEAR(static_cast<double>(std::ranges::count(times, 1050_ms)),
                700,
                58); // Four standard deviations.
    EXPECT_LE(times.back(), 2050_ms);
    EXPECT_FALSE(std::ranges::is_sorted(arrivals, {}, [](const Arrival& one) {
        return one.envelope.serial;
    }));
}

TEST(WindowTimes, RandomOnesAreExponentialWithTheGivenMeansAndStopAtUntil)
{
    Window window = Blackout(0_s, 10_s);
    window.every = 40_s;
    window.random = true;
    window.until = At(400'000_s);
    double count = 0;
    double open = 0;
    double longerThanMean = 0;
    for (WindowTimes times(window); times.Opens() != GlobalTime::Never(); times.Next())
    {
        ++count;
        open += (times.Closes() - times.Opens()).InSeconds();
        longerThanMean += times.Closes() - times.Opens() > 10_s ? 1 : 0;
    }
    EXPECT_NEAR(count, 10'000, 320);
    EXPECT_NEAR(open / count, 10, 0.4);
    EXPECT_NEAR(longerThanMean / count, std::exp(-1), 0.02);
}

TEST(Archive, KeepsABlockOnlyWhileSomeoneMayAskForIt)
{
    Archive archive(3);
    const BlockPtr block = MakeBlock({0, GenesisQc()});
    archive.Store(0, block);
    EXPECT_EQ(archive.Load(0, block->Id()), block);
    EXPECT_EQ(archive.Load(1, block->Id()), nullptr);
    archive.Store(1, block);
    EXPECT_EQ(archive.HeightsKept(), 1U);
    archive.Retire(2);
    EXPECT_EQ(archive.HeightsKept(), 0U);
}

} // namespace
} // namespace ns3::fever
