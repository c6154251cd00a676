// Scripted exchanges with LP22. Node v leads view v, and epochs begin at views 0, 3, 6 and so on.

#include "rival-script.h"

#include "ns3/fever-lp22.h"

namespace ns3::fever
{
namespace
{

void
HearLp22Ec(RivalScript& node, View first)
{
    node.HearProof(2, Lp22::EC, node.Certify({Lp22::FOR_EPOCH, first}, 5));
}

/// The leader's proposal, which carries the view's VC.
void
HearLp22Proposal(RivalScript& node, View view)
{
    node.HearProposal(node.Child(nullptr, view), node.Certify({Lp22::FOR_VIEW, view}, 5));
}

TEST(Lp22, AnEpochWithoutQcsTakesOneSlotForEachView)
{
    RivalScript node("lp22", 6);
    EXPECT_TRUE(node.Did({"epoch 0 to 0", "epoch 0 to 1", "epoch 0 to 2"}));

    // The epoch's timer starts only with the EC.
    EXPECT_TRUE(node.IsQuietFor(60_s));
    HearLp22Ec(node, 0);
    HearLp22Ec(node, 0);
    EXPECT_TRUE(node.Did({"ec 0 to all", "enter 0", "view 0 to 0"}));

    // The replica wishes for view 1, and then votes no more in view 0.
    EXPECT_TRUE(node.DoesAfter(10_s, {"view 1 to 1"}));
    HearLp22Proposal(node, 0);
    EXPECT_TRUE(node.DidNothing());

    // Only the VC takes it into view 1.
    HearLp22Proposal(node, 1);
    EXPECT_TRUE(node.Did({"enter 1", "vote 1 to 1"}));

    EXPECT_TRUE(node.DoesAfter(10_s, {"view 2 to 2"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"epoch 3 to 3", "epoch 3 to 4", "epoch 3 to 5"}));
    EXPECT_TRUE(node.IsQuietFor(60_s));
}

TEST(Lp22, QcsOpenViewsEarlyButASilentLastLeaderCostsTheWholeEpoch)
{
    RivalScript node("lp22", 6);
    HearLp22Ec(node, 0);
    node.SkipDeeds();
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"enter 1", "view 1 to 1"}));
    node.HearQcOf(1);
    EXPECT_TRUE(node.Did({"enter 2", "view 2 to 2"}));
    EXPECT_TRUE(node.DoesAfter(30_s, {"epoch 3 to 3", "epoch 3 to 4", "epoch 3 to 5"}));
}

TEST(Lp22, TheLastViewsQcMakesAReplicaAskForTheNextEpochOnce)
{
    RivalScript node("lp22", 6);
    HearLp22Ec(node, 0);
    node.SkipDeeds();
    node.HearQcOf(2);
    node.HearQcOf(2);
    EXPECT_TRUE(node.Did({"epoch 3 to 3", "epoch 3 to 4", "epoch 3 to 5"}));
}

TEST(Lp22, AReplicaDoesNotAskForAnEpochThatItIsIn)
{
    RivalScript node("lp22", 6);
    HearLp22Ec(node, 3);
    node.SkipDeeds();
    node.HearQcOf(2);
    EXPECT_TRUE(node.DidNothing());
}

TEST(Lp22, AViewOfALaterEpochOpensOnlyWithThatEpochsEc)
{
    RivalScript node("lp22", 6);
    HearLp22Ec(node, 0);
    node.SkipDeeds();
    node.HearQcOf(3);
    HearLp22Proposal(node, 4);
    EXPECT_TRUE(node.DidNothing());
    HearLp22Ec(node, 3);
    EXPECT_TRUE(node.Did({"ec 3 to all", "enter 4", "view 4 to 4", "vote 4 to 4"}));
    EXPECT_STREQ(node.Reported<Entered>().back().cause, "qc") << "the QC came before the VC";
}

TEST(Lp22, AQuorumOfRequestsMakeAnEc)
{
    RivalScript collector("lp22", 2);
    collector.SkipDeeds();
    collector.HearSigned({0, 1, 3}, Lp22::EPOCH, Lp22::FOR_EPOCH, 0);
    collector.HearProof(0, Lp22::EC, collector.Certify({Lp22::FOR_EPOCH, 0}, 4));
    EXPECT_TRUE(collector.DidNothing());
    collector.HearSigned({4}, Lp22::EPOCH, Lp22::FOR_EPOCH, 0);
    EXPECT_TRUE(collector.Did({"ec 0 to all", "enter 0", "view 0 to 0"}));
}

TEST(Lp22, AQuorumOfWishesMakeAVcThatTheProposalCarries)
{
    RivalScript leader("lp22", 1);
    HearLp22Ec(leader, 0);
    leader.SkipDeeds();
    leader.HearSigned({0, 2, 3, 4}, Lp22::REPORT, Lp22::FOR_VIEW, 1, GenesisQc());
    EXPECT_TRUE(leader.DidNothing());
    leader.HearSigned({5}, Lp22::REPORT, Lp22::FOR_VIEW, 1, GenesisQc());
    EXPECT_TRUE(leader.Did({"enter 1", "proposal 1 to all"}));
    EXPECT_NE(leader.Last(MessageType::PROPOSAL)->proof, nullptr);
}

TEST(Lp22, ACertificateOfAnUnknownKindIsIgnored)
{
    RivalScript node("lp22", 6);
    node.SkipDeeds();
    node.HearProof(0, Lp22::EC, node.Certify({Synchroniser::OwnKind(2), 0}, 5));
    EXPECT_TRUE(node.DidNothing());
}

TEST(LeanLp22, AViewThatAQcOpenedDrawsAWishOnlyIfItsSlotBeginsBeforeItEnds)
{
    RivalScript node("lp22", 6, SevenLeanNodes());
    HearLp22Ec(node, 0);
    node.SkipDeeds();
    node.HearQcOf(0);
    node.HearQcOf(1);
    EXPECT_TRUE(node.Did({"enter 1", "enter 2"}));
    EXPECT_TRUE(node.DoesAfter(20_s, {"view 2 to 2"}));
}

} // namespace
} // namespace ns3::fever
