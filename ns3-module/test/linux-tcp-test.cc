// TCP as Linux does it. The round trip is 100 ms, and links have no limit.

#include "support/network-bench.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/fever-linux-cubic.h"
#include "ns3/fever-rto-estimator.h"
#include "ns3/fever-scoreboard.h"
#include "ns3/fever-tcp-transport.h"
#include "ns3/tcp-cubic.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

class LinuxTcp : public NetworkBench
{
  protected:
    static constexpr uint32_t SEGMENT = 1448;

    void TearDown() override
    {
        NetworkBench::TearDown();
        Config::Reset();
    }

    static Window Outage(Duration start, Duration length)
    {
        return {WindowKind::BLACKOUT, At(start), length, std::nullopt, {}, true};
    }

    /// Small messages, until the timeout has settled at the round trip plus 200 ms.
    void WarmUp()
    {
        for (int i = 0; i < 40; ++i)
        {
            SendAt(i * 200_ms, 0, 1);
        }
    }

    /// Of the last message, in milliseconds.
    double LastDelay(Duration end)
    {
        RunUntil(end);
        return 1000 * (arrivals.back().time - arrivals.back().envelope.sent).InSeconds();
    }
};

// 70 segments go as 10, 20 and 40, and leave a window of 80.
TEST_F(LinuxTcp, SlowStartBeginsAgainAfterIdling)
{
    Build<TcpTransport>();
    WarmUp();
    for (const Duration time : {10_s, 10'400_ms, 20_s})
    {
        SendAt(time, 0, 1, 70 * SEGMENT);
    }
    const std::vector<Duration> times = RunUntil(30_s);
    EXPECT_THAT(std::vector(times.end() - 3, times.end()),
                testing::ElementsAre(10'250_ms, 10'450_ms, 20'250_ms));
}

TEST_F(LinuxTcp, TheWindowIsKeptIfThatIsSwitchedOff)
{
    Build({}, CreateObjectWithAttributes<TcpTransport>("SlowStartAfterIdle", BooleanValue(false)));
    SendAt(1_s, 0, 1, 70 * SEGMENT);
    SendAt(20_s, 0, 1, 70 * SEGMENT);
    EXPECT_EQ(LastDelay(30_s), 50);
}

// Forty small messages are acknowledged one by one, and never fill half of the window.
TEST_F(LinuxTcp, AWindowThatIsNotUsedDoesNotGrow)
{
    Build({}, CreateObjectWithAttributes<TcpTransport>("SlowStartAfterIdle", BooleanValue(false)));
    WarmUp();
    SendAt(10_s, 0, 1, 11 * SEGMENT);
    EXPECT_EQ(LastDelay(30_s), 150);
}

// A probe goes after 0.3 s, and then repeats after 0.6, 1.2, ... 153.6 s, and every 120 s from
// there.
TEST_F(LinuxTcp, BacksOffFromTheRoundTripPlus200Milliseconds)
{
    Build<TcpTransport>({Outage(10_s, 10_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    EXPECT_NEAR(LastDelay(60_s), 19'200 + 50, 1);
}

TEST_F(LinuxTcp, BacksOffToTwoMinutes)
{
    Build<TcpTransport>({Outage(10_s, 300_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    EXPECT_NEAR(LastDelay(500_s), 153'600 + 2 * 120'000 + 50, 1);
}

// It dies at the first timeout after 924.6 s, which is 153.6 + 7 × 120 = 993.6 s after the loss.
// From then on an attempt to connect is made each second, and one takes three crossings to deliver.
TEST_F(LinuxTcp, AConnectionDiesAfterSixteenMinutesAndAnotherIsTriedEachSecond)
{
    Build<TcpTransport>({Outage(10_s, 1000_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    EXPECT_NEAR(LastDelay(1200_s), 1'000'600 + 150, 1);
}

// The probe goes two round trips and 2 ms after the last segment, and shows what else is missing.
TEST_F(LinuxTcp, ALostTailIsProbedForBeforeTheTimeout)
{
    Build<TcpTransport>({Outage(10_s, 1_ms)});
    WarmUp();
    SendAt(10_s, 0, 1, 2 * SEGMENT);
    EXPECT_NEAR(LastDelay(20_s), 202 + 100 + 50, 1);
}

TEST_F(LinuxTcp, DeliversEverythingInOrderThroughHeavyLossWithSackOrWithout)
{
    for (const bool sack : {true, false})
    {
        arrivals.clear();
        wan = WanHelper(MilliSeconds(50));
        Config::SetDefault("ns3::TcpSocketBase::Sack", BooleanValue(sack));
        Build<TcpTransport>();
        Timeline::At({}, [this] { wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.1)); });
        for (uint32_t i = 0; i < 100; ++i)
        {
            SendAt(i * 100_ms, 0, 1, i * 397);
        }
        ASSERT_EQ(RunUntil(3000_s).size(), 100) << sack;
        EXPECT_TRUE(std::ranges::is_sorted(arrivals, {}, [](const Arrival& one) {
            return one.envelope.serial;
        }));
        TearDown();
        transport = nullptr;
    }
}

TEST(RtoEstimator, StartsAtThreeRoundTripsAndItsMarginFallsByAQuarterOfTheExcessEachRound)
{
    RtoEstimator rto(200_ms, 120_s);
    rto.OnSample(300_ms, false);
    EXPECT_EQ(rto.Timeout(), 900_ms);
    rto.OnSample(300_ms, true); // The deviations fall to 450 ms, but this round has seen 600.
    rto.OnSample(300_ms, true); // 337.5 ms
    EXPECT_EQ(rto.Timeout(), 300_ms + 600_ms - (600_ms - 337'500_us) / 4);
    // Linux's manual gives 924.6 s for its default of 15 retries.
    EXPECT_EQ(rto.Patience(15), 924'600_ms);
}

TEST(Scoreboard, ASegmentIsLostOnceALaterOneHasArrivedAndItIsOverdueEvenIfItWasARepeat)
{
    Scoreboard board;
    Scoreboard::Delivery delivery;
    board.OnSent(At(0_ms), {0, 10});
    board.OnSent(At(1_ms), {10, 10});
    board.OnDelivered(At(101_ms), 10, 20, 100_ms, delivery);
    EXPECT_EQ(board.FindLosses(At(101_ms), 25_ms), At(125_ms));
    EXPECT_FALSE(board.NextLost());
    EXPECT_EQ(board.FindLosses(At(125_ms), 25_ms), std::nullopt);
    EXPECT_EQ(board.InFlight(), 0);

    board.OnSent(At(125_ms), {0, 10});
    board.OnSent(At(125_ms), {20, 10});
    EXPECT_EQ(board.InFlight(), 2);
    board.OnDelivered(At(225_ms), 10, 30, 100_ms, delivery);
    board.FindLosses(At(225_ms), {});
    EXPECT_EQ(board.Losses(), 2);
    EXPECT_EQ(delivery.segments, 2);
}

// RFC 9438: a loss leaves 0.7 of the window. With no time passing the curve stays there, and the
// window grows as Reno's would on average: by 3 (1 - 0.7) / (1 + 0.7) = 0.53 of a segment each
// round trip.
TEST(LinuxCubic, KeepsUpWithReno)
{
    const auto tcb = CreateObject<TcpSocketState>();
    tcb->m_segmentSize = 1;
    tcb->m_cWnd = 30;
    const auto cubic = CreateObject<LinuxCubic>(*CreateObject<TcpCubic>());
    tcb->m_cWnd = tcb->m_ssThresh = cubic->GetSsThresh(tcb, 0);
    EXPECT_EQ(tcb->m_cWnd, 21U);
    for (int round = 0; round < 40; ++round)
    {
        for (uint32_t acks = tcb->m_cWnd; acks > 0; --acks)
        {
            cubic->IncreaseWindow(tcb, 1);
        }
    }
    EXPECT_NEAR(tcb->m_cWnd, 21 + 40 * 0.53, 1.5);
    Simulator::Destroy();
}

} // namespace
} // namespace ns3::fever
