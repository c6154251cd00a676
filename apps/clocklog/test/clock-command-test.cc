#include "log-checks.h"
#include "scenario/scenario-file.h"
#include "support/json/own-json.h"
#include "test/program.h"

namespace ns3::fever
{
namespace
{

using ClockCommand = Program;

const std::string TWO_HOSTS =
    "time,host,lag,freq_ppm\n0,ash,1,5\n0,elm,7,0\n9,ash,2,5.3\n9,elm,8,0\n";

Scenario
ScenarioWithLog(const std::string& overrides, const std::string& log)
{
    return ReadScenario(ScenarioSource::FromText("clocks.override = [" + overrides +
                                                     "]\nfiles.'a.csv' = '''\n" + log + "'''\n",
                                                 "a.toml"));
}

TEST_F(ClockCommand, PrintsATableToCopy)
{
    Write("a.csv", TWO_HOSTS);
    EXPECT_EQ(Shell("fever clock a.csv"), 2);
    EXPECT_TRUE(SaysAll(err, {"a.csv", "'ash', 'elm'", "--series"}));
    const std::string command =
        "fever clock a.csv --series ash --column lag --unit ms --sign ahead";
    ASSERT_EQ(Shell(command), 0) << err;
    EXPECT_TRUE(SaysAll(out, {"[clocks.ntp]", "\naccuracy = \"2ms\"", "\nholdover = \"0.3ppm\""}));
    EXPECT_TRUE(SaysAll(err, {"less than a day"}));
    ASSERT_EQ(Shell(command + " --json"), 0) << err;
    const Json json = Json::parse(out);
    EXPECT_EQ(json["start"], 0.001);
    EXPECT_EQ(json["span"], 9);
    EXPECT_EQ(json["accuracy"], 0.002);
    EXPECT_EQ(json["holdover"], 0.3e-6);
}

TEST(MeasuredLogs, OverridesShareALogAndTheirKeysAreSaved)
{
    const std::string keys = "measured = 'a.csv', column = 'lag', unit = 'ms', sign = 'ahead'";
    const std::string written = WriteScenario(ScenarioWithLog(
        "{nodes = [0], series = 'ash', " + keys + "}, {nodes = [1], series = 'elm', " + keys +
            "}, {nodes = [2], series = 'ash', " + keys + "}",
        TWO_HOSTS));
    const Scenario again = ReadScenario(ScenarioSource::FromText(written, "saved.toml"));
    EXPECT_EQ(WriteScenario(again), written);
    const std::vector<ClockOverride>& clocks = again.clocks.overrides;
    EXPECT_EQ(clocks.at(0).Samples()[0].behind, -1_ms);
    EXPECT_EQ(clocks.at(1).Samples()[0].behind, -7_ms);
    EXPECT_EQ(clocks.at(0).log, clocks.at(2).log);
}

TEST(MeasuredLogs, RefusesWhatCannotBeReplayed)
{
    EXPECT_TRUE(
        IsRefused([] { ScenarioWithLog("{nodes = [0], offset = '1s', sign = 'ahead'}", ""); },
                  {"clocks.override.0.sign", "measured"}));
    EXPECT_TRUE(IsRefused(
        [] {
            ScenarioWithLog("{nodes = [0], measured = 'a.csv'}",
                            "ptp4l[1.0]: rms 9 max 21 freq -700 +/- 4\n");
        },
        {"a.csv, line 1", "summary_interval", "fever clock"}));
}

} // namespace
} // namespace ns3::fever
