#include "peer-listener.h"

#include "emulate/emulation-plan.h"

namespace ns3::fever
{

struct PeerListener::Connection
{
    boost::asio::ip::tcp::socket socket;
    NodeId peer; ///< By its address, which the network has checked.
    FrameReader reader;
};

PeerListener::PeerListener(RealTimeLoop& loop,
                           NodeId self,
                           uint32_t n,
                           Transport::Receiver deliver,
                           OnPeer onAccepted,
                           OnPeer onRead)
    : m_self(self),
      m_deliver(std::move(deliver)),
      m_onAccepted(std::move(onAccepted)),
      m_onRead(std::move(onRead)),
      m_acceptor(loop.Io(), {boost::asio::ip::tcp::v4(), REPLICA_PORT}),
      m_nextFrame(n),
      m_latest(n),
      m_buffer(1 << 16)
{
    Accept();
}

void
PeerListener::Accept()
{
    m_acceptor.async_accept(
        [this](boost::system::error_code error, boost::asio::ip::tcp::socket socket) {
            const auto address =
                error ? boost::asio::ip::address() : socket.remote_endpoint(error).address();
            const NodeId peer = error ? NO_NODE : address.to_v4().to_uint() - AddressOf(0);
            if (peer < m_nextFrame.size() && peer != m_self)
            {
                socket.non_blocking(true);
                FrameReader reader(m_self, [this, peer](uint64_t index, const Envelope& envelope) {
                    OnFrame(peer, index, envelope);
                });
                Await(std::make_shared<Connection>(
                    Connection{std::move(socket), peer, std::move(reader)}));
                m_onAccepted(peer);
            }
            Accept();
        });
}

void
PeerListener::Await(const ConnectionPtr& connection)
{
    connection->socket.async_wait(boost::asio::socket_base::wait_read,
                                  [this, connection](const boost::system::error_code& error) {
                                      if (!error && Read(connection))
                                      {
                                          Await(connection);
                                      }
                                  });
}

bool
PeerListener::Read(const ConnectionPtr& connection)
{
    boost::system::error_code error;
    for (std::size_t size = m_buffer.size(); size == m_buffer.size();)
    {
        size = connection->socket.read_some(boost::asio::buffer(m_buffer), error);
        if (error)
        {
            return error == boost::asio::error::would_block;
        }
        m_onRead(connection->peer);
        if (!connection->reader.Feed(m_buffer.data(), size))
        {
            return false;
        }
    }
    // A sender whose connection died opens another without telling us of the first.
    if (const ConnectionPtr latest = m_latest[connection->peer].lock();
        connection->reader.Sender() == connection->peer && latest != connection)
    {
        if (latest)
        {
            latest->socket.close(error);
        }
        m_latest[connection->peer] = connection;
    }
    return true;
}

void
PeerListener::OnFrame(NodeId peer, uint64_t index, const Envelope& envelope)
{
    if (envelope.from != peer || index < m_nextFrame[peer])
    {
        return;
    }
    m_nextFrame[peer] = index + 1;
    if (envelope.message)
    {
        m_deliver(envelope);
    }
}

} // namespace ns3::fever
