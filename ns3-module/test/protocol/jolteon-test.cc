// Scripted exchanges with Jolteon, against Figure 2 of its paper. Node v leads view v, of seven.

#include "rival-script.h"

#include "ns3/fever-timeout-pacemaker.h"
#include "ns3/fever-wire.h"

namespace ns3::fever
{
namespace
{

class JolteonScript : public RivalScript
{
  public:
    explicit JolteonScript(NodeId self)
        : RivalScript("timeout", self, AsInThePaper(), "jolteon")
    {
        SkipDeeds();
    }

    Share TimeoutOf(NodeId signer, View next, View qcView) const
    {
        Statement statement{StatementKind::TIMED_OUT_WITH_QC, next};
        statement.block.parentView = qcView;
        return Sign(signer, statement);
    }

    void HearTimeout(NodeId from, View next, const CertificatePtr& qc)
    {
        Hear(from,
             {TimeoutPacemaker::TIMEOUT, next, TimeoutOf(from, next, qc->statement.view), qc});
    }

    /// The TC that opens `next`, in which node i gave the i-th view as that of its highest QC.
    Certificate Tc(View next, const std::vector<View>& qcViews) const
    {
        Certificate tc{TimeoutOf(0, next, std::ranges::max(qcViews)).statement, {}, qcViews};
        for (NodeId signer = 0; signer < qcViews.size(); ++signer)
        {
            tc.signatures.push_back(TimeoutOf(signer, next, qcViews[signer]).signature);
        }
        return tc;
    }

    bool VotesFor(const BlockPtr& block, const Certificate& tc)
    {
        const std::size_t before = Sent(MessageType::VOTE).size();
        HearProposal(block, std::make_shared<Certificate>(tc));
        return Sent(MessageType::VOTE).size() > before;
    }

  private:
    static Parameters AsInThePaper()
    {
        Parameters p = SevenNodes();
        p.lean = true;
        p.chain = 2;
        p.votesToNextLeader = true;
        return p;
    }
};

TEST(Jolteon, VotesGoToTheNextLeaderAndTwoQcsInARowCommit)
{
    JolteonScript node(6);
    const std::vector<BlockPtr> chain = node.Chain(3);
    node.HearProposal(chain[0]);
    EXPECT_TRUE(node.Did({"vote 0 to 1"}));
    node.HearProposal(chain[1]);
    EXPECT_TRUE(node.Did({"enter 1", "vote 1 to 2"}));
    EXPECT_TRUE(node.ViewsCommitted().empty());
    node.HearProposal(chain[2]);
    EXPECT_EQ(node.ViewsCommitted(), std::vector<View>{0});
}

TEST(Jolteon, QcsWithAViewBetweenThemCommitNothing)
{
    JolteonScript node(6);
    const BlockPtr first = node.Child(nullptr, 0);
    const BlockPtr second = node.Child(first, 2);
    node.HearProposal(first);
    ASSERT_TRUE(node.VotesFor(second, node.Tc(2, {0, 0, 0, 0, 0})));
    node.HearProposal(node.Child(second, 3));
    EXPECT_TRUE(node.ViewsCommitted().empty());
}

TEST(Jolteon, TheNextLeaderNeedsAQuorumForOneBlockButNotTheBlock)
{
    JolteonScript leader(1);
    const BlockPtr block = leader.Child(nullptr, 0);
    leader.HearVote(0, leader.Child(nullptr, 0, /*content=*/1)->Vote());
    for (const NodeId voter : {2, 3, 4, 5, 5})
    {
        leader.HearVote(voter, block->Vote());
    }
    EXPECT_TRUE(leader.DidNothing());
    leader.HearVote(6, block->Vote());
    EXPECT_TRUE(leader.Did({"enter 1", "proposal 1 to all", "vote 1 to 2"}));
    EXPECT_EQ(leader.Last(MessageType::PROPOSAL)->blocks[0]->Parent().hash, block->info.hash);
}

TEST(Jolteon, ALeaderWithATcProposesAtOnceOnTheHighestQcInIt)
{
    JolteonScript leader(2);
    leader.HearTimeout(5, 2, leader.Qc(leader.Child(nullptr, 0)));
    for (const NodeId from : {4, 3})
    {
        leader.HearTimeout(from, 2, GenesisQc());
    }
    EXPECT_TRUE(leader.Did({"enter 1", "timeout 2 to all"}));
    leader.HearTimeout(0, 2, GenesisQc());
    EXPECT_TRUE(leader.Did({"enter 2", "proposal 2 to all", "vote 2 to 3"}));

    const MessagePtr proposal = leader.Last(MessageType::PROPOSAL);
    EXPECT_EQ(proposal->blocks[0]->info.parentView, 0);
    EXPECT_EQ(proposal->proof->qcViews, (std::vector<View>{-1, 0, -1, -1, 0})) << "0 and 2 to 5";
    EXPECT_EQ(proposal->words, 1U + 5U) << "the QC, and a word for each signer of the TC";

    const std::vector<uint8_t> bytes = Encode(*proposal);
    const MessagePtr decoded = Decode(bytes.data(), bytes.size());
    ASSERT_NE(decoded, nullptr);
    EXPECT_TRUE(JolteonScript(6).VotesFor(decoded->blocks[0], *decoded->proof));
}

TEST(Jolteon, AfterAFailedViewTheBlocksQcMustMatchThatViewsTc)
{
    const std::vector<BlockPtr> chain = JolteonScript(6).Chain(2);
    const auto votes = [&chain](std::size_t parent, View tcView, const std::vector<View>& qcViews) {
        JolteonScript node(6);
        node.HearQc(node.Qc(chain[1]));
        node.HearProof(0,
                       Synchroniser::REPORT,
                       std::make_shared<Certificate>(node.Tc(4, {0, 0, 0, 0, 0})));
        return node.VotesFor(node.Child(chain[parent], 4), node.Tc(tcView, qcViews));
    };
    EXPECT_TRUE(votes(1, 4, {0, 0, 1, 0, 0}));
    EXPECT_FALSE(votes(0, 4, {0, 0, 1, 0, 0}));
    EXPECT_TRUE(votes(0, 4, {0, 0, 0, 0, 0})) << "the voter's own highest QC does not count";
    EXPECT_FALSE(votes(1, 3, {0, 0, 0, 0, 0})) << "the TC is of another view";
}

TEST(Jolteon, ATcCannotHideAQcOrRepeatASigner)
{
    JolteonScript node(6);
    const BlockPtr block = node.Child(nullptr, 2);
    Certificate tc = node.Tc(2, {-1, -1, 0, -1, -1});
    tc.statement.block.parentView = -1;
    EXPECT_FALSE(node.VotesFor(block, tc));
    tc.qcViews[2] = -1;
    EXPECT_FALSE(node.VotesFor(block, tc));
    tc.signatures[2] = tc.signatures[1];
    EXPECT_FALSE(node.VotesFor(block, tc));
    EXPECT_FALSE(node.VotesFor(block, node.Tc(2, {-1, -1, -1, -1})));
    EXPECT_TRUE(node.VotesFor(block, node.Tc(2, {-1, -1, -1, -1, -1})));
}

TEST(Jolteon, AClaimToAQcThatIsNotShownCountsForNothing)
{
    JolteonScript node(6);
    for (const NodeId from : {0, 1, 2, 3, 4})
    {
        node.Hear(from, {TimeoutPacemaker::TIMEOUT, 2, node.TimeoutOf(from, 2, 0), GenesisQc()});
    }
    node.HearProof(0,
                   Synchroniser::REPORT,
                   std::make_shared<Certificate>(node.Tc(2, {-1, -1, 0, -1, -1})));
    EXPECT_TRUE(node.DidNothing());
}

} // namespace
} // namespace ns3::fever
