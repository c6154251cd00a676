#include "fever-framing.h"

#include "ns3/fever-bytes.h"
#include "ns3/fever-wire.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr uint32_t MAX_BODY_BYTES = 64 << 20;

Ptr<Packet>
PacketOf(const std::vector<uint8_t>& bytes)
{
    return Create<Packet>(bytes.data(), static_cast<uint32_t>(bytes.size()));
}

} // namespace

std::vector<uint8_t>
HelloBytes(const Hello& hello)
{
    LongBytes sink;
    PutInteger(sink, hello.sender);
    PutInteger(sink, hello.firstFrame);
    return std::move(sink.bytes);
}

Ptr<Packet>
MakeHello(const Hello& hello)
{
    return PacketOf(HelloBytes(hello));
}

std::vector<uint8_t>
FrameHead(const Envelope& envelope)
{
    const std::vector<uint8_t> body = Encode(*envelope.message);
    LongBytes sink;
    PutInteger(sink, static_cast<uint32_t>(body.size()));
    PutInteger(sink, static_cast<uint32_t>(envelope.message->payloadBytes));
    PutInteger(sink, envelope.serial);
    PutInteger(sink, static_cast<int64_t>(envelope.sent.ns));
    sink.Append(body.data(), body.size());
    return std::move(sink.bytes);
}

Ptr<Packet>
MakeFrame(const Envelope& envelope)
{
    Ptr<Packet> frame = PacketOf(FrameHead(envelope));
    if (const auto payloadBytes = static_cast<uint32_t>(envelope.message->payloadBytes))
    {
        frame->AddAtEnd(Create<Packet>(payloadBytes));
    }
    return frame;
}

FrameReader::FrameReader(NodeId receiver, OnFrame onFrame)
    : m_onFrame(std::move(onFrame)),
      m_envelope{NO_NODE, receiver}
{
}

std::optional<NodeId>
FrameReader::Sender() const
{
    return m_stage == Stage::HELLO ? std::nullopt : std::optional<NodeId>(m_envelope.from);
}

template <typename Take>
bool
FrameReader::FeedBy(std::size_t size, Take take)
{
    while (m_stage != Stage::BROKEN && size > 0)
    {
        const auto count = static_cast<uint32_t>(std::min<uint64_t>(m_missing, size));
        uint8_t* into = nullptr;
        if (m_stage != Stage::PAYLOAD)
        {
            m_buffer.resize(m_buffer.size() + count);
            into = m_buffer.data() + m_buffer.size() - count;
        }
        take(into, count);
        size -= count;
        m_missing -= count;
        while (m_missing == 0 && m_stage != Stage::BROKEN)
        {
            FinishStage();
        }
    }
    return m_stage != Stage::BROKEN;
}

bool
FrameReader::Feed(Ptr<Packet> bytes)
{
    return FeedBy(bytes->GetSize(), [&bytes](uint8_t* into, uint32_t count) {
        if (into != nullptr)
        {
            bytes->CopyData(into, count);
        }
        bytes->RemoveAtStart(count);
    });
}

bool
FrameReader::Feed(const uint8_t* bytes, std::size_t size)
{
    return FeedBy(size, [&bytes](uint8_t* into, uint32_t count) {
        if (into != nullptr)
        {
            std::copy_n(bytes, count, into);
        }
        bytes += count;
    });
}

void
FrameReader::FinishStage()
{
    const uint8_t* bytes = m_buffer.data();
    switch (m_stage)
    {
    case Stage::HELLO:
        m_envelope.from = GetInteger<NodeId>(bytes);
        m_index = GetInteger<uint64_t>(bytes + 4);
        Expect(Stage::HEADER, FRAME_HEADER_BYTES);
        break;
    case Stage::HEADER: {
        const auto bodyBytes = GetInteger<uint32_t>(bytes);
        m_payloadBytes = GetInteger<uint32_t>(bytes + 4);
        m_envelope.serial = GetInteger<uint64_t>(bytes + 8);
        m_envelope.sent = GlobalTime::At(Duration::Nanos(GetInteger<int64_t>(bytes + 16)));
        Expect(bodyBytes <= MAX_BODY_BYTES ? Stage::BODY : Stage::BROKEN, bodyBytes);
        break;
    }
    case Stage::BODY:
        m_envelope.message = Decode(bytes, m_buffer.size());
        if (m_envelope.message && m_envelope.message->payloadBytes != m_payloadBytes)
        {
            m_envelope.message = nullptr;
        }
        Expect(Stage::PAYLOAD, m_payloadBytes);
        break;
    case Stage::PAYLOAD:
        Expect(Stage::HEADER, FRAME_HEADER_BYTES);
        m_onFrame(m_index++, m_envelope);
        m_envelope.message = nullptr;
        break;
    case Stage::BROKEN:
        break;
    }
}

void
FrameReader::Expect(Stage stage, uint64_t bytes)
{
    m_stage = stage;
    m_missing = bytes;
    m_buffer.clear();
}

} // namespace ns3::fever
