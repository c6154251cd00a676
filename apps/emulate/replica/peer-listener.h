#pragma once

#include "emulate/real-time-loop.h"

#include "ns3/fever-framing.h"

#include <boost/asio/ip/tcp.hpp>

namespace ns3::fever
{

/// Accepts a replica's connections from its peers, and hands over each of their messages once.
class PeerListener
{
  public:
    using OnPeer = std::function<void(NodeId peer)>;

    /// `onAccepted` is told of each peer that connects, and `onRead` of each from which bytes were
    /// read.
    PeerListener(RealTimeLoop& loop,
                 NodeId self,
                 uint32_t n,
                 Transport::Receiver deliver,
                 OnPeer onAccepted,
                 OnPeer onRead);

  private:
    struct Connection;
    using ConnectionPtr = std::shared_ptr<Connection>;

    void Accept();
    void Await(const ConnectionPtr& connection);
    /// False once the connection is of no more use.
    bool Read(const ConnectionPtr& connection);
    void OnFrame(NodeId peer, uint64_t index, const Envelope& envelope);

    NodeId m_self;
    Transport::Receiver m_deliver;
    OnPeer m_onAccepted;
    OnPeer m_onRead;
    boost::asio::ip::tcp::acceptor m_acceptor;
    // By peer.
    std::vector<uint64_t> m_nextFrame;
    std::vector<std::weak_ptr<Connection>> m_latest;
    std::vector<uint8_t> m_buffer;
};

} // namespace ns3::fever
