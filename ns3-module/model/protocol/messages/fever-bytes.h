#pragma once

#include "fever-certificate.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace ns3::fever
{

/// Appends an integer, big-endian, to any sink with `Append(const uint8_t*, size_t)`.
template <typename Integer, typename Sink>
void
PutInteger(Sink& sink, Integer value)
{
    std::array<uint8_t, sizeof(Integer)> bytes{};
    for (std::size_t i = 0; i < bytes.size(); ++i)
    {
        bytes[i] = static_cast<uint8_t>(static_cast<uint64_t>(value) >> 8 * (bytes.size() - 1 - i));
    }
    sink.Append(bytes.data(), bytes.size());
}

template <typename Integer>
Integer
GetInteger(const uint8_t* bytes)
{
    uint64_t value = 0;
    for (std::size_t i = 0; i < sizeof(Integer); ++i)
    {
        value = value << 8 | bytes[i];
    }
    return static_cast<Integer>(value);
}

/// The one encoding of a statement: what is signed, hashed and sent.
template <typename Sink>
void
PutStatement(Sink& sink, const Statement& statement)
{
    PutInteger(sink, static_cast<uint8_t>(statement.kind));
    PutInteger(sink, statement.view);
    if (!statement.BelongsToPacemaker())
    {
        sink.Append(statement.block.hash.data(), statement.block.hash.size());
        PutInteger(sink, statement.block.parentView);
        PutInteger(sink, statement.block.height);
        PutInteger(sink, statement.block.txEnd);
    }
    else if (statement.kind == StatementKind::TIMED_OUT_WITH_QC)
    {
        PutInteger(sink, statement.block.parentView);
    }
}

/// A sink on the stack, for what is about to be signed or hashed.
class ShortBytes
{
  public:
    void Append(const uint8_t* bytes, std::size_t count)
    {
        if (count > m_bytes.size() - m_size)
        {
            throw std::length_error("ShortBytes is full");
        }
        std::memcpy(m_bytes.data() + m_size, bytes, count);
        m_size += count;
    }

    const uint8_t* Data() const
    {
        return m_bytes.data();
    }

    std::size_t Size() const
    {
        return m_size;
    }

  private:
    std::array<uint8_t, 160> m_bytes;
    std::size_t m_size = 0;
};

/// A sink that grows.
struct LongBytes
{
    void Append(const uint8_t* more, std::size_t count)
    {
        bytes.resize(bytes.size() + count);
        std::copy_n(more, count, bytes.end() - static_cast<std::ptrdiff_t>(count));
    }

    std::vector<uint8_t> bytes;
};

} // namespace ns3::fever
