#include "reports.h"
#include "support/json/own-json.h"

namespace ns3::fever
{
namespace
{

using testing::HasSubstr;
using testing::Not;

TEST_F(Reports, ARunGetsOnePageThatNeedsNothingElse)
{
    Run("");
    EXPECT_THAT(out, HasSubstr("d/report.html"));
    const std::string page = Read("d/report.html");
    EXPECT_LT(page.find("Every guarantee held"), page.find("<svg"));
    for (const char* outside : {"<script", "<link", " src=", "href=\"http"})
    {
        EXPECT_THAT(page, Not(HasSubstr(outside)));
    }
    for (const std::string name :
         {"nodes", "views", "gap", "height", "words", "delay", "recoveries"})
    {
        EXPECT_THAT(Read("d/figures/" + name + ".svg"), HasSubstr("</svg>")) << name;
        EXPECT_FALSE(Data(name).empty()) << name;
    }
    EXPECT_FALSE(Exists("d/replay.partial"));
    ASSERT_EQ(Shell("fever report d"), 0);
    EXPECT_EQ(Read("d/report.html"), page);
}

TEST_F(Reports, FiguresAgreeWithTheSummary)
{
    Run("[clocks]\noffset = '1s'\ndrift = '900ppm'\nwander = '50ppm'\nwander_interval = '1s'\n"
        "[[clocks.event]]\nnodes = [1]\nat = '1s'\npause = '2s'\n"
        "[[fault]]\nnodes = [3]\nstart = '7s'");
    const nlohmann::json summary = Json("summary.json");
    EXPECT_NEAR(LargestOf(Data("gap")["gap"]), summary["max_gap"].get<double>(), 1e-8);
    EXPECT_EQ(LargestOf(Data("height")["highest"]), summary["commits"].get<double>());
    EXPECT_EQ(LargestOf(Data("delay")["longest"]), 0.1);
    double words = 0;
    for (const auto& [type, rates] : Data("words"))
    {
        for (const std::string& rate : type == "from" || type == "to" ? Strings() : rates)
        {
            words += std::stod(rate) * 12 / static_cast<double>(rates.size());
        }
    }
    EXPECT_NEAR(words, summary["words"].get<double>(), 1e-6);
    EXPECT_THAT(Read("d/figures/nodes.svg"), HasSubstr("3 ✕"));
    EXPECT_THAT(Read("d/figures/nodes.svg"), HasSubstr("faulty leader"));
}

TEST_F(Reports, ShowsThePartThatIsAskedFor)
{
    Run("[[clocks.override]]\nnodes = [0]\ndrift = '+1000ppm'");
    ASSERT_EQ(Shell("fever report d --from 2s --to 5s"), 0) << err;
    auto gap = Data("gap");
    EXPECT_EQ(gap["from"].front(), "2");
    EXPECT_EQ(gap["to"].back(), "5");
    EXPECT_NEAR(LargestOf(gap["gap"]), 5 * 1000e-6, 1e-8);
    EXPECT_EQ(Shell("fever report d --from 13s"), 2);
}

TEST_F(Reports, AMillionYearsAreSqueezedAndKeepTheirNanoseconds)
{
    Run("", "--no-report");
    // Node 0 gains 1e-13 for 31,557,600,000,000 s, and is then stepped to 7 s ahead.
    std::string trace;
    for (const std::string node : {"0", "1", "2", "3"})
    {
        trace += R"({"t":0,"ev":"start","clock":0,"faulty":false,"node":)" + node +
                 (node == "0" ? ",\"drift\":1e-13}\n" : ",\"drift\":0}\n");
    }
    Write("d/trace.jsonl", trace + R"({"t":0,"ev":"window","kind":"blackout","open":true}
        {"t":1,"ev":"skip","to":31557599999990}
        {"t":31557600000000,"ev":"window","kind":"blackout","open":false}
        {"t":31557600000001,"ev":"novelty","node":1,"detail":{"t":[1]}}
        {"t":31557600000005.000000001,"ev":"clock","node":0,"clock":31557600000012.000000002,"drift":0})");
    nlohmann::json summary = Json("summary.json");
    summary["simulated"] = 31557600000010;
    summary["qcs"] = summary["commits"] = 0;
    summary["checks"]["novelty"] = {{"status", "held"}};
    summary["recoveries"][0]["latency_bound"] = nullptr;
    Write("d/summary.json", summary.dump());
    ASSERT_EQ(Shell("rm d/scenario.toml && fever report d && fever report d --perfetto"), 0) << err;

    auto gap = Data("gap");
    const auto after = std::find(gap["from"].begin(), gap["from"].end(), "31557600000000");
    ASSERT_GT(gap["from"].end() - after, gap["from"].size() / 2);
    EXPECT_NEAR(std::stod(gap["gap"][after - gap["from"].begin()]), 3.15576, 1e-8);
    EXPECT_EQ(gap["gap"].back(), "7.000000001");
    EXPECT_THAT(Read("d/report.html"), HasSubstr("novelty"));
    EXPECT_LT(Json("perfetto.json")["traceEvents"].back()["ts"], 60e6);
}

TEST_F(Reports, ASkippedBlackoutHasItsWordsAndItsGap)
{
    Run("messages = 'drop'\n[[clocks.override]]\nnodes = [0]\ndrift = 1e-13",
        "--set window.0.duration=1e6y --set duration=31557600000030s");
    // Every 15 s, three of the four nodes send the leader a VIEW message of two words.
    EXPECT_NEAR(LargestOf(Data("words")["skipped"]), 3 * 2 / 15.0, 1e-6);
    EXPECT_NEAR(std::stod(Data("gap")["gap"].at(47)), 3.15576 / 2, 1e-8); // Half way through.
}

TEST_F(Reports, ARescuesOwnJumpsAreNoGap)
{
    // Node 0 gains 1 ms a second, in a blackout of 1000 s. The rescue then sets each clock to 180
    // s.
    Run("messages = 'drop'\n[[clocks.override]]\nnodes = [0]\ndrift = 1e-3",
        "--set protocol.pacemaker=fever-rescue --set window.0.duration=1000s --set duration=1030s");
    EXPECT_LE(LargestOf(Data("gap")["gap"]), 5);
    EXPECT_GT(std::stod(Data("gap")["gap"].back()), 4); // Each QC leaves its leader nearly Γ ahead.
}

TEST_F(Reports, StaysSmallWithAThousandNodesOrADay)
{
    for (const char* options : {"--set protocol.nodes=1000 --set duration=8s",
                                "--set duration=1d --set window.0.every=1min "
                                "--set window.0.duration=55s"})
    {
        Run("", std::string("--force ") + options);
        EXPECT_LT(std::filesystem::file_size(folder / "d/report.html"), 1'000'000);
    }
}

TEST_F(Reports, UsesNoReplayThatDiffersFromWhatWasStored)
{
    Run("", "--no-report");
    ASSERT_EQ(Shell("sed -i 's/100ms/90ms/' d/scenario.toml && fever report d"), 0) << err;
    EXPECT_THAT(Read("d/report.html"), HasSubstr("gave other results"));
    EXPECT_FALSE(Exists("d/figures/delay.svg"));
    EXPECT_TRUE(Exists("d/figures/gap.svg"));
}

TEST_F(Reports, AMissingOrFailingGnuplotFailsNoRunAndLeavesNothingStale)
{
    Write("broken/gnuplot", "#!/bin/sh\nexit 1\n");
    ASSERT_EQ(Shell("chmod +x broken/gnuplot"), 0);
    for (const std::string path : {"PATH=\"$FEVER_BIN\"", "PATH=\"broken:$FEVER_BIN\""})
    {
        Run("", "--force");
        Write("d/figures/mine.svg", "the user's own");
        EXPECT_EQ(Shell(path + " fever run s.toml --out d --force --seed 2"), 0);
        EXPECT_THAT(err, HasSubstr("gnuplot"));
        EXPECT_FALSE(Exists("d/report.html") || Exists("d/figures/gap.svg"));
        EXPECT_TRUE(Exists("d/figures/mine.svg"));
        EXPECT_EQ(Shell(path + " fever report d"), 1);
    }
}

TEST_F(Reports, RefusesWhatIsNotAWholeRun)
{
    EXPECT_EQ(Shell("fever report nowhere"), 2);
    EXPECT_FALSE(Exists("nowhere"));
    EXPECT_EQ(Shell("fever report ."), 2);
    Run("", "--no-report --set trace=messages");
    EXPECT_FALSE(Exists("d/report.html"));
    EXPECT_EQ(Shell("sed -i '9s/}//' d/trace.jsonl && fever report d"), 2);
    EXPECT_THAT(err, HasSubstr("trace.jsonl, line 9"));
    EXPECT_EQ(Shell(R"(sed -i 's/"format": 1/"format": 2/' d/summary.json && fever report d)"), 2);
    EXPECT_THAT(err, HasSubstr("later release"));
}

TEST_F(Reports, ACutTraceIsRepeatedOrRefused)
{
    Run("", "--set trace=messages");
    EXPECT_THAT(err, Not(HasSubstr("incomplete")));
    ASSERT_EQ(Shell("fever report d --perfetto && cp d/trace.jsonl whole"), 0);
    const std::string page = Read("d/report.html");
    const std::string exported = Read("d/perfetto.json");
    for (const std::string cut : {"head -n 200", "head -n 0", "grep -v window", "grep -v send"})
    {
        ASSERT_EQ(Shell(cut + " whole >d/trace.jsonl; fever report d && fever report d --perfetto"),
                  0)
            << err;
        EXPECT_THAT(err, HasSubstr("is incomplete")) << cut;
        EXPECT_TRUE(Read("d/report.html") == page && Read("d/perfetto.json") == exported) << cut;
    }
    EXPECT_EQ(Shell("sed -i 's/100ms/90ms/' d/scenario.toml; fever report d"), 2);
    EXPECT_FALSE(Exists("d/replay.partial"));
    EXPECT_EQ(
        Shell("head -n 200 whole >d/trace.jsonl; rm d/scenario.toml; fever report d --perfetto"),
        2);
    EXPECT_THAT(err, HasSubstr("QCs"));
}

TEST_F(Reports, ReplacesTheUsersFilesOnlyByForce)
{
    Write("d/figures/gap.csv", "mine");
    Write("d/perfetto.json", "mine");
    Run("");
    EXPECT_THAT(err, HasSubstr("figures/gap.csv"));
    EXPECT_EQ(Shell("fever report d"), 2);
    EXPECT_EQ(Shell("fever report d --perfetto"), 2);
    EXPECT_EQ(Read("d/figures/gap.csv"), "mine");
    ASSERT_EQ(Shell("fever report d --force"), 0) << err;
    EXPECT_FALSE(Data("gap").empty());

    Write("d/figures/gap.svg", "retouched");
    EXPECT_EQ(Shell("fever report d"), 2);
    Run("", "--force --no-report");
    EXPECT_EQ(Read("d/figures/gap.svg"), "retouched");
    EXPECT_EQ(Read("d/perfetto.json"), "mine");
    EXPECT_FALSE(Exists("d/figures/gap.csv"));

    ASSERT_EQ(Shell("fever report d --perfetto --force && fever report d --perfetto"), 0) << err;
    Run("", "--force");
    EXPECT_FALSE(Exists("d/perfetto.json"));
}

} // namespace
} // namespace ns3::fever
