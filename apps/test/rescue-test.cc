// Whole runs of fever-rescue.

#include "recorded-run.h"
#include "stored/summary-json.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

const std::string RESCUE = "protocol.pacemaker=fever-rescue";

TEST(Rescue, ItEndsAStallInATimeThatDoesNotDependOnTheOutage)
{
    const std::string text = R"(
        clocks = {drift = "crystal", preset = "worst-case"}
        fault = [{count = "t"}]
        window = [{kind = "blackout", messages = "drop", duration = "1d"}])";
    for (const int64_t days : {30, 365'000'000})
    {
        const std::vector<std::string> settings{"window.0.duration=" + std::to_string(days) + "d",
                                                "duration=" + std::to_string(days * 86'400 + 600) +
                                                    "s"};
        EXPECT_EQ(RecordedRun(text, settings).summary.qcs, 0U);
        const RecordedRun run(text, {settings[0], settings[1], RESCUE});
        // A turn until all have repeated their halts, one for the faulty leader, and five delays.
        EXPECT_LE(run.summary.recoveries.at(0).latency.value_or(99_s), 2 * 15_s + 250_ms);
        EXPECT_EQ(run.StatusOf("rescue_bound"), Status::HELD);
        EXPECT_FALSE(run.summary.HasCounterexample());
        // Three nodes send three halts in every 15 s.
        EXPECT_NEAR(static_cast<double>(run.summary.messages) /
                        (9 * 86'400 * static_cast<double>(days) / 15),
                    1,
                    0.01);
        // The clocks stopped after ℓ, and the rescue's own jumps are no gap.
        EXPECT_LE(run.summary.maxGap, 5_s + 10_ms);
        EXPECT_EQ(run.summary.recoveries.at(0).gap, std::nullopt);
    }
}

TEST(Rescue, ByzantineLeadersCannotPutItOffWithQcsOfTheirOwn)
{
    // Two clocks are two turns ahead. The other three correct nodes and the two saboteurs form QCs,
    // but only for the saboteurs, so no node ever waits ℓ = 75 s for one.
    const RecordedRun run(R"(
        duration = "10min"
        clocks.override = [{nodes = [1, 2], offset = "-30s"}]
        fault = [{nodes = [0, 3], behaviour = "sabotage", what = ["lull"]}])",
                          {"protocol.nodes=7", RESCUE});
    const RescueFigures rescue = run.summary.rescue.value_or(RescueFigures{});
    EXPECT_GT(rescue.firstHalt, At(75_s));
    EXPECT_LE(rescue.firstHalt, At(3 * 75_s));
    EXPECT_EQ(rescue.rescues, 1U);
    EXPECT_EQ(run.StatusOf("rescue_bound"), Status::HELD);
    EXPECT_GT(run.summary.commits, 0U);
}

TEST(Rescue, ARollingRestartWithLongAbsencesCostsNoMoreThanUnderFever)
{
    // Each node is down for longer than its horizon is far, and the chain needs all that are up.
    const RecordedRun run(R"(
        duration = "1000s"
        fault = [{nodes = [6]}]
        restart = [{nodes = ["0..5"], at = "10s", down = "150s", stagger = "160s"}])",
                          {"protocol.nodes=7", RESCUE});
    EXPECT_LT(run.summary.longestStall,
              3 * 15_s + 1_s); // The crashed leader, and two that are down in turn.
    EXPECT_EQ(run.summary.rescue.value_or(RescueFigures{}).firstHalt, std::nullopt);
}

TEST(Rescue, UntilANodeHaltsItsFiguresAreFevers)
{
    const std::string text = R"(
        duration = "150s"
        clocks = {offset = "3s", drift = "crystal"}
        fault = [{count = 1}]
        window = [{kind = "blackout", start = "5s", duration = "20s", messages = "drop"},
                  {kind = "asynchrony", start = "70s", duration = "15s"}]
        restart = [{at = "110s", down = "2s", stagger = "3s"}])";
    for (int seed = 1; seed <= 24; ++seed)
    {
        std::vector<std::string> settings{"seed=" + std::to_string(seed),
                                          "protocol.nodes=7",
                                          "network.jitter=100ms",
                                          seed % 2 == 0 ? "clocks={}" : "network.loss=0.001",
                                          seed % 3 == 0 ? "protocol.core=two-chain"
                                                        : "protocol.core=chained"};
        const Summary plain = RecordedRun(text, settings).summary;
        settings.push_back(RESCUE);
        Summary rescued = RecordedRun(text, settings).summary;
        ASSERT_FALSE(rescued.rescue.value_or(RescueFigures{}).firstHalt) << seed;
        rescued.rescue.reset();
        rescued.checks.pop_back();
        rescued.outcome = plain.outcome; // It words the time allowed differently.
        EXPECT_EQ(SummaryJson(rescued), SummaryJson(plain)) << seed;
    }
}

} // namespace
} // namespace ns3::fever
