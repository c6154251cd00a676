#pragma once

#include "fever-message.h"

namespace ns3::fever
{

/// The message on the wire, without its payload. The format is in doc/models.md.
std::vector<uint8_t> Encode(const Message& message);

/// The length of Encode(message), without the work.
uint64_t EncodedSize(const Message& message);

/// Null unless the bytes are exactly one well-formed message. Signatures are not verified here.
MessagePtr Decode(const uint8_t* bytes, std::size_t size);

} // namespace ns3::fever
