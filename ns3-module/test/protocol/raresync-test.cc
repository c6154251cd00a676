// Scripted exchanges with RareSync. Node v leads view v, and epochs begin at views 0, 3, 6 and so
// on.

#include "rival-script.h"

#include "ns3/fever-raresync.h"

namespace ns3::fever
{
namespace
{

void
HearEnterEpoch(RivalScript& node, View first, uint32_t signers = 5)
{
    node.HearProof(2, RareSync::ENTER_EPOCH, node.Certify({RareSync::COMPLETED, first}, signers));
}

TEST(RareSync, AnEpochIsThreeViewsOfFixedLengthAndThenAnExchange)
{
    RivalScript node("raresync", 6);
    EXPECT_TRUE(node.Did({"enter 0", "new-view 0 to 0"}));

    // A QC does not shorten the view.
    node.HearQcOf(0);
    EXPECT_TRUE(node.DoesAfter(10_s, {"enter 1", "new-view 1 to 1"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"enter 2", "new-view 2 to 2"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"epoch-completed 3 to all"}));

    // The replica stays in view 2 until four others have completed the epoch, and for Δ more.
    node.HearSigned({0, 1, 2}, RareSync::EPOCH_COMPLETED, RareSync::COMPLETED, 3);
    EXPECT_TRUE(node.IsQuietFor(60_s));
    node.HearSigned({3}, RareSync::EPOCH_COMPLETED, RareSync::COMPLETED, 3);
    EXPECT_TRUE(node.DoesAfter(1_s, {"enter-epoch 3 to all", "enter 3", "new-view 3 to 3"}));
    EXPECT_TRUE(node.DoesAfter(10_s, {"enter 4", "new-view 4 to 4"}));
}

TEST(RareSync, ABacklogOfEpochsCostsOneBroadcast)
{
    RivalScript node("raresync", 5);
    node.SkipDeeds();
    HearEnterEpoch(node, 3);
    node.Wait(500_ms);
    HearEnterEpoch(node, 6);

    // Neither an older certificate nor a second copy starts the wait again.
    node.Wait(500_ms);
    HearEnterEpoch(node, 3);
    HearEnterEpoch(node, 6);
    EXPECT_TRUE(node.DoesAfter(500_ms, {"enter-epoch 6 to all", "enter 6", "new-view 6 to 6"}));
}

TEST(RareSync, AnEpochsCertificateNeedsAQuorum)
{
    RivalScript node("raresync", 6);
    node.SkipDeeds();
    HearEnterEpoch(node, 3, 4);
    EXPECT_TRUE(node.IsQuietFor(9_s));
}

TEST(RareSync, AReplicaThatWasOffEntersTheViewThatItsClockShows)
{
    RivalScript node("raresync", 6);
    node.SkipDeeds();
    node.now = LocalTime::At(25_s);
    node.Wait(0_s);
    EXPECT_TRUE(node.Did({"enter 2", "new-view 2 to 2"}));
    EXPECT_TRUE(node.DoesAfter(5_s, {"epoch-completed 3 to all"}));
}

TEST(RareSync, ATwoChainLeaderWaitsTwoDeltaForEntriesAndOneForReports)
{
    RivalScript leader("raresync", 0, SevenNodes(), "two-chain");
    leader.SkipDeeds();
    for (const NodeId from : {1, 2, 3, 4})
    {
        leader.Hear(from, {RareSync::REPORT, 0, std::nullopt, GenesisQc()});
    }
    EXPECT_TRUE(leader.DoesAfter(3_s + 1_ns, {"proposal 0 to all"}));
}

} // namespace
} // namespace ns3::fever
