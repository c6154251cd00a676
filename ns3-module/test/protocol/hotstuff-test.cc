// Scripted exchanges for the rules that the HotStuff cores share. Under Fever, node 0 leads views
// 0-2, node 1 views 3-5, and so on; and view 3 begins at 15 s.

#include "rival-script.h"

#include "ns3/fever-synchroniser.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

TEST(HotStuff, AProposalIsOneBlockThatIsNoLargerThanTheLimit)
{
    Script node(3);
    node.replica.Start();
    const BlockPtr full = MakeBlock({0, GenesisQc(), 400, 512});
    node.HearProposal(MakeBlock({0, GenesisQc(), 401, 512}));
    node.Hear(0, {MessageType::PROPOSAL, 0, std::nullopt, nullptr, nullptr, {full, full}});
    node.Hear(0, {MessageType::BLOCKS, 0, std::nullopt, nullptr, nullptr, {full}});
    EXPECT_THAT(node.Sent(MessageType::VOTE), IsEmpty());
    node.HearProposal(full);
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(0));
}

TEST(HotStuff, AMessageThatLacksItsContentIsIgnored)
{
    Script node(3);
    node.replica.Start();
    node.outbox.clear();
    for (const MessageType type : {MessageType::PROPOSAL,
                                   MessageType::VOTE,
                                   MessageType::QC,
                                   MessageType::FETCH,
                                   MessageType::BLOCKS})
    {
        node.Hear(0, {type, 0});
    }
    EXPECT_THAT(node.outbox, IsEmpty());
}

TEST(HotStuff, OnlyVotesForTheLeadersOwnProposalCount)
{
    Script leader(0);
    leader.replica.Start();
    leader.HearView(1, 0);
    leader.HearView(2, 0);
    const Statement vote = leader.Sent(MessageType::PROPOSAL).at(0).message->blocks[0]->Vote();
    leader.HearVote(1, vote);
    leader.HearVote(1, vote);
    leader.HearVote(2, leader.Child(nullptr, 0, 99)->Vote());
    leader.Hear(3, {MessageType::FETCH, 0, leader.Sign(3, vote)});
    EXPECT_THAT(leader.Reported<QcFormed>(), IsEmpty());
    leader.HearVote(2, vote);
    EXPECT_THAT(leader.Reported<QcFormed>(), SizeIs(1));
}

TEST(HotStuff, ALeaderThatStaysInItsViewProposesOnceAndFormsOneQc)
{
    // Under RareSync a QC does not end its view.
    RivalScript leader("raresync", 0);
    leader.SkipDeeds();
    for (const NodeId from : {1, 2, 3, 4, 5, 6})
    {
        leader.Hear(from, {Synchroniser::REPORT, 0, std::nullopt, GenesisQc()});
    }
    EXPECT_TRUE(leader.Did({"proposal 0 to all"}));
    const Statement vote = leader.Last(MessageType::PROPOSAL)->blocks[0]->Vote();
    for (const NodeId from : {1, 2, 3, 4, 5, 6, 1, 2, 3, 4})
    {
        leader.HearVote(from, vote);
    }
    EXPECT_TRUE(leader.Did({"qc 0 to all"}));
}

TEST(HotStuff, ALeaderDoesNotProposeInAViewThatAlreadyHasAQc)
{
    RivalScript leader("raresync", 0);
    leader.SkipDeeds();
    const CertificatePtr qc = leader.Qc(leader.Child(nullptr, 0));
    for (const NodeId from : {1, 2, 3, 4})
    {
        leader.Hear(from, {Synchroniser::REPORT, 0, std::nullopt, qc});
    }
    EXPECT_TRUE(leader.DidNothing());
}

TEST(HotStuff, AnEarlyProposalWaitsEightDeltaForItsView)
{
    for (const auto& [heardAt, votes] : {std::pair{7_s, 1}, {7_s - 1_ns, 0}})
    {
        Script node(3);
        node.replica.Start();
        node.Wait(heardAt);
        node.HearProposal(node.Child(nullptr, 3));
        node.Wait(10_s);
        EXPECT_THAT(node.Sent(MessageType::VOTE), SizeIs(votes));
    }
}

TEST(HotStuff, AnEarlyProposalThatIsSentAgainWaitsAfresh)
{
    Script node(3);
    node.replica.Start();
    node.HearProposal(node.Child(nullptr, 3));
    node.Wait(10_s);
    node.HearProposal(node.Child(nullptr, 3));
    node.Wait(5_s);
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(3));
}

TEST(HotStuff, AnEarlyProposalThatHasExpiredNoLongerKeepsOutItsLeadersLowerOnes)
{
    Script node(3);
    node.replica.Start();
    node.HearProposal(node.Child(nullptr, 15));
    node.Wait(15_s);
    node.HearProposal(node.Child(nullptr, 4));
    node.HearQc(node.Qc(node.Child(nullptr, 3)));
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(4));
}

TEST(HotStuff, ALockNeverFalls)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(3);
    node.HearQc(node.Qc(chain[2])); // Locks view 1, and opens view 3.
    node.HearProposal(node.Child(chain[0], 3));
    EXPECT_THAT(node.Sent(MessageType::VOTE), IsEmpty());
    node.HearProposal(node.Child(chain[1], 3));
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(3));
}

TEST(BasicHotStuff, APhasesQcDrawsAVoteOnlyInItsOwnView)
{
    Script node(3, Parameters(4), "basic");
    node.replica.Start();
    node.Wait(40_s); // Γ is 5 s, so it is in view 6, and view 9 begins in 5 s.
    for (const View view : {3, 9})
    {
        node.HearQc(node.Certify(node.Child(nullptr, view)->Vote(StatementKind::PREPARE), 3));
    }
    EXPECT_THAT(node.Sent(MessageType::VOTE), IsEmpty());
}

TEST(BasicHotStuff, AnEarlyQcDrawsItsVoteOnEntry)
{
    Script node(3, Parameters(4), "basic");
    node.replica.Start();
    node.Wait(10_s);
    const BlockPtr block = node.Child(nullptr, 3);
    node.HearProposal(block);
    node.HearQc(node.Certify(block->Vote(StatementKind::PREPARE), 3));
    node.Wait(5_s);
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(3, 3));
}

TEST(BasicHotStuff, AFetchedBlockCommitsItsParentOnlyIfItCarriesACommitQc)
{
    for (const StatementKind kind : {StatementKind::PRE_COMMIT, StatementKind::VOTE})
    {
        Script node(3, Parameters(4), "basic");
        node.replica.Start();
        const BlockPtr parent = node.Child(nullptr, 0);
        const BlockPtr child = MakeBlock({1, node.Certify(parent->Vote(kind), 3)});
        node.HearQc(node.Certify(child->Vote(StatementKind::PREPARE), 3));
        node.Hear(0, {MessageType::BLOCKS, 1, std::nullopt, nullptr, nullptr, {child, parent}});
        EXPECT_THAT(node.ViewsCommitted(), SizeIs(kind == StatementKind::VOTE ? 1 : 0));
    }
}

} // namespace
} // namespace ns3::fever
