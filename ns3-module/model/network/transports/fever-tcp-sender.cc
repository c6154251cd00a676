#include "fever-tcp-sender.h"

#include "fever-framing.h"

#include "ns3/inet-socket-address.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-base.h"

#include <algorithm>

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverTcpSender");

namespace
{

/// ns-3 has no public way to abort a connection: Close() first sends all that is queued.
struct AbortableSocket : TcpSocketBase
{
    static void Abort(TcpSocketBase& socket)
    {
        (socket.*&AbortableSocket::SendRST)();
    }
};

} // namespace

TcpSender::TcpSender(NodeId self,
                     const Address& peer,
                     uint64_t queueLimit,
                     std::function<Ptr<Socket>()> makeSocket)
    : m_self(self),
      m_peer(peer),
      m_frames(queueLimit),
      m_makeSocket(std::move(makeSocket))
{
}

TcpSender::~TcpSender()
{
    Disown();
}

void
TcpSender::Connect()
{
    if (m_socket)
    {
        return;
    }
    m_socket = m_makeSocket();
    m_capacity = m_socket->GetTxAvailable();
    const auto onDead = MakeCallback(&TcpSender::OnDead, this);
    m_socket->SetConnectCallback(MakeCallback(&TcpSender::OnConnected, this), onDead);
    m_socket->SetCloseCallbacks(onDead, onDead);
    m_socket->SetSendCallback(MakeCallback(&TcpSender::OnRoom, this));
    if (m_socket->Connect(m_peer) != 0)
    {
        Disown(); // No route; the next message tries again.
    }
}

void
TcpSender::Send(const Envelope& envelope)
{
    m_frames.Push(envelope);
    Connect();
    Write();
    if (const std::size_t lost = m_frames.Trim())
    {
        NS_LOG_WARN("replica " << m_self << " has a full queue for replica " << envelope.to
                               << ", and loses " << lost << " messages");
    }
}

void
TcpSender::Reset()
{
    const Ptr<TcpSocketBase> socket = DynamicCast<TcpSocketBase>(m_socket);
    Disown();
    if (socket)
    {
        AbortableSocket::Abort(*socket);
    }
    m_connected = false;
    m_unwritten = nullptr;
    m_frames.DiscardBefore(GlobalTime::Never());
}

void
TcpSender::OnConnected(Ptr<Socket> /*socket*/)
{
    NS_LOG_INFO("replica " << m_self << " has connected to "
                           << InetSocketAddress::ConvertFrom(m_peer).GetIpv4());
    m_connected = true;
    m_socket->Send(MakeHello({m_self, m_frames.Rewind()}));
    Write();
}

void
TcpSender::OnRoom(Ptr<Socket> /*socket*/, uint32_t /*room*/)
{
    Write();
}

void
TcpSender::OnDead(Ptr<Socket> socket)
{
    if (socket != m_socket)
    {
        return;
    }
    NS_LOG_WARN("replica " << m_self << " has lost its connection to "
                           << InetSocketAddress::ConvertFrom(m_peer).GetIpv4());
    m_socket = nullptr;
    m_connected = false;
    m_unwritten = nullptr;
    // The socket is still in the call that reported its death, so it must outlive this one.
    Simulator::ScheduleNow([this, socket] {
        socket->SetSendCallback(MakeNullCallback<void, Ptr<Socket>, uint32_t>());
        if (!m_frames.IsEmpty())
        {
            Connect();
        }
    });
}

void
TcpSender::Disown()
{
    if (m_socket)
    {
        const auto none = MakeNullCallback<void, Ptr<Socket>>();
        m_socket->SetConnectCallback(none, none);
        m_socket->SetCloseCallbacks(none, none);
        m_socket->SetSendCallback(MakeNullCallback<void, Ptr<Socket>, uint32_t>());
        m_socket = nullptr;
    }
}

void
TcpSender::Write()
{
    if (!m_connected)
    {
        return;
    }
    // The socket's buffer holds exactly what is unacknowledged, the hello perhaps included.
    m_frames.ForgetAcknowledged(m_capacity - m_socket->GetTxAvailable());
    while (const uint32_t room = m_socket->GetTxAvailable())
    {
        if (!m_unwritten)
        {
            const Envelope* const next = m_frames.Take();
            if (next == nullptr)
            {
                return;
            }
            m_unwritten = MakeFrame(*next);
        }
        const uint32_t count = std::min(room, m_unwritten->GetSize());
        if (m_socket->Send(m_unwritten->CreateFragment(0, count)) < 0)
        {
            return; // It is closing, and OnDead() will follow.
        }
        m_frames.OnWritten(count);
        m_unwritten->RemoveAtStart(count);
        if (m_unwritten->GetSize() == 0)
        {
            m_unwritten = nullptr;
        }
    }
}

} // namespace ns3::fever
