#pragma once

#include "ns3/fever-disk.h"

namespace ns3::fever
{

// What a replica keeps on its disk, as bytes. The parts are in the wire format. A reader throws
// std::runtime_error if the bytes are damaged.

std::vector<uint8_t> BytesOfState(const DurableState& state);
DurableState StateInBytes(const std::vector<uint8_t>& bytes);

/// Without its transactions, which are all zeros.
std::vector<uint8_t> BytesOfBlock(const BlockPtr& block);
BlockPtr BlockInBytes(const std::vector<uint8_t>& bytes);

} // namespace ns3::fever
