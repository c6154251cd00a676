#pragma once

#include "simulation.h"

#include "ns3/fever-attribute-defaults.h"
#include "ns3/fever-helper.h"

namespace ns3::fever
{

/// Decides what every ns-3 stream that is assigned from now on draws.
void SeedSimulator(uint64_t seed);

/// Seeds the simulator, and destroys it however the run ends.
struct SimulatorSession
{
    explicit SimulatorSession(uint64_t seed);
    ~SimulatorSession();
    SimulatorSession(const SimulatorSession&) = delete;
    SimulatorSession& operator=(const SimulatorSession&) = delete;
};

/// A scenario set up on ns-3, with its faulty nodes chosen. It owns the simulator while it lives.
class Testbed
{
  public:
    /// `transport`, if it is given, names the ns-3 type that replaces the scenario's.
    Testbed(const Scenario& scenario,
            const std::vector<Fault>& faults,
            GlobalTime end,
            const Observer& observer,
            const std::optional<std::string>& transport = std::nullopt);
    Testbed(const Testbed&) = delete;
    Testbed& operator=(const Testbed&) = delete;

    /// The ReplicaApplication of each node.
    const ApplicationContainer& GetReplicas() const;
    /// Runs everything before the end.
    Committee& Run();

  private:
    void OnEvent(const Event& event);
    /// A large block is thousands of packets between two events.
    void OnPacket();
    void OnTick() const;

    AttributeDefaults m_defaults;
    SimulatorSession m_session;
    GlobalTime m_end;
    Observer m_observer;
    uint64_t m_packets = 0;
    NodeContainer m_nodes;
    FeverHelper m_helper;
    ApplicationContainer m_replicas;
};

} // namespace ns3::fever
