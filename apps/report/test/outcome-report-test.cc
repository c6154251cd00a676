// Outcomes and backlogs, where a report or runs.csv shows them.

#include "reports.h"
#include "support/json/own-json.h"

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST_F(Reports, ARunsPageOpensWithItsOutcomeAndCause)
{
    Run("[[fault]]\nnodes = [1, 2]\n", "--set duration=5min");
    const std::string page = Read("d/report.html");
    EXPECT_THAT(page, HasSubstr("</h1>\n<p class=\"banner bad\">Outcome: stalled."));
    EXPECT_THAT(page, HasSubstr("Nodes 1 and 2 are down"));
    EXPECT_THAT(page, Not(HasSubstr("Every guarantee held")));
}

TEST_F(Reports, ALateMessageHasItsFigureEvenWithNoTrace)
{
    Run("", "--set trace=none --set protocol.delta=80ms");
    EXPECT_EQ(Data("late-messages")["distance"].at(0), "0.1");
    EXPECT_EQ(Data("late-messages")["window"].at(0), "6.0");
}

TEST_F(Reports, TheDefaultRunShowsWhyItMissesDelta)
{
    ASSERT_EQ(Shell("fever run --out d"), 0) << err;
    ASSERT_EQ(Json("summary.json")["checks"]["delay_bound"]["status"], "violated");
    EXPECT_GT(LargestOf(Data("delay")["longest"]), 1);
    EXPECT_GT(LargestOf(Data("late-messages")["tcp"]), 0.5);
}

TEST_F(Reports, ASweepCountsOutcomesAndMarksLatenciesThatABacklogFlatters)
{
    // Three blocks of 400 in 7δ are 1,714 transactions a second.
    Sweep("'workload.rate' = [100, 4000, 'saturate']\nfigure = [{name = 'wait', x = "
          "'workload.rate', y = 'tx_latency.p50'}]");
    EXPECT_THAT(out, HasSubstr("Outcomes: 2 live and 1 overloaded."));
    auto runs = CsvColumns(Read("d/runs.csv"));
    EXPECT_THAT(runs["outcome"], ElementsAre("live", "overloaded", "live"));
    EXPECT_THAT(runs["latency_understated"], ElementsAre("0", "1", ""));
    EXPECT_EQ(runs["tx_latency.p50"].at(2), "");
    EXPECT_FALSE(runs.contains("tx_latency") || runs.contains("explanation.cause"));
    EXPECT_THAT(Data("wait")["understated"], ElementsAre("0", "1", "0"));
    EXPECT_THAT(Read("d/figures/wait.svg"), HasSubstr("overloaded"));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("Runs that ended overloaded"));
}

TEST_F(Reports, TheTerminalAndRunsCsvNameTheSameSlowestRecovery)
{
    // The last GST is 10 ms before the end, too late for a QC.
    const std::string more = "[[window]]\nkind = 'blackout'\nstart = '8s'\nduration = '1s'\n"
                             "[[window]]\nkind = 'blackout'\nstart = '11s'\nduration = '990ms'\n";
    Run(more, "--no-report");
    EXPECT_THAT(out, HasSubstr("The slowest was the GST at 11.99 s"));
    Write("s.toml", BLACKOUT_SCENARIO + more + "[sweep]\nseeds = 1");
    ASSERT_EQ(Shell("fever sweep s.toml --out e --no-report"), 0) << err;
    EXPECT_THAT(CsvColumns(Read("e/runs.csv"))["recovery.gst"], ElementsAre("11.99"));
}

} // namespace
} // namespace ns3::fever
