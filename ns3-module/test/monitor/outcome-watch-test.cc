#include "support/story.h"

#include "ns3/fever-outcome-watch.h"

#include <string>
#include <utility>
#include <vector>

namespace ns3::fever
{
namespace
{

/// A Story of commits. With no faults, the stall limit is k(f+3)Γ = 45 s.
struct Chronicle
{
    explicit Chronicle(Premises premises = Story::MakePremises(), Duration clocks = 0_s)
        : blockTxs(premises.parameters.blockTxs),
          story(std::move(premises), LocalTime::At(clocks))
    {
    }

    /// The first `nodes` nodes commit a full block on each second from `first` to `last`.
    Chronicle& Commits(Duration first, Duration last, NodeId nodes = 4)
    {
        for (Duration time = first; time <= last; time = time + 1_s)
        {
            ++height;
            const BlockId block{static_cast<View>(height), height};
            for (NodeId node = 0; node < nodes; ++node)
            {
                story.Tell(time, node, Committed{block, (height - 1) * blockTxs, blockTxs});
            }
        }
        return *this;
    }

    Chronicle& Commit(Duration time, NodeId nodes = 4)
    {
        return Commits(time, time, nodes);
    }

    Chronicle& Tell(Duration time, NodeId node, const Event::What& what)
    {
        story.Tell(time, node, what);
        return *this;
    }

    Chronicle& Outage(Duration from, Duration to)
    {
        story.Window(from, true).Window(to, false);
        return *this;
    }

    ChainOutcome End(Duration time)
    {
        return story.End(time).outcome;
    }

    uint32_t blockTxs;
    Story story;
    uint64_t height = 0;
};

Premises
UnderLoad(double rate, uint32_t blockTxs, Premises premises = Story::MakePremises())
{
    premises.arrivals = {rate};
    premises.parameters.blockTxs = blockTxs;
    return premises;
}

Premises
WithNodesDown(const std::vector<NodeId>& nodes, GlobalTime until = GlobalTime::Never())
{
    Premises premises = Story::MakePremises(nodes);
    for (const NodeId node : nodes)
    {
        premises.faults.push_back({node, "silent", true, {}, until});
    }
    return premises;
}

/// Blackouts of 1 s are planned at 2 s, 12 s and so on.
Premises
WithRepeatingOutages()
{
    Premises premises = Story::MakePremises();
    premises.windows = {{WindowKind::BLACKOUT, At(2_s), 1_s, 10_s}};
    return premises;
}

/// The words are looked for in the cause and the remedy.
MATCHER_P2(EndsAs, state, words, "")
{
    const std::string text = arg.cause + " " + arg.remedy;
    *result_listener << NameOf(arg.state) << ": " << text;
    return arg.state == state && text.find(words) != std::string::npos;
}

using enum ChainState;

TEST(OutcomeWatch, APauseIsLiveUntilItIsUnusualAndUndecidedUntilTheStallLimit)
{
    const auto after = [](Duration pause) { return Chronicle().Commit(1_s).End(1_s + pause); };
    EXPECT_THAT(after(4_s), EndsAs(LIVE, "The chain keeps up."));
    EXPECT_THAT(after(4_s + 1_ns), EndsAs(UNDECIDED, "4 s after the last new commit"));
    EXPECT_THAT(after(45_s), EndsAs(UNDECIDED, "may take up to 45 s to commit"));
    EXPECT_THAT(after(45_s + 1_ns), EndsAs(STALLED, "committed since 1 s, for 45 s"));
}

TEST(OutcomeWatch, EachFaultyNodeAddsATurnToTheStallLimit)
{
    EXPECT_THAT(Chronicle(WithNodesDown({3})).End(60_s), EndsAs(UNDECIDED, "Nothing has been"));
    EXPECT_THAT(Chronicle(WithNodesDown({3})).End(60_s + 1_ns),
                EndsAs(STALLED, "No block was committed in 60 s. Node 3 is down"));
}

TEST(OutcomeWatch, WithMoreThanTNodesDownForGoodAnyUnusualPauseIsAStall)
{
    EXPECT_EQ(Chronicle(WithNodesDown({2, 3})).Commit(1_s).End(5_s).state, LIVE);
    EXPECT_THAT(Chronicle(WithNodesDown({2, 3})).Commit(1_s).End(5_s + 1_ns),
                EndsAs(STALLED, "Bring back at least 1 node"));
    EXPECT_EQ(Chronicle(WithNodesDown({2, 3}, At(99_s))).Commit(1_s).End(9_s).state, UNDECIDED);
}

TEST(OutcomeWatch, TimeInOutagesDoesNotCountTowardsAStall)
{
    EXPECT_THAT(Chronicle().Outage(5_s, 100_s).End(140_s),
                EndsAs(UNDECIDED, "40 s after a window"));
    EXPECT_EQ(Chronicle().Outage(5_s, 100_s).End(140_s + 1_ns).state, STALLED);
    EXPECT_THAT(Story().Window(5_s, true).End(999_s).outcome, EndsAs(UNDECIDED, "inside a window"));
}

TEST(OutcomeWatch, WindowsAreBlamedForAStallOnlyIfTheyLeftNoCalmBeyondTheLimit)
{
    EXPECT_THAT(Chronicle().Outage(45_s, 50_s).End(51_s),
                EndsAs(STALLED, "Leave more time between windows: they left at most 45 s"));
    EXPECT_THAT(Chronicle().Outage(45_s + 1_ns, 50_s).End(51_s),
                EndsAs(STALLED, "No broken assumption explains this"));
}

TEST(OutcomeWatch, TheFirstOfTheLongestStallsThatEndedIsExplained)
{
    const auto pausing = [](Duration first, Duration second) {
        const Duration end = 1_s + first + second;
        return Chronicle().Commit(1_s).Commit(1_s + first).Commit(end).End(end);
    };
    EXPECT_THAT(pausing(45_s, 45_s).cause, testing::Not(testing::HasSubstr("Earlier")));
    EXPECT_THAT(pausing(50_s, 1_s),
                EndsAs(LIVE, "stalled for 50 s, from 1 s. This was its state at 46 s."));
    EXPECT_THAT(pausing(50_s, 50_s), EndsAs(LIVE, "stalled for 50 s, from 1 s."));
    EXPECT_THAT(pausing(50_s, 51_s), EndsAs(LIVE, "stalled for 51 s, from 51 s."));
}

TEST(OutcomeWatch, ALiveChainsLastPauseIsLikeEarlierOnesIfItIsOverDeltaAndNotTheLongest)
{
    EXPECT_THAT(Chronicle().Commit(3_s).End(4_s), EndsAs(LIVE, "came 1 s before the end"));
    EXPECT_THAT(Chronicle().Commit(3_s).End(4_s + 1_ns), EndsAs(LIVE, "recurring pause"));
    EXPECT_THAT(Chronicle().Commit(3_s).End(7_s), EndsAs(LIVE, "came 4 s before the end"));
}

TEST(OutcomeWatch, APauseAfterAnOutageIsLiveOnlyIfOutagesKeepComingAndItIsLikeEarlierOnes)
{
    // The first outage's pause has 2 s of calm. The second's has 1 s before the outage.
    const auto endingAt = [](Duration end, Premises premises) {
        Chronicle run(std::move(premises));
        return run.Commit(1_s)
            .Outage(2_s, 3_s)
            .Commits(4_s, 11_s)
            .Outage(12_s, 13_s)
            .End(end)
            .state;
    };
    EXPECT_EQ(endingAt(14500_ms, WithRepeatingOutages()), LIVE);
    EXPECT_EQ(endingAt(14500_ms + 1_ns, WithRepeatingOutages()), UNDECIDED);
    EXPECT_EQ(endingAt(14500_ms, Story::MakePremises()), UNDECIDED);
}

TEST(OutcomeWatch, ANodeIsBehindOnceItHasLackedABlockForFourDelta)
{
    EXPECT_THAT(Chronicle().Commits(1_s, 5_s, 3).story.End(5_s), Holds("catch_up"));
    const Summary behind = Chronicle().Commits(1_s, 5_s, 3).story.End(5_s + 1_ns);
    EXPECT_THAT(behind, IsOpenOn("catch_up"));
    EXPECT_THAT(behind.outcome, EndsAs(LIVE, "Node 3 has committed 0 of the chain's 5 blocks"));
}

TEST(OutcomeWatch, ANodeLagsIfItLacksABlockFourDeltaOfCalmAfterTheNextQc)
{
    const auto endingAt = [](Duration end, Duration outage) {
        Chronicle run;
        run.Commit(1_s, 3).Tell(2_s, 0, QcFormed{});
        if (outage > 0_s)
        {
            run.Outage(2_s, 2_s + outage);
        }
        return run.Commit(6_s, 3).End(end);
    };
    EXPECT_EQ(endingAt(6_s, 0_s).state, LIVE);
    EXPECT_THAT(endingAt(6_s + 1_ns, 0_s), EndsAs(LAGGING, "give it a faster link"));
    EXPECT_EQ(endingAt(8_s, 2_s).state, UNDECIDED);
    EXPECT_EQ(endingAt(8_s + 1_ns, 2_s).state, LAGGING);
}

TEST(OutcomeWatch, ANodeThatMissedABlockInAnOutageLeavesItUndecided)
{
    Chronicle missed;
    missed.story.Window(0_s, true);
    missed.Commit(1_s, 3).story.Window(1_s + 1_ns, false);
    EXPECT_THAT(missed.Commits(2_s, 6_s, 3).End(6_s), EndsAs(UNDECIDED, "not had time to fetch"));
    EXPECT_EQ(Chronicle().Outage(0_s, 1_s).Commits(1_s, 6_s, 3).End(6_s).state, LIVE);
}

TEST(OutcomeWatch, AChainThatCommitsLessThanArrivesIsOverloadedOnceThatShows)
{
    EXPECT_THAT(Chronicle(UnderLoad(100, 10)).Commits(1_s, 3_s).End(3_s),
                EndsAs(UNDECIDED, "has a backlog of 270 transactions"));
    EXPECT_THAT(Chronicle(UnderLoad(100, 10)).Commits(1_s, 13_s).End(13_s),
                EndsAs(OVERLOADED, "commits about 10 transactions a second while 100 arrive"));
    EXPECT_THAT(Chronicle(UnderLoad(12345, 10)).Commits(1_s, 13_s).End(13_s),
                EndsAs(OVERLOADED, "while 12,345 arrive"));
    EXPECT_THAT(Chronicle(UnderLoad(10, 10)).Commits(1_s, 13_s).End(13_s),
                EndsAs(LIVE, "keeps up"));
}

TEST(OutcomeWatch, AChainThatWorksOffAnOutagesBacklogIsLive)
{
    // 4,500 have arrived, and six blocks hold 2,400.
    EXPECT_THAT(Chronicle(UnderLoad(100, 400)).Outage(0_s, 40_s).Commits(40_s, 45_s).End(45_s),
                EndsAs(LIVE, "working off a backlog of 2,100 transactions"));
}

TEST(OutcomeWatch, AMildWindowHidesNoOverload)
{
    Chronicle run(UnderLoad(100, 10));
    run.Tell(0_s, NO_NODE, WindowChanged{WindowKind::DUPLICATE, true, true});
    EXPECT_EQ(run.Commits(1_s, 13_s).End(13_s).state, OVERLOADED);
}

TEST(OutcomeWatch, OverloadedComesBeforeLaggingAndNamesBoth)
{
    Chronicle run(UnderLoad(100, 10));
    run.Commit(1_s, 3).Tell(1_s, 0, QcFormed{}).Commits(2_s, 13_s, 3);
    EXPECT_THAT(run.End(13_s), EndsAs(OVERLOADED, "Node 3 has committed 0"));
}

TEST(OutcomeWatch, AnOverloadIsBlamedOnWhatLimitsTheChain)
{
    const auto withProposal = [](const DelayParts& parts) {
        const Received proposal{{0, 0, "", false, 0, 1, 1, MessageType::PROPOSAL}, At(12_s), parts};
        return Chronicle(UnderLoad(100, 10)).Commits(1_s, 13_s).Tell(13_s, 1, proposal).End(13_s);
    };
    EXPECT_THAT(withProposal({.distance = 1}), EndsAs(OVERLOADED, "raise workload.block_txs"));
    EXPECT_THAT(withProposal({.sendersLink = 1}), EndsAs(OVERLOADED, "more bandwidth"));
    EXPECT_THAT(withProposal({.processors = 1}), EndsAs(OVERLOADED, "costs in [cpu]"));
    EXPECT_THAT(Chronicle(UnderLoad(100, 10, WithNodesDown({3}))).Commits(1_s, 13_s).End(13_s),
                EndsAs(OVERLOADED,
                       "Node 3 is down, and the turn of a leader that is down takes kΓ = 15 s"));
}

TEST(OutcomeWatch, AnUndecidedRunNeedsTheStallLimitAndAViewMoreFromWhenItsClocksReachZero)
{
    EXPECT_EQ(Chronicle().End(10_s).durationNeeded, 10_s + 50_s);

    const ChainOutcome late = Chronicle(Story::MakePremises(), -100_s).End(70_s);
    EXPECT_THAT(late, EndsAs(UNDECIDED, "No correct node has entered a view"));
    EXPECT_EQ(late.durationNeeded, 100_s + 50_s);

    Chronicle stopped(Story::MakePremises(), -100_s);
    for (NodeId node = 0; node < 4; ++node)
    {
        stopped.Tell(0_s, node, ClockChanged{LocalTime::At(-100_s), Drift(Drift::STOPPED)});
    }
    EXPECT_EQ(stopped.End(10_s).durationNeeded, 10_s + 50_s) << "they never reach 0";
}

} // namespace
} // namespace ns3::fever
