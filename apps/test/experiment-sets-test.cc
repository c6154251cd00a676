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

} // namespace
} // namespace ns3::fever
