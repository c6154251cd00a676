#pragma once

#include "fever-block.h"

namespace ns3::fever
{

/// The cores' messages. A pacemaker numbers its own from FIRST_PACEMAKER_CODE.
enum class MessageType : uint8_t
{
    PROPOSAL,
    VOTE,
    QC,
    FETCH,
    BLOCKS,
    GARBAGE, ///< Bytes that are no message; see Garbage().
};

constexpr bool
BelongsToPacemaker(MessageType type)
{
    return static_cast<uint8_t>(type) >= FIRST_PACEMAKER_CODE;
}

/// The same, by its earlier name.
constexpr bool
IsPacemakers(MessageType type)
{
    return BelongsToPacemaker(type);
}

/// A request for a block and its ancestors above a height.
struct BlockRequest
{
    BlockId block;
    uint64_t aboveHeight = 0;
};

/**
 * Every protocol fills in this one envelope, so that encoding, verifying, and counting words and
 * bytes are written once, and are the same for all.
 */
struct Message
{
    MessageType type = MessageType::PROPOSAL;
    View view = NO_VIEW;
    std::optional<Share> share; ///< Signed by the sender.
    CertificatePtr qc;          ///< A core's certificate.
    CertificatePtr proof;       ///< A pacemaker's certificate.
    std::vector<BlockPtr> blocks;
    std::optional<BlockRequest> request;
    std::vector<uint8_t> garbage; ///< If there is any, it goes on the wire in place of the rest.

    // Seal() fills these in.
    uint64_t words = 0;
    uint64_t encodedBytes = 0;
    uint64_t payloadBytes = 0; ///< The blocks' transactions, which follow the encoding.

    /// The core's certificate, which in a proposal is the block's; or null.
    const CertificatePtr& CarriedQc() const
    {
        return type == MessageType::PROPOSAL && !blocks.empty() ? blocks[0]->justify : qc;
    }
};

/// Messages are immutable, so that all receivers of a broadcast share one.
using MessagePtr = std::shared_ptr<const Message>;

/// Counts the message's words and bytes, and freezes it.
MessagePtr Seal(Message message);
/// Like Seal(), for a message that the caller gives up.
MessagePtr SealMoved(Message&& message);

/// What a faulty replica sends to put bytes of its choosing on the wire, which should not parse.
MessagePtr Garbage(std::vector<uint8_t> bytes);

} // namespace ns3::fever
