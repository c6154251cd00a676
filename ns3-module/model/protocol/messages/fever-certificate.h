#pragma once

#include "ns3/fever-parameters.h"

#include <array>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace ns3::fever
{

using Hash = std::array<uint8_t, 32>;

/// Equality without a call to memcmp, which std::array makes and which every message would pay for.
template <std::size_t SIZE>
bool
SameBytes(const std::array<uint8_t, SIZE>& a, const std::array<uint8_t, SIZE>& b)
{
    static_assert(SIZE % sizeof(uint64_t) == 0);
    uint64_t difference = 0;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < SIZE; at += sizeof(uint64_t))
    {
        uint64_t x = 0;
        uint64_t y = 0;
        std::memcpy(&x, &a[at], sizeof x);
        std::memcpy(&y, &b[at], sizeof y);
        difference |= x ^ y;
    }
    return difference == 0;
}

/// The first 64 bits, in hexadecimal: how traces and messages name a block.
std::string ShortName(const Hash& hash);

/// Codes from here on, of statements and of messages, mean what the pacemaker in use says.
constexpr uint8_t FIRST_PACEMAKER_CODE = 128;

/// What a signature testifies. It is signed too, so one kind never passes for another.
enum class StatementKind : uint8_t
{
    /// The signer completed the view. A quorum of these is the QC that pacemakers act on.
    VOTE = 0,
    // The phases that come before it in Basic HotStuff.
    PREPARE,
    PRE_COMMIT,
    /// A pacemaker's kind: the signer gave up on the view before this one, and `block.parentView`
    /// is the view of its highest QC. Each signer says its own, so their signatures are listed.
    TIMED_OUT_WITH_QC = 255,
};

/// The vote that a QC of this kind calls for.
constexpr StatementKind
PhaseAfter(StatementKind kind)
{
    return kind == StatementKind::PREPARE ? StatementKind::PRE_COMMIT : StatementKind::VOTE;
}

/**
 * What a vote says of its block. With this in a QC, a replica can lock, vote and propose while it
 * is still fetching the block, so fetching never eats into the time that a view is given.
 */
struct BlockInfo
{
    Hash hash{};
    View parentView = NO_VIEW;
    uint64_t height = 0;
    uint64_t txEnd = 0; ///< Transactions in the chain up to and including the block.

    bool operator==(const BlockInfo& other) const
    {
        return SameBytes(hash, other.hash) &&
               std::tie(parentView, height, txEnd) ==
                   std::tie(other.parentView, other.height, other.txEnd);
    }
};

/// What is signed.
struct Statement
{
    StatementKind kind = StatementKind::VOTE;
    View view = NO_VIEW;
    BlockInfo block; ///< Only in a core's statements, and in TIMED_OUT_WITH_QC.

    bool BelongsToPacemaker() const
    {
        return static_cast<uint8_t>(kind) >= FIRST_PACEMAKER_CODE;
    }

    /// The same, by its earlier name.
    bool IsPacemakers() const
    {
        return BelongsToPacemaker();
    }

    bool operator==(const Statement& other) const
    {
        return kind == other.kind && view == other.view && block == other.block;
    }
};

/// One replica's signature or, in a threshold certificate, the signature of many.
struct Signature
{
    NodeId signer = NO_NODE; ///< NO_NODE for a combined threshold signature.
    uint8_t size = 0;
    std::array<uint8_t, 64> bytes{};
};

/// One replica's signed statement.
struct Share
{
    Statement statement;
    Signature signature;
};

/// A statement that many replicas signed: one combined signature, or a list of theirs.
struct Certificate
{
    Statement statement;
    std::vector<Signature> signatures;
    /// Only for TIMED_OUT_WITH_QC: the view that each signer gave. The statement has the highest.
    std::vector<View> qcViews{};
};

using CertificatePtr = std::shared_ptr<const Certificate>;

/// The QC, signed by nobody, that every chain starts from.
const CertificatePtr& GenesisQc();

} // namespace ns3::fever
