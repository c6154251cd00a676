#include "recorded-run.h"
#include "stored/summary-json.h"

#include "ns3/default-simulator-impl.h"
#include "ns3/fever-event-loop.h"

#include <gtest/gtest.h>

namespace ns3::fever
{
namespace
{

TEST(Simulator, IsOursUnlessTheProgramHasBegunOneAndEitherGivesTheSameRun)
{
    for (const std::string transport : {"message", "udp", "tcp"})
    {
        const Scenario scenario = ScenarioFrom(R"(
            duration = "20s"
            protocol.nodes = 7
            network = {jitter = "5ms", loss = 0.01}
            clocks = {offset = "1s", drift = "crystal"}
            workload.rate = 10
            window = [{kind = "asynchrony", start = "3s", duration = "4s"}])",
                                               {"network.transport=" + transport});
        bool ours = false;
        const Observer observer{[&ours](const Event&) { ours = EventLoop::InUse() != nullptr; }};

        Simulator::Destroy();
        const Summary onOurs = Simulate(scenario, observer);
        EXPECT_TRUE(ours);
        EXPECT_GT(onOurs.commits, 0U);

        bool ran = false;
        Simulator::Destroy();
        Simulator::SetImplementation(CreateObject<DefaultSimulatorImpl>());
        Simulator::Schedule(Seconds(1), [&ran] { ran = true; });
        EXPECT_EQ(SummaryJson(Simulate(scenario, observer)), SummaryJson(onOurs)) << transport;
        EXPECT_FALSE(ours);
        EXPECT_TRUE(ran);
    }
}

} // namespace
} // namespace ns3::fever
