#include "script.h"

#include "ns3/fever-tally.h"
#include "ns3/fever-wire.h"

#include <gmock/gmock.h>

#include <set>

namespace ns3::fever
{
namespace
{

class Signatures : public testing::TestWithParam<std::string>
{
  protected:
    std::vector<Signature> SignedBy(std::initializer_list<NodeId> signers) const
    {
        std::vector<Signature> signatures;
        for (const NodeId signer : signers)
        {
            signatures.push_back(scheme->Sign(signer, statement));
        }
        return signatures;
    }

    std::shared_ptr<SignatureScheme> scheme = SignatureSchemes().Get(GetParam())(4, 1);
    Statement statement{StatementKind::VOTE, 5, {Hash{1}, 4, 2, 100}};
};

INSTANTIATE_TEST_SUITE_P(Both, Signatures, testing::Values("threshold", "ed25519"));

TEST_P(Signatures, AShareBindsItsSignerAndEveryField)
{
    const Signature good = scheme->Sign(2, statement);
    ASSERT_TRUE(scheme->Verify(statement, good));

    std::vector<Statement> others(6, statement);
    others[0].kind = FeverPacemaker::IN_VIEW;
    ++others[1].view;
    ++others[2].block.hash[31];
    ++others[3].block.parentView;
    ++others[4].block.height;
    ++others[5].block.txEnd;
    for (const Statement& other : others)
    {
        EXPECT_FALSE(scheme->Verify(other, good));
    }
    std::vector<Signature> forged(4, good);
    forged[0].signer = 1;
    forged[1].signer = 4;
    ++forged[2].bytes[0];
    --forged[3].size;
    for (const Signature& signature : forged)
    {
        EXPECT_FALSE(scheme->Verify(statement, signature));
    }
    EXPECT_FALSE(SignatureSchemes().Get(GetParam())(4, 2)->Verify(statement, good));
}

TEST_P(Signatures, CombiningRefusesFewerThanMValidDistinctShares)
{
    EXPECT_EQ(scheme->Combine(statement, SignedBy({0, 1}), 3), nullptr);
    EXPECT_EQ(scheme->Combine(statement, SignedBy({0, 1, 0}), 3), nullptr);
    std::vector<Signature> oneBad = SignedBy({0, 1, 2});
    ++oneBad[1].bytes[3];
    EXPECT_EQ(scheme->Combine(statement, oneBad, 3), nullptr);
    oneBad.push_back(scheme->Sign(3, statement));
    ASSERT_NE(scheme->Combine(statement, oneBad, 3), nullptr);
    EXPECT_TRUE(scheme->Verify(*scheme->Combine(statement, oneBad, 3), 3));
}

TEST_P(Signatures, ACertificateProvesNoMoreThanWasSigned)
{
    const Certificate weak = *scheme->Combine(statement, SignedBy({3, 1}), 2);
    EXPECT_TRUE(scheme->Verify(weak, 2));
    EXPECT_FALSE(scheme->Verify(weak, 3));
    Certificate padded = weak;
    padded.signatures.push_back(weak.signatures.back());
    EXPECT_FALSE(scheme->Verify(padded, 3));
    Certificate relabelled = weak;
    ++relabelled.statement.view;
    EXPECT_FALSE(scheme->Verify(relabelled, 2));
}

TEST_P(Signatures, AListOfMSignaturesIsMWordsAndAThresholdSignatureOne)
{
    const CertificatePtr qc = scheme->Combine(statement, SignedBy({0, 1, 2, 3}), 3);
    const Share share{statement, scheme->Sign(0, statement)};
    EXPECT_EQ(Seal({FeverPacemaker::VIEW_MESSAGE, 6, share, qc})->words,
              GetParam() == "ed25519" ? 4U : 2U);
}

MessagePtr
MessageWithEveryPart()
{
    const Script script(0);
    const BlockPtr parent = MakeBlock({1, GenesisQc(), 7, 100, 42});
    return Seal({MessageType::BLOCKS,
                 9,
                 script.Sign(2, parent->Vote()),
                 script.Qc(parent),
                 script.Vc(9),
                 {script.Child(parent, 2), parent},
                 BlockRequest{parent->Id(), 3}});
}

TEST(Wire, EveryPartSurvivesAndBlocksHashTheSame)
{
    const MessagePtr sent = MessageWithEveryPart();
    const std::vector<uint8_t> bytes = Encode(*sent);
    const MessagePtr received = Decode(bytes.data(), bytes.size());
    ASSERT_NE(received, nullptr);
    EXPECT_EQ(Encode(*received), bytes);
    EXPECT_EQ(received->encodedBytes, bytes.size());
    EXPECT_EQ(received->payloadBytes, 700U);
    EXPECT_EQ(received->blocks[0]->info, sent->blocks[0]->info);
}

TEST(Wire, AVoteHasTheDocumentedSize)
{
    const Script script(0);
    const MessagePtr vote =
        Seal({MessageType::VOTE, 0, script.Sign(1, script.Child(nullptr, 0)->Vote())});
    // The header; a statement with its block's hash and three numbers; signer, length and
    // signature.
    EXPECT_EQ(vote->encodedBytes, 10U + (9 + 32 + 24) + (4 + 1 + 48));
}

TEST(Wire, TruncatedOrExtendedBytesAreRefusedAndAlteredOnesNeverReadAsTheOriginal)
{
    std::vector<uint8_t> bytes = Encode(*MessageWithEveryPart());
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        EXPECT_EQ(Decode(bytes.data(), i), nullptr);
        std::vector<uint8_t> altered = bytes;
        altered[i] ^= 0xff;
        const MessagePtr message = Decode(altered.data(), altered.size());
        EXPECT_TRUE(!message || Encode(*message) == altered) << "byte " << i;
    }
    bytes.push_back(0);
    EXPECT_EQ(Decode(bytes.data(), bytes.size()), nullptr);
}

TEST(Leaders, RandomOnesAreSuccessivePermutationsThatAllReplicasAgreeOn)
{
    const LeaderSchedule mine(10, 7);
    const LeaderSchedule yours(10, 7);
    std::set<std::vector<NodeId>> orders;
    for (int64_t round = 49; round >= 0; --round)
    {
        std::vector<NodeId> order;
        for (int64_t turn = round * 10; turn < round * 10 + 10; ++turn)
        {
            order.push_back(mine.OfTurn(turn));
            EXPECT_EQ(yours.OfTurn(turn), order.back());
        }
        EXPECT_THAT(order, testing::UnorderedElementsAre(0, 1, 2, 3, 4, 5, 6, 7, 8, 9));
        orders.insert(order);
    }
    EXPECT_EQ(orders.size(), 50U);
    EXPECT_EQ(LeaderSchedule(10).OfTurn(1'000'000'000'003), 3U);
}

TEST(Tally, KeepsOnlyEachSignersHighest)
{
    Tally tally;
    EXPECT_EQ(tally.Add(3, {1}), 1U);
    EXPECT_EQ(tally.Add(3, {1}), 0U);
    EXPECT_EQ(tally.Add(3, {2}), 2U);
    EXPECT_EQ(tally.Add(15, {1}), 1U);
    EXPECT_EQ(tally.Add(3, {1}), 0U);
    EXPECT_THAT(tally.Signatures(3), testing::SizeIs(1));
    tally.ForgetBelow(15);
    EXPECT_THAT(tally.Signatures(3), testing::IsEmpty());
    EXPECT_THAT(tally.Signatures(15), testing::SizeIs(1));
}

TEST(Tally, ASignerThatMovesOnLeavesTheOthersInPlace)
{
    Tally tally;
    for (NodeId signer = 0; signer < 5; ++signer)
    {
        EXPECT_EQ(tally.Add(3, {signer}), signer + 1);
    }
    EXPECT_EQ(tally.Add(6, {0}), 1U);
    EXPECT_EQ(tally.Add(6, {4}), 2U);
    std::set<NodeId> left;
    for (const Signature& signature : tally.Signatures(3))
    {
        left.insert(signature.signer);
    }
    EXPECT_THAT(left, testing::ElementsAre(1, 2, 3));
    tally.ForgetBelow(7);
    EXPECT_EQ(tally.Add(3, {4}), 1U) << "a forgotten signer may sign any view";
}

TEST(Time, DivisionRoundsDownOnEitherSideOf64Bits)
{
    for (const Int128 size : {Int128{8}, Int128{1} << 63, Int128{1} << 100})
    {
        EXPECT_EQ(FloorDivide(size - 1, 4), size / 4 - 1);
        EXPECT_EQ(FloorDivide(size, 4), size / 4);
        EXPECT_EQ(FloorDivide(-size, 4), -size / 4);
        EXPECT_EQ(FloorDivide(-size - 1, 4), -size / 4 - 1);
        EXPECT_EQ(FloorDivide(-1, size), -1);
    }
}

TEST(Time, IsWrittenExactlyAtAnySize)
{
    EXPECT_EQ(ExactSeconds({}), "0");
    EXPECT_EQ(ExactSeconds(-50_ms), "-0.05");
    EXPECT_EQ(ExactSeconds(100_s), "100");
    EXPECT_EQ(ExactSeconds(Duration::Years(100'000) + 1_ns), "3155760000000.000000001");
    EXPECT_EQ(ExactSeconds(1'000'000'000_s - 1_ns), "999999999.999999999");
    EXPECT_EQ(ExactSeconds(1'000'000'000_s + 10_ns), "1000000000.00000001");
    EXPECT_EQ(ExactSeconds(Duration::Nanos(-(Int128{1} << 120))),
              "-1329227995784915872903807060.280344576");
    EXPECT_EQ(Describe(350_ms), "350 ms");
    EXPECT_EQ(Describe(150'000_s), "41.67 h");
}

} // namespace
} // namespace ns3::fever
