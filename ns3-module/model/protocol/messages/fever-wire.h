#pragma once

#include "fever-message.h"

namespace ns3::fever
{

/// What precedes each message in a byte stream.
constexpr uint32_t FRAME_HEADER_BYTES = 24;

/// The size of a message, the same for every transport.
inline uint64_t
FramedBytes(const Message& message)
{
    return FRAME_HEADER_BYTES + message.encodedBytes + message.payloadBytes;
}

/// The message on the wire, without its payload. The format is in doc/models.md.
std::vector<uint8_t> Encode(const Message& message);

/// The length of Encode(message), without the work.
uint64_t EncodedSize(const Message& message);

/// Null unless the bytes are exactly one well-formed message. Signatures are not verified here.
MessagePtr Decode(const uint8_t* bytes, std::size_t size);

} // namespace ns3::fever
