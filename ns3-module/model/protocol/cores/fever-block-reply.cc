#include "fever-block-reply.h"

namespace ns3::fever
{
namespace
{

/// A reply is kept short, because it delays whatever follows it on the same connection.
bool
FillsAReply(std::size_t blocks, uint64_t payloadBytes)
{
    return blocks >= 256 || payloadBytes >= 1 << 20;
}

} // namespace

std::vector<BlockPtr>
BlocksFor(const BlockRequest& request, const std::function<BlockPtr(const BlockId&)>& find)
{
    std::vector<BlockPtr> blocks;
    uint64_t payload = 0;
    BlockId id = request.block;
    while (id.height > request.aboveHeight && !FillsAReply(blocks.size(), payload))
    {
        BlockPtr block = find(id);
        if (!block)
        {
            break;
        }
        payload += block->PayloadBytes();
        id = block->Parent();
        blocks.push_back(std::move(block));
    }
    return blocks;
}

bool
IsFullReply(const std::vector<BlockPtr>& blocks)
{
    uint64_t payload = 0;
    for (const BlockPtr& block : blocks)
    {
        payload += block->PayloadBytes();
    }
    return FillsAReply(blocks.size(), payload);
}

} // namespace ns3::fever
