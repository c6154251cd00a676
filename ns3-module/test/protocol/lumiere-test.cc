// Scripted exchanges with Lumiere. Epochs begin at views 0, 70, 140 and so on. In the first, node i
// leads views 2i and 2i+1, and again every 14 views. basic-lumiere-test.cc has the rules within an
// epoch.

#include "rival-script.h"

#include "ns3/fever-lumiere.h"

namespace ns3::fever
{
namespace
{

struct LumiereScript : RivalScript
{
    explicit LumiereScript(NodeId self, const Parameters& parameters = SevenNodes())
        : RivalScript("lumiere", self, parameters)
    {
    }

    void HearRequests(std::initializer_list<NodeId> senders, View first)
    {
        HearSigned(senders, Lumiere::EPOCH, Lumiere::FOR_EPOCH, first);
    }

    void HearVcOf(View view)
    {
        HearProof(LeaderOf(view), Lumiere::VC, Certify({Lumiere::IN_VIEW, view}, 3));
    }

    /// The QCs of the first epoch from leaders `lowest` to 6, but not that of view `missing`.
    void HearFirstEpoch(NodeId lowest, View missing = NO_VIEW)
    {
        for (View view = 0; view < 70; ++view)
        {
            if (LeaderOf(view) >= lowest && view != missing)
            {
                HearQcOf(view);
            }
        }
    }

    /// Nodes 1 to 4 vote for the last proposal, which with the leader's own vote is a quorum.
    void HearVotes()
    {
        const Statement vote = Last(MessageType::PROPOSAL)->blocks[0]->Vote();
        for (const NodeId from : {1, 2, 3, 4})
        {
            HearVote(from, vote);
        }
    }
};

TEST(Lumiere, AnEpochThatGoesBadlyEndsInAnExchange)
{
    // No epoch has succeeded at the start, so the first begins with an exchange too.
    LumiereScript node(5);
    EXPECT_TRUE(node.DoesAfter(1_s + 1_ns, {"epoch 0 to all"}));
    node.HearRequests({0, 1, 2}, 0);
    EXPECT_TRUE(node.DidNothing());
    node.HearRequests({3}, 0);
    EXPECT_TRUE(node.Did({"enter 0", "view 0 to 0"}));

    // No leader forms a QC. At 70Γ the clock stops, and after Δ more the replica asks.
    node.Wait(690_s);
    EXPECT_EQ(node.ViewsEntered().back(), 68);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(11_s + 1_ns, {"epoch 70 to all"}));
    EXPECT_TRUE(node.IsQuietFor(100_s));

    // The last leader of an epoch also leads first in the next.
    node.HearRequests({0, 1, 2, 3}, 70);
    EXPECT_TRUE(node.Did({"enter 69", "enter 70", "view 70 to 6"}));
    EXPECT_TRUE(node.DoesAfter(20_s, {"enter 72", "view 72 to 0"}));
}

TEST(Lumiere, AnEpochInWhichAQuorumOfLeadersFormAllTheirQcsNeedsNoExchange)
{
    for (const NodeId lowest : {0, 2})
    {
        LumiereScript node(0);
        node.HearFirstEpoch(lowest);
        EXPECT_EQ(node.ViewsEntered().back(), 70);
        node.Wait(100_s);
        EXPECT_TRUE(node.Sent(Lumiere::EPOCH).empty());
    }
}

TEST(Lumiere, OneMissingQcSpoilsSuccessUntilItComes)
{
    LumiereScript node(0);
    node.HearFirstEpoch(2, 4);
    node.SkipDeeds();
    node.HearQcOf(5); // A second copy of another QC by the same leader is no substitute.
    EXPECT_TRUE(node.IsQuietFor(1_s));
    node.HearQcOf(4);
    EXPECT_TRUE(node.Did({"enter 70", "view 70 to 6"}));
    EXPECT_TRUE(node.IsQuietFor(19_s));
}

TEST(Lumiere, SuccessDoesNotCutAnEpochShortNorCarryOverToTheNext)
{
    LumiereScript node(0);
    node.HearFirstEpoch(0, 69);
    EXPECT_EQ(node.ViewsEntered().back(), 69);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(10_s, {"enter 70", "view 70 to 6"}));
    node.Wait(690_s);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(11_s + 1_ns, {"epoch 140 to all"}));
}

TEST(Lumiere, TPlusOneRequestsBringAReplicaToTheEndOfTheEpoch)
{
    LumiereScript node(5);
    node.HearVcOf(68);
    node.SkipDeeds();
    node.HearRequests({0, 1}, 70);
    EXPECT_TRUE(node.DidNothing());
    node.HearRequests({2}, 70);
    EXPECT_TRUE(node.Did({"clock to 690", "enter 69", "clock to 700", "epoch 70 to all"}));
    EXPECT_TRUE(node.IsQuietFor(100_s));
}

TEST(Lumiere, AReplicaJoinsTheRequestsForItsOwnEpochButNoEarlierOne)
{
    LumiereScript node(5);
    node.HearVcOf(72);
    node.SkipDeeds();
    node.HearRequests({0, 1, 2}, 0);
    node.HearRequests({3, 4, 6}, 74); // No epoch begins there.
    EXPECT_TRUE(node.DidNothing());
    node.HearRequests({0, 1, 2}, 70);
    EXPECT_TRUE(node.Did({"epoch 70 to all"}));
}

TEST(Lumiere, AReplicaThatJumpsAheadTellsTheLastNLeadersThatItPasses)
{
    LumiereScript node(6);
    node.HearVcOf(0);
    node.SkipDeeds();
    node.HearVcOf(4);
    EXPECT_TRUE(node.Did({"clock to 40", "enter 4", "view 2 to 1", "view 4 to 2"}));

    // It passes views 6 to 40. The last seven turns begin at view 28, and it leads view 40 itself.
    node.HearVcOf(42);
    EXPECT_TRUE(node.Did({"clock to 420",
                          "enter 42",
                          "view 28 to 0",
                          "view 30 to 1",
                          "view 32 to 2",
                          "view 34 to 3",
                          "view 36 to 4",
                          "view 38 to 5",
                          "view 42 to 0"}));
}

TEST(Lumiere, AReplicaInAnEpochSendsItsRequestToOneThatIsStuckBeforeIt)
{
    LumiereScript node(5, SevenNodesThatRetransmit());
    node.HearVcOf(68);
    node.HearVcOf(70);
    node.SkipDeeds();
    node.Hear(3, {Lumiere::STUCK, 69});
    EXPECT_TRUE(node.Did({"epoch 70 to 3"}));
}

TEST(Lumiere, ALeaderFormsAQcOnlyByTheDeadlineThatItsVcSets)
{
    // Γ/2 - 2Δ or 3Δ, whichever is more; and then Δ/16.
    for (const auto& [gamma, deadline] : {std::pair{12_s, 4'062'500_us}, {4_s, 3'062'500_us}})
    {
        for (const Duration late : {0_ns, 1_ns})
        {
            Parameters p = SevenNodes();
            p.gamma = gamma;
            LumiereScript leader(0, p);
            leader.Wait(50_s);
            leader.HearSigned({1, 2, 3, 4}, Lumiere::REPORT, Lumiere::IN_VIEW, 0, GenesisQc());
            leader.Wait(deadline + late);
            leader.HearVotes();
            EXPECT_EQ(leader.Reported<QcFormed>().size(), late == 0_ns ? 1U : 0U);
        }
    }
}

TEST(Lumiere, TheDeadlineOfATurnsSecondViewRunsFromTheFirstSightOfTheFirstViewsQc)
{
    for (const Duration late : {0_ns, 1_ns})
    {
        LumiereScript leader(0);
        leader.Wait(50_s);
        leader.HearQcOf(0);
        leader.Wait(2_s);
        leader.HearQcOf(0);
        leader.Wait(1'062'500_us + late);
        leader.HearVotes();
        EXPECT_EQ(leader.Reported<QcFormed>().size(), late == 0_ns ? 1U : 0U);
    }
}

TEST(Lumiere, ALeaderThatHasSentNoVcHasNoDeadlineButTheEndOfItsView)
{
    for (const auto& [wait, qcs] : {std::pair{19_s, 1U}, {20_s, 0U}})
    {
        LumiereScript leader(5);
        leader.HearQcOf(9);
        leader.Wait(wait);
        leader.HearVotes();
        EXPECT_EQ(leader.Reported<QcFormed>().size(), qcs);
    }
}

} // namespace
} // namespace ns3::fever
