#pragma once

#include "emulate/real-time-loop.h"

#include "ns3/fever-frame-queue.h"

#include <boost/asio/ip/tcp.hpp>

namespace ns3::fever
{

/// Writes one replica's frames for one peer to Linux's TCP, and connects again if the connection
/// dies.
class PeerLink
{
  public:
    struct Settings
    {
        NodeId self;
        uint64_t firstFrame; ///< Above any that the node's earlier processes reached.
        uint64_t queueLimit;
        Duration connectTimeout;
    };

    PeerLink(RealTimeLoop& loop, const Settings& settings, NodeId peer);

    /// Makes an attempt to connect then, unless it is connected by then.
    void ConnectAt(GlobalTime time);
    /// Cuts short the pause after a failed attempt.
    void OnPeerIsUp();
    /// Nothing leaves before the next Write().
    void Push(const Envelope& envelope);
    /// Writes what the socket has room for now, and the rest as it gets room.
    void Write();

  private:
    /// Wraps an Asio handler, so that it does nothing once its socket has been given up.
    template <typename Handler>
    auto ForThisSocket(Handler handler);

    void Connect();
    void OnConnected();
    /// Gives the socket up, and tries another soon.
    void OnDead();
    /// False if there is nothing more to write.
    bool TakeFrame();

    RealTimeLoop& m_loop;
    Settings m_settings;
    NodeId m_peer;
    FrameQueue m_frames;

    boost::asio::ip::tcp::socket m_socket;
    boost::asio::steady_timer m_retry;
    uint64_t m_generation = 0; ///< Goes up when a socket is given up.
    bool m_connected = false;
    bool m_awaitsRoom = false;

    // What is still to be written of the current frame.
    std::vector<uint8_t> m_head;
    uint64_t m_payload = 0;
};

} // namespace ns3::fever
