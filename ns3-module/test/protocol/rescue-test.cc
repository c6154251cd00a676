// The rules of fever-rescue. With four nodes a turn is 3 views and 15 s, ℓ is 60 s, M is 6 turns,
// and the targets are views 36, 72, and so on.

#include "rival-script.h"

#include "ns3/fever-rescue.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

/// Node 3, which has started.
struct Rescuer : RivalScript
{
    Rescuer()
        : RivalScript(Entry(), 3, Parameters(4))
    {
        SkipDeeds();
    }

    static PacemakerEntry Entry()
    {
        PacemakerEntry entry = Pacemakers().Get("fever-rescue");
        entry.viewsPerTurn = 3;
        return entry;
    }

    void HearHalts(std::initializer_list<NodeId> senders, View view)
    {
        HearSigned(senders, RescuePacemaker::HALT, RescuePacemaker::HALTED, view);
    }

    void HearRc(View view)
    {
        HearProof(0, RescuePacemaker::RESCUE, Certify({RescuePacemaker::HALTED, view}, 3));
    }

    std::vector<View> Halts() const
    {
        return ViewsSent(RescuePacemaker::HALT);
    }

    /// Whether it votes for a proposal that opens `view`, which is initial.
    bool VotesIn(View view)
    {
        const std::size_t before = Sent(MessageType::VOTE).size();
        HearProposal(Child(nullptr, view), Vc(view));
        return Sent(MessageType::VOTE).size() > before;
    }
};

TEST(Rescue, AReplicaHaltsAfterEllWithoutAQcAndSaysSoOnceATurn)
{
    Rescuer node;
    node.Wait(5_s);
    node.HearQcOf(0);
    node.Wait(55_s);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(5_s, {"halt 36 to all"}));
    EXPECT_EQ(node.Last(RescuePacemaker::HALT)->qc->statement.view, 0);
    // Its clock would have taken it into view 15 at 75 s.
    EXPECT_TRUE(node.DoesAfter(15_s, {"halt 36 to all"}));
    EXPECT_TRUE(node.DoesAfter(15_s, {"halt 36 to all"}));
}

TEST(Rescue, AClockThatIsFarAheadStopsAtTheHorizon)
{
    Rescuer node;
    node.HearQcOf(4); // The horizon is turn 1 + 6, and the first target from turn 13 on is turn 24.
    node.SkipDeeds();
    node.StepTimeOfDay(Duration::Days(1));
    node.Wait(0_s);
    EXPECT_TRUE(node.Did({"clock to 105", "enter 18", "view 18 to 2", "halt 72 to all"}));
}

TEST(Rescue, AClockThatIsSetBackStillHaltsOnTime)
{
    Rescuer node;
    node.StepTimeOfDay(-Duration::Days(1));
    EXPECT_TRUE(node.DoesAfter(60_s, {"halt 36 to all"}));
}

TEST(Rescue, QcsFromOnlyTLeadersPutTheHaltOffForThreeEllAndNoLonger)
{
    Rescuer lulled;
    Rescuer reassured;
    for (View round = 0; round < 4; ++round)
    {
        // Node 0 leads view 0, 12, 24 and 36, and node 1 the turn after each.
        lulled.HearQcOf(12 * round);
        reassured.HearQcOf(12 * round + 3 * (round % 2));
        lulled.Wait(45_s - (round == 3 ? 1_ns : 0_s));
        reassured.Wait(45_s);
    }
    EXPECT_THAT(lulled.Halts(), IsEmpty());
    lulled.Wait(1_ns);
    EXPECT_THAT(lulled.Halts(), ElementsAre(72));
    EXPECT_THAT(reassured.Halts(), IsEmpty());
}

TEST(Rescue, TPlusOneHaltsDrawOneMoreAndAQuorumTakesAllToTheTarget)
{
    Rescuer node;
    node.HearHalts({0, 0}, 36);
    node.HearHalts({1}, 33); // No target.
    EXPECT_TRUE(node.DidNothing());
    node.HearHalts({1}, 36);
    EXPECT_TRUE(node.Did(
        {"halt 36 to all", "rescue 36 to all", "clock to 180", "enter 36", "view 36 to 0"}));
    node.HearRc(36);
    EXPECT_TRUE(node.DoesAfter(15_s, {"enter 39", "view 39 to 1"}));
}

TEST(Rescue, AReplicaThatMayHaveVotedJustBeforeATargetDoesNotSignForIt)
{
    for (const auto& [view, halts] : {std::pair{18, 1}, std::pair{21, 0}})
    {
        Rescuer node;
        node.HearVc(view);
        node.HearHalts({0, 1}, 36);
        EXPECT_THAT(node.Halts(), SizeIs(halts));
    }
}

TEST(Rescue, ASignerVotesInNoneOfTheFiveTurnsBeforeItsTargetEvenAfterARestart)
{
    Rescuer node;
    node.Wait(60_s);
    ASSERT_THAT(node.Halts(), ElementsAre(36));
    EXPECT_THAT(node.Sent(RescuePacemaker::HALT)[0].onDisk.pacemaker.numbers, ElementsAre(12, 1));
    EXPECT_TRUE(node.VotesIn(18));
    node.Restart();
    EXPECT_FALSE(node.VotesIn(24));
    EXPECT_FALSE(node.VotesIn(30));
    EXPECT_TRUE(node.VotesIn(36));
    EXPECT_TRUE(node.VotesIn(60)); // It has signed for nothing beyond 36.
    EXPECT_TRUE(Rescuer().VotesIn(24));
}

TEST(Rescue, ARescueSetsAClockBackThatRanOnPastItsStop)
{
    Rescuer node;
    node.Wait(1000_s);
    node.SkipDeeds();
    node.HearRc(36);
    EXPECT_TRUE(node.Did({"rescue 36 to all", "clock to 180", "enter 36", "view 36 to 0"}));
    node.Wait(60_s);
    EXPECT_EQ(node.Halts().back(), 72);
    EXPECT_EQ(node.Last(RescuePacemaker::HALT)->proof->statement.view, 36);
}

TEST(Rescue, QcsFromTPlusOneLeadersEndAHaltAndFromTDoNot)
{
    Rescuer node;
    node.Wait(60_s);
    node.HearQcOf(12);
    node.HearQcOf(13);
    node.Wait(15_s);
    EXPECT_THAT(node.Halts(), SizeIs(2));
    node.HearQcOf(15);
    node.Wait(59_s);
    EXPECT_THAT(node.Halts(), SizeIs(2));
    EXPECT_EQ(node.ViewsEntered().back(), 27); // Its clock has run from 80 s to 139 s.
}

TEST(Rescue, AnRcThatTheChainHasLeftBehindIsIgnoredAndSoIsOneWithTooFewSigners)
{
    Rescuer node;
    node.HearProof(0, RescuePacemaker::RESCUE, node.Certify({RescuePacemaker::HALTED, 72}, 2));
    node.HearQcOf(54);
    node.HearRc(36);
    EXPECT_THAT(node.Sent(RescuePacemaker::RESCUE), IsEmpty());
}

TEST(Rescue, AReplicaThatWasHaltedStaysSoThroughARestart)
{
    Rescuer node;
    node.Wait(60_s);
    node.Restart();
    EXPECT_THAT(node.Halts(), ElementsAre(36, 36));
}

TEST(Rescue, AReplicaThatWasDownPastItsHorizonGoesOnFromItsSavedView)
{
    for (const auto& [down, view] : {std::pair{90_s, 0}, std::pair{89_s, 15}})
    {
        Rescuer node;
        node.Restart(down);
        node.Wait(0_s);
        EXPECT_THAT(node.Halts(), IsEmpty());
        EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, view));
    }
}

} // namespace
} // namespace ns3::fever
