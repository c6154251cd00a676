// The block store and its parts, with no core above them. Δ is 1 s.

#include "script.h"

#include "ns3/fever-block-reply.h"
#include "ns3/fever-block-store.h"
#include "ns3/fever-fetch-requests.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;

/// A store at node 3 of four, and a chain of views 0 to 5 that it does not have yet.
class Store : public testing::Test
{
  protected:
    void AddAndLink(const BlockPtr& block)
    {
        store.Add(block);
        store.Link(*node.Qc(block), 0);
    }

    /// Commits views 0 and 1 of the chain.
    void CommitTwo()
    {
        AddAndLink(chain[0]);
        AddAndLink(chain[1]);
        store.Commit(chain[1]->Id());
        linked.clear();
    }

    /// Node 0 proposes this many different blocks.
    void Flood(uint64_t count)
    {
        for (uint64_t i = 0; i < count; ++i)
        {
            store.AddInPassing(0, node.Child(nullptr, 12, ++flooded));
        }
    }

    void Reply(std::vector<BlockPtr> blocks)
    {
        store.OnMessage(0, {MessageType::BLOCKS, 0, {}, nullptr, nullptr, std::move(blocks)});
    }

    bool Has(const BlockPtr& block) const
    {
        return store.Find(block->Id()) != nullptr;
    }

    /// The last request asked for the blocks above this height.
    uint64_t HeightAskedAbove() const
    {
        const std::vector<Script::Outgoing> sent = node.Sent(MessageType::FETCH);
        return sent.at(sent.size() - 1).message->request.value_or(BlockRequest{}).aboveHeight;
    }

    Context* context = nullptr;
    Script node{3, Parameters(4), "chained", [this](Context& given) {
                    context = &given;
                    return Pacemakers().Get("fever").make(given);
                }};
    std::vector<View> linked;
    BlockStore store{*context, [this](const Block& block) { linked.push_back(block.view); }};
    std::vector<BlockPtr> chain = node.Chain(6);
    uint64_t flooded = 0;
};

TEST_F(Store, KeepsEachLeadersLastEightProposals)
{
    store.AddInPassing(0, chain[0]);
    store.AddInPassing(1, chain[3]);
    Flood(7);
    EXPECT_TRUE(Has(chain[0]));
    Flood(1);
    EXPECT_FALSE(Has(chain[0]));
    EXPECT_TRUE(Has(chain[3]));
}

TEST_F(Store, NoFloodDisplacesABlockThatWasVotedForOrCertified)
{
    store.AddInPassing(0, chain[0]);
    store.Link(*node.Qc(chain[0]), 0);
    store.Add(chain[1]);
    store.AddInPassing(0, chain[1]);
    store.AddInPassing(0, chain[2]);
    store.Add(chain[2]);
    // This one is certified while the store waits for another.
    store.Link(*node.Qc(chain[3]), 0);
    store.AddInPassing(0, chain[5]);
    store.Link(*node.Qc(chain[5]), 0);
    Flood(20);
    for (const View view : {0, 1, 2, 5})
    {
        EXPECT_TRUE(Has(chain[view])) << view;
    }
}

TEST_F(Store, KeepsNoBlockOfAViewThatIsCommitted)
{
    CommitTwo();
    const BlockPtr rival = node.Child(nullptr, 1, 99);
    store.Add(rival);
    store.Link(*node.Qc(chain[3]), 0);
    Reply({chain[3], chain[2], chain[1], chain[0]});
    EXPECT_THAT(linked, ElementsAre(2, 3));
    EXPECT_FALSE(Has(rival));
    EXPECT_FALSE(Has(chain[1]));
}

TEST_F(Store, KeepsAReplyOnlyAsFarAsEachBlockIsTheParentOfTheOneBefore)
{
    store.Link(*node.Qc(chain[3]), 0);
    Reply({chain[3], chain[2], chain[0]});
    EXPECT_TRUE(Has(chain[2]));
    EXPECT_FALSE(Has(chain[0]));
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
    const std::vector<BlockPtr> chain = node.Chain(3);
    store.Add(chain[2]);
    store.Add(chain[1]);
    store.Link(*node.Qc(chain[2]), 0);
    EXPECT_THAT(linked, IsEmpty());
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(0));
    store.Add(chain[0]);
    EXPECT_THAT(linked, ElementsAre(0, 1, 2));
}

TEST_F(Store, LinksEachBlockOnceAndAnUnlinkedParentFirst)
{
    store.Add(chain[0]);
    AddAndLink(chain[1]);
    AddAndLink(chain[1]);
    AddAndLink(chain[2]);
    EXPECT_THAT(linked, ElementsAre(0, 1, 2));
    EXPECT_THAT(node.outbox, IsEmpty());
}

TEST_F(Store, AsksForTheMissingParentOfACertifiedBlock)
{
    AddAndLink(chain[1]);
    EXPECT_THAT(linked, IsEmpty());
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(0));
}

TEST_F(Store, AsksAnotherPeerForABlockWhoseQcItFormedItself)
{
    store.Link(*node.Qc(chain[0]), 3);
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(0));
}

TEST_F(Store, LinksNoBranchThatConflictsWithWhatIsCommitted)
{
    CommitTwo();
    const BlockPtr rival = node.Child(chain[0], 1, 99);
    const BlockPtr child = node.Child(rival, 2);
    AddAndLink(child);
    AddAndLink(node.Child(child, 3));
    EXPECT_THAT(linked, IsEmpty());
    EXPECT_THAT(node.outbox, IsEmpty());
    AddAndLink(chain[2]);
    EXPECT_THAT(linked, ElementsAre(2));
}

TEST_F(Store, AsksForNoBlockWhoseViewOrHeightIsAlreadyCommitted)
{
    // View 2 is committed, at height 1.
    const BlockPtr committed = node.Child(nullptr, 2);
    AddAndLink(committed);
    store.Commit(committed->Id());
    store.Link(*node.Qc(chain[2]), 0);               // The same view, at height 3.
    store.Link(*node.Qc(node.Child(nullptr, 7)), 0); // The same height, in view 7.
    EXPECT_THAT(node.outbox, IsEmpty());
}

TEST_F(Store, CommitsOnlyALinkedBlockAndOnlyOnce)
{
    store.Commit(chain[0]->Id());
    store.Add(chain[0]);
    store.Commit(chain[0]->Id());
    EXPECT_THAT(node.ViewsCommitted(), IsEmpty());
    CommitTwo();
    store.Commit(chain[1]->Id());
    store.Commit(chain[0]->Id());
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0, 1));
}

TEST_F(Store, RefusesToCommitABranchThatAnEarlierCommitHasCutOff)
{
    const BlockPtr rival = node.Child(nullptr, 4);
    AddAndLink(rival);
    CommitTwo();
    store.Commit(rival->Id());
    EXPECT_THAT(node.ViewsCommitted(), ElementsAre(0, 1));
}

TEST_F(Store, AsksOnlyForTheBlocksAboveItsHighestLinkedOne)
{
    AddAndLink(chain[0]);
    AddAndLink(chain[1]);
    store.Add(chain[3]); // No QC vouches for this one, so it may be on another branch.
    store.Link(*node.Qc(chain[5]), 0);
    EXPECT_EQ(HeightAskedAbove(), 2U);
}

TEST_F(Store, AsksForAllThatIsNotCommittedOfABranchNoHigherThanItsOwn)
{
    CommitTwo();
    store.Link(*node.Qc(chain[2]), 0);
    Reply({chain[2]});
    // Views 2 and 7 are both at height 3, so neither is an ancestor of the other.
    store.Link(*node.Qc(node.Child(chain[1], 7)), 0);
    EXPECT_EQ(HeightAskedAbove(), 2U);
}

TEST_F(Store, AFetchedBlockAsHighAsTheMissingOneDoesNotShortenTheRequest)
{
    store.Link(*node.Qc(chain[2]), 0);
    Reply({chain[2]}); // It is at height 3, and waits for its parent.
    store.Link(*node.Qc(node.Child(chain[1], 7)), 1);
    node.Wait(2_s);
    store.RetryIfOverdue();
    EXPECT_THAT(node.ViewsSent(MessageType::FETCH), ElementsAre(2, 1, 7));
    EXPECT_EQ(HeightAskedAbove(), 0U);
}

TEST_F(Store, AnswersOnlyAFetchThatNamesABlockThatItHas)
{
    store.Add(chain[0]);
    Message message{MessageType::FETCH};
    store.OnMessage(0, message);
    message.request = {chain[1]->Id(), 0};
    store.OnMessage(0, message);
    message.request = {chain[0]->Id(), 0};
    message.type = MessageType::QC;
    store.OnMessage(0, message);
    EXPECT_THAT(node.outbox, IsEmpty());
    message.type = MessageType::FETCH;
    store.OnMessage(0, message);
    EXPECT_THAT(node.ViewsSent(MessageType::BLOCKS), ElementsAre(0));
}

/// How many blocks answer a request for the whole of a chain of 300, with this payload each.
std::size_t
BlocksInAReply(uint32_t bytes)
{
    std::vector<BlockPtr> chain{MakeBlock({0, GenesisQc(), 1, bytes})};
    for (View view = 1; view < 300; ++view)
    {
        const auto qc = std::make_shared<Certificate>(Certificate{chain.back()->Vote()});
        chain.push_back(MakeBlock({view, qc, 1, bytes}));
    }
    const auto find = [&chain](const BlockId& id) { return chain.at(id.view); };
    return BlocksFor({chain.back()->Id(), 0}, find).size();
}

TEST(Fetching, AReplyEndsAt256BlocksOrOnReachingOneMebibyte)
{
    EXPECT_EQ(BlocksInAReply(0), 256U);
    EXPECT_EQ(BlocksInAReply(256 << 10), 4U);
    EXPECT_EQ(BlocksInAReply(300 << 10), 4U);
}

TEST(Fetching, AReplyCountsOnlyIfThatPeerWasAskedForThatBlock)
{
    FetchRequests requests(1_s);
    requests.OnRequest({}, 0, Hash{1}, 0);
    EXPECT_FALSE(requests.OnReply({}, 1, Hash{1}));
    EXPECT_FALSE(requests.OnReply({}, 0, Hash{2}));
    EXPECT_TRUE(requests.OnReply({}, 0, Hash{1}));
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

} // namespace
} // namespace ns3::fever
