// format-1/ is a sweep, with its one run, as the first release stored it.
// format-1-tcp/ is a run from when `tcp` was ns-3's own.
// format-1-reader/ is a sweep from before `network.reader`. None is ever regenerated.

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

TEST_F(Reports, RunsThatNameNoReaderKeepTheFirstOnesReading)
{
    using testing::HasSubstr;
    ASSERT_EQ(Shell(R"(cp -r "$SOURCE/apps/report/test/format-1-reader" d && fever report d)"), 0)
        << err;
    // Shadow's bare 100 was read as ms. The table's first row and column were read as names, which
    // left a round trip of 60 ms.
    for (const auto& [file, delay, today] :
         {std::tuple<std::string, const char*, const char*>{"shadow.gml",
                                                            "0,1,0.1\n",
                                                            "refuses it"},
          {"blank.csv", "80,120,0.03\n", "finds 4 sites"}})
    {
        SCOPED_TRACE(file);
        ASSERT_EQ(Shell("rm -rf old again same && cp -r $(dirname $(grep -l " + file +
                        " d/runs/*/scenario.toml)) old && fever report old"),
                  0)
            << err;
        EXPECT_THAT(Read("old/figures/site-delays.csv"), HasSubstr(delay));
        EXPECT_TRUE(Exists("old/figures/delay.csv")) << "a repeat gave the stored figures";

        ASSERT_EQ(Shell("fever run old/scenario.toml --out again --no-report"), 0) << err;
        EXPECT_THAT(err, HasSubstr(today));
        // What a repeat stores says all, even away from its run.
        ASSERT_EQ(Shell("cp again/scenario.toml s.toml && fever run s.toml --out same --no-report"),
                  0)
            << err;
        for (const char* key : {"commit_latency", "max_delay", "messages"})
        {
            const auto stored = nlohmann::json::parse(Read("old/summary.json"))[key];
            EXPECT_EQ(nlohmann::json::parse(Read("again/summary.json"))[key], stored);
            EXPECT_EQ(nlohmann::json::parse(Read("same/summary.json"))[key], stored);
        }
    }

    // Today the table's first round trip is 80 ms, and a run that read it so repeats so.
    Write("t.csv", ",80,120,40\n80,,60,150\n120,60,,95\n40,150,95,\n");
    for (const std::string change : {"reader=2", "topology=t.csv", "layout=matrix"})
    {
        ASSERT_EQ(Shell("rm -rf new same && fever run old/scenario.toml --out new --no-report "
                        "--set network." +
                        change + " && fever run new/scenario.toml --out same"),
                  0)
            << err;
        EXPECT_THAT(err, testing::Not(HasSubstr("earlier release")));
        EXPECT_THAT(Read("same/figures/site-delays.csv"), HasSubstr("0,1,0.04\n")) << change;
    }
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
