#include "fever-block.h"

#include "ns3/fever-hash.h"

namespace ns3::fever
{

BlockPtr
MakeBlock(Block block)
{
    const Statement& parent = block.justify->statement;
    ShortBytes bytes;
    PutInteger(bytes, block.view);
    PutStatement(bytes, parent);
    PutInteger(bytes, block.txCount);
    PutInteger(bytes, block.txSize);
    PutInteger(bytes, block.content);
    if (block.HasExtras())
    {
        PutInteger(bytes, block.batchTxs);
    }
    Hash hash = HashOf(bytes);
    for (const NodeId leader : block.failed)
    {
        ShortBytes link;
        link.Append(hash.data(), hash.size());
        PutInteger(link, leader);
        hash = HashOf(link);
    }
    block.info = {hash, parent.view, parent.block.height + 1, parent.block.txEnd + block.txCount};
    return std::make_shared<const Block>(std::move(block));
}

} // namespace ns3::fever
