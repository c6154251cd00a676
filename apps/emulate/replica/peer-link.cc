#include "peer-link.h"

#include "emulate/emulation-plan.h"

#include "ns3/fever-framing.h"

#include <linux/sockios.h>
#include <sys/ioctl.h>

namespace ns3::fever
{

PeerLink::PeerLink(RealTimeLoop& loop, const Settings& settings, NodeId peer)
    : m_loop(loop),
      m_settings(settings),
      m_peer(peer),
      m_frames(settings.queueLimit, settings.firstFrame),
      m_socket(loop.Io()),
      m_retry(loop.Io())
{
}

template <typename Handler>
auto
PeerLink::ForThisSocket(Handler handler)
{
    return [this, handler, generation = m_generation](const boost::system::error_code& error) {
        if (generation == m_generation && error != boost::asio::error::operation_aborted)
        {
            handler(error);
        }
    };
}

void
PeerLink::ConnectAt(GlobalTime time)
{
    m_retry.expires_at(m_loop.Clock().When(time));
    m_retry.async_wait(ForThisSocket([this](const auto& /*error*/) {
        if (!m_connected)
        {
            Connect();
        }
    }));
}

void
PeerLink::OnPeerIsUp()
{
    if (m_generation > 0 && !m_socket.is_open())
    {
        Connect();
    }
}

void
PeerLink::Connect()
{
    using boost::asio::ip::tcp;
    ++m_generation;
    m_socket = tcp::socket(m_loop.Io(), tcp::v4());
    m_socket.set_option(tcp::no_delay(true));
    m_socket.non_blocking(true);
    const GlobalTime began = m_loop.RealNow();
    m_socket.async_connect({boost::asio::ip::address_v4(AddressOf(m_peer)), REPLICA_PORT},
                           ForThisSocket([this, began](const boost::system::error_code& error) {
                               if (error == boost::asio::error::connection_refused)
                               {
                                   // The peer is down, and will ignore these. A second is spared
                                   // for a peer that is up, but not yet listening.
                                   m_frames.DiscardBefore(began - Duration::Secs(1));
                               }
                               error ? OnDead() : OnConnected();
                           }));
    ConnectAt(began + m_settings.connectTimeout);
}

void
PeerLink::OnConnected()
{
    m_connected = true;
    // The peer never writes, so the socket becomes readable only as it closes.
    m_socket.async_wait(boost::asio::socket_base::wait_read,
                        ForThisSocket([this](const auto& /*error*/) { OnDead(); }));
    boost::system::error_code error;
    m_socket.write_some(boost::asio::buffer(HelloBytes({m_settings.self, m_frames.Rewind()})),
                        error);
    error ? OnDead() : Write();
}

void
PeerLink::OnDead()
{
    constexpr Duration PAUSE = Duration::Millis(50);
    ++m_generation;
    boost::system::error_code ignored;
    m_socket.close(ignored);
    m_connected = false;
    m_awaitsRoom = false;
    m_head.clear();
    m_payload = 0;
    ConnectAt(m_loop.RealNow() + PAUSE);
}

void
PeerLink::Push(const Envelope& envelope)
{
    m_frames.Push(envelope);
}

bool
PeerLink::TakeFrame()
{
    const Envelope* const next = m_frames.Take();
    if (next != nullptr)
    {
        m_head = FrameHead(*next);
        m_payload = next->message->payloadBytes;
    }
    return next != nullptr;
}

void
PeerLink::Write()
{
    static const std::vector<uint8_t> zeros(1 << 18);
    if (int unacknowledged = 0;
        m_connected && ioctl(m_socket.native_handle(), SIOCOUTQ, &unacknowledged) == 0)
    {
        m_frames.ForgetAcknowledged(unacknowledged);
    }
    while (m_connected && !m_awaitsRoom && (!m_head.empty() || m_payload > 0 || TakeFrame()))
    {
        boost::system::error_code error;
        const std::size_t written = m_socket.write_some(
            std::array<boost::asio::const_buffer, 2>{boost::asio::buffer(m_head),
                                                     boost::asio::buffer(zeros, m_payload)},
            error);
        if (error == boost::asio::error::would_block)
        {
            m_awaitsRoom = true;
            m_socket.async_wait(boost::asio::socket_base::wait_write,
                                ForThisSocket([this](const auto& /*error*/) {
                                    m_awaitsRoom = false;
                                    Write();
                                }));
        }
        else if (error)
        {
            OnDead();
        }
        else
        {
            const std::size_t ofHead = std::min(written, m_head.size());
            m_head.erase(m_head.begin(), m_head.begin() + static_cast<std::ptrdiff_t>(ofHead));
            m_payload -= written - ofHead;
            m_frames.OnWritten(written);
        }
    }
    m_frames.Trim();
}

} // namespace ns3::fever
