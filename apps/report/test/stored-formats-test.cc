// format-1/ is a sweep, with its one run, as the first release stored it.
// format-1-tcp/ is a run from when `tcp` was ns-3's own. Neither is ever regenerated.

#include "reports.h"

namespace ns3::fever
{
namespace
{

TEST_F(Reports, AFolderOfFormat1OpensWhole)
{
    using testing::ElementsAre;
    ASSERT_EQ(Shell(R"(cp -r "$SOURCE/apps/report/test/format-1" d)"), 0) << err;

    // The blackout ends as a turn begins, so a QC comes three delays of 100 ms later.
    ASSERT_EQ(Shell("fever report d"), 0) << err;
    EXPECT_THAT(Data("recovery")["mean"], ElementsAre("0.3"));

    ASSERT_EQ(Shell("mv d/runs/* run && rm -r d && mv run d && fever report d"), 0) << err;
    EXPECT_THAT(Data("recoveries")["latency"], ElementsAre("0.3"));
    EXPECT_EQ(LargestOf(Data("views")["highest"]), 4) << "the QC of view 3, from the trace";

    ASSERT_EQ(Shell("fever run d/scenario.toml --out again"), 0) << err;
    EXPECT_EQ(nlohmann::json::parse(Read("again/summary.json"))["recoveries"][0]["latency"], 0.3);
}

TEST_F(Reports, ARunOverTcpThatOmitsItsDefaultsReplaysOnNs3sOwnTcp)
{
    const auto latencyIn = [this](const std::string& run) {
        return nlohmann::json::parse(Read(run + "/summary.json"))["commit_latency"];
    };
    ASSERT_EQ(Shell(R"(cp -r "$SOURCE/apps/report/test/format-1-tcp" d && fever report d)"), 0)
        << err;
    EXPECT_TRUE(Exists("d/figures/delay.csv")) << "a repeat gave the stored figures";
    ASSERT_EQ(Shell("fever run d/scenario.toml --out again --no-report"), 0) << err;
    EXPECT_THAT(err, testing::HasSubstr("an earlier release stored this"));
    EXPECT_EQ(latencyIn("again"), latencyIn("d"));
    EXPECT_THAT(Read("again/scenario.toml"), testing::HasSubstr("model = \"ns-3\""));

    // Away from its run it is a scenario like any other, and what that stores says all.
    ASSERT_EQ(Shell("cp d/scenario.toml . && fever run scenario.toml --out new --no-report"), 0)
        << err;
    EXPECT_NE(latencyIn("new"), latencyIn("d"));
    EXPECT_THAT(Read("new/scenario.toml"), testing::HasSubstr("min_rto = \"200ms\""));
    ASSERT_EQ(Shell("fever run new/scenario.toml --out same --no-report"), 0) << err;
    EXPECT_EQ(Read("same/summary.json"), Read("new/summary.json"));
}

TEST_F(Reports, TheColumnsOfFormat1KeepTheirPlacesInRunsCsv)
{
    ASSERT_EQ(Shell(R"(head -n 1 "$SOURCE/apps/report/test/format-1/runs.csv")"), 0) << err;
    const std::string stored = out.substr(out.find("seed,"), out.find('\n') - out.find("seed,"));
    Sweep("seeds = 1");
    EXPECT_THAT(Read("d/runs.csv"), testing::StartsWith(stored + ",outcome,"));
}

} // namespace
} // namespace ns3::fever
