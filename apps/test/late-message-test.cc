// Where a late message's time went. The first proposal is a full block of 144,800 bytes, which is
// 100 packets and a little more: 1.2 Mbit on the wire. Every delay is 50 ms.

#include "recorded-run.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;
using testing::Not;

/// The parts of a run's first late message, or of its slowest.
struct LateRun
{
    explicit LateRun(const std::vector<std::string>& settings, bool slowest = false)
    {
        const Summary summary =
            RecordedRun("duration = '20s'\nprotocol = {delta = '200ms', gamma = '10s'}\nworkload = "
                        "{rate = 'saturate', tx_size = '1448B', block_txs = 100}",
                        settings)
                .summary;
        detail = summary.VerdictOf("delay_bound").detail;
        const LateMessage& message =
            summary.lateMessages.at(slowest ? summary.lateMessages.size() - 1 : 0);
        from = message.from;
        Duration sum;
        for (const LateMessage::Part& part : message.Parts())
        {
            seconds[part.key] = part.time.InSeconds();
            sum = sum + part.time;
        }
        EXPECT_EQ(sum, message.arrived - message.sent);
    }

    std::map<std::string, double> seconds;
    std::string detail;
    NodeId from;
};

TEST(LateMessage, AThinLinkIsBlamedOnEveryTransport)
{
    for (const std::string transport : {"message", "udp", "tcp", "flow"})
    {
        // One block takes 1.2 s. The leader sends three, one after another.
        LateRun down(
            {"network.transport=" + transport, "network.override=[{nodes = [1], down = '1Mbps'}]"});
        EXPECT_NEAR(down.seconds["receiver_link"], 1.2, 0.05) << transport;
        EXPECT_NEAR(down.seconds["distance"], 0.05, 1e-5) << transport;
        EXPECT_EQ(down.seconds["sender_link"], 0) << transport;
        EXPECT_THAT(down.detail, HasSubstr("give the receiver more bandwidth")) << transport;

        // Over TCP the slowest message may be one to the thin node, whose acknowledgements queue.
        LateRun up(
            {"network.transport=" + transport, "network.override=[{nodes = [0], up = '1Mbps'}]"},
            true);
        EXPECT_GT(up.seconds[up.from == 0 ? "sender_link" : "receiver_link"], 3 * 1.15)
            << transport;
        EXPECT_LT(up.seconds["tcp"], up.seconds["sender_link"] + up.seconds["receiver_link"])
            << transport;
        EXPECT_THAT(up.detail, HasSubstr("give the sender more bandwidth")) << transport;
        EXPECT_TRUE(transport == "tcp" || transport == "flow" ||
                    up.detail.find("TCP") == std::string::npos)
            << up.detail;
    }
}

TEST(LateMessage, SlowStartIsTcps)
{
    // Windows of 10, 20 and 40 segments, or slower growth, leave at least three round trips to
    // wait.
    for (const std::string transport : {"tcp", "flow"})
    {
        LateRun late({"network.transport=" + transport});
        EXPECT_NEAR(late.seconds["distance"], 0.05, 1e-5);
        EXPECT_GE(late.seconds["tcp"], 0.299);
        EXPECT_EQ(late.seconds["sender_link"] + late.seconds["receiver_link"], 0);
        EXPECT_THAT(late.detail, HasSubstr("was TCP"));
    }
}

TEST(LateMessage, BothProcessorsCount)
{
    for (const std::string transport : {"message", "udp"})
    {
        LateRun late({"network.transport=" + transport, "cpu.transaction=2ms"});
        EXPECT_NEAR(late.seconds["processor"], 2 * 100 * 0.002, 1e-5) << transport;
        EXPECT_THAT(late.detail, HasSubstr("[cpu]"));
    }
}

TEST(LateMessage, AMessageThatIsBarelyLateShowsEveryDigit)
{
    LateRun late({"network.delay=200.001ms"});
    EXPECT_THAT(late.detail, HasSubstr("took 0.200001 s"));
    EXPECT_THAT(late.detail, HasSubstr("was distance"));
}

TEST(LateMessage, AWindowIsBlamedOnlyForWhatItHoldsPastItsEnd)
{
    LateRun delayed({"window=[{kind = 'delay', delay = '3s', duration = '1s'}]"});
    EXPECT_EQ(delayed.seconds["window"], 3);
    EXPECT_THAT(delayed.detail, HasSubstr("shorten the window's delay"));

    LateRun held({"window=[{kind = 'blackout', duration = '5s'}]", "network.delay=300ms"});
    EXPECT_EQ(held.seconds["window"], 5);
    EXPECT_THAT(held.detail, Not(HasSubstr("shorten the window's delay")));
}

} // namespace
} // namespace ns3::fever
