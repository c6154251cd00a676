#include "testbed.h"

#include "clock-setup.h"
#include "network-setup.h"
#include "protocol-setup.h"
#include "streams.h"
#include "support/process/memory-guard.h"

#include "ns3/fever-event-loop.h"
#include "ns3/fever-radix-scheduler.h"
#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

namespace ns3::fever
{

void
SeedSimulator(uint64_t seed)
{
    // ns-3's runs are independent substreams, which its seeds are not. It has 2^51 of them.
    constexpr int RUN_BITS = 48;
    RngSeedManager::SetSeed(static_cast<uint32_t>(1 + (seed >> RUN_BITS)));
    RngSeedManager::SetRun(seed & ((uint64_t{1} << RUN_BITS) - 1));
}

SimulatorSession::SimulatorSession(uint64_t seed)
{
    SeedSimulator(seed);
    StringValue kind;
    GlobalValue::GetValueByName("SimulatorImplementationType", kind);
    if (kind.Get() == "ns3::DefaultSimulatorImpl")
    {
        GlobalValue::Bind("SimulatorImplementationType",
                          StringValue(EventLoop::GetTypeId().GetName()));
    }
    // A program that links us may have chosen or begun a simulator. It stays, with its events.
    Simulator::SetScheduler(ObjectFactory(RadixScheduler::GetTypeId().GetName()));
}

SimulatorSession::~SimulatorSession()
{
    Simulator::Destroy();
}

Testbed::Testbed(const Scenario& scenario,
                 const std::vector<Fault>& faults,
                 GlobalTime end,
                 const Observer& observer,
                 const std::optional<std::string>& transport)
    : m_session(scenario.seed),
      m_end(end),
      m_observer(observer)
{
    m_nodes.Create(scenario.protocol.nodes);
    transport ? m_helper.SetTransport(*transport) : ChooseTransport(scenario, m_helper, m_defaults);
    InstallNetwork(scenario, m_nodes, m_defaults, MakeCallback(&Testbed::OnPacket, this));
    if (m_observer.onStart)
    {
        Timeline::At(GlobalTime{}, m_observer.onStart);
    }
    // Before any event of the protocol's, so that none at `end` itself takes place.
    Timeline::Appoint(end, [] { Simulator::Stop(); });
    InstallClocks(scenario, faults, m_nodes);
    ConfigureProtocol(scenario, m_helper);
    for (const Window& window : scenario.windows)
    {
        m_helper.AddWindow(window);
    }
    if (m_observer.onFaults)
    {
        m_observer.onFaults(faults);
    }
    for (const Fault& fault : faults)
    {
        m_helper.AddFault(fault);
    }
    for (const Restart& restart : RestartsOf(scenario))
    {
        m_helper.AddRestart(restart);
    }
    m_helper.AssignStreams(COMMITTEE_STREAMS);
    const Ptr<Committee> committee = m_helper.GetCommittee();
    committee->TraceConnectWithoutContext("Tick", MakeCallback(&Testbed::OnTick, this));
    if (m_observer.onEvent)
    {
        committee->TraceConnectWithoutContext("Event", MakeCallback(&Testbed::OnEvent, this));
    }
    m_replicas = m_helper.Install(m_nodes);
}

const ApplicationContainer&
Testbed::GetReplicas() const
{
    return m_replicas;
}

void
Testbed::OnEvent(const Event& event)
{
    m_observer.onEvent(event);
    const GlobalTime next = event.time + Duration::Nanos(1);
    if (m_observer.hasSeenEnough && next < m_end && m_observer.hasSeenEnough())
    {
        m_end = next;
        Timeline::Appoint(m_end, [] { Simulator::Stop(); });
    }
}

void
Testbed::OnPacket()
{
    constexpr uint64_t PACKETS_A_TICK = 128;
    if (++m_packets % PACKETS_A_TICK == 0)
    {
        OnTick();
    }
}

void
Testbed::OnTick() const
{
    WatchMemory();
    if (m_observer.onTick)
    {
        m_observer.onTick(std::max(Timeline::Now(), GlobalTime{}));
    }
}

Committee&
Testbed::Run()
{
    Simulator::Run();
    if (Timeline::Now() != m_end)
    {
        throw std::runtime_error("the run reached the end of ns-3's time at " +
                                 Describe(Timeline::Now()) +
                                 ", in a stretch that could not be skipped; shorten the duration");
    }
    return *m_helper.GetCommittee();
}

} // namespace ns3::fever
