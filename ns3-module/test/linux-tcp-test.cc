// TCP as Linux does it. The round trip is 100 ms, and links have no limit.

#include "support/network-bench.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/fever-flow-transport.h"
#include "ns3/fever-linux-cubic.h"
#include "ns3/fever-rto-estimator.h"
#include "ns3/fever-scoreboard.h"
#include "ns3/fever-tcp-transport.h"
#include "ns3/tcp-cubic.h"
#include "ns3/uinteger.h"

#include <gmock/gmock.h>

#include <cmath>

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

/// What holds of packets and of flows alike.
class EitherTcp : public LinuxTcp, public testing::WithParamInterface<const char*>
{
  protected:
    template <typename... Attributes>
    void Open(const std::vector<Window>& windows = {}, const Attributes&... attributes)
    {
        ObjectFactory factory;
        factory.SetTypeId(std::string(GetParam()) == "tcp" ? TcpTransport::GetTypeId()
                                                           : FlowTransport::GetTypeId());
        factory.Set(attributes...);
        Build(windows, factory.Create<Transport>());
    }

    /// Of the last few arrivals, in milliseconds.
    std::vector<int64_t> LastTimes(Duration end, std::ptrdiff_t count)
    {
        std::vector<int64_t> times;
        for (const Duration time : RunUntil(end))
        {
            times.push_back(static_cast<int64_t>(time / 1_ms));
        }
        return {times.end() - count, times.end()};
    }
};

INSTANTIATE_TEST_SUITE_P(Each, EitherTcp, testing::Values("tcp", "flow"));

// 70 segments go as 10, 20 and 40, and leave a window of 80.
TEST_P(EitherTcp, SlowStartBeginsAgainAfterIdling)
{
    Open();
    WarmUp();
    for (const Duration time : {10_s, 10'400_ms, 20_s})
    {
        SendAt(time, 0, 1, 70 * SEGMENT);
    }
    EXPECT_THAT(LastTimes(30_s, 3), testing::ElementsAre(10'250, 10'450, 20'250));
}

TEST_P(EitherTcp, TheWindowIsKeptIfThatIsSwitchedOff)
{
    Open({}, "SlowStartAfterIdle", BooleanValue(false));
    SendAt(1_s, 0, 1, 70 * SEGMENT);
    SendAt(20_s, 0, 1, 70 * SEGMENT);
    EXPECT_NEAR(LastDelay(30_s), 50, 0.01);
}

// Forty small messages are acknowledged one by one, and never fill half of the window.
TEST_P(EitherTcp, AWindowThatIsNotUsedDoesNotGrow)
{
    Open({}, "SlowStartAfterIdle", BooleanValue(false));
    WarmUp();
    SendAt(10_s, 0, 1, 11 * SEGMENT);
    EXPECT_NEAR(LastDelay(30_s), 150, 0.01);
}

// 10 segments, and then 20 in each of 50 rounds.
TEST_P(EitherTcp, TheReceiversWindowLimitsEachRound)
{
    Open({}, "BufferSize", UintegerValue(uint64_t{20} * SEGMENT));
    SendAt(1_s, 0, 1, 1010 * SEGMENT - 100);
    EXPECT_NEAR(LastDelay(30_s), 50 * 100 + 50, 1);
}

TEST_P(EitherTcp, ASmallMessageWaitsBehindALargeOneOnItsOwnConnectionAlone)
{
    Open();
    SendAt(1_s, 0, 1, 60 * SEGMENT);
    SendAt(1'001_ms, 0, 1);
    SendAt(1'001_ms, 0, 2);
    EXPECT_THAT(LastTimes(9_s, 3), testing::ElementsAre(1'051, 1'250, 1'250));
    EXPECT_EQ(arrivals[1].envelope.serial, 0U);
}

// A packet takes 1 ms on the narrow link, and there are 3,000. Slow start leaves it partly idle for
// at most five round trips.
TEST_P(EitherTcp, ThreeConnectionsShareAnUplink)
{
    wan.SetBandwidth(0, DataRate("12Mbps"), DataRate(0));
    Open();
    for (const NodeId peer : {1, 2, 3})
    {
        SendAt(1_s, 0, peer, 1000 * SEGMENT);
    }
    EXPECT_NEAR(LastDelay(30_s), 3'050 + 250, 250);
    EXPECT_GT(arrivals[0].time, At(1_s + 1'550_ms)) << "later than one that has the link to itself";
}

TEST_P(EitherTcp, ThreeConnectionsShareADownlink)
{
    wan.SetBandwidth(0, DataRate(0), DataRate("12Mbps"));
    Open();
    for (const NodeId peer : {1, 2, 3})
    {
        SendAt(1_s, peer, 0, 1000 * SEGMENT);
    }
    EXPECT_NEAR(LastDelay(30_s), 3'050 + 250, 250);
}

// The timeout is the next tick after 300 ms, which is 304 ms. The probe waits that long, and then
// the timeouts 1, 2, 4 and more times that. A timer is half a slot late: 16 ms up to 2 s, 128 ms up
// to 16 s, and 1,024 ms beyond.
constexpr double TO_SIXTH_TIMEOUT = 64 * 304 + 4 * 16 + 3 * 128;
constexpr double TO_NINTH_TIMEOUT = TO_SIXTH_TIMEOUT + (64 + 128 + 256) * 304 + 3 * 1024;
constexpr double LONGEST_WAIT = 120'000 + 1024;

TEST_P(EitherTcp, BacksOffFromTheRoundTripPlus200Milliseconds)
{
    Open({Outage(10_s, 11_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    EXPECT_NEAR(LastDelay(60_s), TO_SIXTH_TIMEOUT + 50, 1);
}

TEST_P(EitherTcp, BacksOffToTwoMinutes)
{
    Open({Outage(10_s, 300_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    EXPECT_NEAR(LastDelay(500_s), TO_NINTH_TIMEOUT + 2 * LONGEST_WAIT + 50, 1);
}

// It dies at the first timeout after 924.6 s, which is 1,006.3 s after the loss. From then on an
// attempt to connect is made each second, and one takes three crossings to deliver.
TEST_P(EitherTcp, AConnectionDiesAfterSixteenMinutesAndAnotherIsTriedEachSecond)
{
    Open({Outage(10_s, 1020_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    EXPECT_NEAR(LastDelay(1200_s), TO_NINTH_TIMEOUT + 7 * LONGEST_WAIT + 14'000 + 150, 1);
}

// The first message arrives, but the outage takes its acknowledgement. The second waits for the
// timer.
TEST_P(EitherTcp, BacksOffIfOnlyAnAcknowledgementIsLost)
{
    Open({Outage(10'010_ms, 11_s)});
    WarmUp();
    SendAt(10_s, 0, 1);
    SendAt(22_s, 0, 1);
    EXPECT_NEAR(LastDelay(60_s), TO_SIXTH_TIMEOUT - 12'000 + 150, 10);
    EXPECT_EQ(arrivals.size(), 42U);
}

// The window is 20 segments, so 2,010 would take 10 s. Half are left when the link is cut, and the
// sender tries again 20 s later.
TEST_P(EitherTcp, AnOutageInterruptsALongMessage)
{
    Open({Outage(6_s, 12_s)}, "BufferSize", UintegerValue(uint64_t{20} * SEGMENT));
    SendAt(1_s, 0, 1, 2010 * SEGMENT);
    EXPECT_NEAR(LastDelay(60_s), 5'000 + TO_SIXTH_TIMEOUT + 5'000 + 500, 1000);
}

// Its window of 20 segments takes 20 ms of the link in each round trip.
TEST_P(EitherTcp, ALongMessageWithASmallWindowDoesNotBlockOtherConnections)
{
    wan.SetBandwidth(DataRate("12Mbps"));
    Open({}, "BufferSize", UintegerValue(uint64_t{20} * SEGMENT));
    SendAt(1_s, 0, 1, 5000 * SEGMENT);
    SendAt(2_s, 0, 2);
    EXPECT_LT(LastDelay(4_s), 50 + 21);
}

TEST_P(EitherTcp, ACutThatEndsBeforeTheAcknowledgementsLeaveCostsNothing)
{
    Open({Outage(1'010_ms, 10_ms)});
    SendAt(1_s, 0, 1, 70 * SEGMENT);
    EXPECT_NEAR(LastDelay(9_s), 250, 0.01);
}

// The window is ten segments, and each message is one.
TEST_P(EitherTcp, AWindowsWorthArrivesWhileAcknowledgementsAreCut)
{
    Window back{WindowKind::PARTITION, At(1_s), 5_s, std::nullopt, {}, true};
    back.from = {1};
    Open({back});
    for (int i = 0; i < 15; ++i)
    {
        SendAt(1_s + i * 1_ms, 0, 1, SEGMENT);
    }
    RunUntil(1'150_ms);
    EXPECT_EQ(arrivals.size(), 10U);
    EXPECT_EQ(RunUntil(30_s).size(), 15U);
}

// The second message is acknowledged after 100 ms. A quarter of that later, the first is sent
// again.
TEST_P(EitherTcp, ALaterMessageShowsALossBeforeTheProbeDoes)
{
    Open({Outage(10_s, 1_ms)});
    WarmUp();
    SendAt(10_s, 0, 1);
    SendAt(10'002_ms, 0, 1);
    EXPECT_NEAR(LastDelay(20_s), 125 + 50, 3);
}

TEST_P(EitherTcp, PastItsQueueLimitTheOldestWaitingMessagesAreLost)
{
    Open({Outage(1_s, 5_s)},
         "BufferSize",
         UintegerValue(10'000),
         "QueueLimit",
         UintegerValue(30'000));
    for (int i = 0; i < 10; ++i)
    {
        SendAt(1_s, 0, 1, 10'000);
    }
    RunUntil(60_s);
    std::vector<uint64_t> serials;
    serials.reserve(arrivals.size());
    for (const Arrival& arrival : arrivals)
    {
        serials.push_back(arrival.envelope.serial);
    }
    EXPECT_THAT(serials, testing::ElementsAre(0, 7, 8, 9))
        << "the first went straight into the socket";
}

// What was unsent is lost. The handshake takes a round trip, and the window is 10 again.
TEST_P(EitherTcp, ARestartBeginsANewConnection)
{
    Open({}, "SlowStartAfterIdle", BooleanValue(false));
    SendAt(1_s, 0, 1, 5000 * SEGMENT);
    Timeline::At(At(1'420_ms), [this] { transport->SetUp(1, false); });
    Timeline::At(At(3_s), [this] { transport->SetUp(1, true); });
    SendAt(3'010_ms, 0, 1, 20 * SEGMENT);
    EXPECT_NEAR(LastDelay(30_s), 90 + 150, 1);
    EXPECT_EQ(arrivals.size(), 1U);
}

// The probe goes two round trips and 2 ms after the last segment, and shows what else is missing.
TEST_P(EitherTcp, ALostTailIsProbedForBeforeTheTimeout)
{
    Open({Outage(10_s, 1_ms)});
    WarmUp();
    SendAt(10_s, 0, 1, 2 * SEGMENT);
    EXPECT_NEAR(LastDelay(20_s), 202 + 100 + 50, 1);
}

// Reno's rate is sqrt(3 / 2p) segments a round trip (Mathis et al.), and CUBIC keeps to it at this
// loss.
TEST_P(EitherTcp, UnderLossTheRateIsRenos)
{
    constexpr double SEGMENTS = 20'000;
    Open();
    Timeline::At({}, [this] { wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.01)); });
    SendAt(1_s, 0, 1, static_cast<uint32_t>(SEGMENTS) * SEGMENT);
    const double expected = SEGMENTS / std::sqrt(1.5 / 0.01) * 100;
    EXPECT_NEAR(LastDelay(1000_s), expected, expected / 4);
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
    EXPECT_EQ(rto.Timeout(), 904_ms) << "the next tick after 900 ms";
    rto.OnSample(300_ms, true); // The deviations fall to 450 ms, but this round has seen 600.
    rto.OnSample(300_ms, true); // 337.5 ms
    EXPECT_EQ(rto.Timeout(), 836_ms) << "the next tick after 300 + 600 - (600 - 337.5) / 4";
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
