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
PacketOf(const LongBytes& sink)
{
    return Create<Packet>(sink.bytes.data(), static_cast<uint32_t>(sink.bytes.size()));
}

} // namespace

Ptr<Packet>
MakeHello(const Hello& hello)
{
    LongBytes sink;
    PutInteger(sink, hello.sender);
    PutInteger(sink, hello.firstFrame);
    return PacketOf(sink);
}

Ptr<Packet>
MakeFrame(const Envelope& envelope)
{
    const std::vector<uint8_t> body = Encode(*envelope.message);
    const auto payloadBytes = static_cast<uint32_t>(envelope.message->payloadBytes);
    LongBytes sink;
    PutInteger(sink, static_cast<uint32_t>(body.size()));
    PutInteger(sink, payloadBytes);
    PutInteger(sink, envelope.serial);
    PutInteger(sink, static_cast<int64_t>(envelope.sent.ns));
    sink.Append(body.data(), body.size());

    Ptr<Packet> frame = PacketOf(sink);
    if (payloadBytes > 0)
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

bool
FrameReader::Feed(Ptr<Packet> bytes)
{
    while (m_stage != Stage::BROKEN && bytes->GetSize() > 0)
    {
        const auto count = static_cast<uint32_t>(std::min<uint64_t>(m_missing, bytes->GetSize()));
        if (m_stage != Stage::PAYLOAD)
        {
            m_buffer.resize(m_buffer.size() + count);
            bytes->CopyData(m_buffer.data() + m_buffer.size() - count, count);
        }
        bytes->RemoveAtStart(count);
        m_missing -= count;
        while (m_missing == 0 && m_stage != Stage::BROKEN)
        {
            FinishStage();
        }
    }
    return m_stage != Stage::BROKEN;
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
