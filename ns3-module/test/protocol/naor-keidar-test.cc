// Scripted exchanges with Naor-Keidar. Node v leads view v, and nodes v to v+2 are its relays.

#include "rival-script.h"

#include "ns3/fever-naor-keidar.h"

namespace ns3::fever
{
namespace
{

/// What a vote of this phase signs, if it is for the view's relay of this index, from 0 to 2.
Statement
RelayedVote(NaorKeidar::Phase phase, View view, View index)
{
    return {Synchroniser::OwnKind(phase), 3 * view + index};
}

void
HearPhaseVotes(RivalScript& node,
               std::initializer_list<NodeId> senders,
               NaorKeidar::Phase phase,
               View view,
               View index)
{
    for (const NodeId from : senders)
    {
        node.Hear(from,
                  {Synchroniser::OwnMessage(phase),
                   view,
                   node.Sign(from, RelayedVote(phase, view, index))});
    }
}

/// The view's relay of this index sends its certificate, which has `missing` signers too few.
void
HearPhaseCertificate(RivalScript& node,
                     NaorKeidar::Phase phase,
                     View view,
                     View index,
                     uint32_t missing = 0)
{
    const uint32_t signers = (phase == NaorKeidar::PRE_COMMIT ? 3 : 5) - missing;
    node.Hear(node.LeaderOf(view + index),
              {Synchroniser::OwnMessage(int{NaorKeidar::PHASES} + phase),
               view,
               std::nullopt,
               nullptr,
               node.Certify(RelayedVote(phase, view, index), signers)});
}

TEST(NaorKeidar, AViewChangesInThreePhasesThroughItsLeader)
{
    RivalScript node("naor-keidar", 6);
    EXPECT_TRUE(node.Did({"enter 0", "new-view 0 to 0"}));

    node.HearQcOf(0);
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"pre-commit 1 to 1"}));

    HearPhaseCertificate(node, NaorKeidar::PRE_COMMIT, 1, 0);
    EXPECT_TRUE(node.Did({"commit 1 to 1"}));

    HearPhaseCertificate(node, NaorKeidar::COMMIT, 1, 0);
    EXPECT_TRUE(node.Did({"enter 1", "new-view 1 to 1", "finalize 1 to 1"}));

    // The last certificate ends the retries. View 1 has no QC, so the next wish comes after Γ.
    HearPhaseCertificate(node, NaorKeidar::FINALIZE, 1, 0);
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"pre-commit 2 to 2"}));
}

TEST(NaorKeidar, AnUnansweredVoteStartsAgainWithEachRelayInTurn)
{
    RivalScript node("naor-keidar", 6);
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"pre-commit 1 to 1"}));

    // The leader gets through one phase, and falls silent.
    node.Wait(1_s);
    HearPhaseCertificate(node, NaorKeidar::PRE_COMMIT, 1, 0);
    EXPECT_TRUE(node.Did({"commit 1 to 1"}));
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"pre-commit 1 to 2"}));
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"pre-commit 1 to 3"}));
    EXPECT_TRUE(node.IsQuietFor(60_s));
}

TEST(NaorKeidar, AnotherRelaysCertificatesDrawVotesToThatRelayAndToTheLeader)
{
    RivalScript node("naor-keidar", 6);
    node.SkipDeeds();
    HearPhaseCertificate(node, NaorKeidar::PRE_COMMIT, 1, 2);
    EXPECT_TRUE(node.Did({"pre-commit 1 to 1", "commit 1 to 3"}));
    HearPhaseCertificate(node, NaorKeidar::COMMIT, 1, 2);
    EXPECT_TRUE(node.Did({"enter 1", "new-view 1 to 1", "commit 1 to 1", "finalize 1 to 3"}));
}

TEST(NaorKeidar, AReplicaHelpsOthersIntoItsViewUntilThatIsFinalized)
{
    RivalScript node("naor-keidar", 6);
    HearPhaseCertificate(node, NaorKeidar::COMMIT, 1, 0);
    node.SkipDeeds();
    node.HearQcOf(0); // It does not wish for the view that it is in.
    EXPECT_TRUE(node.DoesAfter(2_s + 1_ns, {"pre-commit 1 to 2"}));
    HearPhaseCertificate(node, NaorKeidar::FINALIZE, 1, 0);

    // It still answers a certificate, but retries no more.
    HearPhaseCertificate(node, NaorKeidar::PRE_COMMIT, 1, 1);
    EXPECT_TRUE(node.Did({"commit 1 to 2"}));
    EXPECT_TRUE(node.IsQuietFor(7_s));
}

TEST(NaorKeidar, AFinalizeCertificateOpensItsViewAndEarlierViewsAreThenIgnored)
{
    RivalScript node("naor-keidar", 6);
    node.HearQcOf(0);
    node.SkipDeeds();
    HearPhaseCertificate(node, NaorKeidar::FINALIZE, 2, 0);
    EXPECT_TRUE(node.Did({"enter 2", "new-view 2 to 2", "commit 2 to 2"}));
    HearPhaseCertificate(node, NaorKeidar::PRE_COMMIT, 1, 0);
    EXPECT_TRUE(node.IsQuietFor(10_s));
}

TEST(NaorKeidar, ACertificateThatIsOneSignerShortIsIgnored)
{
    RivalScript node("naor-keidar", 6);
    node.SkipDeeds();
    for (const auto phase : {NaorKeidar::PRE_COMMIT, NaorKeidar::COMMIT, NaorKeidar::FINALIZE})
    {
        HearPhaseCertificate(node, phase, 1, 0, 1);
    }
    EXPECT_TRUE(node.DidNothing());
}

TEST(NaorKeidar, ARelaySendsEachPhasesCertificateOnce)
{
    RivalScript leader("naor-keidar", 1);
    leader.SkipDeeds();
    HearPhaseVotes(leader, {0, 2}, NaorKeidar::PRE_COMMIT, 1, 0);
    EXPECT_TRUE(leader.DidNothing());
    HearPhaseVotes(leader, {3}, NaorKeidar::PRE_COMMIT, 1, 0);
    EXPECT_TRUE(leader.Did({"pre-commit-cert 1 to all"}));
    HearPhaseVotes(leader, {4, 5, 6}, NaorKeidar::PRE_COMMIT, 1, 0);

    // In the other phases it has its own vote, and needs four more.
    HearPhaseVotes(leader, {0, 2, 3}, NaorKeidar::COMMIT, 1, 0);
    EXPECT_TRUE(leader.DidNothing());
    HearPhaseVotes(leader, {4}, NaorKeidar::COMMIT, 1, 0);
    EXPECT_TRUE(leader.Did({"commit-cert 1 to all", "enter 1"}));
    HearPhaseVotes(leader, {0, 2, 3}, NaorKeidar::FINALIZE, 1, 0);
    EXPECT_TRUE(leader.DidNothing());
    HearPhaseVotes(leader, {4}, NaorKeidar::FINALIZE, 1, 0);
    EXPECT_TRUE(leader.Did({"finalize-cert 1 to all"}));
}

TEST(NaorKeidar, ARelayCountsOnlyVotesThatNameItAndAViewThatItHasNotLeft)
{
    RivalScript relay("naor-keidar", 0);
    relay.SkipDeeds();
    HearPhaseVotes(relay, {1, 2, 3}, NaorKeidar::PRE_COMMIT, 0, 1);
    HearPhaseVotes(relay, {1, 2, 3}, NaorKeidar::PRE_COMMIT, 0, -1);
    HearPhaseVotes(relay, {1, 2, 3}, NaorKeidar::PHASES, 0, 0);
    EXPECT_TRUE(relay.DidNothing());
    HearPhaseVotes(relay, {1, 2, 3}, NaorKeidar::PRE_COMMIT, 0, 0);
    EXPECT_TRUE(relay.Did({"pre-commit-cert 0 to all"}));

    HearPhaseCertificate(relay, NaorKeidar::FINALIZE, 1, 0);
    relay.SkipDeeds();
    HearPhaseVotes(relay, {1, 2, 3, 4, 5}, NaorKeidar::COMMIT, 0, 0);
    EXPECT_TRUE(relay.DidNothing());
}

TEST(NaorKeidar, ALeaderPassesOnTheCertificateByWhichAnotherRelayLetItIn)
{
    RivalScript leader("naor-keidar", 1);
    leader.SkipDeeds();
    HearPhaseCertificate(leader, NaorKeidar::COMMIT, 1, 1);
    EXPECT_TRUE(leader.Did({"commit-cert 1 to all", "enter 1", "finalize 1 to 2"}));
}

TEST(NaorKeidar, RandomRelaysAreTheLeaderAndTOthersOnWhomAllAgree)
{
    Parameters p = SevenNodes();
    p.relaySeed = 1;
    int unlikeTheNextLeaders = 0;
    for (NodeId view = 1; view <= 14; ++view)
    {
        // A replica's votes to itself are not seen, so watch two.
        std::set<NodeId> relays;
        for (const NodeId self : {5, 6})
        {
            RivalScript node("naor-keidar", self, p);
            node.HearQcOf(view - 1);
            node.Wait(9_s);
            for (const auto& vote : node.Sent(Synchroniser::OwnMessage(NaorKeidar::PRE_COMMIT)))
            {
                relays.insert(vote.to);
            }
        }
        EXPECT_EQ(relays.size(), 3U) << view;
        EXPECT_TRUE(relays.contains(view % 7)) << view;
        unlikeTheNextLeaders +=
            relays != std::set{view % 7, (view + 1) % 7, (view + 2) % 7} ? 1 : 0;
    }
    EXPECT_GT(unlikeTheNextLeaders, 0);
}

TEST(LeanNaorKeidar, AQcOpensTheNextViewAndEndsTheRetriesForIt)
{
    RivalScript node("naor-keidar", 6, SevenLeanNodes());
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"pre-commit 1 to 1"}));
    node.HearQcOf(0);
    EXPECT_TRUE(node.Did({"enter 1"}));
    EXPECT_TRUE(node.DoesAfter(10_s + 1_ns, {"pre-commit 2 to 2"}));

    RivalScript relay("naor-keidar", 2, SevenLeanNodes());
    relay.SkipDeeds();
    relay.Hear(6, *node.Last(Synchroniser::OwnMessage(NaorKeidar::PRE_COMMIT)));
    EXPECT_TRUE(relay.Did({"enter 1", "qc 0 to all"}));
}

} // namespace
} // namespace ns3::fever
