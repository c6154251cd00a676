#include "crossings.h"

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;

TEST(Backbone, ACutLosesMessagesUntilRoutesAvoidItAndItsEndIsAGst)
{
    for (const std::string transport : {"udp", "message"})
    {
        // Δ is short, so that new views keep coming while the link is cut.
        const Crossings run(TRIANGLE + "[[window]]\nkind = 'cut'\nlinks = ['b--a']\n"
                                       "start = '1s'\nduration = '4s'\nreroute = '1500ms'",
                            {"network.transport=" + transport, "protocol.delta=60ms"});
        EXPECT_THAT(run.Delays(0_s, 1_s), AllNear(10));
        EXPECT_THAT(run.Delays(1_s, 2500_ms), testing::IsEmpty());
        EXPECT_THAT(run.Delays(2500_ms, 4980_ms), AllNear(50));
        EXPECT_THAT(run.Delays(5_s, 6_s), AllNear(10));
        ASSERT_EQ(run.summary.recoveries.size(), 1);
        EXPECT_EQ(run.summary.recoveries[0].gst, At(5_s));
        EXPECT_EQ(run.summary.VerdictOf("delay_bound").status, Status::HELD);
    }
}

TEST(Backbone, TcpCarriesOnOverTheNewRouteButNotAcrossASplit)
{
    const std::string cut = TRIANGLE + "[[window]]\nkind = 'cut'\nlinks = ['a--b']\n"
                                       "start = '1s'\nduration = '9s'\nreroute = '500ms'";
    for (const std::string transport : {"tcp", "flow"})
    {
        EXPECT_THAT(Crossings(cut, {"network.transport=" + transport}).Delays(3_s, 6_s),
                    AllNear(50));
        EXPECT_THAT(
            Crossings(cut, {"network.transport=" + transport, "window.0.links=['a--b', 'a--c']"})
                .Delays(1_s, 6_s),
            testing::IsEmpty());
    }
}

TEST(Backbone, FlowsShareALinksCapacity)
{
    // A block of 125 kB for each of the two nodes across takes 10 ms at 100 Mbps, and 4% more
    // with its headers.
    const std::vector<std::string> blocks{"workload.rate=saturate",
                                          "workload.block_txs=125",
                                          "workload.tx_size=1kB",
                                          "duration=100ms"};
    EXPECT_NEAR(Crossings(TRIANGLE, blocks).Delays(0_s, 1_s).back(), 10 + 2 * 10.4, 0.3);
    EXPECT_THAT(Crossings(TRIANGLE + "routed = false", blocks).Delays(0_s, 1_s), AllNear(10));
}

TEST(Backbone, EachDirectionHasTheFilesDelayAndLoss)
{
    const auto directed = [](const std::string& loss) {
        return R"(files."t.gml"=graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ])"
               R"( edge [ source 0 target 1 latency "10 ms" ])"
               R"( edge [ source 1 target 0 latency "30 ms" packet_loss )" +
               loss + " ] ]";
    };
    for (const std::string transport : {"tcp", "udp", "message"})
    {
        const Crossings run(TRIANGLE, {directed("0"), "network.transport=" + transport});
        EXPECT_GT(run.all.size(), 100);
        for (const auto& one : run.all)
        {
            ASSERT_NEAR(one.delay.InSeconds(), one.from % 2 == 0 ? 0.01 : 0.03, 1e-4);
        }
        const Crossings lossy(TRIANGLE, {directed("0.99"), "network.transport=" + transport});
        EXPECT_LT(lossy.summary.qcs, 3);
    }
}

TEST(Backbone, OverloadFillsTheBufferAtTheExcessRateAndThenDrains)
{
    const Crossings run(TRIANGLE + "link_buffer = '10s'\n[[window]]\nkind = 'congestion'\n"
                                   "links = ['a--b']\nload = 1.5\nstart = '1s'\nduration = '2s'");
    int queued = 0;
    for (const auto& one : run.all)
    {
        const double sent = one.sent.InSeconds();
        const double backlog = std::max(0.0, sent < 3 ? (sent - 1) / 2 : 4 - sent);
        EXPECT_NEAR(one.delay.InSeconds(), 0.01 + backlog, 0.08) << sent;
        queued += backlog > 0.2 ? 1 : 0;
    }
    EXPECT_GT(queued, 2);
}

TEST(Backbone, SteadyOverloadIsBoundedByTheBufferAndLosesMessages)
{
    const Crossings run(TRIANGLE + "link_buffer = '40ms'\n[[network.link]]\nlinks = ['a--b']\n"
                                   "load = 1.3",
                        {"protocol.delta=60ms"});
    EXPECT_THAT(run.Delays(1_s, 6_s), AllNear(50, 4));
    EXPECT_THAT(run.summary.VerdictOf("delay_bound").detail, HasSubstr("never arrived"));
}

} // namespace
} // namespace ns3::fever
