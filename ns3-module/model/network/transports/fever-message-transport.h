#pragma once

#include "fever-transport.h"

#include "ns3/fever-wan-channel.h"

namespace ns3::fever
{

/// Hands whole messages across a WanChannel: its delays, sizes and queues, but no IP stack.
class MessageTransport : public Transport
{
  public:
    static TypeId GetTypeId();

    void Open(const NodeContainer& nodes, Receiver receiver) override;
    void Send(const Envelope& envelope) override;
    double AssuredRate(NodeId node) const override;

  private:
    Ptr<WanChannel> m_channel;
    std::vector<WanChannel::Port> m_ports;
    Receiver m_receiver;
    double m_slowestUplink = std::numeric_limits<double>::infinity();
};

} // namespace ns3::fever
