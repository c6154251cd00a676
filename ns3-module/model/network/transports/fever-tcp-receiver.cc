#include "fever-tcp-receiver.h"

namespace ns3::fever
{

TcpReceiver::TcpReceiver(NodeId self,
                         uint32_t n,
                         std::vector<Ptr<Socket>> listeners,
                         Transport::Receiver deliver)
    : m_self(self),
      m_listeners(std::move(listeners)),
      m_deliver(std::move(deliver)),
      m_nextFrame(n),
      m_latest(n)
{
    for (const Ptr<Socket>& listener : m_listeners)
    {
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(&TcpReceiver::OnAccepted, this));
        listener->Listen();
    }
}

void
TcpReceiver::OnAccepted(Ptr<Socket> socket, const Address& /*from*/)
{
    m_readers.try_emplace(socket, m_self, [this](uint64_t index, const Envelope& envelope) {
        OnFrame(index, envelope);
    });
    socket->SetRecvCallback(MakeCallback(&TcpReceiver::OnData, this));
}

void
TcpReceiver::OnData(Ptr<Socket> socket)
{
    const auto found = m_readers.find(socket);
    const Ptr<Packet> bytes = socket->Recv();
    if (found == m_readers.end() || !bytes)
    {
        return;
    }
    FrameReader& reader = found->second;
    if (!reader.Feed(bytes))
    {
        Forget(socket);
        return;
    }
    // A sender whose connection died opens another without telling us of the first.
    const NodeId sender = reader.Sender().value_or(NO_NODE);
    if (sender < m_latest.size() && m_latest[sender] != socket)
    {
        if (m_latest[sender])
        {
            Forget(m_latest[sender]);
        }
        m_latest[sender] = socket;
    }
}

void
TcpReceiver::OnFrame(uint64_t index, const Envelope& envelope)
{
    if (envelope.from >= m_nextFrame.size() || index < m_nextFrame[envelope.from])
    {
        return;
    }
    m_nextFrame[envelope.from] = index + 1;
    if (envelope.message)
    {
        m_deliver(envelope);
    }
}

void
TcpReceiver::Forget(Ptr<Socket> socket)
{
    if (m_readers.erase(socket) > 0)
    {
        socket->Close();
    }
}

} // namespace ns3::fever
