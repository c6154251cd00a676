// Leaders by reputation, among seven nodes under a two-chain core. So t is 2, a commit's bans
// choose leaders from 4 views on, and a ban lasts 700 views.

#include "ns3/fever-reputation.h"
#include "ns3/fever-wire.h"

#include <gmock/gmock.h>

namespace ns3::fever
{
namespace
{

using testing::ElementsAre;

class LeaderReputation : public testing::Test
{
  protected:
    LeaderReputation()
    {
        p.chain = 2;
    }

    static Block Naming(View view, std::vector<NodeId> failed)
    {
        Block block{view, GenesisQc()};
        block.failed = std::move(failed);
        return block;
    }

    static std::vector<NodeId> LeadersOf(const Reputation& one, View first, View last)
    {
        std::vector<NodeId> leaders;
        for (View view = first; view <= last; ++view)
        {
            leaders.push_back(one.Leader(view));
        }
        return leaders;
    }

    Parameters p{7};
    Reputation reputation{p};
};

TEST_F(LeaderReputation, OneCommitsBansChooseSixLeadersAndThenAllTakeTurnsAgain)
{
    reputation.OnCommitted(Naming(8, {1}), true);
    // Views 12 to 17 go round the other six. The rest are v mod 7.
    EXPECT_THAT(LeadersOf(reputation, 11, 22), ElementsAre(4, 0, 2, 3, 4, 5, 6, 4, 5, 6, 0, 1));
}

TEST_F(LeaderReputation, ABlockThatIsCommittedAsAnAncestorBansButChoosesNoLeader)
{
    reputation.OnCommitted(Naming(8, {1}), false);
    reputation.OnCommitted(Naming(14, {}), true);
    EXPECT_THAT(LeadersOf(reputation, 15, 20), ElementsAre(1, 2, 3, 0, 2, 3));
}

TEST_F(LeaderReputation, OnlyTheLastTBansHoldAndOnlyOfNodesThatExist)
{
    reputation.OnCommitted(Naming(5, {0, 1}), true);
    reputation.OnCommitted(Naming(6, {2, 7}), true);
    EXPECT_THAT(LeadersOf(reputation, 10, 14), ElementsAre(0, 3, 4, 5, 6));
}

TEST_F(LeaderReputation, ABanOutlastsARestartAndEndsAfterAHundredRounds)
{
    reputation.OnCommitted(Naming(5, {1}), true);
    Reputation restarted(p);
    restarted.Restore(reputation.Save());
    EXPECT_THAT(LeadersOf(restarted, 12, 14), ElementsAre(0, 2, 3));
    restarted.OnCommitted(Naming(704, {}), true);
    EXPECT_EQ(restarted.Leader(708), 0U) << "708 mod 6";
    restarted.OnCommitted(Naming(705, {}), true);
    EXPECT_EQ(restarted.Leader(715), 1U) << "715 mod 7";
    EXPECT_EQ(restarted.Leader(712), 5U) << "712 mod 7";
}

TEST_F(LeaderReputation, AProposalNamesTheFailuresSinceItsParent)
{
    for (const View view : {8, 10, 11})
    {
        reputation.OnFailed(view);
    }
    EXPECT_THAT(reputation.FailedAfter(7), ElementsAre(3, 4)) << "at most t";
    EXPECT_THAT(reputation.FailedAfter(10), ElementsAre(4));
}

TEST_F(LeaderReputation, TheNamesAreInTheBlocksHashAndOnTheWire)
{
    const BlockPtr block = MakeBlock(Naming(3, {1, 2}));
    EXPECT_NE(block->info.hash, MakeBlock(Naming(3, {1, 4}))->info.hash);
    Message message{MessageType::BLOCKS, 3};
    message.blocks = {MakeBlock(Naming(4, {})), block};
    const std::vector<uint8_t> bytes = Encode(message);
    const MessagePtr decoded = Decode(bytes.data(), bytes.size());
    ASSERT_NE(decoded, nullptr);
    EXPECT_EQ(decoded->blocks[0]->info.hash, message.blocks[0]->info.hash);
    EXPECT_THAT(decoded->blocks[1]->failed, ElementsAre(1, 2));
}

} // namespace
} // namespace ns3::fever
