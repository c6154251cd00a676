#pragma once

#include "ns3/fever-bytes.h"

#include <string_view>

namespace ns3::fever
{

/// BLAKE2b-256.
Hash HashOf(const ShortBytes& bytes);

/// 256 bits that depend on all three arguments, and that differ for each purpose.
Hash DeriveSecret(std::string_view purpose, uint64_t seed, uint64_t index);

/// The bytes that `secret` expands to: the same on every machine.
std::vector<uint8_t> ExpandSecret(const Hash& secret, std::size_t count);

} // namespace ns3::fever
