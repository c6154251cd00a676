// What Synchroniser does for any pacemaker that derives from it. Node v leads view v.

#include "rival-script.h"

#include "ns3/fever-synchroniser.h"

namespace ns3::fever
{
namespace
{

/// A pacemaker with no rules of its own: the test calls what a subclass would call.
struct Puppet : Synchroniser
{
    static constexpr MessageType WISH = OwnMessage(0);
    static constexpr StatementKind WISHES = OwnKind(0);

    using Synchroniser::Carrying;
    using Synchroniser::Count;
    using Synchroniser::Enter;
    using Synchroniser::EVERYONE;
    using Synchroniser::Insist;
    using Synchroniser::LeadersFrom;
    using Synchroniser::SetCatchUp;
    using Synchroniser::SetProofOfEntry;
    using Synchroniser::Signed;
    using Synchroniser::Synchroniser;

    // clang-format off
    void Start() override {}
    void OnQc(const CertificatePtr& /*qc*/) override {}
    void OnProof(const CertificatePtr& /*proof*/) override {}
    void OnAlarm(TimerId /*timer*/) override {}
    uint32_t SignersNeeded(StatementKind /*kind*/) const override { return 3; }
    void Handle(NodeId /*from*/, const Message& message) override { handled.push_back(message.view); }

    // clang-format on

    void OnReport(NodeId from, const Message& message) override
    {
        reported.push_back(message.view);
        Synchroniser::OnReport(from, message);
    }

    std::vector<View> handled;
    std::vector<View> reported;
};

/// A replica whose pacemaker is a Puppet.
struct PuppetShow
{
    explicit PuppetShow(NodeId self, const Parameters& p = SevenNodes())
        : node(Entry(), self, p)
    {
    }

    PacemakerEntry Entry()
    {
        PacemakerEntry entry = Synchroniser::EntryOf<Puppet>({"wish"});
        entry.make = [this](Context& context) {
            auto made = std::make_unique<Puppet>(context);
            puppet = made.get();
            return made;
        };
        return entry;
    }

    void Wish(NodeId to, View view) const
    {
        puppet->Insist(to, puppet->Signed(Puppet::WISH, Puppet::WISHES, view));
    }

    void HearReports(std::initializer_list<NodeId> senders, View view)
    {
        for (const NodeId from : senders)
        {
            node.Hear(from, {Puppet::REPORT, view, std::nullopt, GenesisQc()});
        }
    }

    Puppet* puppet = nullptr;
    RivalScript node;
};

TEST(Synchroniser, EnteringAViewReportsTheHighestQcToItsLeader)
{
    PuppetShow show(6);
    show.node.HearQcOf(1);
    show.puppet->Enter(4, "test");
    EXPECT_TRUE(show.node.Did({"enter 4", "new-view 4 to 4"}));
    EXPECT_EQ(show.node.Last(Puppet::REPORT)->qc->statement.view, 1);
}

TEST(Synchroniser, ALeaderProposesOnceItIsInTheViewAndAQuorumHasReported)
{
    PuppetShow early(1);
    early.HearReports({0, 2, 3, 4, 5, 6}, 1);
    EXPECT_TRUE(early.node.DidNothing());
    early.puppet->Enter(1, "test");
    early.node.replica.OnTimer(0);
    EXPECT_TRUE(early.node.Did({"enter 1", "proposal 1 to all"}));

    PuppetShow late(1);
    late.puppet->Enter(1, "test");
    late.HearReports({0, 2, 2, 3}, 1);
    EXPECT_TRUE(late.node.Did({"enter 1"}));
    late.HearReports({4}, 1);
    EXPECT_TRUE(late.node.Did({"proposal 1 to all"}));
}

TEST(Synchroniser, AReportCountsOnlyWithAQcAndForAViewThatTheReplicaLeadsAndHasNotLeft)
{
    PuppetShow show(1);
    show.puppet->Enter(2, "test");
    show.HearReports({0}, 1);
    show.HearReports({0}, 3);
    show.node.Hear(0, {Puppet::REPORT, 15});
    show.HearReports({0}, 8);
    EXPECT_EQ(show.puppet->reported, std::vector<View>{8});
    EXPECT_TRUE(show.puppet->handled.empty());
}

TEST(Synchroniser, ASubclassGetsItsOwnMessagesButNoneForANegativeView)
{
    PuppetShow show(6);
    show.node.Hear(0, {Puppet::WISH, NO_VIEW});
    show.node.Hear(0, {Puppet::STUCK, 5});
    show.node.Hear(0, {Puppet::WISH, 0});
    EXPECT_EQ(show.puppet->handled, std::vector<View>{0});
}

TEST(Synchroniser, ASignatureCountsOnlyForTheKindAndViewThatItSigns)
{
    PuppetShow show(6);
    Tally tally;
    const auto count = [&](const std::optional<Share>& share) {
        return Puppet::Count(tally, Puppet::WISHES, {Puppet::WISH, 3, share});
    };
    EXPECT_EQ(count(std::nullopt), 0U);
    EXPECT_EQ(count(show.node.Sign(0, {Puppet::WISHES, 4})), 0U);
    EXPECT_EQ(count(show.node.Sign(1, {Puppet::OwnKind(1), 3})), 0U);
    EXPECT_EQ(count(show.node.Sign(2, {Puppet::WISHES, 3})), 1U);
}

TEST(Synchroniser, AProposalCarriesItsViewsProofUnlessItHasThePreviousViewsFinalQc)
{
    PuppetShow show(6);
    const CertificatePtr proof = show.node.Certify({Puppet::WISHES, 0}, 3);
    show.puppet->SetProofOfEntry(0, proof);
    EXPECT_EQ(show.puppet->ProofOfEntry(0), proof) << "the genesis QC opens no view";
    EXPECT_EQ(show.puppet->ProofOfEntry(1), nullptr);

    show.puppet->SetProofOfEntry(3, proof);
    show.node.HearQcOf(1);
    EXPECT_EQ(show.puppet->ProofOfEntry(3), proof);
    show.node.HearQc(
        show.node.Certify(show.node.Child(nullptr, 2)->Vote(StatementKind::PREPARE), 5));
    EXPECT_EQ(show.puppet->ProofOfEntry(3), proof);
    show.node.HearQcOf(2);
    EXPECT_EQ(show.puppet->ProofOfEntry(3), nullptr);
}

TEST(Synchroniser, WithRetransmissionAMessageIsRepeatedUntilTheReplicaReachesItsView)
{
    PuppetShow show(6, SevenNodesThatRetransmit());
    RivalScript& node = show.node;
    show.puppet->Enter(0, "test");
    node.SkipDeeds();
    show.Wish(3, 0);
    show.Wish(1, 1);
    show.Wish(Puppet::EVERYONE, 2);
    EXPECT_TRUE(node.Did({"wish 0 to 3", "wish 1 to 1", "wish 2 to all"}));
    EXPECT_TRUE(node.DoesAfter(4_s + 1_ns, {"wish 1 to 1", "wish 2 to all", "stuck 0 to all"}));

    show.puppet->Enter(1, "test");
    node.SkipDeeds();
    EXPECT_TRUE(node.DoesAfter(4_s, {"wish 2 to all", "stuck 1 to all"}));

    show.puppet->Enter(2, "test");
    node.SkipDeeds();
    EXPECT_TRUE(node.IsQuietFor(60_s));
}

TEST(Synchroniser, OnlyAReplicaThatIsBehindGetsTheCatchUpMessage)
{
    PuppetShow show(6, SevenNodesThatRetransmit());
    show.puppet->SetCatchUp(Puppet::Carrying(Puppet::WISH, 3, nullptr));
    show.node.Hear(0, {Puppet::STUCK, 2});
    show.node.Hear(1, {Puppet::STUCK, 3});
    EXPECT_TRUE(show.node.Did({"wish 3 to 0"}));
}

TEST(Synchroniser, WithoutRetransmissionNothingIsSentTwiceAndNobodyIsCaughtUp)
{
    PuppetShow show(6);
    show.puppet->SetCatchUp(Puppet::Carrying(Puppet::WISH, 3, nullptr));
    show.Wish(1, 1);
    show.node.Hear(0, {Puppet::STUCK, 2});
    EXPECT_TRUE(show.node.Did({"wish 1 to 1"}));
    EXPECT_TRUE(show.node.timers.empty());
}

TEST(Synchroniser, LeadersFromAViewAreDifferentAndAtMostAll)
{
    PuppetShow show(6);
    EXPECT_EQ(show.puppet->LeadersFrom(5, 3), (std::vector<NodeId>{5, 6, 0}));
    EXPECT_EQ(show.puppet->LeadersFrom(6, 3), (std::vector<NodeId>{6, 0, 1}));
    EXPECT_EQ(show.puppet->LeadersFrom(6, 9), (std::vector<NodeId>{6, 0, 1, 2, 3, 4, 5}));
}

} // namespace
} // namespace ns3::fever
