#pragma once

#include "fever-transport.h"

#include "ns3/socket.h"

#include <map>

namespace ns3::fever
{

/**
 * Serialised messages over ns-3's UDP, on any IPv4 network. A frame is cut into datagrams that fit
 * one packet each. Nothing is sent twice, so one lost datagram loses its message.
 */
class UdpTransport : public Transport
{
  public:
    static TypeId GetTypeId();

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    void Send(const Envelope& envelope) override;

  private:
    /// The datagrams of one frame that have arrived, by their offset in it.
    struct Pieces
    {
        std::map<uint32_t, Ptr<Packet>> at;
        uint64_t bytes = 0;
    };

    struct Endpoint
    {
        Ptr<Socket> socket;
        Address address;
        uint64_t framesSent = 0;
        std::map<NodeId, std::map<uint64_t, Pieces>> unfinished; ///< By sender, then by frame.
    };

    void DoDispose() override;
    void OnDatagram(NodeId self, Ptr<Socket> socket);
    void Deliver(NodeId from, NodeId self, const Pieces& pieces);

    uint16_t m_port = 0;
    std::vector<Endpoint> m_endpoints;
    Receiver m_receiver;
};

} // namespace ns3::fever
