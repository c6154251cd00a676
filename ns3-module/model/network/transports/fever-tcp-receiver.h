#pragma once

#include "fever-framing.h"

#include "ns3/socket.h"

#include <map>

namespace ns3::fever
{

/// One replica's listening socket and incoming connections. It delivers each frame once.
class TcpReceiver
{
  public:
    /// The listeners are bound already; there are `n` replicas.
    TcpReceiver(NodeId self,
                uint32_t n,
                std::vector<Ptr<Socket>> listeners,
                Transport::Receiver deliver);
    TcpReceiver(const TcpReceiver&) = delete;
    TcpReceiver& operator=(const TcpReceiver&) = delete;

  private:
    void OnAccepted(Ptr<Socket> socket, const Address& from);
    void OnData(Ptr<Socket> socket);
    void OnFrame(uint64_t index, const Envelope& envelope);
    void Forget(Ptr<Socket> socket);

    NodeId m_self;
    std::vector<Ptr<Socket>> m_listeners;
    Transport::Receiver m_deliver;
    std::map<Ptr<Socket>, FrameReader> m_readers;
    std::vector<uint64_t> m_nextFrame; ///< By sender.
    std::vector<Ptr<Socket>> m_latest; ///< By sender.
};

} // namespace ns3::fever
