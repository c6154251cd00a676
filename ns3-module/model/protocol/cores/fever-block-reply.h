#pragma once

#include "ns3/fever-message.h"

#include <functional>

namespace ns3::fever
{

/// The blocks that answer `request`, the newest first. It stops at one that `find` lacks, or when
/// full.
std::vector<BlockPtr> BlocksFor(const BlockRequest& request,
                                const std::function<BlockPtr(const BlockId&)>& find);

/// Whether a reply has no room for another block.
bool IsFullReply(const std::vector<BlockPtr>& blocks);

} // namespace ns3::fever
