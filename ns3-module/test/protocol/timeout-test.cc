// Scripted exchanges with DiemBFT's pacemaker. Node v leads view v. A timeout in view v names v+1.

#include "rival-script.h"

#include "ns3/fever-timeout-pacemaker.h"

namespace ns3::fever
{
namespace
{

void
HearTimeouts(RivalScript& node, std::initializer_list<NodeId> senders, View next)
{
    node.HearSigned(senders,
                    TimeoutPacemaker::TIMEOUT,
                    TimeoutPacemaker::TIMED_OUT,
                    next,
                    GenesisQc());
}

TEST(Timeout, ASilentLeadersViewEndsByTimeoutsAndTheNextByItsQc)
{
    RivalScript node("timeout", 6);
    EXPECT_TRUE(node.Did({"enter 0", "new-view 0 to 0"}));

    // Node 0 proposes too late: the replica has given up.
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"timeout 1 to all"}));
    node.HearProposal(node.Child(nullptr, 0));
    EXPECT_TRUE(node.DidNothing());

    // Its own timeout and four others make the TC, which it passes to the new leader.
    HearTimeouts(node, {0, 1, 2}, 1);
    EXPECT_TRUE(node.DidNothing());
    HearTimeouts(node, {3}, 1);
    EXPECT_TRUE(node.Did({"enter 1", "new-view 1 to 1"}));
    EXPECT_NE(node.Last(Synchroniser::REPORT)->proof, nullptr);

    // View 1 goes well.
    node.HearProposal(node.Child(nullptr, 1));
    EXPECT_TRUE(node.Did({"vote 1 to 1"}));
    node.HearQcOf(1);
    EXPECT_TRUE(node.Did({"enter 2", "new-view 2 to 2"}));

    // A second copy of the QC does not restart the timer. The timeout carries the QC.
    node.Wait(4_s);
    node.HearQcOf(1);
    EXPECT_TRUE(node.DoesAfter(6_s + 1_ns, {"timeout 3 to all"}));
    EXPECT_EQ(node.Last(TimeoutPacemaker::TIMEOUT)->qc->statement.view, 1);
}

TEST(Timeout, TPlusOneTimeoutsAreEchoedEvenFromAnEarlierView)
{
    RivalScript node("timeout", 6);
    node.SkipDeeds();
    HearTimeouts(node, {0, 1}, 4);
    EXPECT_TRUE(node.DidNothing());
    HearTimeouts(node, {2}, 4);
    EXPECT_TRUE(node.Did({"enter 3", "new-view 3 to 3", "timeout 4 to all"}));
    EXPECT_TRUE(node.IsQuietFor(60_s)) << "it times out once in a view";
    HearTimeouts(node, {3}, 4);
    EXPECT_TRUE(node.Did({"enter 4", "new-view 4 to 4"}));
}

TEST(Timeout, ATimeoutCarriesTheTcThatOpenedItsView)
{
    RivalScript node("timeout", 6);
    const CertificatePtr tc = node.Certify({TimeoutPacemaker::TIMED_OUT, 1}, 5);
    node.HearProof(0, TimeoutPacemaker::TIMEOUT, tc);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"timeout 2 to all"}));
    EXPECT_EQ(node.Last(TimeoutPacemaker::TIMEOUT)->proof, tc);
}

TEST(Timeout, TimeoutsThatComeBeforeTheirViewStillCount)
{
    RivalScript node("timeout", 6);
    HearTimeouts(node, {0, 1}, 2);
    node.HearQcOf(0);
    node.SkipDeeds();
    HearTimeouts(node, {2}, 2);
    EXPECT_TRUE(node.Did({"timeout 2 to all"}));
}

TEST(Timeout, LateTimeoutsAreReportsToTheNewLeaderAndDoNotEndItsView)
{
    RivalScript leader("timeout", 1);
    leader.SkipDeeds();
    const CertificatePtr tc = leader.Certify({TimeoutPacemaker::TIMED_OUT, 1}, 5);
    leader.HearProof(0, Synchroniser::REPORT, tc);
    EXPECT_TRUE(leader.Did({"enter 1"}));
    HearTimeouts(leader, {2, 3, 4}, 1);
    EXPECT_TRUE(leader.DidNothing());
    HearTimeouts(leader, {5}, 1);
    EXPECT_TRUE(leader.Did({"proposal 1 to all"}));
    EXPECT_EQ(leader.Last(MessageType::PROPOSAL)->proof, tc);
}

TEST(Timeout, ATimeoutNeedsAQcAndATcNeedsAQuorum)
{
    RivalScript node("timeout", 6);
    node.SkipDeeds();
    node.HearSigned({0, 1, 2, 3, 4}, TimeoutPacemaker::TIMEOUT, TimeoutPacemaker::TIMED_OUT, 1);
    node.HearProof(0, Synchroniser::REPORT, node.Certify({TimeoutPacemaker::TIMED_OUT, 1}, 4));
    EXPECT_TRUE(node.DidNothing());
}

TEST(Timeout, AStuckReplicaIsSentTheQcThatItMissed)
{
    RivalScript node("timeout", 6, SevenNodesThatRetransmit());
    node.HearQcOf(0);
    node.SkipDeeds();
    node.Hear(3, {Synchroniser::STUCK, 0});
    EXPECT_TRUE(node.Did({"new-view 1 to 3"}));
    EXPECT_EQ(node.Last(Synchroniser::REPORT)->qc->statement.view, 0);
}

TEST(LeanTimeout, SendsNothingOnEnteringByAQcAndNoTcInATimeout)
{
    RivalScript node("timeout", 6, SevenLeanNodes());
    node.SkipDeeds();
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"enter 1"}));
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"timeout 2 to all"}));
    HearTimeouts(node, {0, 1, 2, 3}, 2);
    EXPECT_TRUE(node.Did({"enter 2", "new-view 2 to 2"}));
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"timeout 3 to all"}));
    EXPECT_EQ(node.Last(TimeoutPacemaker::TIMEOUT)->proof, nullptr);
}

TEST(LeanTimeout, AReplicaThatSkipsItsTimeoutSendsItAllTheSame)
{
    RivalScript node("timeout", 6, SevenLeanNodes());
    node.SkipDeeds();
    node.HearProof(0, Synchroniser::REPORT, node.Certify({TimeoutPacemaker::TIMED_OUT, 1}, 5));
    EXPECT_TRUE(node.Did({"enter 1", "new-view 1 to 1", "timeout 1 to all"}));
    HearTimeouts(node, {0, 1, 2}, 4);
    EXPECT_TRUE(node.Did({"enter 3", "new-view 3 to 3", "timeout 3 to all", "timeout 4 to all"}));
}

TEST(LeanTimeout, ASendersNextTimeoutDoesNotUndoItsLast)
{
    RivalScript node("timeout", 6, SevenLeanNodes());
    HearTimeouts(node, {0}, 2);
    HearTimeouts(node, {0, 1, 2, 3}, 1);
    EXPECT_EQ(node.ViewsEntered().back(), 1);
}

/// The chained core commits a view three views later, so views 0 to 2 have the first timer.
RivalScript
NodeThatBacksOff(std::optional<Duration> cap, Parameters p = SevenNodes())
{
    p.backoff = 2;
    p.backoffCap = cap;
    return {"timeout", 6, p};
}

TEST(Backoff, EachViewWithoutACommitDoublesTheTimerUpToItsCap)
{
    RivalScript node = NodeThatBacksOff(50_s);
    View next = 1;
    for (const Duration timer : {10_s, 10_s, 10_s, 20_s, 40_s, 50_s})
    {
        node.SkipDeeds();
        EXPECT_TRUE(node.DoesAfter(timer + 1_ns, {"timeout " + std::to_string(next) + " to all"}));
        HearTimeouts(node, {0, 1, 2, 3}, next++);
    }
}

TEST(Backoff, ACommitBringsTheTimerBack)
{
    RivalScript node = NodeThatBacksOff(std::nullopt);
    HearTimeouts(node, {0, 1, 2, 3}, 7);
    BlockPtr block;
    for (const View view : {7, 8, 9, 10})
    {
        node.HearProposal(block = node.Child(block, view));
    }
    ASSERT_EQ(node.ViewsCommitted(), std::vector<View>{7});
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"timeout 11 to all"}));
}

TEST(Backoff, ARetransmissionCountsAsAView)
{
    RivalScript node = NodeThatBacksOff(std::nullopt, SevenNodesThatRetransmit());
    node.Wait(10_s + 1_ns);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(20_s + 1_ns, {"timeout 1 to all", "stuck 0 to all"}));
    EXPECT_TRUE(node.DoesAfter(40_s, {"timeout 1 to all", "stuck 0 to all"}));
    HearTimeouts(node, {0, 1, 2, 3}, 1);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(40_s + 1_ns, {"timeout 2 to all"}));
}

} // namespace
} // namespace ns3::fever
