// Whole runs with restarts, steps of the time of day, and nodes that have costs of their own.

#include "recorded-run.h"
#include "stored/summary-json.h"
#include "support/input-error.h"

#include "ns3/fever-catalogue.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

const std::string ROLLING_RESTART = R"(
    duration = "300s"
    workload.rate = 10
    restart = [{at = "10s", down = "20s", stagger = "30s"}])";

TEST(Restarts, ARollingRestartLeavesEveryNodeCorrectAndLevelUnderEveryPacemaker)
{
    for (const std::string& pacemaker : Pacemakers().Names())
    {
        SCOPED_TRACE(pacemaker);
        const RecordedRun run(
            ROLLING_RESTART,
            {"protocol.pacemaker=" + pacemaker, "protocol.core=basic", "protocol.retransmit=4s"});
        EXPECT_THAT(run.summary.faulty, IsEmpty());
        EXPECT_THAT(run.summary.BrokenAssumptions(), IsEmpty());
        EXPECT_FALSE(run.summary.HasCounterexample());
        ASSERT_EQ(run.summary.recoveries.size(), 4U);
        for (NodeId node = 0; node < 4; ++node)
        {
            const Duration back = Duration::Secs(30 + 30 * node);
            EXPECT_EQ(run.summary.recoveries[node].gst, At(back));
            for (const auto& [time, commit] : run.All<Committed>(node))
            {
                EXPECT_TRUE(time < back - 20_s || time >= back);
            }
            EXPECT_GT(run.All<Committed>(node).back().first, 280_s);
        }
    }
}

TEST(Restarts, AfterAllRestartAtOnceFeverProposesWithinOneDelay)
{
    // The clocks are in some later turn by then. All enter it, and tell its leader.
    const RecordedRun run("duration = '200s'\nrestart = [{at = '1s', down = '100s'}]");
    ASSERT_EQ(run.summary.recoveries.size(), 1U);
    EXPECT_EQ(run.summary.recoveries[0].latency,
              150_ms); // The view messages, a proposal, the votes.
    EXPECT_EQ(run.StatusOf("agreement"), Status::HELD);
    EXPECT_EQ(run.StatusOf("lemma_1"), Status::HELD);
}

TEST(Restarts, ARunThatEndsInOneSaysSo)
{
    EXPECT_THAT(
        RecordedRun("restart = [{nodes = [1], at = '1s', down = '1h'}]").summary.outcome.cause,
        HasSubstr("ends with 1 correct node down for a restart"));
}

TEST(Restarts, ARestartChangesNothingBeforeItBegins)
{
    const std::vector<std::string> settings{"duration=20s", "network.jitter=20ms"};
    EXPECT_EQ(RecordedRun("restart = [{at = '20s', down = '1s'}]", settings).summary.bytes,
              RecordedRun("", settings).summary.bytes);
}

TEST(Restarts, OverTcpTheFirstMessagesWaitForANewConnection)
{
    // A SYN, its answer and the view message; then a proposal and the votes, on open connections.
    const RecordedRun run("duration = '110s'\nrestart = [{at = '1s', down = '100s'}]",
                          {"network.transport=tcp", "workload.rate=0"});
    EXPECT_NEAR(run.summary.recoveries.at(0).latency.value_or(0_s).InSeconds(), 5 * 0.05, 0.005);
    EXPECT_EQ(run.StatusOf("delay_bound"), Status::HELD);
}

TEST(Restarts, ANodeThatLosesItsDiskIsFaultyAndFetchesTheWholeChainAgain)
{
    const RecordedRun run("restart = [{nodes = [2], at = '20s', down = '1s', loses = 'disk'}]");
    EXPECT_EQ(run.summary.faulty, std::vector<NodeId>{2});
    EXPECT_THAT(run.summary.recoveries, IsEmpty());
    EXPECT_EQ(run.All<WindowChanged>(2).size(), 2U);
    const auto commits = run.All<Committed>(2);
    const auto again =
        std::ranges::find_if(commits, [](const auto& one) { return one.first > 20_s; });
    ASSERT_NE(again, commits.end());
    EXPECT_EQ(again->second.block.height, 1U);
    EXPECT_GE(commits.back().second.block.height + 3, run.summary.commits);
}

TEST(Restarts, EachBootDrawsItsOwnErrorWhichEvenTheIntervalClockTakesOn)
{
    const RecordedRun run(
        "duration = '3s'\nrestart = [{at = '1s', down = '1s', clock_error = '2s'}]",
        {"protocol.clock=interval"});
    std::set<Duration> steps;
    for (const auto& [time, change] : run.All<ClockChanged>())
    {
        EXPECT_EQ(time, 2_s);
        EXPECT_LE(std::max(change.step, -change.step), 2_s);
        steps.insert(change.step);
    }
    EXPECT_EQ(steps.size(), 4U);
}

TEST(Restarts, WhatMakesNoSenseIsRefusedWithItsRemedy)
{
    for (const auto& [text, words] :
         {std::pair{"restart = [{at = '1s'}]", "down"},
          {"restart = [{at = '1s', down = '9s'}, {nodes = [1], at = '5s', down = '1s'}]",
           "keeps it down until 10 s"},
          {"restart = [{at = '1s', down = '1s', loses = 'disk'}]", "no node would be correct"},
          {"restart = [{nodes = [0, 1], at = '1s', down = '1s', loses = 'disk'}]\nfault = [{count "
           "= 2}]",
           "no node would be correct"},
          {"restart = [{at = '1s', down = '1s', stagger = '9e8y'}]", "'down' or 'stagger'"},
          {"cpu.override = [{nodes = [1]}]", "overrides nothing"},
          {"clocks.event = [{nodes = [1], at = '1s', pause = '1s', clock = 'both'}]",
           "applies only to a step"}})
    {
        EXPECT_THAT([text = text] { ScenarioFrom(text, {"protocol.nodes=4"}); },
                    ThrowsMessage<InputError>(HasSubstr(words)));
    }
}

TEST(Restarts, AnEmptyListOfNodesDrawsAWarning)
{
    EXPECT_THAT(ScenarioFrom("restart = [{nodes = [], at = '1s', down = '1s'}]").warnings,
                Contains(HasSubstr("restart.0.nodes: the list is empty, so no node restarts")));
}

TEST(Restarts, AnAgeWithEveryNodeDownIsPointedToABlackout)
{
    const auto read = [](const std::string& duration, const std::string& nodes) {
        return [=] {
            ScenarioFrom("restart = [{at = '1s', down = '1000y'}]",
                         {"protocol.nodes=4", "duration=" + duration, "restart.0.nodes=" + nodes});
        };
    };
    for (const char* duration : {"1001y", "190y"})
    {
        EXPECT_THAT(read(duration, "['0..3']"),
                    ThrowsMessage<InputError>(HasSubstr("kind = \"blackout\"")));
    }
    EXPECT_THAT(read("1001y", "['0..2']"),
                ThrowsMessage<InputError>(testing::EndsWith("200 y; shorten the duration")));
}

TEST(Restarts, TheNewKeysAreStoredAndReadBack)
{
    const std::string text = WriteScenario(ScenarioFrom(R"(
        protocol.clock = "interval"
        cpu.override = [{nodes = [2], write = "3ms"}]
        clocks.event = [{nodes = [1], at = "1s", step = "1s", clock = "time-of-day"}]
        restart = [{nodes = [3, 1], at = "1s", down = "2s", stagger = "4s", loses = "disk", clock_error = "5s"}])"));
    const Scenario again = ScenarioFrom(text);
    EXPECT_TRUE(again.protocol.IgnoresTimeOfDay());
    EXPECT_EQ(again.cpuOverrides.at(0).cpu.write, 3_ms);
    EXPECT_TRUE(again.clocks.events.at(0).StepsTimeOfDayAlone());
    EXPECT_EQ(again.restarts.at(0).clockError, 5_s);
    const Restart second = RestartsOf(again).at(1);
    EXPECT_EQ(std::tuple(second.node, second.at, second.down, second.losesDisk),
              std::tuple(1U, At(5_s), 2_s, true));
}

TEST(TimeOfDay, SettingItBackStopsOnlyWhatFollowsIt)
{
    const std::string text = R"(
        duration = "10min"
        fault = [{nodes = [3], start = "5s"}]
        clocks.event = [{nodes = ["0..3"], at = "30s", step = "-2min"}])";
    const auto longestWait = [&text](const std::vector<std::string>& settings) {
        return RecordedRun(text, settings).summary.maxWait.value_or(0_s).InSeconds();
    };
    // The dead leader's view or turn, and four delays.
    EXPECT_NEAR(longestWait({"protocol.pacemaker=timeout"}), 4 + 0.2, 0.01);
    EXPECT_NEAR(longestWait({"protocol.pacemaker=timeout", "clocks.event.0.clock=both"}),
                124.2,
                0.01);
    EXPECT_NEAR(longestWait({"protocol.clock=interval"}), 15 + 0.2, 0.01);
    EXPECT_NEAR(longestWait({}), 135.2, 0.01);
}

TEST(TimeOfDay, WhatAPacemakerIgnoresDrawsAWarning)
{
    for (const auto& [text, ignoredBy] :
         {std::pair{"clocks.offset = '1s'", "protocol.pacemaker=lumiere"},
          {"clocks.override = [{nodes = [0], offset = '1s'}]", "protocol.pacemaker=timeout"},
          {"clocks.event = [{nodes = [0], at = '1s', step = '-1s'}]", "protocol.clock=interval"}})
    {
        EXPECT_THAT(ScenarioFrom(text, {ignoredBy}).warnings, Contains(HasSubstr("clocks.")));
        EXPECT_THAT(ScenarioFrom(text).warnings, IsEmpty());
    }
    EXPECT_THAT(
        ScenarioFrom(ROLLING_RESTART, {"protocol.pacemaker=timeout", "restart.0.clock_error=1s"})
            .warnings,
        Contains(HasSubstr("clock_error: this has no effect")));
    EXPECT_THAT(ScenarioFrom(ROLLING_RESTART, {"protocol.pacemaker=lp22"}).warnings,
                Contains(HasSubstr("set protocol.retransmit")));
}

TEST(OwnCosts, AProposalAndAVoteEachWaitForOneWrite)
{
    const auto betweenQcs = [](const std::string& text) {
        const auto qcs = RecordedRun(text, {"duration=1s"}).All<QcFormed>();
        return qcs.at(1).first - qcs.at(0).first;
    };
    EXPECT_EQ(betweenQcs("cpu.write = '7ms'"), 100_ms + 2 * 7_ms);
    // Node 0 leads. It needs two of the other three, so one slow disk costs nothing, and two do.
    EXPECT_EQ(betweenQcs("cpu.override = [{nodes = [0], write = '7ms'}]"), 107_ms);
    EXPECT_EQ(betweenQcs("cpu.override = [{nodes = [3], write = '7ms'}]"), 100_ms);
    EXPECT_EQ(betweenQcs("cpu.override = [{nodes = [2, 3], write = '7ms'}]"), 107_ms);
    // An override keeps the costs that it does not name.
    EXPECT_EQ(betweenQcs("cpu = {write = '7ms', override = [{nodes = [0], sign = '0s'}]}"), 114_ms);
}

} // namespace
} // namespace ns3::fever
