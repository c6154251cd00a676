#include "recorded-run.h"
#include "scenario/skipping.h"
#include "stored/summary-json.h"
#include "support/input-error.h"
#include "support/process/reporting-child.h"

#include "ns3/fever-catalogue.h"

#include <gmock/gmock.h>

#include <random>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;

const std::string ATOMIC_CLOCKS = R"(
    clocks = {drift = 3.17e-16, preset = "worst-case"}
    fault = [{count = "t"}]
    window = [{kind = "blackout", messages = "drop", duration = "1e5y"}])";

TEST(DeepTime, AtomicClocksPartByTwoMillisecondsInAHundredThousandYearsAndTheRunCommits)
{
    const RecordedRun run(ATOMIC_CLOCKS, {"duration=3155760000060s"});
    const Recovery& recovery = run.summary.recoveries.at(0);
    // 2 x 3.17e-16 x 3,155,760,000,000 s
    EXPECT_NEAR(recovery.gap.value_or(0_s).InSeconds(), 2.00075184e-3, 2e-9);
    EXPECT_TRUE(recovery.commitLatency);
    EXPECT_EQ(run.All<Skipped>().size(), 1U);
    // Three correct nodes each send once in 15 s, except in the quarter of turns that they lead.
    EXPECT_NEAR(static_cast<double>(run.summary.messages), 3 * 0.75 * 3'155'760'000'000 / 15, 2000);
    for (const Check& check : run.summary.checks)
    {
        EXPECT_EQ(check.verdict.status, Status::HELD) << check.name;
    }
}

TEST(DeepTime, AMillionYearsWithTenBlackoutsHaveTenRecoveriesAtExactTimes)
{
    const RecordedRun run(
        ATOMIC_CLOCKS,
        {"duration=1e6y", "window.0.every=1e5y", "window.0.duration=3155759999939.999999999s"});
    ASSERT_EQ(run.summary.recoveries.size(), 10U);
    for (const Recovery& recovery : run.summary.recoveries)
    {
        EXPECT_TRUE(recovery.commitLatency);
    }
    EXPECT_THAT(SummaryJson(run.summary), HasSubstr("\"gst\": 31557599999939.999999999,"));
}

TEST(DeepTime, TheConditionFailsAfterUOverTwiceTheDriftIfAQcWasWithheld)
{
    // With u = δ = 10 ms, node 0 forms its second QC at 50 ms, and the blackout takes it. That
    // leaves the gap at Γ - u, and 10 ms / (2 x 3.17e-16) is 499,812 years.
    const RecordedRun run(ATOMIC_CLOCKS,
                          {"network.delay=10ms",
                           "protocol.gamma=2 delta",
                           "fault.0={nodes=[3]}",
                           "window.0.start=50ms",
                           "window.0.duration=6e5y",
                           "duration=6e5y"});
    EXPECT_NEAR(run.summary.VerdictOf("clock_gap").time.InSeconds() / 31'557'600, 499'812, 5);
}

TEST(DeepTime, WhatCannotBeSkippedIsRefusedAtOnceWithTheReason)
{
    for (const auto& [setting, reason] : {std::pair{"network.transport=tcp", "network.transport"},
                                          {"window.0.messages=hold", "held messages"},
                                          {"clocks.wander=1ppb", "wander"},
                                          {"skip=false", "skip = false"}})
    {
        EXPECT_THAT(
            [setting = setting] {
                RecordedRun(ATOMIC_CLOCKS, {"duration=1e5y", setting});
            },
            testing::ThrowsMessage<InputError>(HasSubstr(reason)));
    }
}

/// A short scenario with a blackout or two to skip, and anything else that might spoil a skip.
std::string
RandomBlackoutScenario(uint64_t seed)
{
    std::mt19937_64 random(seed);
    const auto oneOf = [&random](const std::vector<std::string>& choices) {
        return choices[random() % choices.size()];
    };
    const auto upTo = [&random](uint64_t seconds) {
        return "'" + std::to_string(1 + random() % (seconds * 1000)) + "ms'";
    };
    const auto sometimes = [&random](const std::string& text) {
        return random() % 3 == 0 ? text : "";
    };

    std::string text = "seed = " + std::to_string(seed) + "\nduration = '1260s'";
    text += "\n[protocol]\nnodes = " + oneOf({"4", "5", "7"});
    text += seed % 3 == 0 ? "\npacemaker = 'fever-rescue'" : "";
    text += "\ncore = '" + oneOf(CoresUnder("fever")) + "'";
    text += "\ngamma = " + oneOf({"'2s'", "'5s'"});
    text += "\nk = " + oneOf({"3", "4"});
    text += "\nleaders = " + oneOf({"'random'", "'round-robin'"});
    text += "\nfinish_turn = " + oneOf({"true", "false"});
    text += "\n[network]\ntransport = 'message'\ndelay = '400ms'";
    text += "\nbandwidth = " + oneOf({"'unlimited'", "'10Mbps'"});
    text += sometimes("\njitter = '100ms'");
    text += sometimes("\nloss = 0.02");
    text += "\n[clocks]\noffset = " + oneOf({"'0s'", "'0s'", "'3s'", "'700s'"});
    text += "\ndrift = " + oneOf({"0", "0", "'crystal'", "0.05"});
    text += sometimes("\npreset = 'worst-case'");
    text += sometimes("\n[[clocks.event]]\nnodes = [1]\nstep = " + oneOf({"'-200s'", "'40s'"}) +
                      "\nat = '500s'");
    text += sometimes("\n[[clocks.event]]\nnodes = [2]\npause = '300s'\nat = " + upTo(1200));
    text += "\n[[window]]\nkind = 'blackout'\nmessages = 'drop'\nstart = " + upTo(10);
    text += oneOf({"\nduration = '1200s'", "\nduration = '600s'\nevery = '615s'"});
    text += sometimes("\n[[window]]\nkind = 'asynchrony'\nduration = " + upTo(200));
    text += sometimes("\n[[window]]\ngroups = [[0]]\nrelease = 'worst'\nduration = " + upTo(1230));
    text += sometimes("\n[[fault]]\ncount = 1\nstart = '2s'" + oneOf({"", "\nend = '700s'"}));
    text +=
        sometimes("\n[[restart]]\nnodes = [0, 3]\nat = " + upTo(1200) + "\ndown = " + upTo(400));
    return text;
}

TEST(DeepTime, SkippingChangesNoFigureAndNoEventAfterTheBlackout)
{
    constexpr uint64_t SCENARIOS = 300;
    uint64_t skipping = 0;
    for (uint64_t seed = 0; seed < SCENARIOS; ++seed)
    {
        const std::string text = RandomBlackoutScenario(seed);
        const auto run = [&text](const char* setting) {
            std::vector<std::tuple<GlobalTime, NodeId, std::size_t>> lateEvents;
            const Summary summary = Simulate(
                ScenarioFrom(text, {setting}),
                {[&](const Event& event) {
                    if (event.time > At(1230_s))
                    {
                        lateEvents.emplace_back(event.time, event.node, event.what.index());
                    }
                }});
            return std::pair(summary, lateEvents);
        };
        const auto [skipped, skippedEvents] = run("skip=true");
        const auto [stepped, steppedEvents] = run("skip=false");
        ASSERT_EQ(SummaryJson(skipped), SummaryJson(stepped)) << text;
        ASSERT_TRUE(skippedEvents == steppedEvents) << text;
        ASSERT_EQ(stepped.skipped, 0_s);
        skipping += skipped.skipped > 0_s ? 1 : 0;
    }
    EXPECT_GT(skipping, SCENARIOS * 3 / 4);
}

TEST(RealClocks, TheWorstCaseMakesUpToTCorrectClocksFast)
{
    const auto fastNodes = [](const std::string& more) {
        std::vector<NodeId> fast;
        const auto starts = RecordedRun("duration = '1ms'\nfault = [{nodes = "
                                        "[1]}]\n[clocks]\ndrift = 'tcxo'\npreset = 'worst-case'\n" +
                                            more,
                                        {"protocol.nodes=10"})
                                .All<Started>();
        for (NodeId node = 0; node < starts.size(); ++node)
        {
            EXPECT_EQ(std::abs(starts[node].second.drift.Ratio()), 2e-6);
            if (starts[node].second.drift.Ratio() > 0)
            {
                fast.push_back(node);
            }
        }
        return fast;
    };
    EXPECT_THAT(fastNodes(""), testing::ElementsAre(0, 2, 3));
    EXPECT_THAT(fastNodes("fast = 1"), testing::ElementsAre(0));
}

const std::string CUT_OFF = "window = [{kind = 'blackout', duration = '60s'}]\n";

TEST(RealClocks, ABackwardStepKeepsTheViewAndDelaysTheNextTimeout)
{
    const RecordedRun run(CUT_OFF + "clocks.event = [{nodes = [0], at = '20s', step = '-18s'}]");
    const auto entries = run.All<Entered>(0);
    ASSERT_EQ(entries.size(), 3U);
    EXPECT_EQ(entries[2].first, 30_s + 18_s);
    EXPECT_EQ(entries[2].second.view, 6);
    EXPECT_EQ(run.StatusOf("view_order"), Status::HELD);
    EXPECT_EQ(run.summary.maxGap, 0_s);
}

TEST(RealClocks, AForwardStepEntersTheTurnThatItLandsIn)
{
    const RecordedRun run(CUT_OFF + "clocks.event = [{nodes = [0], at = '1s', step = '50s'}]");
    EXPECT_EQ(run.All<Entered>(0).at(1).first, 1_s);
    EXPECT_EQ(run.All<Entered>(0).at(1).second.view, 9);
    EXPECT_EQ(run.summary.VerdictOf("clock_gap").time, At(1_s));
}

TEST(RealClocks, ClocksThatAllPauseKeepTheirGapButVoidTheBounds)
{
    const RecordedRun run("duration = '200s'\nfault = [{nodes = [0]}]\nclocks.event = [{nodes = "
                          "['0..3'], at = '1s', pause = '100s'}]");
    EXPECT_EQ(run.All<QcFormed>().at(0).first, 115_s + 150_ms);
    EXPECT_EQ(run.StatusOf("clock_gap"), Status::HELD);
    EXPECT_EQ(run.StatusOf("latency_bound"), Status::VIOLATED);
    EXPECT_EQ(run.summary.VerdictOf("view_time").time, At(1_s + 5_s));
    EXPECT_FALSE(run.summary.HasCounterexample());
}

TEST(RealClocks, WanderAndSwingOpenAGapWithinTheirBounds)
{
    for (const char* setting : {"clocks.wander=100ppm", "clocks.swing=100ppm"})
    {
        const RecordedRun run(CUT_OFF, {setting, "window.0.duration=10000s", "duration=10000s"});
        EXPECT_GT(run.summary.maxGap, 0_s) << setting;
        EXPECT_LE(run.summary.maxGap, 2_s) << setting;
    }
}

TEST(RealClocks, MeasuredOffsetsDriveAClockInTheUnitsOfTheirHeadings)
{
    const RecordedRun run(CUT_OFF + R"(
        clocks.override = [{nodes = [2], measured = "ntp.csv"}]
        files."ntp.csv" = "Peer;Offset (ms);Time (min)\na;0;10\na;-1500,5;10,5\na;0;11\n")");
    EXPECT_NEAR(run.summary.maxGap.value_or(0_s).InSeconds(), 1.5005, 2e-9);
}

TEST(DeepTime, ThePacemakerSaysWhetherItsBlackoutsCanBeSkipped)
{
    // In a process of its own, so that no other test finds the new name in the catalogue.
    ReportingChild child({}, [](const ReportingChild::Send& send) {
        for (const char* model : {"fever", "timeout"})
        {
            Pacemakers().Add("renamed", Pacemakers().Get(model));
            const Scenario scenario = ScenarioFrom(R"(
                protocol = {pacemaker = "renamed"}
                network = {transport = "message"}
                window = [{kind = "blackout", start = "1s", duration = "9s", messages = "drop"}])");
            send(MaySkip(scenario) ? "skips" : "steps");
        }
    });
    EXPECT_EQ(child.Receive(), "skips");
    EXPECT_EQ(child.Receive(), "steps");
}

} // namespace
} // namespace ns3::fever
