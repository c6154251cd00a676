#include "support/input-error.h"
#include "support/test/csv-columns.h"
#include "sweep/sbatch-request.h"
#include "sweep/slurm-queue.h"
#include "test/program.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(Slurm, ArraysKeepWithinEveryLimit)
{
    EXPECT_EQ(ArrayLimit("MaxArraySize = 40\nMaxJobCount = 10000\n"), 40);
    EXPECT_EQ(ArrayLimit("MaxArraySize = 40\nSchedulerParameters = a=1,max_array_tasks=7\n"), 7);
    EXPECT_EQ(ArrayLimit("MaxArraySize = 4000\nMaxJobCount = 100\n"), 50);
    EXPECT_EQ(ArrayLimit(""), 1001);
}

/// What is left of the user's words in the request.
Strings
PassedOn(const Strings& words)
{
    const Strings options = RequestFor("/d", "s", words).options;
    const std::size_t before = RequestFor("/d", "s", {}).options.size() - 1;
    return {options.begin() + static_cast<std::ptrdiff_t>(before),
            std::find(options.begin(), options.end(), "--parsable")};
}

TEST(SbatchRequest, DropsQuietAndWaitInEverySpelling)
{
    EXPECT_THAT(PassedOn({"--quiet", "--qu", "-Q", "--wait", "-W", "-QW"}), ElementsAre());
    EXPECT_THAT(PassedOn({"-HQ", "-QvWpQW", "-Qt", "5"}), ElementsAre("-H", "-vpQW", "-t", "5"));
}

TEST(SbatchRequest, PassesOnWhatOnlyLooksHarmful)
{
    const Strings words{"--wait-all-nodes=1",
                        "--cluster-constraint=a",
                        "--qos",
                        "high",
                        "-J",
                        "-aMQ",
                        "-pall",
                        "--comment=--array",
                        "--extra",
                        "x",
                        "-k",
                        "--x11",
                        "--exclude",
                        "n1",
                        "--time",
                        "5"};
    EXPECT_EQ(PassedOn(words), words);
}

TEST(SbatchRequest, EscapesTheFolderInEachPatternButNotInChdir)
{
    EXPECT_THAT(RequestFor("/%a%", "s", {"-e%j.err", "--inp", "a\\b", "-o", "/%x"}).options,
                testing::IsSupersetOf({"--chdir=/%a%/slurm",
                                       "--output=/%%a%%/slurm/%A_%a.log",
                                       "--error=/%%a%%/slurm/%j.err",
                                       "--input=/%a%/slurm/a\\b"}));
    EXPECT_EQ(RequestFor("/%a", "s", {"--out=%j"}).options.back(), "--output=/%%a/slurm/%j");
    for (const Strings& elsewhere : {Strings{"-o/x"}, {"-onone"}, {"-ox", "--chdir=/x"}})
    {
        EXPECT_EQ(RequestFor("/%a", "s", elsewhere).options.back(), "--parsable") << elsewhere[0];
    }
}

TEST(SbatchRequest, NamesNoFileToSlurmInAFolderWithABackslash)
{
    EXPECT_THAT(RequestFor("/a\\b", "s", {}).options, Contains("--output=/dev/null"));
    EXPECT_THROW(RequestFor("/a\\b", "s", {"-ox"}), InputError);
    EXPECT_THAT(RequestFor("/a\\b", "s", {"-o/x"}).script, Not(HasSubstr(">")));
}

/**
 * Stands in for Slurm's commands. Job 7 is an array of two, on the cluster that sbatch is given, or
 * on $HOME_CLUSTER. Each query takes the next state from the file `states`, and the tasks run when
 * that is CD. The files before-sbatch, after-sbatch and after-tasks are sourced if they exist.
 */
class MockSlurm : public Program
{
  protected:
    void SetUp() override
    {
        Program::SetUp();
        Write("s.toml",
              "duration = '2s'\ntrace = 'none'\nprotocol.nodes = 4\n"
              "network.transport = 'message'\nsweep.seeds = 2");
        Write("states", "CD\n");
        Mock("scontrol", R"(echo "ClusterName = $cluster")");
        Mock("sbatch", R"(
            [ "$1" = --version ] && exit
            printf '%s\n' "$@" >>submitted
            env | grep -c ^SBATCH_WAIT= >waits
            cluster=${SBATCH_CLUSTERS:-$cluster} answer=7
            [ "$cluster" = "$HOME_CLUSTER" ] || answer="7;$cluster"
            for word; do
                case $word in --quiet) answer= ;; */job.sh) script=$word ;; esac
            done
            hook before-sbatch
            echo "$cluster" >cluster
            printf %s "$script" >script
            echo "$answer"
            hook after-sbatch)");
        Mock("squeue", R"sh(
            [ -e script ] && [ "$cluster" = "$(cat cluster)" ] || exit 0
            script=$(cat script)
            case $* in *%o*) printf '6 /other%s\n7 %s\n' "$script" "$script"; exit ;; esac
            env | grep -q ^SQUEUE_ && exit
            state=$(head -n 1 states)
            [ "$(wc -l <states)" = 1 ] || sed -i 1d states
            if [ "$state" = CD ] && [ ! -e ran ]; then
                touch ran
                for task in 0 1; do
                    SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=$task \
                        sh "$script" "${script%/slurm/job.sh}" >&2
                done
                hook after-tasks
            fi
            case $* in *--states=all* | *[=,]"$state",*) printf '7 %s\n' "0 $state" "1 $state"; esac
        )sh");
    }

    void Mock(const std::string& program, const std::string& script) const
    {
        Write("bin/" + program,
              R"(#!/bin/sh
              hook() { [ ! -e "$1" ] || . "./$1"; }
              : "${HOME_CLUSTER:=home}"
              cluster=${SLURM_CLUSTERS:-$HOME_CLUSTER}
              case $1 in --clusters=*) cluster=${1#*=} ;; esac
              )" + script);
        std::filesystem::permissions(folder / "bin" / program, std::filesystem::perms::owner_all);
    }

    int Sweep(const std::string& variables = "", const std::string& options = "--slurm")
    {
        return Shell(R"(PATH="$PWD/bin:$PATH" )" + variables +
                     " fever sweep s.toml --no-report --out d " + options);
    }

    /// Submits the job, and stops fever before it asks about the job.
    void SubmitAndLeave(const std::string& variables = "")
    {
        Write("after-sbatch", "kill $PPID");
        ASSERT_EQ(Sweep(variables), 128 + SIGTERM) << err;
        std::filesystem::remove(folder / "after-sbatch");
    }

    void ExpectBothRuns()
    {
        EXPECT_THAT(CsvColumns(Read("d/runs.csv"))["status"], ElementsAre("ok", "ok")) << err;
    }

    /// Hides the finished runs for a second, as a stale NFS cache does.
    static constexpr const char* LATE_RESULTS =
        "mv d/runs hidden; (sleep 1; mv -T hidden d/runs) >/dev/null 2>&1 &";
};

TEST_F(MockSlurm, SaysWhatSlurmNeeds)
{
    EXPECT_EQ(Shell(R"(PATH="$FEVER_BIN" fever sweep s.toml --slurm)"), 2);
    EXPECT_THAT(err, HasSubstr("needs sbatch"));
    EXPECT_EQ(Sweep("", "--sbatch=--time=5"), 2);
    EXPECT_THAT(err, HasSubstr("go with --slurm"));
}

TEST_F(MockSlurm, RefusesOptionsThatWouldBreakTheArrayInEverySpelling)
{
    for (const auto& [reason, spellings] : std::map<std::string, Strings>{
             {"--tasks and --jobs",
              {"--array=1", "--arr 1", "-a1", "-Ha1", "--wr=x", "--external"}},
             {"SLURM_CLUSTERS", {"--clusters=x", "--cluster x", "-Mx", "-vMx"}},
             {"as that user", {"--uid=1"}},
             {"no job", {"--test-only", "--test", "-h", "--usage", "-vV", "--vers"}},
             {"not an option", {"short", "--hold short", "--nice 5", "-n1 : -n2", "--", "-k off"}},
             {"needs a value", {"-p", "--error"}}})
    {
        for (const std::string& words : spellings)
        {
            ASSERT_EQ(Sweep("", "--slurm --sbatch='" + words + "'"), 2) << words;
            EXPECT_THAT(err, HasSubstr(reason)) << words;
        }
    }
    EXPECT_FALSE(Exists("d") || Exists("submitted"));
}

TEST_F(MockSlurm, AFilterInTheEnvironmentHidesNoJob)
{
    Write("states", "PD\nCD\n");
    EXPECT_EQ(Sweep("SQUEUE_PARTITION=other SQUEUE_OF_A_LATER_RELEASE=1"), 0);
    ExpectBothRuns();
}

TEST_F(MockSlurm, AJobIsLiveUntilAStateThatIsFinal)
{
    SubmitAndLeave();
    for (const std::string state : {"PD", "SE", "NEW"})
    {
        Write("states", state + "\n");
        EXPECT_EQ(Sweep("", ""), 2) << state;
        EXPECT_THAT(err, HasSubstr("'scancel 7'"));
    }
}

TEST_F(MockSlurm, ATaskThatEndedEarlyFailsItsRunsAtOnce)
{
    Write("states", "TO\n");
    EXPECT_EQ(Sweep(), 1);
    EXPECT_THAT(out, HasSubstr("its Slurm task ended first"));
    EXPECT_THAT(err, Not(HasSubstr("waiting")));
}

TEST_F(MockSlurm, QuietAndWaitNeverReachSbatch)
{
    EXPECT_EQ(Sweep("SBATCH_WAIT=1", "--slurm --sbatch='--quiet --wait'"), 0);
    ExpectBothRuns();
    EXPECT_THAT(Read("submitted"), Not(testing::ContainsRegex("--quiet|--wait")));
    EXPECT_EQ(Read("waits"), "0\n");
}

TEST_F(MockSlurm, FindsTheJobWhateverSbatchSays)
{
    for (const char* answer : {"echo 12 hours of credit are left",
                               "echo 2026; answer='Submitted batch job 7'",
                               "answer=",
                               "answer=; trap 'exit 1' EXIT"})
    {
        Write("before-sbatch", answer);
        EXPECT_EQ(Shell("rm -rf d ran"), 0);
        EXPECT_EQ(Sweep(), 0) << answer;
        EXPECT_THAT(err, HasSubstr("Submitted Slurm job 7:")) << answer;
    }
}

TEST_F(MockSlurm, TellsARefusalFromAnAnswerWithoutAJob)
{
    Write("before-sbatch", "echo no credit >&2; exit 1");
    EXPECT_EQ(Sweep(), 1);
    EXPECT_THAT(err, HasSubstr("refused the job: no credit"));
    Write("before-sbatch", "echo later; exit 0");
    EXPECT_EQ(Sweep(), 1);
    EXPECT_THAT(err, HasSubstr("answered 'later'"));
}

TEST_F(MockSlurm, APathFromTheEnvironmentIsAnchoredToo)
{
    EXPECT_EQ(Sweep("SBATCH_ERROR=%a.err"), 0);
    EXPECT_THAT(Read("submitted"), testing::ContainsRegex("--error=/.*/d/slurm/%a.err\n"));
}

TEST_F(MockSlurm, RefusesVariablesThatNameNoSingleCluster)
{
    for (const std::string variable :
         {"SBATCH_CLUSTERS=far", "SLURM_CLUSTERS=a,b", "SLURM_CLUSTERS=all"})
    {
        EXPECT_EQ(Sweep(variable), 2) << variable;
        EXPECT_THAT(err, HasSubstr(variable.substr(0, variable.find('=')) + " is"));
    }
    EXPECT_FALSE(Exists("submitted"));
}

TEST_F(MockSlurm, FollowsAJobThatTheSiteSendsToAnotherCluster)
{
    Write("before-sbatch", "cluster=far answer='7;far'");
    EXPECT_EQ(Sweep(), 0);
    ExpectBothRuns();
}

TEST_F(MockSlurm, ALaterCommandAsksTheClusterThatHasTheJob)
{
    Write("states", "PD\n");
    SubmitAndLeave("SLURM_CLUSTERS=far SBATCH_CLUSTERS=far");
    EXPECT_EQ(Sweep("", ""), 2);
    EXPECT_THAT(err, HasSubstr("'scancel --clusters=far 7'"));

    ASSERT_EQ(Shell("rm -r d"), 0);
    SubmitAndLeave();
    for (const char* elsewhere : {"SLURM_CLUSTERS=far", "HOME_CLUSTER=far"})
    {
        EXPECT_EQ(Sweep(elsewhere, ""), 2) << elsewhere;
        EXPECT_THAT(err, HasSubstr("is still filling"));
    }
    // A folder need not name its cluster.
    ASSERT_EQ(Shell("rm d/slurm/cluster"), 0);
    EXPECT_EQ(Sweep("", ""), 2);
}

TEST_F(MockSlurm, WaitsForResultsThatAppearLate)
{
    Write("after-tasks", LATE_RESULTS);
    EXPECT_EQ(Sweep(), 0);
    ExpectBothRuns();
}

TEST_F(MockSlurm, ALaterCommandWaitsForLateResultsToo)
{
    Write("after-tasks", LATE_RESULTS);
    SubmitAndLeave();
    EXPECT_EQ(Sweep(), 0);
    EXPECT_THAT(err, HasSubstr(": 0 runs to do"));
    ExpectBothRuns();
}

} // namespace
} // namespace ns3::fever
