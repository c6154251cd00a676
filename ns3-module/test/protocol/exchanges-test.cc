// Scripted exchanges with one replica. Node 0 leads views 0-2, node 1 views 3-5, and so on.

#include "script.h"

#include "ns3/fever-block-store.h"
#include "ns3/fever-fetch-requests.h"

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

/// Views 0 to `length` - 1, each the child of the one before; the last first.
std::vector<BlockPtr>
ChainFromTip(const Script& node, View length)
{
    std::vector<BlockPtr> chain{node.Child(nullptr, 0)};
    for (View view = 1; view < length; ++view)
    {
        chain.insert(chain.begin(), node.Child(chain.front(), view));
    }
    return chain;
}

TEST(Fetching, ANodeThatMissedBlocksVotesAtOnceAndCommitsWhenTheyCome)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = ChainFromTip(node, 6);
    node.HearProposal(chain[0]);
    EXPECT_THAT(node.ViewsSent(MessageType::VOTE), ElementsAre(5));
    ASSERT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(4));
    EXPECT_EQ(node.Sent(MessageType::FETCH)[0].to, 1U);

    const auto reply = [&node](std::vector<BlockPtr> blocks) {
        node.Hear(1, {MessageType::BLOCKS, 0, std::nullopt, nullptr, nullptr, std::move(blocks)});
    };
    reply({node.Child(chain[2], 4, 99)});
    reply({chain[1], chain[2], node.Child(chain[4], 2, 99)});
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(4, 2));
    EXPECT_THAT(node.ViewsCommitted(), IsEmpty());
    reply({chain[3], chain[4], chain[5]});
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0, 1, 2));
}

TEST(Fetching, AnUnansweredRequestGoesToAnotherPeerAfterTwoDelta)
{
    Script node(3);
    node.replica.Start();
    const CertificatePtr qc = node.Qc(node.Child(nullptr, 0));
    node.HearQc(qc);
    node.Wait(2_s - 1_ns);
    node.HearQc(qc);
    EXPECT_THAT(node.Sent(MessageType::FETCH), SizeIs(1));
    node.Wait(1_ns);
    node.HearQc(qc);
    ASSERT_THAT(node.Sent(MessageType::FETCH), SizeIs(2));
    EXPECT_NE(node.Sent(MessageType::FETCH)[1].to, node.Sent(MessageType::FETCH)[0].to);
}

void
HearBlocks(Script& node, NodeId from, std::vector<BlockPtr> blocks)
{
    node.Hear(from, {MessageType::BLOCKS, 0, std::nullopt, nullptr, nullptr, std::move(blocks)});
}

TEST(Fetching, ALateReplyIsKeptAndMakesTheNodeWaitTwiceAsLong)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = ChainFromTip(node, 6);
    node.Hear(0, {MessageType::QC, 3, std::nullopt, node.Qc(chain[2])});

    // The retry starts from a newer QC, so the first reply is no longer the awaited one.
    node.Wait(2_s);
    const Message newer{MessageType::QC, 5, std::nullopt, node.Qc(chain[0])};
    node.Hear(1, newer);
    node.Wait(1_s);
    HearBlocks(node, 0, {chain[2], chain[3]});
    node.Wait(1_s);
    HearBlocks(node, 1, {chain[0], chain[1]});
    ASSERT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(3, 5, 1));

    // The late reply took 3 s.
    node.Wait(6_s - 1_ns);
    node.Hear(1, newer);
    EXPECT_THAT(node.Sent(MessageType::FETCH), SizeIs(3));
    node.Wait(1_ns);
    node.Hear(1, newer);
    EXPECT_THAT(node.Sent(MessageType::FETCH), SizeIs(4));
}

TEST(Fetching, ANodeDoesNotAskForBlocksThatItHolds)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = ChainFromTip(node, 6);
    node.HearProposal(chain[3]); // View 2, at height 3. The two below it are missing.
    node.HearQc(node.Qc(chain[3]));
    node.Wait(2_s);
    node.HearQc(node.Qc(chain[0]));
    ASSERT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(1, 5));
    const BlockRequest request =
        node.Sent(MessageType::FETCH)[1].message->request.value_or(BlockRequest{});
    EXPECT_EQ(request.aboveHeight, 3U);
}

TEST(Fetching, NeitherAnOutageNorOneSlowPeerMakesPatienceEndless)
{
    FetchRequests requests(1_s);
    const auto answerAfter = [&requests](NodeId peer, Duration time) {
        requests.OnRequest({}, peer, Hash{1}, 0);
        EXPECT_TRUE(requests.OnReply(LocalTime::At(time), peer, Hash{1}));
        return requests.LearnedPatience();
    };
    EXPECT_EQ(answerAfter(0, 2_s), 0_s);
    EXPECT_EQ(answerAfter(0, 9999_s), 8_s) << "four times the 2Δ that it was given";
    EXPECT_EQ(answerAfter(0, 9_s), 8_s) << "the same peer again";
    EXPECT_EQ(answerAfter(1, 9_s), 18_s);
    EXPECT_EQ(answerAfter(1, 1_s), 9_s) << "a quick reply halves it";
    EXPECT_FALSE(requests.OnReply({}, 1, Hash{1}));

    requests.ForgetPatience();
    requests.OnRequest({}, 2, Hash{2}, 0);
    requests.OnRequest(LocalTime::At(99_s), 2, Hash{2}, 0);
    requests.OnReply(LocalTime::At(100_s), 2, Hash{2});
    EXPECT_EQ(requests.LearnedPatience(), 0_s) << "the first request was lost";
}

TEST(Fetching, ABlockIsLinkedOnlyAfterAllItsAncestors)
{
    Context* context = nullptr;
    Script node(3, Parameters(4), "chained", [&context](Context& given) {
        context = &given;
        return Pacemakers().Get("fever").make(given);
    });
    std::vector<View> linked;
    BlockStore store(*context, [&linked](const Block& block) { linked.push_back(block.view); });
    const std::vector<BlockPtr> chain = ChainFromTip(node, 3);
    store.Add(chain[0]);
    store.Add(chain[1]);
    store.Link(*node.Qc(chain[0]), 0);
    EXPECT_THAT(linked, IsEmpty());
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(0));
    store.Add(chain[2]);
    EXPECT_THAT(linked, ElementsAre(0, 1, 2));
}

TEST(Pruning, CommittedBlocksLeaveMemoryAndAreServedFromDisk)
{
    Script node(3);
    node.replica.Start();
    std::vector<BlockPtr> chain = ChainFromTip(node, 8);
    const std::weak_ptr<const Block> abandoned = [&node] {
        BlockPtr block = node.Child(nullptr, 0, 99);
        node.HearProposal(block);
        return block;
    }();
    EXPECT_FALSE(abandoned.expired());
    std::for_each(chain.rbegin(), chain.rend(), [&node](const BlockPtr& block) {
        node.HearProposal(block);
    });
    EXPECT_TRUE(abandoned.expired());

    Message fetch{MessageType::FETCH};
    fetch.request = {chain[0]->Id(), 2};
    node.Hear(0, fetch);
    node.disk.clear();
    node.Hear(0, fetch);
    // Heights 8 down to 3; then only views 7, 6 and 5, which are not committed yet.
    EXPECT_THAT(node.Sent(MessageType::BLOCKS).at(0).message->blocks, SizeIs(6));
    EXPECT_THAT(node.Sent(MessageType::BLOCKS).at(1).message->blocks, SizeIs(3));
}

} // namespace
} // namespace ns3::fever
