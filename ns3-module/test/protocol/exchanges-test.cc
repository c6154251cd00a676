// Scripted exchanges with one replica. Node 0 leads views 0-2, node 1 views 3-5, and so on.

#include "script.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

constexpr MessageType VIEW = FeverPacemaker::VIEW_MESSAGE;
constexpr MessageType VC = FeverPacemaker::VC_MESSAGE;

TEST(Fever, EntersEachInitialViewAtItsClockTimeAndTellsItsLeader)
{
    Script node(3);
    node.now = LocalTime::At(-2_s);
    node.replica.Start();
    EXPECT_THAT(node.ViewsEntered(), IsEmpty());
    node.Wait(2_s + 30_s - 1_ns);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 3));
    node.Wait(1_ns);
    ASSERT_THAT(node.ViewsSent(VIEW), ElementsAre(0, 3, 6));
    EXPECT_EQ(node.Sent(VIEW)[2].to, 2U);
}

TEST(Fever, AVcForwardsEvenANegativeClockAndDrawsOneViewMessage)
{
    Script node(3);
    node.now = LocalTime::At(-100_s);
    node.replica.Start();
    node.HearVc(0);
    node.HearVc(6);
    node.HearVc(6);
    node.HearVc(3);
    EXPECT_THAT(node.ViewsSent(VIEW), ElementsAre(0, 6));
    ASSERT_THAT(node.Reported<Forwarded>(), SizeIs(2));
    EXPECT_EQ(node.Reported<Forwarded>()[1].to, LocalTime::At(30_s));
    node.Wait(15_s);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 6, 9));
}

TEST(Fever, ALateQcMovesTheViewButNeverRewindsTheClock)
{
    Script node(3);
    node.replica.Start();
    node.Wait(12_s);
    node.HearQc(node.Qc(node.Child(nullptr, 0)));
    EXPECT_THAT(node.Reported<Forwarded>(), IsEmpty());
    node.Wait(3_s);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 1, 3));
}

TEST(Fever, ALeaderSendsOneVcAtTPlusOneAndProposesAtAQuorum)
{
    Script leader(2, Parameters(7));
    leader.replica.Start();
    leader.HearView(0, 6);
    leader.HearView(0, 6);
    leader.HearView(1, 6);
    EXPECT_THAT(leader.Sent(VC), IsEmpty());
    leader.HearView(3, 6); // The VC draws the leader in, and its own VIEW is the fourth.
    EXPECT_THAT(leader.ViewsSent(VC), ElementsAre(6));
    EXPECT_THAT(leader.Sent(MessageType::PROPOSAL), IsEmpty());

    const BlockPtr known = leader.Child(nullptr, 1);
    leader.HearView(4, 6, leader.Qc(known));
    EXPECT_THAT(leader.ViewsSent(VC), ElementsAre(6));
    ASSERT_THAT(leader.ViewsSent(MessageType::PROPOSAL), ElementsAre(6));
    const Message& proposal = *leader.Sent(MessageType::PROPOSAL)[0].message;
    EXPECT_EQ(proposal.blocks[0]->Parent().hash, known->info.hash);
    EXPECT_EQ(proposal.proof->statement.view, 6);
}

TEST(Fever, IgnoresViewMessagesThatAreMisaddressedNonInitialOrAnothers)
{
    Script leader(1);
    leader.replica.Start();
    for (const NodeId from : {0, 2, 3})
    {
        leader.HearView(from, 4);
        leader.HearView(from, 6);
        leader.Hear(0,
                    {VIEW,
                     3,
                     leader.Sign(from == 0 ? 2 : from, {FeverPacemaker::IN_VIEW, 3}),
                     GenesisQc()});
        leader.Hear(from, {VIEW, 3, leader.Sign(from, {FeverPacemaker::IN_VIEW, 15}), GenesisQc()});
    }
    EXPECT_THAT(leader.Sent(VC), IsEmpty());
}

TEST(Fever, FinishTurnLetsALeaderServeTheTurnItHasJustLeftButNoOlder)
{
    for (const auto& [finish, wait, serves] :
         {std::tuple{true, 15_s, true}, {false, 15_s, false}, {true, 30_s, false}})
    {
        Parameters p(4);
        p.finishTurn = finish;
        Script leader(0, p);
        leader.replica.Start();
        leader.Wait(wait);
        for (const NodeId from : {1, 2})
        {
            leader.HearView(from, 0);
        }
        ASSERT_EQ(leader.Sent(MessageType::PROPOSAL).size(), serves ? 1U : 0U);
        if (serves)
        {
            // It has no vote of its own, so it needs all three others'.
            const Statement vote = leader.Sent(MessageType::PROPOSAL)[0].message->blocks[0]->Vote();
            leader.HearVote(1, vote);
            leader.HearVote(2, vote);
            EXPECT_THAT(leader.Reported<QcFormed>(), IsEmpty());
            leader.HearVote(3, vote);
            EXPECT_THAT(leader.Reported<QcFormed>(), SizeIs(1));
        }
    }
}

TEST(Fever, ALeaderFormsNoQcForAViewThatItNoLongerServes)
{
    for (const auto& [wait, qcs] : {std::pair{30_s - 1_ns, 1}, {30_s, 0}})
    {
        Script leader(0);
        leader.replica.Start();
        leader.HearView(1, 0);
        leader.HearView(2, 0);
        const Statement vote = leader.Sent(MessageType::PROPOSAL).at(0).message->blocks[0]->Vote();
        leader.Wait(wait); // At 30 s the turn after its own ends.
        leader.HearVote(1, vote);
        leader.HearVote(2, vote);
        EXPECT_THAT(leader.Reported<QcFormed>(), SizeIs(qcs));
    }
}

TEST(Fever, AVcForAViewThatIsNotInitialMovesNothing)
{
    Script node(3);
    node.replica.Start();
    node.HearVc(4);
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0));
}

TEST(Fever, OnlyAViewMessageWithASignatureAndAQcCountsTowardsAVc)
{
    Script leader(1);
    leader.replica.Start();
    for (const NodeId from : {0, 2, 3})
    {
        const Share share = leader.Sign(from, {FeverPacemaker::IN_VIEW, 3});
        leader.Hear(from, {VC, 3, share, GenesisQc()});
        leader.Hear(from, {VIEW, 3, share, nullptr});
        leader.Hear(from, {VIEW, 3, std::nullopt, GenesisQc()});
    }
    EXPECT_THAT(leader.Sent(VC), IsEmpty());
    for (const NodeId from : {0, 2, 3})
    {
        leader.HearView(from, 3);
    }
    EXPECT_THAT(leader.ViewsSent(VC), ElementsAre(3));
}

TEST(Fever, ALeaderSendsNoSecondVcWhenSignersMoveOnAndOthersTakeTheirPlace)
{
    Script leader(2, Parameters(7));
    leader.replica.Start();
    for (const NodeId from : {0, 1, 3})
    {
        leader.HearView(from, 6);
    }
    leader.HearView(0, 27); // Its next turn. That leaves two in view 6: itself and node 3.
    leader.HearView(1, 27);
    leader.HearView(4, 6);
    EXPECT_THAT(leader.ViewsSent(VC), ElementsAre(6));
}

TEST(Fever, ALeaderSendsAVcInEachOfItsTurns)
{
    Script leader(1);
    leader.replica.Start();
    for (const View view : {3, 15})
    {
        leader.HearView(0, view);
        leader.HearView(2, view);
    }
    EXPECT_THAT(leader.ViewsSent(VC), ElementsAre(3, 15));
}

TEST(Fever, ALeaderSendsNoVcForAViewWhoseQcItHasSeen)
{
    Script leader(1);
    leader.replica.Start();
    leader.HearQc(leader.Qc(leader.Child(nullptr, 3)));
    leader.HearQc(leader.Qc(leader.Child(nullptr, 0))); // An older QC changes nothing.
    for (const NodeId from : {0, 2, 3})
    {
        leader.HearView(from, 3);
    }
    EXPECT_THAT(leader.Sent(VC), IsEmpty());
}

TEST(Fever, AQcThatComesJustAsTheClockReachesTheNextViewForwardsNothing)
{
    Script node(3);
    node.replica.Start();
    node.Wait(5_s);
    node.HearQc(node.Qc(node.Child(nullptr, 0)));
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 1));
    EXPECT_THAT(node.Reported<Forwarded>(), IsEmpty());
}

TEST(Verification, CertificatesThatAreShortRelabelledOrOfTheWrongKindMoveNothing)
{
    Script node(3);
    node.replica.Start();
    const BlockPtr block = node.Child(nullptr, 0);
    node.HearQc(node.Certify(block->Vote(), 2));
    Certificate relabelled = *node.Qc(block);
    relabelled.statement.view = 7;
    node.HearQc(std::make_shared<Certificate>(relabelled));
    node.HearQc(node.Certify({FeverPacemaker::IN_VIEW, 6}, 3));
    node.Hear(1, {VC, 3, std::nullopt, nullptr, node.Certify({FeverPacemaker::IN_VIEW, 3}, 1)});
    node.Hear(1, {VC, 3, std::nullopt, nullptr, node.Certify(node.Child(nullptr, 3)->Vote(), 2)});
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0));
    node.HearQc(node.Qc(block));
    EXPECT_THAT(node.ViewsEntered(), ElementsAre(0, 1));
}

TEST(ChainedHotStuff, VotesOnceAndOnlyForItsLeadersProposalInTheCurrentView)
{
    Script node(3);
    node.replica.Start();
    const BlockPtr first = node.Child(nullptr, 0);
    node.Hear(1, {MessageType::PROPOSAL, 0, std::nullopt, nullptr, nullptr, {first}});
    node.HearProposal(node.Child(nullptr, 3));
    EXPECT_THAT(node.Sent(MessageType::VOTE), IsEmpty());
    node.HearProposal(first);
    node.HearProposal(node.Child(nullptr, 0, 99));
    node.HearProposal(node.Child(nullptr, 3), node.Vc(3));
    node.HearProposal(node.Child(first, 1));
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(0, 3));
}

TEST(ChainedHotStuff, ALockRefusesAProposalBelowItAndYieldsToAHigherQc)
{
    Script node(3);
    node.replica.Start();
    const BlockPtr a = node.Child(nullptr, 0);
    const BlockPtr b = node.Child(a, 1);
    node.HearProposal(a);
    node.HearProposal(b);
    node.HearQc(node.Qc(b)); // Locks a.
    const BlockPtr rival = node.Child(nullptr, 3);
    node.HearProposal(rival, node.Vc(3));
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(0, 1));
    node.HearProposal(node.Child(rival, 4));
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(0, 1, 4));
}

TEST(ChainedHotStuff, CommitsOnThreeConsecutiveViewsAndThenEveryAncestor)
{
    Script node(3);
    node.replica.Start();
    BlockPtr tip;
    for (const View view : {0, 1, 3, 4, 6, 7, 8})
    {
        tip = node.Child(tip, view);
        node.HearProposal(tip, view % 3 == 0 ? node.Vc(view) : nullptr);
    }
    EXPECT_THAT(node.ViewsCommitted(), IsEmpty());
    node.HearQc(node.Qc(tip));
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0, 1, 3, 4, 6));
}

TEST(ChainedHotStuff, ABlockTakesTheWaitingTransactionsUpToItsLimit)
{
    Script leader(0);
    leader.transactions = 1000;
    leader.replica.Start();
    leader.HearView(1, 0);
    leader.HearView(2, 0);
    for (int view = 0; view < 3; ++view)
    {
        const BlockPtr block = leader.Sent(MessageType::PROPOSAL).at(view).message->blocks[0];
        EXPECT_EQ(block->txCount, view < 2 ? 400U : 200U);
        leader.HearVote(1, block->Vote());
        leader.HearVote(2, block->Vote());
    }
    // The first two QCs travel in proposals.
    EXPECT_THAT(leader.ViewsSent(MessageType::QC), ElementsAre(2));
}

} // namespace
} // namespace ns3::fever
