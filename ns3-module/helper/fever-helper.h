#pragma once

#include "ns3/fever-committee.h"
#include "ns3/fever-cpu-transport.h"
#include "ns3/object-factory.h"

namespace ns3::fever
{

/// Installs one committee of replicas. Set everything, then call Install() once.
class FeverHelper
{
  public:
    /// Messages go over TCP unless SetTransport() says otherwise.
    FeverHelper();

    /// An attribute of ns3::fever::Committee.
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /// A key of PacemakerKeys(): see Committee::SetKey().
    void SetKey(const std::string& name, const PacemakerValue& value);

    /// "ns3::fever::" and TcpTransport, FlowTransport, UdpTransport or MessageTransport; then
    /// attribute pairs.
    template <typename... Attributes>
    void SetTransport(const std::string& type, Attributes&&... attributes)
    {
        m_transport = ObjectFactory(type, std::forward<Attributes>(attributes)...);
    }

    /// What computing costs. Unless this is called, it takes no time.
    void SetCpu(const CpuCosts& costs);
    /// The same, for one replica that differs.
    void SetCpu(NodeId node, const CpuCosts& costs);
    void AddWindow(const Window& window);
    void AddFault(const Fault& fault);
    void AddRestart(const Restart& restart);
    int64_t AssignStreams(int64_t stream);

    /// Replica i goes on the i-th node. Throws std::invalid_argument if the settings make no sense.
    ApplicationContainer Install(const NodeContainer& nodes);

    /// For its "Event" trace source, and for Finish().
    Ptr<Committee> GetCommittee() const;

  private:
    Ptr<Committee> m_committee;
    ObjectFactory m_transport;
    CpuCosts m_cpu;
    std::map<NodeId, CpuCosts> m_ownCpus;
    std::vector<Window> m_windows;
    std::vector<Fault> m_faults;
    std::vector<Restart> m_restarts;
};

} // namespace ns3::fever
