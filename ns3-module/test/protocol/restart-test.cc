// What each core and pacemaker remembers through a restart, and how it follows the time of day.

#include "rival-script.h"

#include "ns3/fever-lp22.h"
#include "ns3/fever-replica-builder.h"
#include "ns3/fever-timeout-pacemaker.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

TEST(Restart, NoCoreVotesTwiceInAView)
{
    for (const std::string& core : CoresUnder("fever"))
    {
        Script node(3, Parameters(4), core);
        node.replica.Start();
        node.HearProposal(node.Child(nullptr, 0, 1));
        ASSERT_THAT(node.Sent(MessageType::VOTE), SizeIs(1)) << core;
        EXPECT_EQ(node.Sent(MessageType::VOTE)[0].onDisk.core.lastVote.view, 0) << core;
        node.Restart();
        node.HearProposal(node.Child(nullptr, 0, 2));
        EXPECT_THAT(node.Sent(MessageType::VOTE), SizeIs(1)) << core;
    }
}

TEST(Restart, ALeaderDoesNotProposeTwiceInAView)
{
    Script leader(0);
    leader.replica.Start();
    for (int life = 0; life < 2; ++life)
    {
        leader.HearView(1, 0);
        leader.HearView(2, 0);
        EXPECT_THAT(leader.ViewsSent(MessageType::PROPOSAL), ElementsAre(0));
        leader.transactions = 5;
        leader.Restart();
    }
    EXPECT_EQ(leader.Sent(MessageType::PROPOSAL)[0].onDisk.core.lastProposal.view, 0);
}

TEST(Restart, TheLockAndTheHighestQcRemain)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(2);
    node.HearQc(node.Qc(chain[1])); // It locks view 0.
    node.Restart(5_s);
    EXPECT_EQ(node.Sent(FeverPacemaker::VIEW_MESSAGE).back().message->qc->statement.view, 1);
    node.HearProposal(node.Child(nullptr, 3));
    EXPECT_THAT(node.Sent(MessageType::VOTE), IsEmpty());
    node.HearProposal(node.Child(chain[0], 3));
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(3));
}

TEST(Restart, BlocksThatWereVotedForRemainAndNoneIsCommittedTwice)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(5);
    for (View view = 0; view < 4; ++view)
    {
        node.HearProposal(chain[view]);
    }
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0));
    EXPECT_THAT(node.durable.KeptBlocks(), ElementsAre(chain[1], chain[2], chain[3]));
    node.Restart();
    node.HearProposal(chain[4]);
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0, 1));
    EXPECT_THAT(node.Sent(MessageType::FETCH), IsEmpty());
}

TEST(Restart, FeversClockKeepsItsJumpsAndRunsWhileTheNodeIsDown)
{
    Script node(1);
    node.replica.Start();
    node.HearVc(6); // The clock jumps from 0 to 30 s.
    EXPECT_EQ(node.Sent(FeverPacemaker::VIEW_MESSAGE).back().onDisk.pacemaker.clockLead, 30_s);
    node.Restart(20_s);
    EXPECT_EQ(node.Reported<Entered>().back().clock, LocalTime::At(50_s));
    node.Wait(10_s - 1_ns);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 6, 9));
    node.Wait(1_ns);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 6, 9, 12));
}

TEST(Restart, AClockThatIsSlowAtBootIsForwardedToTheSavedView)
{
    Script node(1);
    node.replica.Start();
    node.HearVc(6);
    node.Restart(1_s, -100_s);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 6, 6));
    EXPECT_EQ(node.Reported<Entered>().back().clock, LocalTime::At(30_s));
}

Parameters
OnTheIntervalClock()
{
    Parameters p(4);
    p.keys = std::make_shared<PacemakerValues>(PacemakerValues{{"clock", std::string("interval")}});
    return p;
}

TEST(TimeOfDay, FeverFollowsItsStepsUnlessItIsOnTheIntervalClock)
{
    Script follower(3);
    Script ignorer(3, OnTheIntervalClock());
    for (Script* node : {&follower, &ignorer})
    {
        node->replica.Start();
        node->StepTimeOfDay(-10_s);
        node->Wait(24_s);
        node->StepTimeOfDay(31_s);
        node->Wait(0_s);
    }
    EXPECT_THAT(follower.ViewsEntered(), ElementsAre(0, 9)); // -10 + 24 + 31 = 45 s
    EXPECT_THAT(ignorer.ViewsEntered(), ElementsAre(0, 3));
    // Those steps are not made up at a restart either.
    ignorer.Restart(1_s);
    EXPECT_EQ(ignorer.Reported<Entered>().back().clock, LocalTime::At(25_s));
}

TEST(Restart, ATimeoutStillBarsAVoteAndIsSentAgain)
{
    RivalScript node("timeout", 6);
    node.Wait(11_s);
    node.SkipDeeds();
    node.Restart();
    EXPECT_TRUE(node.Did({"enter 0", "new-view 0 to 0", "timeout 1 to all"}));
    node.HearProposal(node.Child(nullptr, 0));
    EXPECT_TRUE(node.DidNothing());
}

TEST(Restart, ARelayProtocolGivesItsViewAFreshTimer)
{
    for (const auto& [name, wish] :
         {std::pair{"cogsworth", "wish 1 to 1"}, std::pair{"naor-keidar", "pre-commit 1 to 1"}})
    {
        RivalScript node(name, 6);
        node.Wait(9_s);
        node.SkipDeeds();
        node.Restart(100_s);
        EXPECT_TRUE(node.Did({"enter 0", "new-view 0 to 0"})) << name;
        EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {wish})) << name;
    }
}

TEST(Restart, AnEpochsTimerRunsWhileTheNodeIsDown)
{
    RivalScript node("raresync", 6);
    node.Wait(12_s);
    node.SkipDeeds();
    node.Restart(5_s);
    EXPECT_TRUE(node.Did({"enter 1", "new-view 1 to 1"}));
    EXPECT_TRUE(node.DoesAfter(3_s, {"enter 2", "new-view 2 to 2"}));
}

TEST(Restart, AWishOfLp22StillBarsAVote)
{
    RivalScript node("lp22", 6);
    node.HearProof(0, Lp22::EC, node.Certify({Lp22::FOR_EPOCH, 0}, 5));
    node.Wait(10_s);
    node.SkipDeeds();
    // Its time of day is now 5 s into the epoch, where it would not yet have wished for view 1.
    node.Restart(0_s, -5_s);
    node.HearProposal(node.Child(nullptr, 0));
    EXPECT_TRUE(node.Did({"enter 0"}));
    EXPECT_TRUE(node.DoesAfter(15_s, {"view 2 to 2"}));
}

TEST(Restart, EveryBuiltInPairCanBeRestartedButAPartWithoutSaveCannot)
{
    CommitteeSettings settings;
    for (const std::string& pacemaker : Pacemakers().Names())
    {
        settings.pacemaker = pacemaker;
        EXPECT_EQ(ObstacleToRestarts(settings), "");
    }

    struct Unsaved : TimeoutPacemaker
    {
        using TimeoutPacemaker::TimeoutPacemaker;

        std::optional<PacemakerState> Save() const override
        {
            return std::nullopt;
        }
    };

    const PacemakerEntry sound = Pacemakers().Get("timeout");
    Pacemakers().Add("timeout", Synchroniser::EntryOf<Unsaved>({"timeout"}));
    settings.pacemaker = "timeout";
    EXPECT_THAT(ObstacleToRestarts(settings),
                testing::HasSubstr("the pacemaker 'timeout' does not"));
    Pacemakers().Add("timeout", sound);
}

} // namespace
} // namespace ns3::fever
