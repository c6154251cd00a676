#include "fever-byzantine.h"

#include "ns3/fever-hash.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The timers of the replica inside are moved up by one, to make room.
constexpr TimerId AGENDA_TIMER = 0;

} // namespace

Byzantine::Byzantine(Environment& outside,
                     Identity identity,
                     BehaviourOptions options,
                     const ReplicaFactory& makeInside)
    : Behaviour(outside, makeInside),
      m_identity(std::move(identity)),
      m_options(std::move(options))
{
}

void
Byzantine::OnTimer(TimerId timer)
{
    if (timer != AGENDA_TIMER)
    {
        OnInsideTimer(timer - 1);
        return;
    }
    while (!m_agenda.empty() && m_agenda.begin()->first <= Now())
    {
        m_agenda.extract(m_agenda.begin()).mapped()();
    }
    Behaviour::SetTimer(AGENDA_TIMER,
                        m_agenda.empty() ? LocalTime::Never() : m_agenda.begin()->first);
}

void
Byzantine::OnInsideTimer(TimerId timer)
{
    Behaviour::OnTimer(timer);
}

void
Byzantine::SetTimer(TimerId timer, LocalTime deadline)
{
    Behaviour::SetTimer(timer + 1, deadline);
}

void
Byzantine::After(Duration delay, std::function<void()> action)
{
    m_agenda.emplace(Now() + delay, std::move(action));
    Behaviour::SetTimer(AGENDA_TIMER, m_agenda.begin()->first);
}

void
Byzantine::Transmit(NodeId to, const MessagePtr& message)
{
    Behaviour::Send(to, message);
}

void
Byzantine::TransmitToAll(const MessagePtr& message)
{
    Behaviour::Broadcast(message);
}

void
Byzantine::Filter(NodeId to, const MessagePtr& message)
{
    Behaviour::Send(to, message);
}

void
Byzantine::Notice(const MessagePtr& /*message*/)
{
}

void
Byzantine::Send(NodeId to, const MessagePtr& message)
{
    if (!IsActive())
    {
        Behaviour::Send(to, message);
        return;
    }
    Notice(message);
    Filter(to, message);
}

void
Byzantine::Broadcast(const MessagePtr& message)
{
    if (!IsActive())
    {
        Behaviour::Broadcast(message);
        return;
    }
    Notice(message);
    for (uint32_t step = 1; step < m_p.n; ++step)
    {
        Filter((Self() + step) % m_p.n, message);
    }
}

NodeId
Byzantine::Self() const
{
    return m_identity.keys.Owner();
}

bool
Byzantine::IsAccomplice(NodeId node) const
{
    const std::vector<NodeId>& all = m_options.accomplices;
    return node != Self() && std::find(all.begin(), all.end(), node) != all.end();
}

std::vector<bool>
Byzantine::Targets(uint32_t percent) const
{
    std::vector<bool> targets(m_p.n);
    if (m_options.targets)
    {
        for (const NodeId node : *m_options.targets)
        {
            targets.at(node) = true;
        }
        return targets;
    }
    std::vector<NodeId> others;
    for (NodeId node = m_p.n; node-- > 0;)
    {
        if (node != Self() && !IsAccomplice(node))
        {
            others.push_back(node);
        }
    }
    const std::size_t count = std::max<std::size_t>(1, others.size() * percent / 100);
    for (std::size_t i = 0; i < std::min(count, others.size()); ++i)
    {
        targets[others[i]] = true;
    }
    return targets;
}

bool
Byzantine::Plays(const char* trick, bool byDefault) const
{
    const auto& what = m_options.what;
    return what ? std::find(what->begin(), what->end(), trick) != what->end() : byDefault;
}

MessagePtr
ProposalOf(const BlockPtr& block, const CertificatePtr& proof)
{
    return Seal({MessageType::PROPOSAL, block->view, std::nullopt, nullptr, proof, {block}});
}

MessagePtr
AnnouncementOf(const CertificatePtr& qc)
{
    return Seal({MessageType::QC, qc->statement.view, std::nullopt, qc});
}

uint64_t
Scramble(uint64_t a, uint64_t b)
{
    return GetInteger<uint64_t>(DeriveSecret("adversary", a, b).data());
}

} // namespace ns3::fever
