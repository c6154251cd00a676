// Scripted exchanges with Cogsworth. Node v leads view v, and nodes v to v+3 are its relays.

#include "rival-script.h"

#include "ns3/fever-cogsworth.h"

namespace ns3::fever
{
namespace
{

void
HearTc(RivalScript& node, NodeId from, View view, MessageType type = Cogsworth::TC)
{
    node.HearProof(from, type, node.Certify({Cogsworth::WISHES, view}, 3));
}

void
HearSyncQc(RivalScript& node, NodeId from, View view)
{
    node.HearProof(from, Cogsworth::SYNC_QC, node.Certify({Cogsworth::VOTES, view}, 5));
}

TEST(Cogsworth, AViewChangesByAWishATcAVoteAndASyncQc)
{
    RivalScript node("cogsworth", 6);
    EXPECT_TRUE(node.Did({"enter 0", "new-view 0 to 0"}));

    // The QC does not end view 0. It only makes the replica wish for view 1, once.
    node.HearQcOf(0);
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"wish 1 to 1"}));

    HearTc(node, 1, 1);
    HearTc(node, 1, 1);
    EXPECT_TRUE(node.Did({"sync-vote 1 to 1"}));

    HearSyncQc(node, 1, 1);
    HearSyncQc(node, 1, 1);
    EXPECT_TRUE(node.Did({"enter 1", "new-view 1 to 1"}));

    // No retry is left over. View 1 has no QC, so the next wish comes after Γ.
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"wish 2 to 2"}));
}

TEST(Cogsworth, AnUnansweredWishGoesToEachRelayInTurn)
{
    RivalScript node("cogsworth", 6);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"wish 1 to 1"}));
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"wish 1 to 2"}));
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"wish 1 to 3"}));
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"wish 1 to 4"}));
    EXPECT_TRUE(node.IsQuietFor(60_s));
}

TEST(Cogsworth, ATcEndsTheWishesAndAnUnansweredVoteTakesItToTheOtherRelays)
{
    RivalScript node("cogsworth", 6);
    node.HearQcOf(0);
    node.SkipDeeds();
    HearTc(node, 2, 1);
    EXPECT_TRUE(node.Did({"tc-forward 1 to 1", "sync-vote 1 to 2"}));
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"sync-vote 1 to 3"}));
    EXPECT_NE(node.Last(Cogsworth::SYNC_VOTE)->proof, nullptr);
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"sync-vote 1 to 4"}));
    EXPECT_TRUE(node.IsQuietFor(60_s));

    // The leader answers at last, and gets a vote like any relay.
    HearTc(node, 1, 1);
    EXPECT_TRUE(node.Did({"sync-vote 1 to 1"}));
}

TEST(Cogsworth, AReplicaVotesForItsPresentViewButNotForAnEarlierOne)
{
    RivalScript node("cogsworth", 6);
    HearSyncQc(node, 2, 2);
    node.SkipDeeds();
    node.HearQcOf(1);
    HearTc(node, 1, 1);
    EXPECT_TRUE(node.DidNothing());
    HearTc(node, 2, 2);
    EXPECT_TRUE(node.Did({"sync-vote 2 to 2"}));
}

TEST(Cogsworth, AReplicaThatHasVotedForAViewNeitherWishesNorVotesForALowerOne)
{
    RivalScript node("cogsworth", 6);
    HearTc(node, 2, 2);
    node.SkipDeeds();
    node.HearQcOf(0);
    HearTc(node, 1, 1);
    EXPECT_TRUE(node.DidNothing());
}

TEST(Cogsworth, ATcCountsOnlyFromARelayOfItsOwnView)
{
    RivalScript node("cogsworth", 6);
    node.SkipDeeds();
    HearTc(node, 5, 1);
    node.Hear(1, {Cogsworth::TC, 1});
    node.Hear(1,
              {Cogsworth::TC, 1, std::nullopt, nullptr, node.Certify({Cogsworth::WISHES, 2}, 3)});
    node.HearProof(1, Cogsworth::TC, node.Certify({Cogsworth::WISHES, 1}, 2));
    node.HearProof(1, Cogsworth::SYNC_QC, node.Certify({Cogsworth::VOTES, 1}, 4));
    EXPECT_TRUE(node.DidNothing());
}

TEST(Cogsworth, ARelaySendsOneTcAtTPlusOneWishesAndOneSyncQcAtAQuorumOfVotes)
{
    RivalScript relay("cogsworth", 2);
    relay.SkipDeeds();
    relay.HearSigned({0, 1}, Cogsworth::WISH, Cogsworth::WISHES, 1);
    EXPECT_TRUE(relay.DidNothing());
    relay.HearSigned({3}, Cogsworth::WISH, Cogsworth::WISHES, 1);
    EXPECT_TRUE(relay.Did({"tc 1 to all", "tc-forward 1 to 1"}));
    HearTc(relay, 0, 1, Cogsworth::TC_FORWARD);

    // It has its own vote.
    relay.HearSigned({0, 1, 3}, Cogsworth::SYNC_VOTE, Cogsworth::VOTES, 1);
    EXPECT_TRUE(relay.DidNothing());
    relay.HearSigned({4}, Cogsworth::SYNC_VOTE, Cogsworth::VOTES, 1);
    EXPECT_TRUE(relay.Did({"sync-qc 1 to all", "enter 1", "new-view 1 to 1"}));

    // One voter moves on to view 2, and a late one makes the votes for view 1 a quorum again.
    relay.HearSigned({0}, Cogsworth::SYNC_VOTE, Cogsworth::VOTES, 2);
    relay.HearSigned({5}, Cogsworth::SYNC_VOTE, Cogsworth::VOTES, 1);
    EXPECT_TRUE(relay.DidNothing());
}

TEST(Cogsworth, OnlyARelayPassesOnATcThatItIsHanded)
{
    RivalScript leader("cogsworth", 1);
    RivalScript bystander("cogsworth", 5);
    for (RivalScript* node : {&leader, &bystander})
    {
        node->SkipDeeds();
        HearTc(*node, 0, 1, Cogsworth::TC_FORWARD);
    }
    EXPECT_TRUE(leader.Did({"tc 1 to all"}));
    EXPECT_TRUE(bystander.DidNothing());
}

TEST(Cogsworth, ALeaderPassesOnAnotherRelaysSyncQcButDoesNotRepeatItsOwn)
{
    RivalScript leader("cogsworth", 1);
    leader.SkipDeeds();
    HearSyncQc(leader, 2, 1);
    EXPECT_TRUE(leader.Did({"sync-qc 1 to all", "enter 1"}));
    leader.HearSigned({0, 2, 3, 4, 5}, Cogsworth::SYNC_VOTE, Cogsworth::VOTES, 8);
    EXPECT_TRUE(leader.Did({"sync-qc 8 to all", "enter 8"}));
}

TEST(LeanCogsworth, AQcOpensTheNextViewAndGoesWithTheWishToLeaveIt)
{
    RivalScript node("cogsworth", 6, SevenLeanNodes());
    node.SkipDeeds();
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"enter 1"}));
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"wish 2 to 2"}));
    EXPECT_EQ(node.Last(Cogsworth::WISH)->qc->statement.view, 0);
}

TEST(LeanCogsworth, ARelayShowsEveryoneTheQcInAWishOnce)
{
    RivalScript relay("cogsworth", 2, SevenLeanNodes());
    relay.SkipDeeds();
    relay.HearSigned({4, 5},
                     Cogsworth::WISH,
                     Cogsworth::WISHES,
                     2,
                     relay.Qc(relay.Child(nullptr, 0)));
    EXPECT_TRUE(relay.Did({"enter 1", "qc 0 to all"}));
}

} // namespace
} // namespace ns3::fever
