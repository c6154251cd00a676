#include "fever-message.h"

#include "fever-wire.h"

#include "ns3/fever-pool.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

uint64_t
WordsIn(const CertificatePtr& certificate)
{
    return certificate ? std::max<uint64_t>(1, certificate->signatures.size()) : 0;
}

} // namespace

MessagePtr
SealMoved(Message&& message)
{
    uint64_t words = (message.share ? 1 : 0) + WordsIn(message.qc) + WordsIn(message.proof);
    message.payloadBytes = 0;
    for (const BlockPtr& block : message.blocks)
    {
        words += WordsIn(block->justify);
        message.payloadBytes += block->PayloadBytes();
    }
    message.words = std::max<uint64_t>(1, words);
    message.encodedBytes = EncodedSize(message);
    return std::allocate_shared<Message>(PoolAllocator<Message>(), std::move(message));
}

MessagePtr
Seal(Message message)
{
    return SealMoved(std::move(message));
}

MessagePtr
Garbage(std::vector<uint8_t> bytes)
{
    Message message{MessageType::GARBAGE};
    message.garbage = std::move(bytes);
    return Seal(std::move(message));
}

} // namespace ns3::fever
