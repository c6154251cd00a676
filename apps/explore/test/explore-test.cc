#include "explore/commit-watch.h"
#include "explore/explore.h"
#include "explore/judge-apart.h"
#include "explore/turn-watch.h"
#include "test/program.h"
#include "test/recorded-run.h"

#include <gmock/gmock.h>

#include <csignal>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;

ScenarioSpace
SpaceOf(const std::string& text)
{
    return ScenarioSpace(ScenarioSource::FromText(text));
}

TEST(Explore, FindsNothingInTheRealProtocolsAndReachesWhatItClaims)
{
    Exploration search = Explore(SpaceOf("seed = 1"), {500, 2});
    for (const Finding& finding : search.findings)
    {
        ADD_FAILURE() << finding.failure.detail << "\n" << WriteScenario(finding.scenario);
    }
    for (const char* reached : {"forks_attempted",
                                "branches_certified",
                                "views_skipped",
                                "fetches",
                                "thin_catch_ups",
                                "thin_links",
                                "turns_judged",
                                "core.basic",
                                "behaviour.twins",
                                "window.reorder"})
    {
        EXPECT_GT(search.counts[reached], 0U) << reached;
    }
    EXPECT_LT(search.counts["outside_assumptions"], 10U);
}

TEST(Explore, GivesTheSameResultWithAnyNumberOfJobs)
{
    const auto result = [](const char* text, std::size_t jobs) {
        return ExplorationJson(Explore(SpaceOf(text), {20, jobs}));
    };
    EXPECT_EQ(result("seed = 5", 1), result("seed = 5", 3));
    EXPECT_NE(result("seed = 5", 1), result("seed = 6", 1));
}

TEST(Explore, KeepsWhatItsFileSaysAndDrawsTheRest)
{
    const ScenarioSpace space = SpaceOf(R"(
        protocol = {nodes = 7, core = "basic", delta = "100ms"}
        fault = [{nodes = [6], behaviour = "forge"}]
    )");
    std::set<std::size_t> windows;
    for (uint64_t run = 1; run <= 30; ++run)
    {
        const Scenario scenario = space.Draw(run).scenario;
        EXPECT_EQ(scenario.protocol.nodes, 7U);
        EXPECT_EQ(scenario.protocol.core, "basic");
        EXPECT_LE(scenario.placement->LongestDelay(7) + scenario.network.jitter, 100_ms);
        ASSERT_EQ(scenario.faults.size(), 1U);
        EXPECT_EQ(scenario.faults[0].behaviour, "forge");
        windows.insert(scenario.windows.size());
    }
    EXPECT_GT(windows.size(), 3U);
}

TEST(Explore, DrawsNoCommitteeWithoutANodeThatAnAccessLinkOrACaptureNames)
{
    for (const char* text : {"network.override = [{nodes = [7], bandwidth = '10Mbps'}]",
                             "network.transport = 'tcp'\ncapture.pcap = [7]"})
    {
        const ScenarioSpace space = SpaceOf(text);
        for (uint64_t run = 1; run <= 30; ++run)
        {
            EXPECT_GT(space.Draw(run).scenario.protocol.nodes, 7U);
        }
    }
    const std::string tcp = "network.transport = 'tcp'\n";
    for (uint64_t run = 1; run <= 5; ++run)
    {
        EXPECT_EQ(SpaceOf(tcp + "capture.pcap = true").Draw(run).scenario.protocol.nodes,
                  SpaceOf(tcp).Draw(run).scenario.protocol.nodes);
    }
}

TEST(Explore, ATrialThatCrashesOrThrowsIsAFailureAndTheRestGoOn)
{
    const ScenarioSpace space = SpaceOf("");
    std::vector<std::string> details;
    const auto trialOf = [&space](uint64_t run) {
        if (run == 2)
        {
            std::raise(SIGKILL);
        }
        return run == 3 ? throw std::logic_error("oops") : space.Draw(run);
    };
    JudgeAll(4, 2, trialOf, [&details](uint64_t /*run*/, const Outcome& outcome) {
        details.push_back(outcome.failure.value_or(Failure{}).detail);
        return true;
    });
    EXPECT_THAT(details, testing::ElementsAre("", HasSubstr("Killed"), HasSubstr("oops"), ""));
}

TEST(CommitWatch, ThreeQcsInARowMustBeCommittedByEveryCorrectNodeInTime)
{
    CommitWatch watch(10_s);
    watch.AddCorrectNode(0);
    watch.AddCorrectNode(2);
    for (const auto& [view, height] : {std::pair{0, 1U}, {1, 2U}, {3, 3U}, {4, 4U}})
    {
        EXPECT_FALSE(watch.OnQc(At(1_s), {view, height}));
    }
    EXPECT_TRUE(watch.OnQc(At(2_s), {5, 5}));
    EXPECT_FALSE(watch.OnCommitted(At(3_s), 0, 3));
    EXPECT_FALSE(watch.OnCommitted(At(3_s), 2, 2));
    EXPECT_FALSE(watch.Overdue(At(12_s)));
    EXPECT_THAT(watch.Overdue(At(12_s + 1_ns)).value_or(Failure{}).detail,
                HasSubstr("node 2 had committed only to height 2"));
    EXPECT_TRUE(watch.OnCommitted(At(12_s), 2, 3));
    EXPECT_FALSE(watch.Overdue(At(100_s)));
}

TEST(TurnWatch, HoldsOnlyCorrectLeadersOfUndisturbedTurnsToKLessTwoQcs)
{
    TurnWatch watch(4);
    watch.OnFirstEntry(At(0_s), 0, true);
    watch.OnQc(0);
    watch.OnQc(1);
    watch.OnFirstEntry(At(1_s), 4, true);
    watch.OnDisturbed();
    watch.OnFirstEntry(At(2_s), 8, true);
    watch.OnQc(8);
    watch.OnFirstEntry(At(3_s), 12, true);
    const LeaderSchedule leaders(4);
    EXPECT_EQ(watch.Judge(leaders, {true, true, true, true}).failure.value_or(Failure{}).time,
              At(3_s));
    EXPECT_FALSE(watch.Judge(leaders, {true, true, false, true}).failure);
    EXPECT_EQ(watch.Judge(leaders, {true, true, false, true}).judged, 1U);
}

using ExploreCommand = Program;

TEST_F(ExploreCommand, WritesItsReportAndKeepsAnEarlierOneUnlessForced)
{
    ASSERT_EQ(Shell("fever explore --runs 5 --seed 3 --out x"), 0) << err;
    EXPECT_THAT(out, HasSubstr("No counterexample in 5 scenarios"));
    const std::string first = Read("x/explore.json");
    EXPECT_EQ(Shell("fever explore --runs 6 --out x"), 2);
    EXPECT_EQ(Read("x/explore.json"), first);
    EXPECT_EQ(Shell("fever explore --runs 6 --out x --force"), 0);
    EXPECT_THAT(Read("x/explore.json"), HasSubstr("\"runs\": 6"));
}

TEST_F(ExploreCommand, ShowsADrawnScenarioThatRunAndReplayAccept)
{
    ASSERT_EQ(Shell("fever explore --show 4 --set network.transport=message >4.toml && "
                    "fever run 4.toml --out x && fever explore 4.toml --replay"),
              0)
        << err;
    EXPECT_THAT(out, HasSubstr("No counterexample."));
}

TEST_F(ExploreCommand, SaysWhenItsFileLeavesNothingGuaranteed)
{
    ASSERT_EQ(Shell("fever explore \"$SOURCE/experiments/too-many-faults.toml\" --runs 3 --out x"),
              0)
        << err;
    EXPECT_THAT(out, HasSubstr("3 scenarios broke an assumption"));
    EXPECT_THAT(out, testing::ContainsRegex("Assumptions that broke: .*faults \\(3\\)"));
    EXPECT_THAT(out, HasSubstr("but none was fully judged."));
    ASSERT_EQ(Shell("fever explore \"$SOURCE/experiments/too-many-faults.toml\" --replay"), 0);
    EXPECT_THAT(out, HasSubstr("excused by a broken assumption: agreement"));
}

TEST(Explore, DrawsOnlyWhatAFixedGammaSuitsAndWarnsOnlyOfWhatIsFixed)
{
    const ScenarioSpace space(ScenarioSource::FromText("protocol.gamma = '5s'"));
    for (uint64_t run = 1; run <= 30; ++run)
    {
        const ProtocolSettings protocol = space.Draw(run).scenario.protocol;
        EXPECT_THAT(protocol.pacemaker, testing::AnyOf("fever", "fever-rescue", "timeout", "lp22"));
        EXPECT_NE(protocol.core, "basic");
    }
    EXPECT_THAT(space.Warnings(), testing::IsEmpty());
    EXPECT_THAT(ScenarioSpace(ScenarioSource::FromText("protocol.gamma = '2s'")).Warnings(),
                testing::ElementsAre(HasSubstr("too small for every")));
}

TEST_F(ExploreCommand, RefusesBadInput)
{
    for (const std::string words :
         {"--runs 0", "--replay", "--show 1 --runs 2", "missing.toml", "--set protocol.core=fast"})
    {
        EXPECT_EQ(Shell("fever explore " + words), 2) << words;
    }
    EXPECT_FALSE(Exists("results"));
}

} // namespace
} // namespace ns3::fever
