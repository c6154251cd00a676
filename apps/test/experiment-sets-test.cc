// The scripts that fill results/ must publish nothing if any step fails. Each test runs a copy of
// them, with a stand-in for the program.

#include "program.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

class ExperimentSets : public Program
{
  protected:
    /// Runs the `clocks` set, in which these shell commands stand for `fever bisect` and the end of
    /// `fever sweep`.
    int RunClocks(const std::string& bisect, const std::string& afterSweep = "")
    {
        Write("results/clocks/classes.csv", "as it was");
        Write("stand-in",
              R"(#!/bin/bash
            for word; do [[ $last == --out ]] && out=$word; last=$word; done
            case $1 in
            bisect) )" +
                  bisect + R"( ;;
            run) mkdir -p "$out"; echo '{"recoveries": [{"latency": 1}], "qcs": 2}' >"$out/summary.json" ;;
            sweep) mkdir -p "$out"/{figures,runs}; touch "$out"/{figures/a.svg,report.html}
                echo seed >"$out/runs.csv"
                )" +
                  afterSweep + R"( ;;
            esac)");
        return Shell(R"(cp -r "$SOURCE/experiments" . && chmod +x stand-in && )"
                     R"(FEVER=$PWD/stand-in experiments/sets/clocks)");
    }

    static std::string Answer(const std::string& outcome, const std::string& firstBad)
    {
        return R"(echo '{"outcome": ")" + outcome + R"(", "first_bad": )" + firstBad + "}'";
    }
};

TEST_F(ExperimentSets, ABoundaryAndTheLackOfOneAreBothPublishedAsWhatTheyAre)
{
    ASSERT_EQ(RunClocks(Answer("found", "12.5")), 0) << err;
    EXPECT_THAT(Read("results/clocks/classes.csv"), testing::HasSubstr("tcxo,12.5,12.5,"));
    ASSERT_EQ(RunClocks(Answer("all-good", "null")), 0) << err;
    EXPECT_THAT(Read("results/clocks/classes.csv"), testing::HasSubstr("tcxo,never,never,"));
}

TEST_F(ExperimentSets, NoFailureIsPublished)
{
    const std::string found = Answer("found", "12.5");
    for (const auto& [bisect, afterSweep] : std::vector<std::pair<std::string, std::string>>{
             {"exit 1", ""},
             {"true", ""},
             {Answer("not-monotone", "3"), ""},
             {Answer("all-bad", "1"), ""},
             {Answer("found", "null"), ""},
             {found, R"(echo 'Warning: the figure x is not drawn' >"$out/report.html")"},
             {found, "kill -TERM $PPID"},
             {found, R"(touch "$out/runs/failure.json"; exit 3)"}})
    {
        Shell("rm -rf results");
        EXPECT_NE(RunClocks(bisect, afterSweep), 0) << bisect << afterSweep;
        EXPECT_EQ(Read("results/clocks/classes.csv"), "as it was") << bisect << afterSweep;
    }
}

TEST_F(ExperimentSets, APageTakesItsFiguresFromCellsAndFailsOnAClaimThatTheyDoNotBearOut)
{
    Write("cells.csv",
          "cell,runs,never,mean,interval,most\n"
          "a x,9,0,2.5,0.25,3\nb x,9,0,10000,100,12000\nc x,9,0,3,0.5,4\nd x,9,2,1,0,1\n");
    const auto write = [this](const std::string& page) {
        Write("page", page);
        return Shell(R"(TEMPLATE=$(cat page) mlr --load "$SOURCE/experiments/common.mlr" )"
                     R"(--icsv put -q -f "$SOURCE/experiments/page.mlr" cells.csv)");
    };
    ASSERT_EQ(
        write("{{let both a b}}\n{{each both d}}$: {{mean± $ x}}\n{{less mean a x | b x}}\n"
              "{{ratio most b x | a x}} {{power mean b x | a x | 20}}{{level mean a x | c x}}"),
        0)
        << err;
    EXPECT_EQ(out, "a: 2.50 ± 0.25\nb: 10,000 ± 100\nd: never in 2 of 9\n4,000 2.8\n");
    for (const char* claim : {"{{less mean a x | c x}}",
                              "{{less most b x | a x}}",
                              "{{less mean d x | b x}}",
                              "{{level mean a x | b x}}",
                              "{{mean e x}}"})
    {
        EXPECT_NE(write(claim), 0) << claim;
    }
}

} // namespace
} // namespace ns3::fever
