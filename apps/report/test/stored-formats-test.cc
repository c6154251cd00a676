// format-1/ is a sweep, with its one run, as the first release stored it. It is never regenerated.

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

TEST_F(Reports, TheColumnsOfFormat1KeepTheirPlacesInRunsCsv)
{
    ASSERT_EQ(Shell(R"(head -n 1 "$SOURCE/apps/report/test/format-1/runs.csv")"), 0) << err;
    const std::string stored = out.substr(out.find("seed,"), out.find('\n') - out.find("seed,"));
    Sweep("seeds = 1");
    EXPECT_THAT(Read("d/runs.csv"), testing::StartsWith(stored + ",outcome,"));
}

} // namespace
} // namespace ns3::fever
