#pragma once

#include "fever-transport.h"

#include "ns3/socket.h"

#include <list>

namespace ns3::fever
{

/**
 * One replica's stream of frames to one peer.
 *
 * Frames wait here while the socket's buffer is full, and are kept until TCP has them
 * acknowledged, so that a new connection carries on where a dead one stopped.
 */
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
    void ForgetAcknowledged();
    void Write();

    NodeId m_self;
    Address m_peer;
    uint64_t m_queueLimit;
    std::function<Ptr<Socket>()> m_makeSocket;

    // Lists, because most of the n^2 senders are empty, and an empty deque is not small.
    std::list<Envelope> m_numbered; ///< Handed to a socket at least in part, and not acknowledged.
    std::list<Envelope> m_waiting;
    uint64_t m_waitingBytes = 0;
    uint64_t m_firstFrame = 0; ///< The index of the first of m_numbered.

    Ptr<Socket> m_socket;
    bool m_connected = false;
    uint32_t m_capacity = 0;              ///< Of the socket's buffer.
    std::list<Envelope>::iterator m_next; ///< In m_numbered: the next for this connection.
    Ptr<Packet> m_unwritten;              ///< The rest of the frame being written.
    uint64_t m_written = 0;               ///< Bytes of m_numbered given to this connection.
};

} // namespace ns3::fever
