#include "reports.h"
#include "support/json/own-json.h"

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST_F(Reports, AFirstSweepKeepsTheUsersFiles)
{
    Write("d/figures/words.svg", "mine");
    Write("d/perfetto.json", "mine");
    Sweep("seeds = 2");
    EXPECT_THAT(err, HasSubstr("figures/words.svg"));
    EXPECT_EQ(Read("d/figures/words.svg") + Read("d/perfetto.json"), "minemine");
}

TEST_F(Reports, AFigureMixesNoScenariosAndDrawsItsReference)
{
    Sweep(R"(
        "network.delay" = ["50ms", "100ms"]
        "protocol.k" = [3, 4]
        seeds = 2
        [[sweep.figure]]
        name = "a"
        x = "network.delay"
        y = "1000 * recovery.latency"
        reference = { bound = "k * 3 * gamma" }
        log = "xy"
        [[sweep.figure]]
        name = "b"
        x = "k"
        y = "recovery.latency"
        where = { "network.delay" = "50ms" })");
    auto data = Data("a");
    EXPECT_THAT(data["protocol.k"], ElementsAre("3", "3", "4", "4", "3", "3", "4", "4"));
    EXPECT_THAT(data["mean"], ElementsAre("150", "300", "150", "300", "45", "45", "60", "60"));
    EXPECT_THAT(data["runs"], Each("2"));
    EXPECT_THAT(Data("b")["mean"], ElementsAre("0.15", "0.15"));
}

TEST_F(Reports, ARunThatNeverRecoveredIsInNoMean)
{
    // The first leader is silent for some seeds, and its turn outlasts the run.
    Sweep(R"(
        "fault.0.count" = [0, 1]
        "protocol.k" = [3]
        seeds = 16
        [[sweep.figure]]
        name = "line"
        x = "f"
        y = "recovery.latency"
        [[sweep.figure]]
        name = "map"
        x = "fault.0.count"
        y = "protocol.k"
        colour = "recovered")");
    const Strings recovered = CsvColumns(Read("d/runs.csv"))["recovered"];
    const auto stalled = std::count(recovered.begin(), recovered.end(), "0");
    ASSERT_TRUE(stalled > 0 && stalled < 16);
    EXPECT_THAT(Data("line")["mean"], ElementsAre("0.3", ""));
    EXPECT_THAT(Data("line")["no_qc"], ElementsAre("0", std::to_string(stalled)));
    EXPECT_THAT(Read("d/figures/line.svg"), HasSubstr(std::to_string(stalled) + "/16 no QC"));
    EXPECT_EQ(std::stod(Data("map")["mean"].at(1)), static_cast<double>(16 - stalled) / 16);
    EXPECT_THAT(Read("d/report.html"), HasSubstr("never recovered"));
}

TEST_F(Reports, WhereTakesAValueHoweverItIsWritten)
{
    Sweep(R"(
        duration = ["12s", "13s", "15s"]
        [[sweep.figure]]
        x = "duration"
        y = "recovery.latency"
        where = { duration = ["15000ms", 12.0], counterexample = false, recoveries = [1, 2] })");
    EXPECT_THAT(Data("figure-1")["x"], ElementsAre("12", "15"));
    EXPECT_THAT(err, HasSubstr("recoveries = '2', which no run has"));
}

TEST_F(Reports, PointsThatResolveAlikeCountOnce)
{
    // t is 1 at n = 4, and 2 at n = 7.
    Sweep(R"(
        "fault.0.count" = [0, 1, "t"]
        "protocol.nodes" = [4, 7]
        seeds = 2
        [[sweep.figure]]
        x = "f"
        y = "nodes"
        [[sweep.figure]]
        x = "nodes"
        y = "f")");
    EXPECT_THAT(err, HasSubstr("6 points come to 5 distinct scenarios"));
    EXPECT_THAT(out, HasSubstr("10 of 10 runs"));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("In 10 runs"));
    EXPECT_EQ(CsvColumns(Read("d/runs.csv"))["seed"].size(), 10);
    EXPECT_FALSE(Data("figure-1").contains("fault.0.count"));
    EXPECT_THAT(Data("figure-1")["x"], ElementsAre("0", "1", "0", "1", "2"));
    EXPECT_THAT(Data("figure-1")["runs"], Each("2"));
    EXPECT_THAT(Data("figure-2")["mean"], ElementsAre("0", "0", "1", "1", "1", "2"));
}

TEST_F(Reports, OrElseStandsInForNoQcButNotForNoRun)
{
    Sweep(R"toml(
        duration = ["6.25s", "7s"]
        [[sweep.figure]]
        x = "duration"
        y = ["or_else(recovery.latency, recovery.interval)", "or_else(recovery.latency, 9)"])toml");
    EXPECT_THAT(Data("figure-1")["mean"], ElementsAre("0.25", "0.3", "9", "0.3"));
    const std::string last = CsvColumns(Read("d/runs.csv"))["folder"].at(1);
    ASSERT_EQ(Shell("rm -r d/" + last + " && fever report d"), 0) << err;
    EXPECT_THAT(Data("figure-1")["mean"], ElementsAre("0.25", "", "9", ""));
}

TEST_F(Reports, AnUnfinishedRunIsShownAsThat)
{
    Sweep("'protocol.nodes' = [4, 7]\nseeds = 2");
    EXPECT_THAT(Data("recovery")["mean"], ElementsAre("0.3", "0.3"));
    const std::string last = CsvColumns(Read("d/runs.csv"))["folder"].at(3);
    ASSERT_EQ(Shell("rm -r d/" + last + " && fever report d"), 0) << err;
    EXPECT_THAT(Data("recovery")["unfinished"], ElementsAre("0", "1"));
    EXPECT_THAT(Data("recovery")["mean"], ElementsAre("0.3", ""));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("1 of 4 runs did not finish"));
}

TEST_F(Reports, NamesStayTextEverywhere)
{
    Write("wan.csv",
          "site,<script>,=1+1,\"\"\"'`touch x`~0&#x\"\n"
          "<script>,1,90,90\n=1+1,90,1,90\n\"\"\"'`touch x`~0&#x\",90,90,1\n");
    const std::string escaped = "&quot;&#39;`touch x`~0&amp;#x";
    Run("", "--set network.topology=wan.csv");
    for (const char* file : {"d/report.html", "d/figures/nodes.svg"})
    {
        EXPECT_THAT(Read(file), HasSubstr("0 &lt;script&gt;"));
        EXPECT_THAT(Read(file), HasSubstr(escaped));
        EXPECT_THAT(Read(file), Not(HasSubstr("<script")));
    }
    EXPECT_THAT(Data("nodes")["site"], Contains("'=1+1"));
    ASSERT_EQ(Shell("fever report d --perfetto"), 0);
    EXPECT_THAT(Json("perfetto.json").dump(), HasSubstr(R"(node 2 \"'`touch x`)"));

    ASSERT_EQ(Shell("rm -r d"), 0);
    Sweep(R"(
        "network.topology" = ["wan.csv"]
        "network.sites" = [["=1+1"]]
        "network.sites.0" = ["<script>", "=1+1", "\"'`touch x`~0&#x"]
        "network.jitter" = ["1ms"]
        [[sweep.figure]]
        title = "</h3><script>"
        x = "network.sites.0"
        y = { "`touch x`\n!touch x" = "recovery.latency" }
        y_label = "'; system('touch x') #")");
    for (const char* file : {"d/report.html", "d/figures/figure-1.svg"})
    {
        EXPECT_THAT(Read(file), HasSubstr(escaped));
        EXPECT_THAT(Read(file), Not(HasSubstr("<script")));
    }
    EXPECT_THAT(CsvColumns(Read("d/runs.csv"))["network.sites.0"], Contains("'=1+1"));
    EXPECT_THAT(Data("figure-1")["x"], Contains("'=1+1"));
    EXPECT_FALSE(Exists("x"));
}

} // namespace
} // namespace ns3::fever
