#include "fever-helper.h"

#include "ns3/fever-flow-transport.h"
#include "ns3/fever-message-transport.h"
#include "ns3/fever-packet-meter.h"
#include "ns3/fever-tcp-transport.h"
#include "ns3/fever-udp-transport.h"

namespace ns3::fever
{

FeverHelper::FeverHelper()
    : m_committee(CreateObject<Committee>())
{
    // Transports are chosen by name, so nothing else would make a static link keep them.
    MessageTransport::GetTypeId();
    FlowTransport::GetTypeId();
    UdpTransport::GetTypeId();
    m_transport.SetTypeId(TcpTransport::GetTypeId());
}

void
FeverHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_committee->SetAttribute(name, value);
}

void
FeverHelper::SetKey(const std::string& name, const PacemakerValue& value)
{
    m_committee->SetKey(name, value);
}

void
FeverHelper::SetCpu(const CpuCosts& costs)
{
    m_cpu = costs;
}

void
FeverHelper::SetCpu(NodeId node, const CpuCosts& costs)
{
    m_ownCpus[node] = costs;
}

void
FeverHelper::AddWindow(const Window& window)
{
    m_windows.push_back(window);
}

void
FeverHelper::AddFault(const Fault& fault)
{
    m_faults.push_back(fault);
}

void
FeverHelper::AddRestart(const Restart& restart)
{
    m_restarts.push_back(restart);
}

int64_t
FeverHelper::AssignStreams(int64_t stream)
{
    return m_committee->AssignStreams(stream);
}

ApplicationContainer
FeverHelper::Install(const NodeContainer& nodes)
{
    Ptr<Transport> transport = m_transport.Create<Transport>();
    if (const bool isTcp = DynamicCast<TcpTransport>(transport) != nullptr;
        isTcp || DynamicCast<UdpTransport>(transport))
    {
        transport = CreateObject<PacketMeter>(transport, isTcp);
    }
    if (!m_cpu.IsFree() || !m_ownCpus.empty())
    {
        transport = CreateObject<CpuTransport>(transport, m_cpu, m_ownCpus);
    }
    return m_committee->Install(nodes, transport, m_windows, m_faults, m_restarts);
}

Ptr<Committee>
FeverHelper::GetCommittee() const
{
    return m_committee;
}

} // namespace ns3::fever
