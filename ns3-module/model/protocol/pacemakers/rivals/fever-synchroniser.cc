#include "fever-synchroniser.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr TimerId RETRANSMIT_TIMER = 6;

} // namespace

Synchroniser::Synchroniser(Context& context)
    : m_context(context),
      m_environment(context.GetEnvironment()),
      m_p(context.GetIdentity().parameters)
{
}

void
Synchroniser::OnTimer(TimerId timer)
{
    if (timer == RETRANSMIT_TIMER)
    {
        Retransmit();
    }
    else
    {
        OnAlarm(timer);
    }
}

void
Synchroniser::OnMessage(NodeId from, const Message& message)
{
    if (message.type == STUCK)
    {
        if (m_p.retransmit && message.view < m_catchUp.view)
        {
            m_context.Send(from, m_catchUp);
        }
    }
    else if (message.view >= 0 && message.type != REPORT)
    {
        Handle(from, message);
    }
    else if (message.view >= std::max<View>(m_view, 0) && message.qc &&
             Leader(message.view) == m_context.Self())
    {
        OnReport(from, message);
    }
}

void
Synchroniser::Enter(View view, const char* cause)
{
    m_view = view;
    m_environment.Report(Entered{view, cause, Clock()});
    m_reports.ForgetBelow(view);
    m_unanswered.erase(std::remove_if(m_unanswered.begin(),
                                      m_unanswered.end(),
                                      [view](const auto& one) { return one.second.view <= view; }),
                       m_unanswered.end());
    SendReport(view);
}

void
Synchroniser::SendReport(View view)
{
    // Channels are authenticated and nobody passes it on, so it needs no signature.
    m_context.Send(Leader(view), {REPORT, view, std::nullopt, m_context.GetCore().HighQc()});
}

void
Synchroniser::OnReport(NodeId from, const Message& message)
{
    CountReport(from, message.view);
}

void
Synchroniser::CountReport(NodeId from, View view)
{
    if (m_reports.Add(view, Signature{from}) == m_p.quorum)
    {
        m_context.GetCore().OnQuorumEntered(view);
    }
}

View
Synchroniser::CurrentView() const
{
    return m_view;
}

NodeId
Synchroniser::Leader(View view) const
{
    return m_context.GetIdentity().leaders->OfTurn(view / m_p.k);
}

bool
Synchroniser::IsOpen(View view) const
{
    return view == m_view;
}

void
Synchroniser::SetProofOfEntry(View view, CertificatePtr proof)
{
    m_proven = view;
    m_proof = std::move(proof);
}

CertificatePtr
Synchroniser::ProofOfEntry(View view) const
{
    const Statement& highest = m_context.GetCore().HighQc()->statement;
    const bool follows =
        view > 0 && highest.view == view - 1 && highest.kind == StatementKind::VOTE;
    return view == m_proven && !follows ? m_proof : nullptr;
}

LocalTime
Synchroniser::Clock() const
{
    return m_environment.Now();
}

void
Synchroniser::SetAlarm(TimerId timer, Duration after)
{
    m_environment.SetTimer(timer, m_environment.Now() + after);
}

Message
Synchroniser::Signed(MessageType type, StatementKind kind, View view) const
{
    return {type, view, m_context.GetIdentity().keys.Sign({kind, view})};
}

Message
Synchroniser::Carrying(MessageType type, View view, CertificatePtr proof)
{
    return {type, view, std::nullopt, nullptr, std::move(proof)};
}

uint32_t
Synchroniser::Count(Tally& tally, StatementKind kind, const Message& message)
{
    return message.share && message.share->statement == Statement{kind, message.view}
               ? tally.Add(message.view, message.share->signature)
               : 0;
}

CertificatePtr
Synchroniser::Certify(const Tally& tally, StatementKind kind, View view) const
{
    return m_context.GetIdentity().keys.Combine({kind, view},
                                                tally.Signatures(view),
                                                SignersNeeded(kind));
}

void
Synchroniser::Insist(NodeId to, Message message)
{
    if (m_p.retransmit && message.view > m_view)
    {
        if (m_unanswered.empty())
        {
            SetAlarm(RETRANSMIT_TIMER, *m_p.retransmit + TIE);
        }
        m_unanswered.emplace_back(to, message);
    }
    Post(to, std::move(message));
}

void
Synchroniser::SetCatchUp(Message message)
{
    m_catchUp = std::move(message);
}

void
Synchroniser::Retransmit()
{
    if (m_unanswered.empty() || !m_p.retransmit)
    {
        return;
    }
    for (const auto& [to, message] : m_unanswered)
    {
        Post(to, message);
    }
    m_environment.Broadcast(Seal(Carrying(STUCK, m_view, m_catchUp.proof)));
    SetAlarm(RETRANSMIT_TIMER, *m_p.retransmit);
}

void
Synchroniser::Post(NodeId to, Message message)
{
    if (to == EVERYONE)
    {
        m_context.Broadcast(std::move(message));
    }
    else
    {
        m_context.Send(to, std::move(message));
    }
}

const std::vector<NodeId>&
Synchroniser::LeadersFrom(View view, uint32_t count)
{
    if (view != m_listedFrom || count != m_listed.size())
    {
        m_listedFrom = view;
        m_listed.clear();
        std::vector<bool> seen(m_p.n);
        for (View next = view; m_listed.size() < std::min(count, m_p.n); ++next)
        {
            if (const NodeId leader = Leader(next); !seen[leader])
            {
                seen[leader] = true;
                m_listed.push_back(leader);
            }
        }
    }
    return m_listed;
}

} // namespace ns3::fever
