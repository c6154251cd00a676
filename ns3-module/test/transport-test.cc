#include "support/network-bench.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/fever-framing.h"
#include "ns3/fever-message-transport.h"
#include "ns3/fever-tcp-transport.h"
#include "ns3/fever-udp-transport.h"
#include "ns3/uinteger.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using Wan = NetworkBench;
using Udp = NetworkBench;
using Tcp = NetworkBench;

/// Ten full packets: 15,000 bytes on the wire, which is 10 ms at 12 Mbps.
constexpr uint32_t TEN_PACKETS = 10 * 1448;

TEST_F(Wan, LooksEachDirectionUpBySite)
{
    wan = WanHelper(DelayTable{{1_ms, 20_ms}, {30_ms, 2_ms}});
    Build<MessageTransport>();
    SendAt(0_s, 0, 2);
    SendAt(1_s, 0, 3);
    SendAt(2_s, 3, 0);
    EXPECT_THAT(RunUntil(9_s), ElementsAre(1_ms, 1020_ms, 2030_ms));
    EXPECT_THROW(WanHelper(Seconds(0)), std::invalid_argument);
}

TEST_F(Wan, MessagesQueueOnTheUplinkAndOnTheDownlink)
{
    wan.SetBandwidth(DataRate("12Mbps"));
    Build<MessageTransport>();
    for (const NodeId other : {1, 2, 3})
    {
        SendAt(0_s, 0, other, TEN_PACKETS);
        SendAt(1_s, other, 0, TEN_PACKETS);
    }
    EXPECT_THAT(RunUntil(9_s), ElementsAre(60_ms, 70_ms, 80_ms, 1060_ms, 1070_ms, 1080_ms));
}

TEST_F(Wan, JitterIsUniformAndLossIsAtItsRate)
{
    wan.GetChannel()->SetAttribute("Jitter", TimeValue(MilliSeconds(10)));
    wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.2));
    Build<MessageTransport>();
    for (int i = 0; i < 10'000; ++i)
    {
        SendAt(0_s, 0, 1);
    }
    const std::vector<Duration> times = RunUntil(9_s);
    EXPECT_NEAR(static_cast<double>(times.size()), 8000, 160); // Four standard deviations.
    EXPECT_GE(times.front(), 50_ms);
    EXPECT_LT(times.back(), 60_ms);
    EXPECT_NEAR(times[times.size() / 2].InSeconds(), 0.055, 0.00025);
}

TEST_F(Wan, ParetoJitterHasItsPercentileAndItsTail)
{
    wan.GetChannel()->SetAttribute("Jitter", TimeValue(MilliSeconds(9)));
    wan.GetChannel()->SetAttribute("JitterTail", DoubleValue(1));
    Build<MessageTransport>();
    for (int i = 0; i < 20'000; ++i)
    {
        SendAt(0_s, 0, 1);
    }
    // The quantile p is 1 / (1 - p) - 1 milliseconds.
    const std::vector<Duration> times = RunUntil(10_s);
    ASSERT_EQ(times.size(), 20'000);
    EXPECT_NEAR(times[10'000].InSeconds(), 0.051, 0.0001);
    EXPECT_NEAR(times[18'000].InSeconds(), 0.059, 0.001);
    EXPECT_NEAR(times[19'800].InSeconds(), 0.149, 0.03);
}

TEST_F(Wan, BurstsKeepTheRateOfLossAndHaveTheirMeanLength)
{
    wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.2));
    wan.GetChannel()->SetAttribute("LossBurst", TimeValue(MilliSeconds(40)));
    Build<MessageTransport>();
    for (int i = 0; i < 100'000; ++i)
    {
        SendAt(i * 1_ms, 0, 1);
    }
    const std::vector<Duration> times = RunUntil(101_s);
    double bursts = 0;
    for (std::size_t i = 1; i < times.size(); ++i)
    {
        bursts += times[i] - times[i - 1] > 1_ms ? 1 : 0;
    }
    const auto lost = static_cast<double>(100'000 - times.size());
    EXPECT_NEAR(lost, 20'000, 4000);
    EXPECT_NEAR(lost / bursts, 40, 7);
}

TEST_F(Wan, WindowsHoldNoMoreThanTheLimitAtOneTime)
{
    mostHeld = 2;
    Build<MessageTransport>({{WindowKind::BLACKOUT, At(0_s), 1_s, 2_s}});
    for (const Duration time : {0_s, 0_s, 2_s, 2_s, 4_s, 4_s, 4_s})
    {
        SendAt(time, 0, 1);
    }
    EXPECT_THAT([this] { RunUntil(9_s); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("\"drop\"")));
    EXPECT_EQ(arrivals.size(), 4);
}

TEST_F(Udp, TakesAsLongAsTheMessageTransportEvenBeyondOneDatagramsLimit)
{
    wan.SetBandwidth(DataRate("12Mbps"));
    Build<UdpTransport>();
    SendAt(1_s, 0, 1, TEN_PACKETS);
    SendAt(2_s, 2, 1, 10 * TEN_PACKETS);
    EXPECT_THAT(RunUntil(9_s), ElementsAre(1060_ms, 2150_ms));
    EXPECT_EQ(FramedBytes(*arrivals[1].envelope.message), 10 * TEN_PACKETS);
    EXPECT_EQ(arrivals[1].envelope.from, 2);
}

TEST_F(Udp, OneLostDatagramLosesItsMessage)
{
    wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.1));
    Build<UdpTransport>();
    for (int i = 0; i < 2000; ++i)
    {
        SendAt(0_s, 0, 1, TEN_PACKETS);
    }
    EXPECT_NEAR(static_cast<double>(RunUntil(9_s).size()), 2000 * std::pow(0.9, 10), 85);
}

TEST_F(Tcp, TakesAsLongAsTheMessageTransportWithinTheInitialWindow)
{
    wan.SetBandwidth(DataRate("12Mbps"));
    Build<TcpTransport>();
    SendAt(1_s, 0, 1, TEN_PACKETS);
    EXPECT_THAT(RunUntil(9_s), ElementsAre(1060_ms));
    EXPECT_EQ(arrivals[0].envelope.sent, At(1_s));
}

/// Whether exactly the serials from `first` to `last` arrived, in order.
void
ExpectSerials(const auto& arrivals, uint64_t first, uint64_t last)
{
    ASSERT_EQ(arrivals.size(), last - first + 1);
    for (const auto& arrival : arrivals)
    {
        ASSERT_EQ(arrival.envelope.serial, first++);
    }
}

TEST_F(Tcp, FramesLargerThanItsBufferCrossALossyPathWholeAndInOrder)
{
    wan.GetChannel()->SetAttribute("Jitter", TimeValue(MilliSeconds(20)));
    wan.GetChannel()->SetAttribute("Loss", DoubleValue(0.02));
    Build({}, CreateObjectWithAttributes<TcpTransport>("BufferSize", UintegerValue(20'000)));
    for (uint32_t i = 0; i < 40; ++i)
    {
        SendAt(0_s, 2, 1, i * 2500);
    }
    RunUntil(300_s);
    ExpectSerials(arrivals, 0, 39);
    EXPECT_EQ(FramedBytes(*arrivals[39].envelope.message), 39U * 2500);
}

TEST_F(Tcp, ReconnectsAfterTenMinutesAndDeliversEachMessageOnce)
{
    // The first message arrives, but the window takes its acknowledgement, so it is sent again.
    Window cut{WindowKind::BLACKOUT, At(1010_ms), 600_s};
    cut.drop = true;
    // ns-3's own TCP gives the connection up within that time.
    Build({cut}, CreateObjectWithAttributes<TcpTransport>("LikeLinux", BooleanValue(false)));
    SendAt(1_s, 0, 1);
    SendAt(2_s, 0, 1, 100'000);
    SendAt(300_s, 0, 1);
    const std::vector<Duration> times = RunUntil(700_s);
    ExpectSerials(arrivals, 0, 2);
    EXPECT_GT(times[1], 601_s);
    EXPECT_LT(times[2], 601_s + 4_s + 1_s) << "a SYN leaves at least every 4 s";
}

TEST(Framing, SurvivesAnySegmentationAndAFrameThatDoesNotParse)
{
    const MessagePtr message =
        Seal({MessageType::BLOCKS, 3, {}, {}, {}, {MakeBlock({3, GenesisQc(), 2, 50})}});
    const Ptr<Packet> stream = MakeHello({2, 10});
    std::array<uint8_t, FRAME_HEADER_BYTES + 5> garbage{0, 0, 0, 5};
    stream->AddAtEnd(Create<Packet>(garbage.data(), garbage.size()));
    stream->AddAtEnd(MakeFrame({2, 0, 77, At(5_s), message}));

    for (const uint32_t step : {1U, 7U, stream->GetSize()})
    {
        std::vector<std::pair<uint64_t, Envelope>> frames;
        FrameReader reader(0, [&](uint64_t index, const Envelope& envelope) {
            frames.emplace_back(index, envelope);
        });
        for (uint32_t at = 0; at < stream->GetSize(); at += step)
        {
            ASSERT_TRUE(
                reader.Feed(stream->CreateFragment(at, std::min(step, stream->GetSize() - at))));
        }
        ASSERT_EQ(frames.size(), 2U);
        EXPECT_EQ(frames[0].second.message, nullptr);
        EXPECT_EQ(frames[1].first, 11U);
        EXPECT_EQ(frames[1].second.serial, 77U);
        EXPECT_EQ(frames[1].second.message->blocks[0]->info, message->blocks[0]->info);
        std::array<uint8_t, FRAME_HEADER_BYTES> endless{0xff};
        EXPECT_FALSE(reader.Feed(Create<Packet>(endless.data(), endless.size())));
    }
}

} // namespace
} // namespace ns3::fever
