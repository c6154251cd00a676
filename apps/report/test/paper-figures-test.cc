// Curves traced along a key, CDFs, legends and PDFs.

#include "report/data/latency-distribution.h"
#include "reports.h"

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Three blocks of 400 in 7δ are 1,714 transactions a second.
const std::string LOAD_SWEEP = R"(
    "workload.rate" = [4000, 100, 1000]
    "protocol.k" = [3]
    duration = ["106s"]
    "protocol.nodes" = [4, 7]
    seeds = 2
    [[sweep.figure]]
    name = "load"
    x = "throughput"
    y = "tx_latency.mean"
)";

/// A stored run whose percentile p is `first` + p seconds.
StoredRun
RunOfEvenWaits(double first, const std::string& transactions, const std::string& backlog = "0")
{
    StoredRun run;
    run.figures = {{"outcome", "live"},
                   {"tx_latency.max", "1"},
                   {"transactions", transactions},
                   {"backlog", backlog}};
    for (int percent = 0; percent <= 100; ++percent)
    {
        run.txPercentiles.push_back(first + percent);
    }
    return run;
}

TEST(LatencyDistribution, PoolsRunsByTheirTransactions)
{
    LatencyDistribution one;
    ASSERT_TRUE(one.Add(RunOfEvenWaits(0, "300")));
    EXPECT_EQ(one.Percentiles(), RunOfEvenWaits(0, "300").txPercentiles);

    // Three quarters wait up to 100 s, and the rest from 1,000 s.
    ASSERT_TRUE(one.Add(RunOfEvenWaits(1000, "100", "100")));
    const std::vector<double> pooled = one.Percentiles();
    EXPECT_EQ(pooled.at(30), 40);
    EXPECT_EQ(pooled.at(75), 100);
    EXPECT_EQ(pooled.at(90), 1060);
    EXPECT_EQ(pooled.at(100), 1100);
    EXPECT_EQ(one.BacklogShare(), 0.2);
}

TEST_F(Reports, AlongTracesACurveForEachSeriesAndMarksOverload)
{
    Sweep(LOAD_SWEEP + "along = 'workload.rate'");
    auto data = Data("load");
    EXPECT_THAT(data["protocol.nodes"], ElementsAre("4", "4", "4", "7", "7", "7"));
    EXPECT_THAT(data["along"], ElementsAre("100", "1000", "4000", "100", "1000", "4000"));
    EXPECT_THAT(data["overloaded"], ElementsAre("0", "0", "2", "0", "0", "2"));
    EXPECT_NEAR(std::stod(data["x"].at(1)), 1000, 10);
    EXPECT_NEAR(std::stod(data["x"].at(2)), 1200 / 0.7 * 100 / 106, 15); // After the blackout.
    EXPECT_THAT(Read("d/figures/load.svg"), HasSubstr("overloaded"));
    EXPECT_THAT(Read("d/report.html"), Not(HasSubstr("To join the points")));
}

TEST_F(Reports, ACaptionCountsThePointsThatAreNotDrawn)
{
    std::string table = LOAD_SWEEP + "along = 'workload.rate'\nx_range = [500, 2000]";
    Sweep(table.replace(table.find("4000"), 4, "4000, 8000, 9000"));
    EXPECT_EQ(Data("load")["x"].size(), 10);
    EXPECT_THAT(Read("d/report.html"), HasSubstr("Not shown: 4 further overloaded points"));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("ranges leave out 2 points"));
}

TEST_F(Reports, ALongLegendIsWholeOnThePageAndInPrint)
{
    Sweep("'protocol.k' = [3, 4, 5, 6, 7, 8]\n'protocol.nodes' = [4, 5, 6, 7, 8]\n"
          "'network.delay' = ['50ms', '100ms']\n[[sweep.figure]]\nx = 'network.delay'\n"
          "y = { 'a name that is long enough to take a whole line' = 'words' }");
    ASSERT_EQ(Shell("fever report d --pdf --size 6x4cm"), 0) << err;
    EXPECT_THAT(err, HasSubstr("larger than asked"));
    // pdftotext leaves out what is off the page.
    ASSERT_EQ(Shell("pdftotext d/figures/figure-1.pdf - | grep -c '^a name.*nodes = [4-8]'"), 0);
    EXPECT_EQ(out, "30\n");
}

TEST_F(Reports, AMeasuredXWithoutAlongSaysHowToGetCurves)
{
    Sweep(LOAD_SWEEP);
    EXPECT_THAT(Read("d/report.html"), HasSubstr("To join the points"));
}

TEST_F(Reports, AFigureThatCannotBeDrawnIsRefusedBeforeAnyRun)
{
    const std::string cdf = "'workload.rate' = [1, 2]\n[[sweep.figure]]\ncdf = ";
    for (const auto& [table, message] : std::map<std::string, std::string>{
             {LOAD_SWEEP + "along = 'workload.rat'", "did you mean 'workload.rate'"},
             {LOAD_SWEEP + "along = 'workload.rate'\nseries = 'workload.rate'", "one point"},
             {LOAD_SWEEP + "legend = 'Fever'", "table of new names"},
             {LOAD_SWEEP + "log = 'y'\ny_range = [0, 5]", "above 0"},
             {cdf + "'words'", "tx_latency"},
             {cdf + "'tx_latency'\nx = 'f'", "its own axes"},
             {cdf + "'tx_latency'\nlog = 'y'", "only x"}})
    {
        Sweep(table, 2);
        EXPECT_THAT(err, HasSubstr(message));
        EXPECT_FALSE(Exists("d/runs"));
    }
}

TEST_F(Reports, ACdfAgreesWithTheSummary)
{
    // The first transaction arrives at 10 ms. It is committed by the third QC, at 6.7 s.
    Run("[workload]\nrate = 100");
    const Strings latencies = Data("tx-latency-cdf")["latency"];
    ASSERT_EQ(latencies.size(), 101);
    EXPECT_EQ(latencies[100], "6.69");
    EXPECT_EQ(std::stod(latencies[50]), Json("summary.json")["tx_latency"]["p50"].get<double>());
    Run("[workload]\nrate = 'saturate'", "--force");
    EXPECT_FALSE(Exists("d/figures/tx-latency-cdf.svg"));
}

TEST_F(Reports, ASweepsCdfHasACurveForEachPointAndOwnsUpToWhatItLeavesOut)
{
    Sweep("'workload.rate' = [100, 4000, 'saturate']\nseeds = 2\n"
          "figure = [{name = 'cdf', cdf = 'tx_latency'}]");
    auto data = Data("cdf");
    ASSERT_EQ(data["latency"].size(), 2 * 101);
    EXPECT_EQ(data["latency"][100], "6.69");
    // Of 48,000 transactions, 1,714 a second are committed for the last 5.3 s.
    EXPECT_NEAR(std::stod(data["backlog_share"].back()), 1 - 1714 * 5.3 / 48000, 0.01);
    EXPECT_THAT(Read("d/figures/cdf.svg"), HasSubstr("% still waiting"));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("no curve for workload.rate = saturate"));

    const Strings folders = CsvColumns(Read("d/runs.csv"))["folder"];
    ASSERT_EQ(Shell("rm -r d/" + folders.at(1) + " && fever report d"), 0) << err;
    EXPECT_THAT(Read("d/report.html"), HasSubstr("rate = 100 (a run did not finish)"));
    ASSERT_EQ(Shell("sed -i /tx_percentiles/d d/runs/*/summary.json && fever report d"), 0) << err;
    EXPECT_THAT(err, HasSubstr("sweep again"));
}

TEST_F(Reports, LegendsAreRenamedWholeOrInParts)
{
    Sweep(R"(
        "network.delay" = ["50ms", "100ms"]
        "protocol.k" = [3, 30]
        "protocol.nodes" = [4, 7]
        [[sweep.figure]]
        x = "network.delay"
        y = "recovery.latency"
        legend = { "k = 3" = "k = 30", "k = 30" = "", "k = 30, nodes = 7" = "last", typo = "x" })");
    const std::string svg = Read("d/figures/figure-1.svg");
    for (const char* entry :
         {">k = 30, nodes = 4<", ">k = 30, nodes = 7<", ">nodes = 4<", ">last<"})
    {
        EXPECT_THAT(svg, HasSubstr(entry));
    }
    EXPECT_THAT(err, HasSubstr("renames 'typo'"));
    ASSERT_EQ(Shell("fever report d --legend 'last => n = 7'"), 0) << err;
    EXPECT_THAT(Read("d/figures/figure-1.svg"), HasSubstr(">n = 7<"));
    EXPECT_EQ(Shell("fever report d --legend 'lost => x'"), 2);
    EXPECT_THAT(err, HasSubstr("did you mean 'last'"));
}

TEST_F(Reports, APdfHasItsSizeAndAScriptThatDrawsItAgain)
{
    Run("");
    ASSERT_EQ(Shell("fever report d --pdf --size 4x2.5in && pdfinfo d/figures/gap.pdf"), 0) << err;
    EXPECT_THAT(out, HasSubstr("288 x 180 pts"));
    ASSERT_EQ(Shell("pdftohtml -xml -zoom 1 -stdout d/figures/gap.pdf"), 0) << err;
    EXPECT_THAT(out, HasSubstr("size=\"8\""));
    ASSERT_EQ(Shell("cd d/figures && mkdir ../../again && cp *.gp ../../again && cd ../../again && "
                    "for f in *.gp; do gnuplot $f && pdftotext ${f%gp}pdf a && "
                    "pdftotext ../d/figures/${f%gp}pdf b && cmp a b || exit 1; done"),
              0)
        << err;
    EXPECT_EQ(err, "");

    // A PDF outlasts another report, but not other results.
    ASSERT_EQ(Shell("fever report d"), 0) << err;
    EXPECT_TRUE(Exists("d/figures/gap.pdf"));
    Write("d/figures/views.gp", "edited");
    EXPECT_EQ(Shell("fever report d --pdf"), 2);
    Run("", "--force");
    EXPECT_FALSE(Exists("d/figures/gap.pdf"));
    EXPECT_EQ(Read("d/figures/views.gp"), "edited");
}

TEST_F(Reports, TextStaysTextInAScript)
{
    const std::string text = R"("1'`touch x`\n@a #$0 ~1 50%s ü^_{)";
    Write("wan.csv", "site,a,b%s\na,1,90\nb%s,90,1\n");
    Sweep("'network.topology' = ['wan.csv']\n'network.sites' = [['a'], ['b%s']]\n"
          "[[sweep.figure]]\nx = 'network.sites'\ny = { " +
          nlohmann::json(text).dump() +
          " = 'words' }\nx_label = " + nlohmann::json("\"; system('touch x') #").dump());
    ASSERT_EQ(Shell("fever report d --pdf --size 20cm && gnuplot d/figures/figure-1.gp && "
                    "pdftotext figure-1.pdf -"),
              0)
        << err;
    EXPECT_THAT(out, HasSubstr(text));
    EXPECT_THAT(out, HasSubstr("b%s"));
    EXPECT_THAT(out, HasSubstr("system('touch x') #"));
    EXPECT_FALSE(Exists("x"));
}

TEST_F(Reports, InPrintEachCurveHasItsOwnDashes)
{
    Sweep(LOAD_SWEEP + "along = 'workload.rate'\nreference = 'nodes'");
    EXPECT_THAT(Read("d/figures/load.svg"), Not(HasSubstr("scale(0.00)"))); // librsvg refuses it.
    ASSERT_EQ(Shell("fever report d --pdf && grep 'linespoints lw' d/figures/load.gp | "
                    "grep -o ' dt [^ ]*' | sort -u | wc -l"),
              0);
    EXPECT_THAT(out, testing::EndsWith("\n2\n"));
}

TEST_F(Reports, ABadSizeIsRefusedWithTheRemedy)
{
    Run("", "--no-report");
    for (const char* options : {"--pdf --size 8.5",
                                "--pdf --size 1cm",
                                "--pdf --size 8cmx",
                                "--pdf --size 9cmx9000cm",
                                "--pdf --font-size big",
                                "--size 8cm",
                                "--pdf --perfetto",
                                "--legend mean"})
    {
        EXPECT_EQ(Shell(std::string("fever report d ") + options), 2) << options;
        EXPECT_THAT(err, HasSubstr("; ")) << options;
        EXPECT_FALSE(Exists("d/report.html"));
    }
}

TEST_F(Reports, AFigureOfOneDotIsLeftOffThePageButKeepsItsFiles)
{
    Run("");
    EXPECT_THAT(Read("d/report.html"), Not(HasSubstr("recoveries.svg")));
    EXPECT_THAT(Data("recoveries")["latency"], ElementsAre("0.3"));
    Run("every = '8s'\nuntil = '9s'", "--force --set duration=20s");
    EXPECT_THAT(Read("d/report.html"), HasSubstr("recoveries.svg"));

    ASSERT_EQ(Shell("rm -r d"), 0);
    Sweep("'protocol.k' = [3]");
    EXPECT_THAT(Read("d/report.html"), Not(HasSubstr("<svg")));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("only one point"));
}

} // namespace
} // namespace ns3::fever
