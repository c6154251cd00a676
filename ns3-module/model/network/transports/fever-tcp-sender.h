#pragma once

#include "fever-frame-queue.h"

#include "ns3/socket.h"

namespace ns3::fever
{

/// Writes one replica's frames for one peer to ns-3's TCP, and connects again if the connection
/// dies.
class TcpSender
{
  public:
    /// Past `queueLimit` bytes waiting, the oldest frames that no socket has seen are discarded.
    TcpSender(NodeId self,
              const Address& peer,
              uint64_t queueLimit,
              std::function<Ptr<Socket>()> makeSocket);
    ~TcpSender();
    TcpSender(const TcpSender&) = delete;
    TcpSender& operator=(const TcpSender&) = delete;

    /// Opens a connection, unless one is open or being opened.
    void Connect();
    void Send(const Envelope& envelope);
    /// Aborts the connection, and forgets every frame.
    void Reset();

  private:
    void OnConnected(Ptr<Socket> socket);
    void OnDead(Ptr<Socket> socket);
    void OnRoom(Ptr<Socket> socket, uint32_t room);
    void Disown();
    void Write();

    NodeId m_self;
    Address m_peer;
    FrameQueue m_frames;
    std::function<Ptr<Socket>()> m_makeSocket;

    Ptr<Socket> m_socket;
    bool m_connected = false;
    uint32_t m_capacity = 0; ///< Of the socket's buffer.
    Ptr<Packet> m_unwritten; ///< The rest of the frame being written.
};

} // namespace ns3::fever
