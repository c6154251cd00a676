#include "recorded-run.h"
#include "support/input-error.h"
#include "support/units/quantities.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Quantities, AreExact)
{
    EXPECT_EQ(ParseDuration("1.000000001s"), 1_s + 1_ns);
    EXPECT_EQ(ParseDuration("1e5 y"), 3'155'760'000'000_s);
    EXPECT_EQ(ParseDuration(".5min"), 30_s);
    EXPECT_EQ(ParseDuration("0.1d"), 8640_s);
    EXPECT_EQ(ParseDuration("1.6ns"), 2_ns);
    EXPECT_EQ(ParseDuration("0.5 gamma", {1_s, 5_s}), 2500_ms);
    EXPECT_EQ(ParseDrift("+50ppm"), 50e-6);
    EXPECT_EQ(ParseDrift("10 ppb"), 1e-8);
    EXPECT_EQ(ParseDrift("-rubidium"), -5e-10);
    EXPECT_EQ(ParseDrift("3.17e-16"), 3.17e-16);
    EXPECT_EQ(ParseBandwidth("2.5Gbps"), 2'500'000'000U);
    EXPECT_EQ(ParseSize("4KiB"), 4096U);
    for (const Duration duration :
         {0_s, 1_ns, 1500_us, 90_s, 7200_s, Duration::Years(100'000) + 1_ns})
    {
        EXPECT_EQ(ParseDuration(FormatDuration(duration)), duration);
    }
}

TEST(Scenario, AnEmptyFileHasTheDocumentedDefaults)
{
    const Scenario scenario = ScenarioFrom("");
    EXPECT_EQ(scenario.duration, 60_s);
    EXPECT_EQ(scenario.protocol.nodes, 16U);
    EXPECT_EQ(scenario.protocol.gamma, 5_s);
    EXPECT_EQ(scenario.network.topology, "aws");
    EXPECT_EQ(scenario.network.transport, "tcp");
    EXPECT_THAT(scenario.warnings, testing::IsEmpty());
}

TEST(Scenario, SetReachesAnyKeyAndLaterOnesWin)
{
    const Scenario scenario =
        ScenarioFrom("network.topology = 'aws'\nwindow = [{kind = 'blackout', duration = '1s'}]",
                     {"window.0.duration=2h",
                      "fault.0.nodes=[1, '3..4']",
                      "protocol.delta=9s",
                      "protocol.delta=2s",
                      "duration=3 gamma",
                      "network.delay=5ms",
                      "protocol.finish_turn=false"});
    EXPECT_EQ(scenario.windows.at(0).duration, 7200_s);
    EXPECT_THAT(scenario.faults.at(0).nodes, testing::Optional(ElementsAre(1, 3, 4)));
    EXPECT_EQ(scenario.duration, 30_s);
    EXPECT_EQ(scenario.network.topology, std::nullopt);
    EXPECT_FALSE(std::get<bool>(scenario.protocol.Key("finish_turn")));
}

TEST(Scenario, GroupsMayNameSites)
{
    const Scenario scenario = ScenarioFrom(R"(
        protocol.nodes = 5
        network.sites = ["us-east-1", "eu-west-1"]
        window = [{kind = "partition", duration = "1s", groups = [["eu-west-1"]]}])");
    EXPECT_THAT(scenario.windows.at(0).groups, ElementsAre(ElementsAre(1, 3)));
}

TEST(Scenario, WhatIsWrittenReadsBackTheSame)
{
    const Scenario scenario = ScenarioFrom(R"(
        seed = 9007199254740993
        protocol = {nodes = 40, delta = "333333333ns", leaders = "random", crypto = "ed25519", k = 4}
        network = {topology = "t.csv", values = "one-way", bandwidth = "unlimited", loss = 0.1}
        clocks = {drift = 3.17e-16, override = [{nodes = ["0..20", 30], drift = "-tcxo"}]}
        workload.rate = "saturate"
        window = [{kind = "asynchrony", duration = "1s", every = "3s", release = "worst"}]
        fault = [{count = "t", end = "9s"}]
        files."t.csv" = ",a\\,\"b\"\"\"\na\\,1,2\n\"b\"\"\",3,4\n")");
    const std::string written = WriteScenario(scenario);
    const Scenario again = ScenarioFrom(written);
    EXPECT_EQ(WriteScenario(again), written);
    EXPECT_EQ(again.seed, 9007199254740993U);
    EXPECT_EQ(again.protocol.gamma, 1'666'666'665_ns);
    EXPECT_EQ(again.clocks.drift, 3.17e-16);
    EXPECT_EQ(again.clocks.overrides.at(0).nodes.size(), 22U);
    EXPECT_EQ(again.faults.at(0).count, 13U);
    EXPECT_THAT(again.placement->sites, ElementsAre("a\\", "b\""));
    EXPECT_EQ(again.placement->delay[1][0], 3_ms);
}

TEST(Scenario, DoubtfulSettingsRunWithAWarning)
{
    EXPECT_THAT(ScenarioFrom("protocol.gamma = '2 delta'").warnings,
                Contains(HasSubstr("too small")));
    EXPECT_THAT(ScenarioFrom("protocol.gamma = '4 delta'").warnings,
                Contains(HasSubstr("not commits")));
    EXPECT_THAT(ScenarioFrom("protocol.delta = '10ms'").warnings,
                Contains(HasSubstr("longest delay")));
    EXPECT_THAT(ScenarioFrom("fault = [{count = 6}]").warnings,
                Contains(HasSubstr("more than t = 5")));
    EXPECT_THAT(
        ScenarioFrom("window = [{kind = 'blackout', start = '1h', duration = '1s'}]").warnings,
        Contains(HasSubstr("before this window opens")));
}

TEST(BadInput, NamesTheLineTheKeyAndTheRemedy)
{
    const std::string blackout = "[[window]]\nkind = 'blackout'\nduration = '1s'\n";
    const std::string partition = "[[window]]\nkind = 'partition'\nduration = '1s'\n";
    const std::string offsets =
        "clocks.override = [{nodes = [0], measured = 'o.csv'}]\nfiles.'o.csv' = ";
    const std::vector<std::array<std::string, 3>> cases{
        {"\n[protocol]\nnodse = 4", "line 3: protocol.nodse", "'nodes'"},
        {"[netwrok]", "line 1: netwrok", "'network'"},
        {"[protocol]\nseed = 4", "line 2: protocol.seed", "top of the file"},
        {"nodes = 4", "line 1: nodes", "[protocol]"},
        {"duration = 60", "line 1: duration", "no unit"},
        {"duration = '60 secs'", "duration", "unknown unit"},
        {"duration = 60s", "line 1", "quotes"},
        {"duration = '-1s'", "duration", "negative"},
        {"duration = '1e999y'", "duration", "limit"},
        {"duration = '100y'", "duration", "shorten"},
        {"protocol.nodes = 3", "protocol.nodes", "from 4"},
        {"protocol.nodes = 1000000000", "protocol.nodes", "to 100000"},
        {"protocol.nodes = 1000", "protocol.nodes", "\"flow\""},
        {"protocol.k = 2", "protocol.k", "from 3"},
        {"protocol.delta = '2 delta'", "protocol.delta", "unknown unit"},
        {"protocol.gamma = '0s'", "protocol.gamma", "stand still"},
        {"protocol.core = 'pbft'", "protocol.core", "'chained'"},
        {"protocol = 4", "protocol", "[protocol]"},
        {"network.delay = '0ms'", "network.delay", "stand still"},
        {"network.loss = nan", "network.loss", "from 0 to 1"},
        {"network.bandwidth = '0Mbps'", "network.bandwidth", "unlimited"},
        {"network = {delay = '1ms', topology = 'aws'}", "network.topology", "remove one"},
        {"network.topology = 'awz'", "network.topology", "'aws'"},
        {"network.topology = 'missing.csv'", "network.topology", "missing.csv"},
        {"network.sites = ['us-east-9']", "network.sites.0", "us-east-"},
        {"network.topology = 't'\nfiles.t = \",a,b\\na,0,5\\nb,x,0\"", "line 3", "'x'"},
        {"clocks.drift = 50", "clocks.drift", "50ppm"},
        {"[[clocks.override]]\nnodes = [16]\noffset = '1s'",
         "line 2: clocks.override.0.nodes.0",
         "0 to 15"},
        {"clocks.fast = 1", "clocks.fast", "worst-case"},
        {"clocks.event = [{nodes = [0], at = '1s'}]", "clocks.event.0", "step"},
        {offsets + "'1,2'", "o.csv", "time_s,offset_ms"},
        {offsets + "\"time,offset\\n0,0\\n5,x\"", "o.csv, line 3", "'x'"},
        {offsets + "\"time,offset\\n5,0\\n4,0\"", "o.csv, line 3", "sort"},
        {offsets + "\"time,offset\\n0,0\\n4,3\"", "o.csv, line 3", "units"},
        {blackout + "types = ['votes']", "window.0.types.0", "'vote'"},
        {blackout + "views = [5, 3]", "window.0.views", "[3, 5]"},
        {blackout + "delay = '1s'", "window.0.delay", "remove"},
        {"window = [{kind = 'delay', duration = '1s'}]", "window.0", "'delay' is missing"},
        {"workload.tx_size = '1GB'", "workload", "limit"},
        {"[window]\nkind = 'blackout'", "window", "[[window]]"},
        {"[[window]]\nkind = 'blackout'", "window.0", "'duration' is missing"},
        {blackout + "every = '1s'", "line 4: window.0.every", "never close"},
        {blackout + "groups = [[0]]", "window.0.groups", "partition"},
        {"duration = '1y'\n" + blackout + "every = '2s'", "window.0.every", "limit is 1000000"},
        {partition, "window.0", "groups = [[0, 1]]"},
        {partition + "groups = [[0], [0, 1]]", "window.0.groups", "two groups"},
        {partition + "groups = [0, 1]", "window.0.groups.0", "a list"},
        {"[[fault]]\nnodes = [-1]", "fault.0.nodes.0", "0 to 15"},
        {"[[fault]]\nnodes = [1]\ncount = 1", "fault.0", "either"},
        {"[[fault]]\ncount = 16", "fault.0", "no node would be correct"},
        {"[[fault]]\nnodes = [1]\nstart = '2s'\nend = '1s'", "fault.0.end", "after its start"},
    };
    for (const auto& [text, place, remedy] : cases)
    {
        EXPECT_THAT(ScenarioRefusal(text), testing::AllOf(HasSubstr(place), HasSubstr(remedy)))
            << text;
    }
}

TEST(BadInput, BlamesTheCommandLineForWhatCameFromIt)
{
    EXPECT_THAT(ScenarioRefusal("protocol.nodes = 7", {"protocol.nodes=2"}),
                testing::StartsWith("--set: protocol.nodes"));
    EXPECT_THAT(ScenarioRefusal("", {"protcol.nodes=7"}), testing::StartsWith("--set: protcol"));
    EXPECT_THAT(ScenarioRefusal("protocol.k = 1", {"protocol.nodes=7"}),
                testing::StartsWith("test.toml, line 1"));
    EXPECT_THAT(ScenarioRefusal("", {"window.3.start=1s"}), HasSubstr("use 0 to add one"));
    EXPECT_THAT(ScenarioRefusal("seed = 1", {"seed.x=1"}), HasSubstr("not a table"));
    EXPECT_THAT(ScenarioRefusal("", {"seed"}), HasSubstr("KEY=VALUE"));
    EXPECT_THAT(ScenarioRefusal("", {"seed=1\ntrace='none'"}), HasSubstr("whole number"));
}

TEST(BadInput, EndlessNestingIsRefusedWithoutACrash)
{
    std::string key;
    for (int i = 0; i < 200'000; ++i)
    {
        key += "a.";
    }
    EXPECT_THAT(ScenarioRefusal(key + "a = 1"), HasSubstr("line 1"));
    EXPECT_THAT(ScenarioRefusal("seed = " + std::string(200'000, '[')), HasSubstr("line 1"));
}

} // namespace
} // namespace ns3::fever
