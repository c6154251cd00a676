#include "program.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <map>

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;
using RunCommand = Program;

const std::string QUICKSTART = R"(fever run "$SOURCE/experiments/quickstart.toml" )";
const std::string BRIEF = "fever run --set duration=2s --set network.transport=message ";

TEST_F(RunCommand, TheQuickstartCommitsRecoversAndFitsAScreen)
{
    ASSERT_EQ(Shell(QUICKSTART + "--out run"), 0) << err;
    EXPECT_EQ(err, "");
    EXPECT_THAT(out, HasSubstr("Every guarantee held."));
    EXPECT_LE(std::count(out.begin(), out.end(), '\n'), 24);

    const auto summary = nlohmann::json::parse(Read("run/summary.json"));
    EXPECT_EQ(summary["format"], 1);
    EXPECT_EQ(summary["f"], 1);
    EXPECT_GT(summary["commits"], 0);
    ASSERT_EQ(summary["recoveries"].size(), 2U);
    for (const auto& recovery : summary["recoveries"])
    {
        EXPECT_GT(recovery["latency"], 0);
        EXPECT_GE(recovery["commit_latency"], recovery["latency"]);
    }
    for (const auto& check : summary["checks"])
    {
        EXPECT_EQ(check["status"], "held");
    }
}

TEST_F(RunCommand, ARepeatAndTheSavedScenarioGiveTheSameBytesAfterTheTopologyHasGone)
{
    Write("in/wan.csv", ",a,b,c\na,0,40,90\nb,42,0,70\nc,90,70,0\n");
    Write("in/s.toml", R"(
        duration = "30s"
        trace = "messages"
        protocol = {nodes = 7, leaders = "random"}
        network = {topology = "wan.csv", jitter = "5ms", loss = 0.001}
        clocks = {offset = "1s", drift = "crystal"}
        workload.rate = 50
        window = [{kind = "asynchrony", start = "3s", duration = "2s", every = "9s"}]
        fault = [{count = 1, start = "20s"}, {count = 1, pick = "next-leaders", start = "25s"}])");
    ASSERT_EQ(Shell("fever run in/s.toml --out a && fever run in/s.toml --out b && "
                    "fever run in/s.toml --set trace=none --out quiet && fever run in/s.toml "
                    "--seed 2 --out other && "
                    "rm -r in && mkdir far && cp a/scenario.toml far && cd far && fever run "
                    "scenario.toml --out ../c"),
              0)
        << err;
    for (const std::string name : {"/summary.json", "/trace.jsonl", "/scenario.toml"})
    {
        EXPECT_TRUE(Read("a" + name) == Read("b" + name)) << name;
        EXPECT_TRUE(Read("a" + name) == Read("c" + name)) << name;
        EXPECT_FALSE(Read("a" + name) == Read("other" + name)) << name;
    }
    EXPECT_EQ(Read("quiet/summary.json"), Read("a/summary.json"));
    EXPECT_FALSE(Exists("quiet/trace.jsonl"));
}

TEST_F(RunCommand, TheTraceIsInOrderHasItsFieldsAndAddsUpToTheSummary)
{
    const std::map<std::string, std::vector<std::string>> fields{
        {"start", {"node", "clock", "drift", "site", "faulty"}},
        {"enter", {"node", "view", "cause", "clock"}},
        {"forward", {"node", "from", "to"}},
        {"propose", {"node", "view", "block"}},
        {"qc", {"node", "view", "block"}},
        {"vc", {"node", "view"}},
        {"commit", {"node", "height", "block", "view"}},
        {"window", {"kind", "open"}},
        {"send", {"node", "peer", "type", "view", "words", "bytes"}},
        {"recv", {"node", "peer", "type", "view", "words", "bytes", "sent"}}};
    ASSERT_EQ(Shell(QUICKSTART + "--set trace=messages --set network.transport=message --out run"),
              0)
        << err;

    std::map<std::string, uint64_t> count;
    std::map<std::string, uint64_t> total;
    double last = 0;
    std::istringstream trace(Read("run/trace.jsonl"));
    for (std::string line; std::getline(trace, line);)
    {
        const auto event = nlohmann::json::parse(line);
        ASSERT_GE(event["t"], last);
        last = event["t"];
        ++count[event["ev"]];
        for (const std::string& field : fields.at(event["ev"]))
        {
            ASSERT_TRUE(event.contains(field)) << line;
        }
        if (event["ev"] == "send" && event["node"] != 3)
        {
            ASSERT_NE(event["node"], event["peer"]);
            total["messages"] += 1;
            total["words"] += event["words"].get<uint64_t>();
            total["bytes"] += event["bytes"].get<uint64_t>();
        }
    }
    EXPECT_EQ(count.size(), fields.size());
    EXPECT_EQ(count["start"], 16U);
    total["qcs"] = count["qc"];
    const auto summary = nlohmann::json::parse(Read("run/summary.json"));
    for (const auto& [name, value] : total)
    {
        EXPECT_EQ(summary[name], value) << name;
    }
}

TEST_F(RunCommand, TheQuickstartRunsOnAMeasuredTableNamedFromTheWorkingFolder)
{
    const auto table =
        std::filesystem::path(FEVER_SOURCE_DIR) / "../shared/data/latency/aws-hotstuff/aws.csv";
    if (!std::filesystem::exists(table))
    {
        GTEST_SKIP() << "there is no public data beside the checkout";
    }
    std::filesystem::copy(table, folder);
    ASSERT_EQ(Shell(QUICKSTART + "--set network.topology=aws.csv --out run"), 0) << err;
    EXPECT_THAT(out, HasSubstr("Every guarantee held"));
    EXPECT_THAT(Read("run/trace.jsonl"), HasSubstr("Africa (Cape Town) af-south-1"));
}

TEST_F(RunCommand, BadInputExitsWithTwoAndWritesNothing)
{
    for (const char* arguments : {"run --set protocol.nodes=3",
                                  "run missing.toml",
                                  "run --sed 1",
                                  "run --seed x",
                                  "rnu",
                                  "run a b",
                                  "run --out",
                                  ""})
    {
        EXPECT_EQ(Shell(std::string("fever ") + arguments), 2) << arguments;
        EXPECT_EQ(out, "");
        EXPECT_NE(err, "");
    }
    EXPECT_FALSE(Exists("results"));
}

TEST_F(RunCommand, ABrokenAssumptionIsAResultAndSaysWhy)
{
    EXPECT_EQ(Shell(BRIEF + "--set duration=10min --set fault.0.count=6 --out run"), 0);
    EXPECT_THAT(err, HasSubstr("warning"));
    EXPECT_THAT(out, HasSubstr("6 nodes are faulty"));
    EXPECT_THAT(out, HasSubstr("no counterexample"));
}

TEST_F(RunCommand, NoRunIsOverwrittenUnasked)
{
    ASSERT_EQ(Shell(BRIEF + "--out run"), 0);
    const std::string first = Read("run/summary.json");
    EXPECT_EQ(Shell(BRIEF + "--set protocol.nodes=4 --out run"), 2);
    EXPECT_THAT(err, HasSubstr("--force"));
    EXPECT_EQ(Read("run/summary.json"), first);
    EXPECT_EQ(Shell(BRIEF + "--set protocol.nodes=4 --set trace=none --out run --force"), 0);
    EXPECT_NE(Read("run/summary.json"), first);
    EXPECT_FALSE(Exists("run/trace.jsonl"));

    ASSERT_EQ(Shell(BRIEF + "&& " + BRIEF + "&& ls results/runs/*/summary.json | wc -l >count"), 0);
    EXPECT_EQ(Read("count"), "2\n");
}

TEST_F(RunCommand, AnInterruptLeavesNothingAndAKillNothingThatLooksComplete)
{
    const std::string start =
        "fever run --set duration=30d --set network.transport=message --out run & "
        "until [ -s run/trace.jsonl.partial ] || ! kill -0 $!; do sleep 0.05; done; ";
    EXPECT_EQ(Shell(start + "kill -INT $!; wait $!"), 128 + SIGINT);
    EXPECT_FALSE(Exists("run"));
    EXPECT_EQ(Shell(start + BRIEF + "--out run; status=$?; kill -KILL $!; wait $!; exit $status"),
              2)
        << "the folder is in use";
    EXPECT_FALSE(Exists("run/summary.json") || Exists("run/trace.jsonl"));
    EXPECT_EQ(Shell(BRIEF + "--out run"), 0) << err;
}

TEST_F(RunCommand, HearsFromItsChildrenThoughItsCallerIgnoresSigchld)
{
    // One child tries the attribute, and others draw the figures.
    Write("s.toml", "duration = '1s'\nprotocol.nodes = 4\nns3.'TcpSocket::InitialCwnd' = 4");
    ASSERT_EQ(Shell("env --ignore-signal=CHLD fever run s.toml --out d"), 0) << err;
    EXPECT_TRUE(Exists("d/report.html")) << err;
}

TEST_F(RunCommand, AFullDiskFailsAndKeepsTheRunThatWasThere)
{
    ASSERT_EQ(Shell(BRIEF + "--out run"), 0);
    const std::string first = Read("run/summary.json");
    EXPECT_EQ(Shell("ulimit -f 64; " + BRIEF + "--set duration=60s --out run --force"), 1);
    EXPECT_THAT(err, HasSubstr("trace.jsonl"));
    EXPECT_EQ(Read("run/summary.json"), first);
    EXPECT_FALSE(Exists("run/trace.jsonl.partial"));
}

} // namespace
} // namespace ns3::fever
