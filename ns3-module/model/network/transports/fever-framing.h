#pragma once

#include "fever-transport.h"

#include "ns3/packet.h"

namespace ns3::fever
{

/// The first bytes on a connection.
struct Hello
{
    static constexpr uint32_t BYTES = 12;

    NodeId sender;
    /// How many of the sender's frames came before this connection's first. The receiver uses it to
    /// skip frames that it already has.
    uint64_t firstFrame;
};

std::vector<uint8_t> HelloBytes(const Hello& hello);
Ptr<Packet> MakeHello(const Hello& hello);

/// A frame up to its payload: the header and the encoded message.
std::vector<uint8_t> FrameHead(const Envelope& envelope);
/// Header, encoded message and payload. The payload is ns-3's virtual zeros, and takes no memory.
Ptr<Packet> MakeFrame(const Envelope& envelope);

/// Cuts one connection's bytes back into a hello and frames, however they were segmented.
class FrameReader
{
  public:
    /// `message` is null if the frame does not hold one. `index` counts the sender's frames.
    using OnFrame = std::function<void(uint64_t index, const Envelope& envelope)>;

    FrameReader(NodeId receiver, OnFrame onFrame);

    /// False once the stream cannot be followed any further.
    bool Feed(Ptr<Packet> bytes);
    bool Feed(const uint8_t* bytes, std::size_t size);

    /// Known once the hello has arrived.
    std::optional<NodeId> Sender() const;

  private:
    enum class Stage
    {
        HELLO,
        HEADER,
        BODY,
        PAYLOAD,
        BROKEN,
    };

    /// `take` consumes the next `count` of the `size` bytes, and copies them unless `into` is null.
    template <typename Take>
    bool FeedBy(std::size_t size, Take take);
    void FinishStage();
    void Expect(Stage stage, uint64_t bytes);

    OnFrame m_onFrame;
    Stage m_stage = Stage::HELLO;
    uint64_t m_missing = Hello::BYTES;
    std::vector<uint8_t> m_buffer;
    Envelope m_envelope;
    uint64_t m_index = 0;
    uint32_t m_payloadBytes = 0;
};

} // namespace ns3::fever
