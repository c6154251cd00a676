#include "fever-replica-application.h"

#include "fever-committee.h"

#include "ns3/fever-correct-replica.h"
#include "ns3/fever-prefetch.h"

#include <algorithm>

namespace ns3::fever
{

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
ReplicaApplication::Join(Ptr<Committee> committee, NodeId id, const std::vector<Fault>& faults)
{
    m_committee = committee;
    m_id = id;
    m_n = committee->m_parameters.n;
    m_faulty = !faults.empty();
    m_clock = NodeClock::Of(GetNode());
    m_timers.emplace(m_clock, [this] { Wake(); });

    const Identity identity{committee->m_parameters,
                            Keyring(committee->m_scheme, id),
                            committee->m_leaders};
    ReplicaFactory makeReplica = [this, identity](Environment& environment) {
        return m_committee->MakeReplica(environment, identity);
    };
    for (const Fault& fault : faults)
    {
        makeReplica = [this, &identity, &fault, inside = makeReplica](Environment& outside) {
            const BehaviourEntry& entry = Behaviours().Get(fault.behaviour);
            std::unique_ptr<Behaviour> behaviour =
                entry.make(outside, identity, fault.options, inside);
            const bool forGood = entry.mute && fault.end == GlobalTime::Never();
            m_switches.push_back({fault.start, behaviour.get(), true, entry.mute, forGood});
            m_switches.push_back({fault.end, behaviour.get(), false, entry.mute, false});
            return behaviour;
        };
    }
    m_replica = makeReplica(*this);

    // At one instant faults begin before others end, so that two in a row leave no opening.
    std::stable_sort(m_switches.begin(), m_switches.end(), [](const Switch& a, const Switch& b) {
        return std::tie(a.time, b.active) > std::tie(b.time, a.active);
    });
    for (const Switch& change : m_switches)
    {
        Timeline::Appoint(change.time, [this] { Wake(); });
    }
}

void
ReplicaApplication::StartApplication()
{
    Timeline::Appoint(m_clock->NextChange(), [this] { Wake(); });
    Timeline::At(GlobalTime{}, [this] {
        Wake();
        m_running = true;
        m_replica->Start();
    });
}

void
ReplicaApplication::StopApplication()
{
    m_running = false;
}

void
ReplicaApplication::DoDispose()
{
    m_replica.reset();
    m_timers.reset();
    m_clock = nullptr;
    m_committee = nullptr;
    Application::DoDispose();
}

GlobalTime
ReplicaApplication::Wake()
{
    PrefetchBytes<sizeof(CorrectReplica)>(m_replica.get());
    PrefetchBytes<sizeof(NodeClock)>(PeekPointer(m_clock));
    const GlobalTime now = Timeline::Now();
    m_now = now;
    m_committee->CatchUp(now);
    if (now >= m_timers->NextDue() || now >= m_clock->NextChange() || IsSwitchDue())
    {
        DoWhatIsDue();
    }
    return now;
}

bool
ReplicaApplication::IsSwitchDue() const
{
    return !m_switches.empty() && m_switches.back().time <= m_now;
}

void
ReplicaApplication::DoWhatIsDue()
{
    while (m_clock->NextChange() <= m_now)
    {
        ChangeClock();
    }
    while (IsSwitchDue())
    {
        ApplySwitch();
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
    m_clock->Change();
    m_timers->Rearm();
    m_committee->Emit(
        m_now,
        m_id,
        ClockChanged{Now() + m_jumps, m_clock->GetOscillator().drift, Now() - before});
    Timeline::Appoint(m_clock->NextChange(), [this] { Wake(); });
}

void
ReplicaApplication::ApplySwitch()
{
    const Switch change = m_switches.back();
    m_switches.pop_back();
    change.behaviour->SetActive(change.active);
    if (!change.mute)
    {
        m_misbehaviours += change.active ? 1 : -1;
    }
    if (change.forGood)
    {
        m_committee->m_archive->Retire(m_id);
    }
}

bool
ReplicaApplication::IsMisbehaving() const
{
    return m_misbehaviours > 0;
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

void
ReplicaApplication::SetTimer(TimerId timer, LocalTime deadline)
{
    m_timers->Set(timer, deadline);
}

void
ReplicaApplication::Send(NodeId to, const MessagePtr& message)
{
    m_committee->Send({m_id, to, m_sent++, m_now, message});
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
        m_committee->Send(envelope);
    }
}

uint64_t
ReplicaApplication::TransactionsArrived() const
{
    return m_committee->TransactionsArrived();
}

void
ReplicaApplication::Store(const BlockPtr& block)
{
    m_committee->m_archive->Store(m_id, block);
}

BlockPtr
ReplicaApplication::Load(const BlockId& id) const
{
    return m_committee->m_archive->Load(m_id, id);
}

void
ReplicaApplication::Report(const Step& step)
{
    std::visit([this](const auto& what) { m_committee->Emit(m_now, m_id, what); }, step);
    if (const auto* entered = std::get_if<Entered>(&step))
    {
        m_view = entered->view;
        m_enterTrace(entered->view);
    }
    else if (const auto* forwarded = std::get_if<Forwarded>(&step))
    {
        m_jumps = m_jumps + (forwarded->to - forwarded->from);
    }
    else if (const auto* committed = std::get_if<Committed>(&step))
    {
        m_commitTrace(committed->block.height);
    }
}

} // namespace ns3::fever
