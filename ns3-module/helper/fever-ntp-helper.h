#pragma once

#include "ns3/fever-node-clock.h"
#include "ns3/node-container.h"
#include "ns3/random-variable-stream.h"

namespace ns3::fever
{

/**
 * Gives nodes time daemons, each of which polls at a random phase.
 *
 * Set the clocks up first. A clock's drift is then its rate error in holdover, and its offset is a
 * late start, which the daemon leaves alone. NodeClock::GetDaemon() gives access to one daemon.
 */
class NtpHelper
{
  public:
    explicit NtpHelper(const DaemonSettings& settings = {});

    /// Each daemon holds its clock at a random error within plus or minus this. By default 0.
    void SetAccuracy(const Time& most);
    /// Takes two streams. Call it before Install(), which draws from them.
    int64_t AssignStreams(int64_t stream);

    void Install(const NodeContainer& nodes) const;
    /// This node's daemon holds its clock exactly so far ahead, or behind if that is negative.
    void Install(Ptr<Node> node, const Time& ahead) const;

    /// Makes a window cut daemons off from their source, as CutOffFromSource() says. `nodes` is the
    /// whole committee. Call it after Install().
    static void AddWindow(const NodeContainer& nodes, const Window& window);

  private:
    DaemonSettings m_settings;
    Time m_accuracy;
    Ptr<UniformRandomVariable> m_errorDraws;
    Ptr<UniformRandomVariable> m_phaseDraws;
};

} // namespace ns3::fever
