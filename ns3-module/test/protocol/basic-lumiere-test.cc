// Scripted exchanges with Basic Lumiere, and so with the rules that both Lumieres share. Node i
// leads views 2i and 2i+1, and epochs begin at views 0, 6, 12 and so on.

#include "rival-script.h"

#include "ns3/fever-basic-lumiere.h"

namespace ns3::fever
{
namespace
{

void
HearBasicLumiereEc(RivalScript& node, View first, uint32_t signers = 5)
{
    node.HearProof(2, BasicLumiere::EC, node.Certify({EpochFever::FOR_EPOCH, first}, signers));
}

/// A replica that has just begun the first epoch.
struct InFirstEpoch : RivalScript
{
    explicit InFirstEpoch(NodeId self)
        : RivalScript("basic-lumiere", self)
    {
        HearBasicLumiereEc(*this, 0);
        SkipDeeds();
    }

    void HearViews(std::initializer_list<NodeId> senders, View view)
    {
        HearSigned(senders, EpochFever::REPORT, EpochFever::IN_VIEW, view, GenesisQc());
    }
};

TEST(BasicLumiere, TheClockRunsThroughAnEpochAndStopsUntilAQuorumAsksForTheNext)
{
    RivalScript node("basic-lumiere", 6);
    EXPECT_TRUE(node.Did({"epoch 0 to all"}));
    node.HearSigned({0, 1, 2}, EpochFever::EPOCH, EpochFever::FOR_EPOCH, 0);
    EXPECT_TRUE(node.IsQuietFor(100_s));
    node.HearSigned({3}, EpochFever::EPOCH, EpochFever::FOR_EPOCH, 0);
    EXPECT_TRUE(node.Did({"ec 0 to all", "enter 0", "view 0 to 0"}));

    // With no QCs, each turn takes 2Γ.
    EXPECT_TRUE(node.DoesAfter(20_s, {"enter 2", "view 2 to 1"}));
    EXPECT_TRUE(node.DoesAfter(20_s, {"enter 4", "view 4 to 2"}));
    EXPECT_TRUE(node.DoesAfter(20_s, {"epoch 6 to all"}));

    // The clock goes on from 6Γ, however long it stood there.
    EXPECT_TRUE(node.IsQuietFor(100_s));
    HearBasicLumiereEc(node, 6);
    HearBasicLumiereEc(node, 6);
    EXPECT_TRUE(node.Did({"ec 6 to all", "enter 6", "view 6 to 3"}));
    EXPECT_EQ(node.Reported<Entered>().back().clock, LocalTime::At(60_s));
    EXPECT_TRUE(node.DoesAfter(20_s, {"enter 8", "view 8 to 4"}));
}

TEST(BasicLumiere, QcsAndVcsForwardTheClock)
{
    InFirstEpoch node(6);
    node.HearQcOf(0);
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"clock to 10", "enter 1"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"enter 2", "view 2 to 1"}));
    node.HearProof(2, EpochFever::VC, node.Certify({EpochFever::IN_VIEW, 4}, 3));
    EXPECT_TRUE(node.Did({"clock to 40", "enter 4", "view 4 to 2"}));
}

TEST(BasicLumiere, ALateQcDoesNotRewindTheClock)
{
    InFirstEpoch node(6);
    node.Wait(15_s);
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"enter 1"}));
    EXPECT_TRUE(node.DoesAfter(5_s, {"enter 2", "view 2 to 1"}));
}

TEST(BasicLumiere, TheLastQcOfAnEpochStopsTheClockButOpensNoEpoch)
{
    InFirstEpoch node(6);
    node.HearQcOf(5);
    node.HearQcOf(5);
    EXPECT_TRUE(node.Did({"clock to 50", "enter 5", "clock to 60", "epoch 6 to all"}));
    EXPECT_TRUE(node.IsQuietFor(100_s));
}

TEST(BasicLumiere, ACertificateFromALaterEpochEndsThePause)
{
    InFirstEpoch node(6);
    node.Wait(60_s);
    node.SkipDeeds();
    node.HearQcOf(6);
    EXPECT_TRUE(node.Did({"clock to 70", "enter 7"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"enter 8", "view 8 to 4"}));
}

TEST(BasicLumiere, AnOldEpochsLastQcDoesNotStopTheClock)
{
    InFirstEpoch node(6);
    HearBasicLumiereEc(node, 6);
    node.SkipDeeds();
    node.HearQcOf(5);
    EXPECT_TRUE(node.DoesAfter(20_s, {"enter 8", "view 8 to 4"}));
}

TEST(BasicLumiere, RequestsThatComeBeforeAnEpochsLastViewStillCount)
{
    InFirstEpoch node(6);
    node.HearSigned({0, 1, 2, 3}, EpochFever::EPOCH, EpochFever::FOR_EPOCH, 6);
    node.HearQcOf(4);
    EXPECT_TRUE(node.Did({"clock to 50", "enter 5"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"epoch 6 to all", "ec 6 to all", "enter 6", "view 6 to 3"}));
}

TEST(BasicLumiere, AnEcNeedsAQuorumAndAVcNeedsTPlusOne)
{
    InFirstEpoch node(6);
    HearBasicLumiereEc(node, 6, 4);
    node.HearProof(1, EpochFever::VC, node.Certify({EpochFever::IN_VIEW, 2}, 2));
    EXPECT_TRUE(node.DidNothing());
}

TEST(BasicLumiere, ALeaderSendsAVcAtTPlusOneAndProposesAtAQuorum)
{
    InFirstEpoch leader(1);
    leader.HearViews({0, 2}, 2);
    EXPECT_TRUE(leader.DidNothing());
    leader.HearViews({3}, 2); // The VC draws the leader in, and its own message is the fourth.
    EXPECT_TRUE(leader.Did({"vc 2 to all", "clock to 20", "enter 2"}));
    leader.HearViews({4}, 2);
    EXPECT_TRUE(leader.Did({"proposal 2 to all"}));
}

TEST(BasicLumiere, ALeaderSendsNoSecondVcAndNoneForTheSecondViewOfItsTurn)
{
    InFirstEpoch leader(1);
    leader.HearViews({0, 2, 3}, 2);
    leader.SkipDeeds();
    leader.HearViews({0, 2}, 16); // Its next turn. That leaves two in view 2: itself and node 3.
    leader.HearViews({4}, 2);
    leader.HearViews({4, 5, 6}, 3);
    EXPECT_TRUE(leader.DidNothing());
}

} // namespace
} // namespace ns3::fever
