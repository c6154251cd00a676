#pragma once

#include "ns3/fever-delay-parts.h"
#include "ns3/fever-wire.h"
#include "ns3/node-container.h"
#include "ns3/object.h"

#include <functional>

namespace ns3::fever
{

/// A message on its way from one replica to another.
struct Envelope
{
    NodeId from;
    NodeId to;
    uint64_t serial; ///< Counts the sender's messages, from 0.
    GlobalTime sent; ///< When the protocol sent it, before any window held it.
    MessagePtr message;
    DelayParts parts{};
};

/// The TCP payload of a full 1500-byte packet.
constexpr uint32_t SEGMENT_BYTES = 1448;
/// The IP and TCP headers of such a packet.
constexpr uint32_t PACKET_HEADER_BYTES = 52;
/// By default: a TCP socket's buffer, each way; and the frames that may wait for room in one.
constexpr uint32_t TCP_BUFFER_BYTES = 4 << 20;
constexpr uint64_t TCP_QUEUE_BYTES = 16 << 20;
// Linux's defaults.
constexpr Duration LINUX_MIN_RTO = Duration::Millis(200);
constexpr Duration LINUX_MAX_RTO = Duration::Secs(120);
constexpr uint32_t LINUX_RETRIES = 15;
constexpr uint32_t LINUX_INITIAL_WINDOW = 10;

/// Carries messages among the nodes of one committee. Replica i is on the i-th node.
class Transport : public Object
{
  public:
    using Receiver = std::function<void(const Envelope&)>;
    using Cut = std::function<bool(NodeId from, NodeId to)>;

    static TypeId GetTypeId();

    /// Throws std::invalid_argument if the nodes lack what the transport needs.
    virtual void Open(const NodeContainer& nodes, Receiver receiver) = 0;
    virtual void Send(const Envelope& envelope) = 0;

    /**
     * Asks, after Open(), that packets be lost on the wire whenever `cut` says so. False if there
     * is no such wire, and the caller must lose whole messages itself.
     */
    virtual bool LoseOnWire(const Cut& cut);
    /// From now on, that `cut` may give other answers.
    virtual void OnCutsChanged();

    /**
     * The bytes a second with which any peer can reach `node`, when nothing else is sent to it.
     * Infinite if no link limits that; 0 if loss, TCP or anything else leaves it in doubt.
     */
    virtual double AssuredRate(NodeId node) const;

    /// A replica goes down, which breaks its connections, or comes back. The caller discards any
    /// message from before that which still arrives.
    virtual void SetUp(NodeId node, bool up);

    /// Whether the messages of `node` wait for its writes to the disk.
    virtual bool WaitsForWrites(NodeId node) const;
    /// `node` begins such a write.
    virtual void OnWrite(NodeId node);
};

} // namespace ns3::fever
