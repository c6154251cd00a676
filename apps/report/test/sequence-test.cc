// The sequence diagram and its tables. Four nodes need three votes, and a message takes 100 ms.

#include "reports.h"

#include <regex>
#include <sstream>

namespace ns3::fever
{
namespace
{

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Sequences : public Reports
{
  protected:
    /// A run without the blackout.
    void RunCalm(const std::string& more, const std::string& options = "")
    {
        Run(more, "--force --set window=[] " + options);
    }

    void Show(const std::string& from, const std::string& to)
    {
        ASSERT_EQ(Shell("fever report d --from " + from + " --to " + to), 0) << err;
    }

    /// The rows of the page's tables, with " | " between the cells.
    Strings TableRows() const
    {
        Strings rows;
        std::istringstream page(Read("d/report.html"));
        for (std::string line; std::getline(page, line);)
        {
            if (line.starts_with("<tr>"))
            {
                line = std::regex_replace(line, std::regex("</td><td[^>]*>"), " | ");
                rows.push_back(std::regex_replace(line, std::regex("<[^>]*>"), ""));
            }
        }
        return rows;
    }

    Strings FatesOf(const std::string& type, const std::string& to) const
    {
        auto data = Data("sequence");
        Strings fates;
        for (std::size_t i = 0; i < data["fate"].size(); ++i)
        {
            if (data["type"][i] == type && data["to"][i] == to)
            {
                fates.push_back(data["fate"][i]);
            }
        }
        return fates;
    }
};

TEST_F(Sequences, AHealthyRunHasOneOnlyIfAsked)
{
    RunCalm("");
    EXPECT_FALSE(Exists("d/figures/sequence.svg"));
    Show("0s", "299ms");
    auto data = Data("sequence");
    // The second view message makes a VC with the leader's own, and the third a quorum.
    EXPECT_THAT(data["type"],
                ElementsAre("view",
                            "view",
                            "view",
                            "vc",
                            "vc",
                            "vc",
                            "proposal",
                            "proposal",
                            "proposal",
                            "vote",
                            "vote",
                            "vote"));
    EXPECT_THAT(data["fate"], Each("delivered"));
    // The quorum comes at 300 ms, so only the table has it.
    EXPECT_THAT(Read("d/figures/sequence.svg"), Not(HasSubstr("3/3 votes")));
    EXPECT_THAT(TableRows(), Contains(HasSubstr("a QC at 300 ms")));
}

TEST_F(Sequences, TheSlowestRecoveryIsDrawnUnasked)
{
    // Held messages arrive at 6.1 s. The later window costs less than those three delays.
    Run("[[window]]\nkind = 'delay'\ndelay = '1ms'\nstart = '8s'\nduration = '1s'");
    EXPECT_THAT(Read("d/report.html"), HasSubstr("The slowest recovery"));
    EXPECT_THAT(TableRows(),
                Contains("0 | node 0 | 3 of the 3 view messages needed | a quorum at 6.1 s | "));
    EXPECT_THAT(TableRows(), Contains("0 | node 0 | 3 of the 3 votes needed | a QC at 6.3 s | "));
}

TEST_F(Sequences, AStallShowsWhoseVotesAreMissingAndWhy)
{
    // Node 0 is two turns ahead of nodes 2 and 3, and node 1 is down.
    RunCalm("[[fault]]\nnodes = [1]\n[[clocks.override]]\nnodes = [2, 3]\noffset = '31s'",
            "--set duration=5min");
    const std::string page = Read("d/report.html");
    EXPECT_LT(page.find("Why the chain stalled"), page.find("<h2>Checks"));
    // Node 3 leads view 45 at 31 s + 45 × 5 s = 256 s, when node 0 is in view 51.
    EXPECT_THAT(
        TableRows(),
        Contains("45 | node 3 | 2 of the 3 votes needed | no quorum | node 0; node 1 (down)"));
    EXPECT_THAT(TableRows(),
                Contains("45 | 1 × proposal | node 3 | node 0 | Too late: the receiver was already "
                         "in view 51."));
    EXPECT_THAT(FatesOf("proposal", "1"), Each("ignored: node is down"));
    EXPECT_THAT(Read("d/figures/sequence.svg"), HasSubstr("2/3 votes"));
    EXPECT_THAT(Read("d/figures/views.svg"), HasSubstr("nodes 2 and 3"));
    EXPECT_THAT(Read("d/figures/views.svg"), HasSubstr("stalled"));
}

TEST_F(Sequences, ALaterViewMessageReplacesAnEarlierOne)
{
    // Node 0 is over a round ahead, so each leader holds its message for a later turn instead.
    RunCalm("[[fault]]\nnodes = [1]\n[[clocks.override]]\nnodes = [2, 3]\noffset = '91s'",
            "--set duration=10min");
    EXPECT_THAT(TableRows(), Contains(HasSubstr("2 of the 3 view messages needed | no quorum")));
    EXPECT_THAT(TableRows(), Not(Contains(HasSubstr("3 of the 3 view messages"))));
}

TEST_F(Sequences, ALostMessageHasItsReason)
{
    Run("messages = 'drop'", "--set duration=20s");
    EXPECT_THAT(TableRows(),
                Contains("0 | 3 × view | nodes 1 to 3 | node 0 | Lost: a window dropped it."));
    // TCP sends again what the same window drops.
    Run("messages = 'drop'", "--force --set duration=20s --set network.transport=flow");
    EXPECT_THAT(FatesOf("view", "0"), ElementsAre("delivered", "delivered", "delivered"));

    RunCalm("[[restart]]\nnodes = [2]\nat = '150ms'\ndown = '1s'");
    Show("0s", "350ms");
    EXPECT_THAT(FatesOf("proposal", "2"), ElementsAre("lost: in a restart", "lost: in a restart"));

    RunCalm("", "--set duration=250ms");
    Show("0s", "250ms");
    EXPECT_THAT(FatesOf("vote", "0"),
                ElementsAre("the run ended first", "the run ended first", "the run ended first"));
}

TEST_F(Sequences, ARestartedLeaderHasLostWhatItGathered)
{
    // Node 1's message comes at 0.1 s, before the restart, and node 2's at 2.1 s, after it.
    RunCalm("[[fault]]\nnodes = [3]\n[[clocks.override]]\nnodes = [2]\noffset = '2s'\n"
            "[[restart]]\nnodes = [0]\nat = '1s'\ndown = '500ms'",
            "--set 'window=[{kind=\"partition\",from=[0],duration=\"5s\",messages=\"drop\"}]'");
    Show("0s", "3s");
    EXPECT_THAT(TableRows(), Contains(HasSubstr("0 | node 0 | 2 of the 3 view messages needed")));
}

TEST_F(Sequences, EachPhaseOfBasicHotStuffIsCountedApart)
{
    // The last phase's QC goes out at 0.5 s.
    RunCalm("[[fault]]\nnodes = [2, 3]\nstart = '550ms'", "--set protocol.core=basic");
    Show("0s", "2s");
    EXPECT_THAT(TableRows(),
                Contains(HasSubstr("3 of the 3 prepare votes needed | a quorum at 300 ms")));
    EXPECT_THAT(TableRows(),
                Contains(HasSubstr("3 of the 3 pre-commit votes needed | a quorum at 500 ms")));
    EXPECT_THAT(TableRows(), Contains(HasSubstr("2 of the 3 votes needed | no quorum")));
}

TEST_F(Sequences, JolteonsNextLeaderCountsItsOwnVote)
{
    RunCalm("[[fault]]\nnodes = [2, 3]",
            "--set protocol.pacemaker=timeout --set protocol.core=jolteon");
    Show("0s", "1s");
    EXPECT_THAT(
        TableRows(),
        Contains("0 | node 1 | 2 of the 3 votes needed | no quorum | nodes 2 and 3 (down)"));
    EXPECT_THAT(FatesOf("proposal", "1"), ElementsAre("delivered"));
}

TEST_F(Sequences, ALeaderThatHasTimedOutHasNoVoteOfItsOwn)
{
    // Node 1 times out at 4 s, and gets the proposal of view 0 at 5.1 s. Only node 0 has voted.
    Run("[[window]]\nkind = 'delay'\ndelay = '5s'\nduration = '1s'\ntypes = ['proposal']\n"
        "[[fault]]\nnodes = [2, 3]",
        "--set window.0.start=1min --set protocol.pacemaker=timeout --set protocol.core=jolteon");
    Show("0s", "6s");
    EXPECT_THAT(TableRows(), Contains(HasSubstr("0 | node 1 | 1 of the 3 votes needed")));
}

TEST_F(Sequences, CopiesAndStrayPhasesAreNotCounted)
{
    Run("",
        "--set 'window=[{kind=\"duplicate\",duration=\"5s\",delay=\"10ms\"}]' --set "
        "protocol.core=basic");
    Show("0s", "750ms");
    EXPECT_THAT(TableRows(), Contains("0 | node 0 | 3 of the 3 votes needed | a QC at 700 ms | "));
    RunCalm("[[fault]]\nnodes = [3]\nbehaviour = 'equivocate'");
    Show("0s", "1s");
    EXPECT_THAT(TableRows(), Not(Contains(HasSubstr("prepare"))));
}

TEST_F(Sequences, EachPickedNodeIsDownForItsOwnFault)
{
    RunCalm("[[fault]]\ncount = 1\npick = 'next-leaders'\n[[fault]]\ncount = 1\nstart = '10s'",
            "--set protocol.nodes=7");
    Show("0s", "1s");
    EXPECT_THAT(FatesOf("view", "0"),
                testing::AllOf(testing::SizeIs(6), Each("ignored: node is down")));
    EXPECT_THAT(TableRows(), Not(Contains(HasSubstr("needed"))));
}

TEST_F(Sequences, ARestartLosesWhatAWindowHeld)
{
    Run("[[restart]]\nat = '5s'\ndown = '500ms'");
    Show("0s", "1s");
    EXPECT_THAT(Data("sequence")["fate"],
                testing::AllOf(testing::SizeIs(3), Each("lost: in a restart")));
}

TEST_F(Sequences, AStallListsWhatCameBeforeItAndARelayThatGotTooFew)
{
    RunCalm("[[fault]]\nnodes = [3]\n[[clocks.event]]\nnodes = [2]\nat = '10s'\nstep = '40s'",
            "--set duration=10min");
    EXPECT_THAT(TableRows(), Contains("10 s | node 2 | clock jumps forward 40 s"));
    EXPECT_THAT(TableRows(), Contains("0 s | node 3 | a crash"));

    // Two wishes make a TC, but the relay then has only one vote beside its own. All three relays
    // have been tried long before the end.
    RunCalm("[[fault]]\nnodes = [2, 3]", "--set duration=20min --set protocol.pacemaker=cogsworth");
    EXPECT_THAT(TableRows(),
                Contains("1 | node 1 | sync-vote messages from 1 other node | no certificate | "
                         "nodes 2 and 3 (down)"));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("No node sends anything after"));
}

TEST_F(Sequences, AnOlderTraceIsRepeatedOrLeftUnexplained)
{
    Run("messages = 'drop'", "--no-report --set trace=messages --set duration=20s");
    ASSERT_EQ(Shell("sed -i /tx_percentiles/d d/summary.json && "
                    "sed -i 's/,\"dropped\":true//' d/trace.jsonl && fever report d"),
              0)
        << err;
    EXPECT_THAT(FatesOf("view", "0"), Each("lost: dropped by a window"));
    ASSERT_EQ(Shell("sed -i 's/100ms/90ms/' d/scenario.toml && fever report d"), 0) << err;
    EXPECT_THAT(FatesOf("view", "0"), Each("never arrived"));
    EXPECT_THAT(Read("d/report.html"), HasSubstr("counts no votes"));
    EXPECT_TRUE(Exists("d/figures/words.svg"));
}

TEST_F(Sequences, NoPacemakerLosesOrIgnoresAnythingOnAPerfectNetwork)
{
    for (const std::string pacemaker :
         {"fever-rescue", "timeout", "cogsworth", "naor-keidar", "lp22", "raresync", "lumiere"})
    {
        RunCalm("", "--no-report --set protocol.pacemaker=" + pacemaker);
        Show("0s", "3s");
        EXPECT_THAT(Data("sequence")["fate"], Each("delivered")) << pacemaker;
        EXPECT_THAT(TableRows(), Contains(HasSubstr("a QC at"))) << pacemaker;
        EXPECT_THAT(TableRows(), Not(Contains(HasSubstr("no quorum")))) << pacemaker;
    }
}

TEST_F(Sequences, ManyNodesShareLinesAndALongStretchIsCut)
{
    RunCalm("", "--set protocol.nodes=100");
    Show("0s", "300ms");
    EXPECT_THAT(Read("d/figures/sequence.svg"), HasSubstr("99 like node 1"));
    EXPECT_THAT(Read("d/figures/sequence.svg"), HasSubstr("67/67 votes"));
    EXPECT_THAT(Read("d/report.html"), Not(HasSubstr("stops early")));
    Show("0s", "12s");
    EXPECT_THAT(Read("d/report.html"), HasSubstr("stops early"));
}

TEST_F(Sequences, WithoutMessagesItSaysHowToGetThem)
{
    Run("", "--no-report");
    ASSERT_EQ(Shell("rm d/scenario.toml && fever report d"), 0) << err;
    EXPECT_THAT(Read("d/report.html"), HasSubstr("no arrows"));
    EXPECT_THAT(Read("d/figures/sequence.svg"), HasSubstr("forms a QC"));
    EXPECT_THAT(TableRows(), Not(Contains(HasSubstr("votes needed"))));
}

TEST_F(Sequences, TheBusiestLinkIsTheNearestToItsCapacity)
{
    RunCalm("[[network.override]]\nnodes = [2]\ndown = '10Mbps'",
            "--set network.bandwidth=1Gbps --set trace=messages");
    double bits = 0;
    std::istringstream trace(Read("d/trace.jsonl"));
    for (std::string line; std::getline(trace, line);)
    {
        const nlohmann::json event = nlohmann::json::parse(line);
        bits += event["ev"] == "recv" && event["node"] == 2 ? 8 * event["bytes"].get<double>() : 0;
    }
    auto links = Data("links");
    EXPECT_EQ(links["link"].at(0), "into node 2");
    EXPECT_EQ(links["capacity_bps"].at(0), "10000000");
    EXPECT_NEAR(std::stod(links["mean_bps"].at(0)), bits / 12, 1e-3);
    EXPECT_EQ(links["link"].size(), 8);
}

} // namespace
} // namespace ns3::fever
