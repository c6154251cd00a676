#include "fever-replica-application.h"

#include "fever-archive.h"
#include "fever-message-router.h"

#include "ns3/fever-correct-replica.h"
#include "ns3/fever-prefetch.h"
#include "ns3/log.h"

namespace ns3::fever
{

namespace
{

/// Holds the place of a replica that is played back.
class AbsentReplica final : public Replica
{
  public:
    explicit AbsentReplica(std::function<void()> onStart)
        : m_onStart(std::move(onStart))
    {
    }

    void Start() override
    {
        m_onStart();
    }

    void OnMessage(NodeId /*from*/, const MessagePtr& /*message*/) override
    {
    }

    void OnTimer(TimerId /*timer*/) override
    {
    }

  private:
    std::function<void()> m_onStart;
};

} // namespace

NS_LOG_COMPONENT_DEFINE("FeverReplicaApplication");
NS_OBJECT_ENSURE_REGISTERED(ReplicaApplication);

TypeId
ReplicaApplication::GetTypeId()
{
    static const TypeId id =
        TypeId("ns3::fever::ReplicaApplication")
            .SetParent<Application>()
            .SetGroupName("Fever")
            .AddTraceSource("Enter",
                            "The replica enters a view.",
                            MakeTraceSourceAccessor(&ReplicaApplication::m_enterTrace),
                            "ns3::fever::ReplicaApplication::EnterCallback")
            .AddTraceSource("Commit",
                            "The replica commits the block at a height.",
                            MakeTraceSourceAccessor(&ReplicaApplication::m_commitTrace),
                            "ns3::fever::ReplicaApplication::CommitCallback");
    return id;
}

ReplicaApplication::ReplicaApplication() = default;
ReplicaApplication::~ReplicaApplication() = default;

Ptr<NodeClock>
ReplicaApplication::GetClock() const
{
    return m_clock;
}

bool
ReplicaApplication::IsFaulty() const
{
    return m_faulty;
}

View
ReplicaApplication::GetView() const
{
    return m_view;
}

void
ReplicaApplication::Join(ReplicaBuilder& builder,
                         const Shared& shared,
                         NodeId id,
                         const std::vector<Fault>& faults,
                         const std::vector<Restart>& restarts)
{
    m_shared = shared;
    m_id = id;
    m_n = builder.GetParameters().n;
    m_builder = &builder;
    m_faults = faults;
    m_faulty = !faults.empty();
    for (const Restart& restart : restarts)
    {
        if (restart.losesDisk)
        {
            m_faulty = true;
            m_shared.archive->ExpectWipe();
        }
    }
    if (Transport& transport = m_shared.router->GetTransport();
        !restarts.empty() || transport.WaitsForWrites(id))
    {
        m_disk = std::make_unique<MemoryDisk>([&transport, id] { transport.OnWrite(id); });
    }
    m_clock = NodeClock::Of(GetNode());
    m_timers.emplace(m_clock, [this] { Wake(); });
    Build();
    for (const GlobalTime time : m_switches.Times())
    {
        Timeline::Appoint(time, [this] { Wake(); });
    }
}

void
ReplicaApplication::Build()
{
    m_replica = m_onPlaybackStart ? std::make_unique<AbsentReplica>(m_onPlaybackStart)
                                  : m_builder->Build(*this, m_id, m_faults, m_switches);
}

void
ReplicaApplication::PlayBack(std::function<void()> onStart)
{
    m_onPlaybackStart = std::move(onStart);
    m_switches = {};
    Build();
}

void
ReplicaApplication::PlayStep(const Step& step)
{
    Report(step);
}

void
ReplicaApplication::PlaySent(NodeId to, const MessagePtr& message)
{
    to == NO_NODE ? Broadcast(message) : Send(to, message);
}

void
ReplicaApplication::PlayReceived(const Envelope& envelope)
{
    m_shared.router->EmitReceived(m_now, envelope);
}

void
ReplicaApplication::ShutDown(bool losesDisk)
{
    m_running = false;
    m_switches = {};
    m_replica.reset();
    m_timers->CancelAll();
    if (losesDisk)
    {
        m_disk->Wipe();
        m_shared.archive->Wipe(m_id);
        m_now = Timeline::Now();
        m_view = NO_VIEW;
        if (m_builder->GetPacemaker().keepsFeversLemmas && Now() + m_jumps != TimeOfDay())
        {
            Report(Forwarded{Now() + m_jumps, TimeOfDay()});
        }
    }
}

void
ReplicaApplication::Boot()
{
    Build();
    Wake();
    if (m_started)
    {
        m_running = true;
        m_replica->Start();
    }
}

void
ReplicaApplication::StartApplication()
{
    Timeline::Appoint(m_clock->NextChange(), [this] { Wake(); });
    Timeline::At(GlobalTime{}, [this] {
        Wake();
        m_started = true;
        m_running = m_replica != nullptr;
        if (m_running)
        {
            m_replica->Start();
        }
    });
}

void
ReplicaApplication::StopApplication()
{
    m_started = false;
    m_running = false;
}

void
ReplicaApplication::DoDispose()
{
    m_replica.reset();
    m_timers.reset();
    m_clock = nullptr;
    Application::DoDispose();
}

GlobalTime
ReplicaApplication::Wake()
{
    PrefetchBytes<sizeof(CorrectReplica)>(m_replica.get());
    PrefetchBytes<sizeof(NodeClock)>(PeekPointer(m_clock));
    const GlobalTime now = Timeline::Now();
    m_now = now;
    m_shared.router->CatchUp(now);
    if (now >= m_timers->NextDue() || now >= m_clock->NextChange() || m_switches.IsDue(m_now))
    {
        DoWhatIsDue();
    }
    return now;
}

[[gnu::noinline]] void
ReplicaApplication::DoWhatIsDue()
{
    while (m_clock->NextChange() <= m_now)
    {
        ChangeClock();
    }
    while (m_switches.IsDue(m_now))
    {
        NS_LOG_INFO("a fault of replica " << m_id << " begins or ends at " << Describe(m_now));
        if (const bool goneForGood = m_switches.ApplyNext(); goneForGood)
        {
            m_shared.archive->Retire(m_id);
        }
    }
    while (const std::optional<TimerId> timer = m_timers->TakeDue(m_now))
    {
        if (m_running)
        {
            m_replica->OnTimer(*timer);
        }
    }
}

void
ReplicaApplication::ChangeClock()
{
    const LocalTime before = Now();
    const double ratio = m_clock->GetOscillator().drift.Ratio();
    const Duration lead = m_clock->TimeOfDayLead();
    m_clock->Change();
    m_timers->Rearm();
    const Drift& drift = m_clock->GetOscillator().drift;
    const Duration timeOfDayStep = m_clock->TimeOfDayLead() - lead;
    if (timeOfDayStep == Duration{} || Now() != before || drift.Ratio() != ratio)
    {
        m_shared.events->Emit(m_now, m_id, ClockChanged{Now() + m_jumps, drift, Now() - before});
    }
    if (timeOfDayStep != Duration{})
    {
        OnTimeOfDayStep(timeOfDayStep);
    }
    Timeline::Appoint(m_clock->NextChange(), [this] { Wake(); });
}

void
ReplicaApplication::OnTimeOfDayStep(Duration by)
{
    // Even on the interval clock, Fever takes its own clock from the time of day when it starts.
    if (m_builder->FollowsTimeOfDay() ||
        (!m_running && m_builder->GetPacemaker().keepsFeversLemmas))
    {
        m_jumps = m_jumps + by;
        m_shared.events->Emit(m_now,
                              m_id,
                              ClockChanged{Now() + m_jumps,
                                           m_clock->GetOscillator().drift,
                                           by,
                                           /*timeOfDayAlone=*/true});
    }
    if (m_running)
    {
        m_replica->OnTimeOfDayStep(by);
    }
}

bool
ReplicaApplication::IsMisbehaving() const
{
    return m_switches.IsMisbehaving();
}

const LocalTimers&
ReplicaApplication::GetTimers() const
{
    return *m_timers;
}

void
ReplicaApplication::ResumeAfterSkip()
{
    Wake();
    m_timers->Reschedule();
}

void
ReplicaApplication::Deliver(NodeId from, const MessagePtr& message)
{
    if (m_running)
    {
        m_replica->OnMessage(from, message);
    }
}

LocalTime
ReplicaApplication::Now() const
{
    return m_clock->GetOscillator().Read(m_now);
}

LocalTime
ReplicaApplication::TimeOfDay() const
{
    return Now() + m_clock->TimeOfDayLead();
}

void
ReplicaApplication::SetTimer(TimerId timer, LocalTime deadline)
{
    m_timers->Set(timer, deadline);
}

void
ReplicaApplication::Send(NodeId to, const MessagePtr& message)
{
    m_shared.router->Send({m_id, to, m_sent++, m_now, message});
}

void
ReplicaApplication::Broadcast(const MessagePtr& message)
{
    // From the next replica round, so that the uplink does not always favour low numbers.
    Envelope envelope{m_id, m_id, 0, m_now, message};
    for (uint32_t step = 1; step < m_n; ++step)
    {
        envelope.to = envelope.to + 1 == m_n ? 0 : envelope.to + 1;
        envelope.serial = m_sent++;
        m_shared.router->Send(envelope);
    }
}

uint64_t
ReplicaApplication::TransactionsArrived() const
{
    return TransactionsBy(m_shared.arrivals, Timeline::Now());
}

void
ReplicaApplication::Store(const BlockPtr& block)
{
    m_shared.archive->Store(m_id, block);
}

BlockPtr
ReplicaApplication::Load(const BlockId& id) const
{
    return m_shared.archive->Load(m_id, id);
}

Disk*
ReplicaApplication::GetDisk()
{
    return m_disk.get();
}

void
ReplicaApplication::Report(const Step& step)
{
    std::visit([this](const auto& what) { m_shared.events->Emit(m_now, m_id, what); }, step);
    if (const auto* entered = std::get_if<Entered>(&step))
    {
        NS_LOG_LOGIC("replica " << m_id << " enters view " << entered->view << " by "
                                << entered->cause);
        m_view = entered->view;
        m_enterTrace(entered->view);
    }
    else if (const auto* forwarded = std::get_if<Forwarded>(&step))
    {
        m_jumps = m_jumps + (forwarded->to - forwarded->from);
    }
    else if (const auto* committed = std::get_if<Committed>(&step))
    {
        NS_LOG_LOGIC("replica " << m_id << " commits block " << committed->block.height);
        m_commitTrace(committed->block.height);
    }
}

} // namespace ns3::fever
