#pragma once

#include "fever-transport.h"

#include "ns3/fever-flow.h"
#include "ns3/nstime.h"

#include <deque>

namespace ns3::fever
{

/// Whole messages across a WanChannel, each pair's in the order and at the pace of Linux's TCP. It
/// needs no IP stack, and a few events for a message of any size.
class FlowTransport : public Transport
{
  public:
    static TypeId GetTypeId();

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    void Send(const Envelope& envelope) override;
    bool LoseOnWire(const Cut& cut) override;
    void OnCutsChanged() override;
    void SetUp(NodeId node, bool up) override;

  private:
    void DoDispose() override;
    Flow& FlowOf(NodeId from, NodeId to);

    uint32_t m_segmentSize = 0;
    uint32_t m_initialWindow = 0;
    uint32_t m_bufferSize = 0;
    uint64_t m_queueLimit = 0;
    bool m_slowStartAfterIdle = false;
    Time m_minRto;
    Time m_maxRto;
    uint32_t m_retries = 0;
    Time m_connectTimeout;

    FlowNetwork m_network;
    std::deque<Flow> m_flows;        ///< Each is made when it is first used.
    std::vector<Flow*> m_flowOfPair; ///< At from * n + to.
    std::vector<bool> m_down;
};

} // namespace ns3::fever
