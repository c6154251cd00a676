#include "stored/expression.h"
#include "support/files/stored-text.h"
#include "support/input-error.h"
#include "support/tables/csv.h"
#include "support/test/csv-columns.h"
#include "sweep/sweep-plan.h"
#include "test/program.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

/// With no fault, a QC comes three delays after a blackout that began at 0.
const std::string SMALL_SCENARIO = R"(
duration = "8s"
[protocol]
nodes = 4
[network]
transport = "message"
delay = "100ms"
bandwidth = "unlimited"
[[window]]
kind = "blackout"
duration = "2s"
)";

SweepPlan
PlanOf(const std::string& table, const Strings& settings = {})
{
    ScenarioSource source =
        ScenarioSource::FromText(SMALL_SCENARIO + "[sweep]\n" + table, "s.toml");
    for (const std::string& setting : settings)
    {
        source.Set(setting);
    }
    return PlanSweep(source);
}

/// Each point's cells, with spaces between.
Strings
PointsOf(const SweepPlan& plan)
{
    Strings points;
    for (const SweepPoint& point : plan.sweep.points)
    {
        std::string& text = points.emplace_back();
        for (const std::string& cell : point.cells)
        {
            text += (text.empty() ? "" : " ") + cell;
        }
    }
    return points;
}

TEST(SweepPlan, IsTheCrossProductWithKeysThatGoTogether)
{
    const SweepPlan plan = PlanOf(R"(
        network.delay = ["10ms", "0.5 delta"]
        seeds = 3
        [[sweep.together]]
        "protocol.nodes" = [4, 10]
        "fault.0.count" = [0, "t"])",
                                  {"seed=5"});
    EXPECT_THAT(plan.sweep.keys, ElementsAre("network.delay", "protocol.nodes", "fault.0.count"));
    EXPECT_THAT(PointsOf(plan), ElementsAre("0.01 4 0", "0.01 10 3", "0.5 4 0", "0.5 10 3"));
    EXPECT_THAT(plan.sweep.seeds, ElementsAre(5, 6, 7));
}

TEST(SweepPlan, GivesQuantitiesInBaseUnitsUnlessOneIsAWord)
{
    EXPECT_THAT(PointsOf(PlanOf(R"("clocks.drift" = ["50ppm", "1ppb"])")),
                ElementsAre("5e-05", "1e-09"));
    EXPECT_THAT(PointsOf(PlanOf(R"("network.bandwidth" = ["1Mbps"])")), ElementsAre("1000000"));
    EXPECT_THAT(PointsOf(PlanOf(R"("network.bandwidth" = ["1Mbps", "unlimited"])")),
                ElementsAre("1Mbps", "unlimited"));
}

TEST(SweepPlan, SetFixesASweptKeyOrReplacesItsList)
{
    const std::string table = R"("protocol.nodes" = [4, 7])";
    EXPECT_THAT(PointsOf(PlanOf(table, {"protocol.nodes=10"})), ElementsAre("10"));
    EXPECT_THAT(PointsOf(PlanOf(table, {"sweep.protocol.nodes=[5, 6]"})), ElementsAre("5", "6"));
}

TEST(SweepPlan, SetSweepsAKeyInsideAListOfTables)
{
    const std::string tables = "[[fault]]\ncount = 0\n[[restart]]\nat = '3s'\ndown = '1s'";
    for (const std::string& table : {tables, "'fault.0.count' = [0]\n" + tables})
    {
        const SweepPlan plan = PlanOf(table, {"sweep.fault.0.count=[1, 2]"});
        EXPECT_THAT(plan.sweep.keys, ElementsAre("fault.0.count"));
        EXPECT_THAT(PointsOf(plan), ElementsAre("1", "2"));
    }
    EXPECT_THAT(PointsOf(PlanOf(tables, {"sweep.restart.0.at=['4s', '5s']"})),
                ElementsAre("4", "5"));
    EXPECT_THAT(PointsOf(PlanOf(tables,
                                {"sweep.together.0.fault.0.count=[0, 1]",
                                 "sweep.together.0.restart.0.at=['4s', '5s']"})),
                ElementsAre("0 4", "1 5"));
}

TEST(SweepPlan, NamesANoBreakSpace)
{
    EXPECT_THAT([] { PlanOf("seeds\u00A0= 2"); },
                testing::ThrowsMessage<InputError>(HasSubstr("no-break space")));
}

TEST(SweepPlan, NamesEachMistakeAndItsRemedy)
{
    const std::string figure = "[[sweep.figure]]\nx = 'nodes'\n";
    const std::string cores = "'protocol.core' = ['basic', 'chained']\n" + figure + "y = 'words'\n";
    for (const auto& [table, expected] : std::vector<std::pair<std::string, std::string>>{
             {"'protocol.nodes' = [4, 2]", "s.toml, line 13: protocol.nodes: expected a whole"},
             {"'protocol.nodes' = [4, 2]", "point protocol.nodes = '2'"},
             {"'protocol.node' = [4]", "did you mean 'nodes'"},
             {"'protocol.nodes' = 4", "expected a list"},
             {"'protocol.nodes' = []", "one or more values"},
             {"'protocol.nodes' = [4, 4]", "listed twice"},
             {"'protocol.k' = [4]\n[[sweep.together]]\n'protocol.k' = [5]", "swept twice"},
             {"[[sweep.together]]\n'protocol.k' = [5]\nduration = ['1s', '2s']", "same number of"},
             {"seed = 3", "write seeds"},
             {"seds = 3", "did you mean 'seeds'"},
             {"seeds = 0", "whole number from 1"},
             {"seeds = [1, 1]", "listed twice"},
             {"seeds = 1000000\n'protocol.k' = [3, 4]", "the limit is 1000000"},
             {"time_limit = 10", "has no unit"},
             {figure, "'y' is missing"},
             {figure + "y = 'recovery.latncy'", "did you mean 'recovery.latency'"},
             {figure + "y = 'checks.agreemnt'", "did you mean 'checks.agreement'"},
             {figure + "y = 'or_else(words, wrds)'", "did you mean 'words'"},
             {figure + "y = 'or_else(words)'", "takes two values"},
             {figure + "y = 'or_else(words, 1'", "takes two values"},
             {cores + "where = 'protocol.core == 1'", "holds words"},
             {cores + "where = {protocol.core = ['basic', 'chaind']}", "did you mean 'chained'"},
             {cores + "where = {checks.progress = 'hold'}", "did you mean 'held'"},
             {cores + "where = {f = [0, 1]}", "no run has f = '1'"},
             {cores + "where = {f = []}", "allows no run"},
             {"duration = ['9s', '15s']\n" + figure + "y = 'words'\nwhere = {duration = '14000ms'}",
              "the nearest is '15s'"},
             {figure + "y = 'words +'", "cannot read 'words +'"},
             {figure + "y = 'system(\"ls\")'", "cannot read"},
             {figure + "y = 'words'\nwhere = 'f = 1'", "compare with =="},
             {figure + "y = 'words'\nname = '../x'", "letters, digits"},
             {figure + "y = 'words'\ncolour = 'qcs'", "two swept keys"}})
    {
        EXPECT_THAT([&text = table] { PlanOf(text); },
                    testing::ThrowsMessage<InputError>(HasSubstr(expected)))
            << table;
    }
}

TEST(SweepPlan, RefusesASettingThatWouldBeIgnored)
{
    const std::string delays = "'network.delay' = ['10ms', '20ms']\n";
    const std::string topologies = "'network.topology' = ['aws']\n";
    for (const auto& [table, settings, expected] :
         std::vector<std::tuple<std::string, Strings, std::string>>{
             {topologies + delays, {}, "exclude each other"},
             {delays + topologies, {}, "exclude each other"},
             {delays, {"network.topology=aws"}, "exclude each other"},
             {topologies, {"network.delay=5ms"}, "exclude each other"},
             {"network = [{topology = 'aws'}]\n[[sweep.together]]\n" + delays,
              {},
              "exclude each other"},
             {"seeds = [1, 2]", {"seed=9"}, "sweep.seeds=[9]"}})
    {
        EXPECT_THAT(([&text = table, &sets = settings] { PlanOf(text, sets); }),
                    testing::ThrowsMessage<InputError>(HasSubstr(expected)))
            << table;
    }
    EXPECT_THAT(PointsOf(PlanOf(topologies)), ElementsAre("aws")); // The file's delay gives way.
}

TEST(SweepPlan, AppliesAKeyAfterTheListThatHoldsIt)
{
    const SweepPlan plan = PlanOf(R"(
        "window.0.duration" = ["1s", "3s"]
        window = [[{kind = "asynchrony", duration = "2s"}]])");
    EXPECT_EQ(plan.sweep.points.at(0).cells[0], "1");
    EXPECT_EQ(plan.sweep.points.at(1).cells[0], "3");
    EXPECT_THAT(plan.scenarios[1].settings, HasSubstr("asynchrony"));
}

TEST(SweepPlan, OnlyWarnsOfAWhereValueThatSetTookAway)
{
    const std::string table = "'protocol.k' = [3, 4]\n[[sweep.figure]]\nx = 'f'\ny = 'words'\n"
                              "where = {protocol.k = 4, delta = 1.0}";
    EXPECT_THAT(PlanOf(table).warnings, testing::IsEmpty());
    EXPECT_THAT(PlanOf(table, {"protocol.k=3"}).warnings,
                ElementsAre(HasSubstr("no run has protocol.k = '4'")));
}

TEST(SweepPlan, AcceptsEveryExperiment)
{
    std::size_t sweeps = 0;
    for (const auto& file : std::filesystem::directory_iterator(FEVER_SOURCE_DIR "/experiments"))
    {
        if (file.path().extension() == ".toml" &&
            StoredText(file).find("\n[sweep]") != std::string::npos)
        {
            EXPECT_NO_THROW(PlanSweep(ScenarioSource::FromFile(file))) << file;
            ++sweeps;
        }
    }
    EXPECT_GT(sweeps, 0);
}

TEST(Expression, HasNoValueWhereAColumnHasNone)
{
    const Expression::Lookup lookup = [](const std::string& column) {
        return column == "none" ? std::nullopt : std::optional<double>(column.size());
    };
    EXPECT_EQ(Expression("k * (window.0.start + 3)^2").Evaluate(lookup), 17 * 17);
    EXPECT_EQ(Expression("k >= 1 && k == 1 && k != 2").Evaluate(lookup), 1);
    EXPECT_EQ(Expression("0 * none").Evaluate(lookup), std::nullopt);
    EXPECT_EQ(Expression("2 * or_else(none, k + 2) + or_else (k, none)").Evaluate(lookup), 7);
    EXPECT_EQ(Expression("or_else(none > 1, or_else(min(none, 1), 5))").Evaluate(lookup), 5);
    EXPECT_EQ(Expression("or_else(none, none)").Evaluate(lookup), std::nullopt);
    EXPECT_EQ(Expression("1 / (k - 1)").Evaluate(lookup), std::nullopt);
}

TEST(Csv, KeepsTextAsTextAndNumbersAsNumbers)
{
    EXPECT_EQ(CsvLine({"=1+1", " @a", "-1.5", "a\"b,c", "", "x"}),
              "\"'=1+1\",\"' @a\",-1.5,\"a\"\"b,c\",,x\n");
}

class SweepCommand : public Program
{
  protected:
    void WriteSweep(const std::string& table) const
    {
        Write("s.toml", "trace = 'none'\n" + SMALL_SCENARIO + "[sweep]\n" + table);
    }

    int Sweep(const std::string& options)
    {
        return Shell("fever sweep s.toml --no-report " + options);
    }

    /**
     * Starts a sweep with one job, and holds its process still at a run that is neither the first
     * nor finished. Then runs `action`, with $sweep and $run their process ids.
     */
    int Disturb(const std::string& action)
    {
        return Shell(R"sh(
            fever sweep s.toml --no-report --jobs 1 --out d & sweep=$!
            while kill -0 $sweep; do
                kill -STOP $sweep
                run=$(tr -d ' ' </proc/$sweep/task/$sweep/children)
                if [ -n "$run" ] && kill -STOP $run && sleep 0.05; then
                    all=$(ls d/runs | wc -l) finished=$(find d -name summary.json | wc -l)
                    [ $finished -gt 0 ] && [ $all -gt $finished ] && break
                    kill -CONT $run
                fi
                kill -CONT $sweep
                sleep 0.01
            done
            echo $finished >finished
        )sh" + action +
                     "; kill -CONT $sweep; wait $sweep");
    }

    static constexpr const char* LONGER = "duration = ['600s', '601s']\nseeds = 6";
};

TEST_F(SweepCommand, EachSeedHasTheRandomWindowsThatItHasInARunOfItsOwn)
{
    Write("s.toml", SMALL_SCENARIO + "every = '3s'\nrandom = true\n[sweep]\nseeds = 2");
    ASSERT_EQ(Shell("fever sweep s.toml --out all --no-report"), 0) << err;
    ASSERT_EQ(Shell("fever run s.toml --seed 2 --out one --no-report"), 0) << err;
    EXPECT_EQ(Shell("cmp one/trace.jsonl all/runs/*-2/trace.jsonl"), 0);
    EXPECT_EQ(Shell("cmp one/trace.jsonl all/runs/*-1/trace.jsonl"), 1);
}

TEST_F(SweepCommand, WritesARowForEachRunWithTheFiguresOfASingleRun)
{
    WriteSweep("'network.delay' = ['50ms', '100ms']\nseeds = [7, 3]");
    ASSERT_EQ(Sweep("--out d"), 0) << err;
    auto table = CsvColumns(Read("d/runs.csv"));
    EXPECT_THAT(table["network.delay"], ElementsAre("0.05", "0.05", "0.1", "0.1"));
    EXPECT_THAT(table["seed"], ElementsAre("7", "3", "7", "3"));
    EXPECT_THAT(table["recovery.latency"], ElementsAre("0.15", "0.15", "0.3", "0.3"));
    EXPECT_THAT(table["checks.agreement"], Each("held"));
    EXPECT_THAT(table["counterexample"], Each("0"));

    ASSERT_EQ(Shell("fever run s.toml --seed 3 --no-report --out one"), 0);
    for (const std::string file : {"/summary.json", "/scenario.toml"})
    {
        EXPECT_EQ(Read("one" + file), Read("d/" + table["folder"].at(3) + file));
    }
}

TEST_F(SweepCommand, ReportsTheRecoveryThatNeverCame)
{
    // The second blackout ends 0.05 s before the run does: less than one delay.
    WriteSweep("[[window]]\nkind = 'blackout'\nstart = '5s'\nduration = '2.95s'");
    ASSERT_EQ(Sweep("--out d"), 0) << err;
    auto table = CsvColumns(Read("d/runs.csv"));
    EXPECT_THAT(table["recoveries"], ElementsAre("2"));
    EXPECT_THAT(table["recovered"], ElementsAre("0"));
    EXPECT_THAT(table["recovery.gst"], ElementsAre("7.95"));
    EXPECT_THAT(table["recovery.latency"], ElementsAre(""));
}

TEST_F(SweepCommand, GivesTheSameTableWhateverTheJobs)
{
    WriteSweep("'protocol.nodes' = [4, 31, 7]\n'network.jitter' = ['9ms']\nseeds = 3");
    ASSERT_EQ(Sweep("--jobs 1 --out a"), 0) << err;
    ASSERT_EQ(Sweep("--jobs 5 --out b"), 0) << err;
    EXPECT_EQ(Read("a/runs.csv"), Read("b/runs.csv"));
}

TEST_F(SweepCommand, StartsNothingIfAnyPointIsInvalid)
{
    WriteSweep("'protocol.k' = [3, 4, 2]");
    EXPECT_EQ(Sweep("--out d"), 2);
    EXPECT_FALSE(Exists("d"));
}

TEST_F(SweepCommand, AfterAKillDoesOnlyWhatIsMissing)
{
    WriteSweep(LONGER);
    ASSERT_EQ(Sweep("--out whole"), 0) << err;
    for (const auto& [name, number] : {std::pair{"KILL", 9}, std::pair{"TERM", 15}})
    {
        std::filesystem::remove_all(folder / "d");
        ASSERT_EQ(Disturb(std::string("kill -") + name + " $sweep"), 128 + number);
        EXPECT_FALSE(Exists("d/runs.csv"));
        const int left = 12 - std::stoi(Read("finished"));
        ASSERT_EQ(Sweep("--out d"), 0) << err;
        EXPECT_THAT(err, HasSubstr(": " + std::to_string(left) + " run"));
        EXPECT_EQ(Read("d/runs.csv"), Read("whole/runs.csv"));
    }
}

TEST_F(SweepCommand, RecordsACrashGoesOnAndRetriesIt)
{
    WriteSweep(LONGER);
    ASSERT_EQ(Disturb("kill -KILL $run"), 1);
    EXPECT_THAT(out, HasSubstr("11 of 12 runs finished"));
    auto table = CsvColumns(Read("d/runs.csv"));
    EXPECT_THAT(table["status"], testing::Contains("failed").Times(1));
    EXPECT_THAT(table["error"], testing::Contains(HasSubstr("Killed")));
    EXPECT_EQ(Sweep("--out d"), 0);
    EXPECT_THAT(err, HasSubstr(": 1 run to do"));
}

TEST_F(SweepCommand, RetriesATimeoutOnlyWithALongerLimit)
{
    WriteSweep("duration = ['1y']\ntime_limit = '50ms'");
    ASSERT_EQ(Sweep("--out d"), 1);
    EXPECT_THAT(CsvColumns(Read("d/runs.csv"))["status"], ElementsAre("timeout"));
    EXPECT_EQ(Sweep("--out d"), 1);
    EXPECT_THAT(err, HasSubstr(": 0 runs to do"));
    EXPECT_THAT(out, HasSubstr("raise it, and the same command retries"));
    EXPECT_EQ(Sweep("--out d --set sweep.time_limit=60ms"), 1);
    EXPECT_THAT(err, HasSubstr(": 1 run to do"));
}

TEST_F(SweepCommand, ASuspendedRunUsesNoneOfItsLimit)
{
    WriteSweep(std::string(LONGER) + "\ntime_limit = '2s'");
    EXPECT_EQ(Disturb("sleep 2.1; kill -CONT $run"), 0) << out;
    EXPECT_THAT(out, HasSubstr("12 of 12 runs finished"));
}

TEST_F(SweepCommand, FindsItsDefaultFolderAgainAndRedoesADamagedRun)
{
    WriteSweep("seeds = 3");
    ASSERT_EQ(Sweep(""), 0);
    ASSERT_EQ(Shell("truncate -s 40 results/runs/s-*/runs/*-2/summary.json"), 0);
    ASSERT_EQ(Sweep(""), 0);
    EXPECT_THAT(err, HasSubstr(": 1 run to do"));
}

TEST_F(SweepCommand, NeverReusesOrLosesTheRunsOfAnotherScenario)
{
    Write("wan.csv", "site,a,b\na,1,100\nb,100,1\n");
    WriteSweep("'network.topology' = ['wan.csv']\nseeds = 2");
    ASSERT_EQ(Sweep("--out d"), 0) << err;
    const std::string first = Read("d/runs.csv");
    Write("wan.csv", "site,a,b\na,1,200\nb,200,1\n");
    ASSERT_EQ(Sweep("--out d"), 0);
    EXPECT_THAT(err, HasSubstr(": 2 runs to do"));
    EXPECT_THAT(CsvColumns(Read("d/runs.csv"))["max_delay"], Each("0.1"));

    Write("wan.csv", "site,a,b\na,1,100\nb,100,1\n");
    ASSERT_EQ(Sweep("--out d"), 0);
    EXPECT_THAT(err, HasSubstr(": 0 runs to do"));
    EXPECT_EQ(Read("d/runs.csv"), first);
    ASSERT_EQ(Sweep("--out d --force"), 0);
    EXPECT_THAT(err, HasSubstr(": 2 runs to do"));
}

TEST_F(SweepCommand, NeverReusesTheRunsOfAnotherProgram)
{
    WriteSweep("seeds = 2");
    ASSERT_EQ(Sweep("--out d"), 0);
    ASSERT_EQ(Shell(R"(cp "$FEVER_BIN/fever" other && echo >>other &&
                       ./other sweep s.toml --no-report --out d)"),
              0);
    EXPECT_THAT(err, HasSubstr(": 2 runs to do"));
}

TEST_F(SweepCommand, SharesNoFolderWithOtherResults)
{
    WriteSweep("seeds = 1");
    ASSERT_EQ(Shell("fever run s.toml --no-report --out one"), 0);
    EXPECT_EQ(Sweep("--out one --force"), 2);
    ASSERT_EQ(Sweep("--out d"), 0);
    EXPECT_EQ(Shell("fever run s.toml --out d --force"), 2);
    ASSERT_EQ(Shell(R"(sed -i 's/"format": 1/"format": 2/' d/sweep.json)"), 0);
    EXPECT_EQ(Sweep("--out d"), 2);
    EXPECT_THAT(err, HasSubstr("later release"));
}

} // namespace
} // namespace ns3::fever
