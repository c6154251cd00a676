// Scripted exchanges in which node 3 of four fetches blocks, or serves them. Δ is 1 s.

#include "script.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

/// Views 0 to `length` - 1, each the child of the one before; the last first.
std::vector<BlockPtr>
ChainFromTip(const Script& node, View length)
{
    const std::vector<BlockPtr> chain = node.Chain(length);
    return {chain.rbegin(), chain.rend()};
}

void
HearBlocks(Script& node, NodeId from, std::vector<BlockPtr> blocks)
{
    node.Hear(from, {MessageType::BLOCKS, 0, std::nullopt, nullptr, nullptr, std::move(blocks)});
}

/// `from` shows the node the QC of `block`.
void
ShowQc(Script& node, NodeId from, const BlockPtr& block)
{
    node.Hear(from, {MessageType::QC, block->view, std::nullopt, node.Qc(block)});
}

std::vector<NodeId>
PeersAsked(const Script& node)
{
    std::vector<NodeId> peers;
    for (const Script::Outgoing& request : node.Sent(MessageType::FETCH))
    {
        peers.push_back(request.to);
    }
    return peers;
}

TEST(Fetching, ANodeThatWasAwayCatchesUpThoughTheFirstPeerIsSilent)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(6);

    // Node 0 shows the QC of view 4, so node 0 is asked. It never answers.
    ShowQc(node, 0, chain[4]);
    EXPECT_THAT(PeersAsked(node), ElementsAre(0));

    // After 2Δ, node 1 shows a newer QC, and is asked for that block instead.
    node.Wait(2_s);
    ShowQc(node, 1, chain[5]);
    EXPECT_THAT(PeersAsked(node), ElementsAre(0, 1));

    // Node 1 sends half the chain, and is asked for the rest.
    HearBlocks(node, 1, {chain[5], chain[4], chain[3]});
    EXPECT_THAT(PeersAsked(node), ElementsAre(0, 1, 1));
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(4, 5, 2));
    EXPECT_THAT(node.ViewsCommitted(), IsEmpty());

    // The chain is whole, so views 3, 4 and 5 commit view 3. Nothing more is asked for.
    HearBlocks(node, 1, {chain[2], chain[1], chain[0]});
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0, 1, 2, 3));
    node.Wait(60_s);
    ShowQc(node, 1, chain[5]);
    EXPECT_THAT(PeersAsked(node), SizeIs(3));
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

TEST(Fetching, RetriesGoRoundThePeersAndWaitUpToSixteenDelta)
{
    Script node(3);
    node.replica.Start();
    const BlockPtr block = node.Child(nullptr, 0);
    ShowQc(node, 0, block);
    for (const Duration wait : {2_s, 2_s, 4_s, 4_s, 8_s, 8_s, 16_s, 16_s, 16_s})
    {
        const std::size_t asked = PeersAsked(node).size();
        node.Wait(wait - 1_ns);
        ShowQc(node, 2, block);
        EXPECT_THAT(PeersAsked(node), SizeIs(asked));
        node.Wait(1_ns);
        ShowQc(node, 2, block);
    }
    EXPECT_THAT(PeersAsked(node), ElementsAre(0, 1, 2, 0, 1, 2, 0, 1, 2, 0));
}

TEST(Fetching, PeersThatShowNewQcsButSendNoBlocksCannotDrawEveryRequest)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(3);
    ShowQc(node, 0, chain[0]);
    node.Wait(2_s);
    ShowQc(node, 2, chain[1]);
    node.Wait(2_s);
    ShowQc(node, 1, chain[2]);
    // The first retry goes to whoever showed the newest QC. The second goes round the peers.
    EXPECT_THAT(PeersAsked(node), ElementsAre(0, 2, 0));
}

TEST(Fetching, NorCanAPeerThatSendsOnlyTheNewestBlockEachTime)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(9);
    for (const auto& [peer, view] : {std::pair{1, 2}, std::pair{2, 5}, std::pair{1, 8}})
    {
        ShowQc(node, peer, chain[view]);
        HearBlocks(node, peer, {chain[view]});
        node.Wait(2_s);
    }
    // Each is asked for its block and then for the parent, until the second retry goes round.
    EXPECT_THAT(PeersAsked(node), ElementsAre(1, 1, 2, 2, 0, 1));
}

TEST(Fetching, TheNextWalkStartsFromTheHighestQcAndAsksWhoeverShowedItFirst)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(3);
    ShowQc(node, 0, chain[0]);
    ShowQc(node, 0, chain[1]);
    ShowQc(node, 1, chain[2]);
    ShowQc(node, 2, chain[2]);
    ShowQc(node, 2, chain[1]);
    HearBlocks(node, 0, {chain[0]});
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(0, 2));
    EXPECT_THAT(PeersAsked(node), ElementsAre(0, 1));
}

TEST(Fetching, TheWantedBlockIsTakenFromAnyPeerButNoOtherBlockUnasked)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(3);
    ShowQc(node, 0, chain[2]);
    HearBlocks(node, 1, {});
    HearBlocks(node, 1, {chain[1], chain[0]});
    HearBlocks(node, 2, {chain[2]});
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(2, 1));
    EXPECT_THAT(PeersAsked(node), ElementsAre(0, 2));
}

TEST(Fetching, AReplyToAnEarlierRequestServesIfItHoldsTheWantedBlock)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(3);
    ShowQc(node, 0, chain[2]);
    node.HearProposal(chain[2]); // The block overtakes the reply, so its parent is now wanted.
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(2, 1));
    HearBlocks(node, 0, {chain[2], chain[1], chain[0]});
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0));
}

TEST(Fetching, ALateReplyPutsOffTheRetryOfARequestThatMayBeQueuedBehindIt)
{
    Script node(3);
    node.replica.Start();
    const std::vector<BlockPtr> chain = node.Chain(4);
    ShowQc(node, 0, chain[1]);
    node.Wait(2_s);
    ShowQc(node, 1, chain[3]);
    node.Wait(1_s);
    HearBlocks(node, 0, {chain[1]}); // It took 3 s, so the node waits 6 s from now.
    node.Wait(6_s - 1_ns);
    ShowQc(node, 1, chain[3]);
    EXPECT_THAT(PeersAsked(node), SizeIs(2));
    node.Wait(1_ns);
    ShowQc(node, 1, chain[3]);
    EXPECT_THAT(PeersAsked(node), SizeIs(3));
}

TEST(Fetching, APeerThatIsLateIsAskedAgainOnlyIfItsReplyWasFull)
{
    constexpr uint32_t MIB = 1 << 20;
    for (const auto& [bytes, nextPeer] : {std::pair{MIB, 0}, {MIB - 1, 1}})
    {
        Script node(3);
        node.replica.Start();
        const BlockPtr block = MakeBlock({1, node.Qc(node.Child(nullptr, 0)), 1, bytes});
        ShowQc(node, 0, block);
        node.Wait(3_s);
        HearBlocks(node, 0, {block});
        EXPECT_THAT(PeersAsked(node), ElementsAre(0, nextPeer));
    }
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
