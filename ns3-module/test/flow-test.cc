// What is special to flows; linux-tcp-test.cc has the rules that they share with packets. The round
// trip is 100 ms.

#include "support/network-bench.h"

#include "ns3/double.h"
#include "ns3/fever-flow-transport.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

class Flows : public NetworkBench
{
  protected:
    void Impair(const char* attribute, const AttributeValue& value)
    {
        wan.GetChannel()->SetAttribute(attribute, value);
    }

    void ExpectAllInOrder(uint32_t count)
    {
        for (uint32_t i = 0; i < count; ++i)
        {
            SendAt(i * 37_ms, 0, 1, i % 7 == 0 ? i * 3001 : i * 13);
        }
        ASSERT_EQ(RunUntil(1'000'000_s).size(), count);
        for (uint32_t i = 0; i < count; ++i)
        {
            ASSERT_EQ(arrivals[i].envelope.serial, i);
        }
    }
};

// Ten packets take 10 ms on the link.
TEST_F(Flows, AMessageWithinTheWindowTakesAsLongAsWithTheMessageTransport)
{
    wan.SetBandwidth(DataRate("12Mbps"));
    Build<FlowTransport>();
    SendAt(1_s, 0, 1, 10 * SEGMENT_BYTES);
    SendAt(1_s, 0, 2, 10 * SEGMENT_BYTES);
    EXPECT_THAT(RunUntil(9_s), testing::ElementsAre(1060_ms, 1070_ms));
}

// Eight trains are two events each, and three hauls one each. A million packets take 1,000 s on the
// link.
TEST_F(Flows, AMessageOfAnySizeTakesAtMost19EventsAndItsTimeOnTheLink)
{
    wan.SetBandwidth(DataRate("12Mbps"));
    Build<FlowTransport>();
    SendAt(1_s, 0, 1, 1'000'000 * SEGMENT_BYTES);
    uint64_t before = 0;
    Timeline::At(At(1_s), [&before] { before = Simulator::GetEventCount(); });
    ASSERT_EQ(RunUntil(2000_s).size(), 1U);
    EXPECT_LE(Simulator::GetEventCount() - before, 19U + 1) << "one more ends the run";
    EXPECT_NEAR(arrivals[0].time.InSeconds(), 1 + 1000, 1);
    EXPECT_NEAR(arrivals[0].envelope.parts.sendersLink, 1000, 100)
        << "the link is to blame, not TCP";
}

// A new connection is tried each second, and takes three crossings to deliver.
TEST_F(Flows, AnOutageOfAYearTakesNoEvents)
{
    const Duration year = Duration::Years(1);
    Build<FlowTransport>({{WindowKind::BLACKOUT, At(1_s), year, std::nullopt, {}, true}});
    SendAt(2_s, 0, 1);
    uint64_t before = 0;
    Timeline::At(At(3_s), [&before] { before = Simulator::GetEventCount(); });
    ASSERT_EQ(RunUntil(2 * year).size(), 1U);
    EXPECT_NEAR((arrivals[0].time - At(1_s + year)).InSeconds(), 0.65, 0.5);
    EXPECT_LT(Simulator::GetEventCount() - before, 10U);
}

TEST_F(Flows, KeepTheirOrderThroughHeavyLossAndJitter)
{
    wan.SetBandwidth(DataRate("50Mbps"));
    Impair("Loss", DoubleValue(0.2));
    Impair("Jitter", TimeValue(MilliSeconds(80)));
    Build<FlowTransport>();
    ExpectAllInOrder(300);
}

TEST_F(Flows, KeepTheirOrderThroughBurstsOfLossAndFlappingLinks)
{
    Impair("Loss", DoubleValue(0.1));
    Impair("LossBurst", TimeValue(MilliSeconds(300)));
    Window oneWay{WindowKind::PARTITION, At(500_ms), 70_ms, 1300_ms, {}, true};
    oneWay.from = {1};
    oneWay.until = At(1000_s);
    Window bothWays{WindowKind::BLACKOUT, At(1_s), 400_ms, 3100_ms, {}, true};
    bothWays.until = At(1000_s);
    Build<FlowTransport>({oneWay, bothWays});
    ExpectAllInOrder(300);
}

TEST_F(Flows, DeliverNothingIfAllIsLost)
{
    Impair("Loss", DoubleValue(1));
    Build<FlowTransport>();
    SendAt(1_s, 0, 1, 1'000'000);
    EXPECT_THAT(RunUntil(3000_s), testing::IsEmpty());
}

// Each message is one segment, and has the connection to itself. A lost one is sent again after
// the timeout, of 320 ms once that has settled.
TEST_F(Flows, ALoneSegmentIsLostAtTheRateOfLossAndRepairedByAProbe)
{
    Impair("Loss", DoubleValue(0.1));
    Build<FlowTransport>();
    for (int i = 0; i < 3000; ++i)
    {
        SendAt(i * 60_s, 0, 1);
    }
    ASSERT_EQ(RunUntil(3001 * 60_s).size(), 3000U);
    const auto countWith = [this](int64_t delay) {
        return static_cast<double>(std::ranges::count_if(arrivals, [delay](const Arrival& one) {
            return (one.time - one.envelope.sent + 500_us) / 1_ms == delay;
        }));
    };
    // Within four standard deviations.
    EXPECT_NEAR(countWith(50), 3000 * 0.9, 66);
    EXPECT_NEAR(countWith(50 + 320), 3000 * 0.1 * 0.9, 63);
}

} // namespace
} // namespace ns3::fever
