#include "fever-committee.h"

#include "fever-message-router.h"
#include "fever-replica-application.h"

#include "ns3/fever-random.h"
#include "ns3/log.h"

namespace ns3::fever
{

NS_LOG_COMPONENT_DEFINE("FeverCommittee");
NS_OBJECT_ENSURE_REGISTERED(Committee);

Committee::Committee()
    : m_signingDraws(CreateObject<UniformRandomVariable>()),
      m_leaderDraws(CreateObject<UniformRandomVariable>()),
      m_asynchronyDraws(CreateObject<UniformRandomVariable>())
{
}

Committee::~Committee() = default;

int64_t
Committee::AssignStreams(int64_t stream)
{
    if (m_events)
    {
        throw std::logic_error("assign streams before Install(), which draws from them");
    }
    m_signingDraws->SetStream(stream);
    m_leaderDraws->SetStream(stream + 1);
    m_asynchronyDraws->SetStream(stream + 2);
    return 3;
}

ApplicationContainer
Committee::Install(const NodeContainer& nodes,
                   Ptr<Transport> transport,
                   const std::vector<Window>& windows,
                   const std::vector<Fault>& faults,
                   const std::vector<Restart>& restarts)
{
    if (m_events)
    {
        throw std::logic_error("a committee is installed once, on all its nodes together");
    }
    const uint32_t n = nodes.GetN();
    const std::optional<Arrivals> arrivals = ArrivalsFor(n);
    m_builder = std::make_unique<ReplicaBuilder>(SettingsFor(n), DrawSeed(m_signingDraws), [this] {
        return DrawSeed(m_leaderDraws);
    });
    if (const std::string why = restarts.empty() ? "" : ObstacleToRestarts(SettingsFor(n));
        !why.empty())
    {
        throw std::invalid_argument(why);
    }
    m_events =
        std::make_unique<EventStream>(PremisesOf(*m_builder, arrivals, windows, faults, restarts),
                                      m_eventTrace,
                                      m_tickTrace);
    m_archive = std::make_unique<Archive>(n);
    m_router = std::make_unique<MessageRouter>(*m_builder, *m_events, windows, m_asynchronyDraws);
    NS_LOG_INFO(n << " replicas run " << m_pacemakerName << " with the " << m_coreName
                  << " core; Δ = " << Describe(m_builder->GetParameters().delta)
                  << ", Γ = " << Describe(m_builder->GetParameters().gamma));

    // This also keeps the parts, which the replicas point to, for as long as the simulation lasts.
    Simulator::ScheduleDestroy([self = Ptr<Committee>(this)] { self->Dispose(); });
    m_router->Open(nodes, transport);
    m_router->PlanRestarts(restarts);

    std::vector<std::vector<Fault>> faultsOf(n);
    for (const Fault& fault : faults)
    {
        faultsOf[fault.node].push_back(fault);
    }
    std::vector<std::vector<Restart>> restartsOf(n);
    for (const Restart& restart : restarts)
    {
        restartsOf[restart.node].push_back(restart);
    }
    ApplicationContainer applications;
    for (NodeId id = 0; id < n; ++id)
    {
        const auto replica = CreateObject<ReplicaApplication>();
        nodes.Get(id)->AddApplication(replica);
        replica->Join(*m_builder,
                      {m_router.get(), m_events.get(), m_archive.get(), arrivals},
                      id,
                      faultsOf[id],
                      restartsOf[id]);
        m_router->Add(replica);
        applications.Add(replica);
    }
    if (m_skip)
    {
        m_router->SkipBlackouts();
    }
    return applications;
}

const LeaderSchedule&
Committee::GetLeaders() const
{
    return *m_builder->GetLeaders();
}

const Monitor&
Committee::GetMonitor() const
{
    return m_events->GetMonitor();
}

Summary
Committee::Finish()
{
    if (!m_events)
    {
        throw std::logic_error("there is no run to finish: call Install() first");
    }
    NS_LOG_INFO("the run ends at " << Describe(Timeline::Now()));
    return m_events->GetMonitor().Finish(std::max(Timeline::Now(), GlobalTime{}));
}

void
Committee::DoDispose()
{
    if (m_router)
    {
        m_router->Dispose();
    }
    Object::DoDispose();
}

} // namespace ns3::fever
