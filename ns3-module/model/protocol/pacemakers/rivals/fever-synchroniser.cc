#include "fever-synchroniser.h"

#include "ns3/fever-invariant.h"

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

// Inputs. Retransmission is handled here, and the rest goes to the subclass.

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

// A report counts only if it has a QC, and is for a view that this replica leads and has not left.
void
Synchroniser::OnMessage(NodeId from, const Message& message)
{
    if (message.type == STUCK)
    {
        OnStuck(from, message.view);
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

// Changing view.

// Rule 1. A replica that enters a view stops repeating what it sent to get there, and reports its
// highest QC to the view's leader.
void
Synchroniser::Enter(View view, const char* cause)
{
    MoveTo(view, cause);
    SendReport(view);
}

void
Synchroniser::MoveTo(View view, const char* cause)
{
    m_view = view;
    m_openingQc = nullptr;
    m_environment.Report(Entered{view, cause, Clock()});
    m_reports.ForgetBelow(view);
    m_unanswered.erase(std::remove_if(m_unanswered.begin(),
                                      m_unanswered.end(),
                                      [view](const auto& one) { return one.second.view <= view; }),
                       m_unanswered.end());
}

void
Synchroniser::SendReport(View view)
{
    // Channels are authenticated and nobody passes a report on, so a report needs no signature.
    m_context.Send(Leader(view), {REPORT, view, std::nullopt, m_context.GetCore().HighQc()});
}

// Rule 2. A leader that has reports from a quorum lets its core propose.
void
Synchroniser::OnReport(NodeId from, const Message& message)
{
    CountReport(from, message.view);
}

void
Synchroniser::CountReport(NodeId from, View view)
{
    const uint32_t reporters = m_reports.Add(view, Signature{from});
    FEVER_INVARIANT(reporters <= m_p.n);
    if (reporters == m_p.quorum)
    {
        m_context.GetCore().OnQuorumEntered(view);
    }
}

// Rule 3. A proposal carries the certificate that opened its view, so that it brings in those who
// missed that certificate. A proposal on the previous view's QC needs no other proof.
void
Synchroniser::SetProofOfEntry(View view, CertificatePtr proof)
{
    m_viewOfProof = view;
    m_proof = std::move(proof);
}

CertificatePtr
Synchroniser::ProofOfEntry(View view) const
{
    const Statement& highest = m_context.GetCore().HighQc()->statement;
    const bool hasPreviousQc =
        view > 0 && highest.view == view - 1 && highest.kind == StatementKind::VOTE;
    return view == m_viewOfProof && !hasPreviousQc ? m_proof : nullptr;
}

// Entering by a QC alone, if the setting `lean` asks for it.

// The leader needs no reports if it has the QC too. A Byzantine ex-leader can keep the QC from it,
// and so make it lose its view.
bool
Synchroniser::EnterByQc(const CertificatePtr& qc)
{
    const View view = qc->statement.view + 1;
    if (view <= m_view)
    {
        return false;
    }
    SetCatchUp({REPORT, view, std::nullopt, qc});
    MoveTo(view, "qc");
    m_openingQc = qc;
    return true;
}

const CertificatePtr&
Synchroniser::OpeningQc() const
{
    return m_openingQc;
}

// Byzantine leaders can show their QCs to only some replicas, and leave too few in any one view to
// ask for the next. So a request for the next view carries the QC, and a relay tells everyone.
void
Synchroniser::PassOnQc(const Message& message)
{
    const CertificatePtr& qc = message.qc;
    if (m_p.lean && qc && qc->statement.kind == StatementKind::VOTE &&
        qc->statement.view + 1 == m_view && qc->statement.view > m_qcPassedOn)
    {
        m_qcPassedOn = qc->statement.view;
        m_environment.Broadcast(Seal({MessageType::QC, m_qcPassedOn, std::nullopt, qc}));
    }
}

// Retransmission, if the setting `retransmit` gives it a period.

// Rule 4. What a replica sends to reach a later view is kept until the replica gets there.
void
Synchroniser::Insist(NodeId to, Message message)
{
    if (m_p.retransmit && message.view > m_view)
    {
        if (m_unanswered.empty())
        {
            SetAlarm(RETRANSMIT_TIMER, WaitToRetransmit(*m_p.retransmit, false) + TIE);
        }
        m_unanswered.emplace_back(to, message);
    }
    Post(to, std::move(message));
}

// Rule 5. Once a period, a replica that still waits sends all of that again. It also tells everyone
// which view it is stuck in, with the last certificate that let it move on.
void
Synchroniser::Retransmit()
{
    if (m_unanswered.empty() || !m_p.retransmit)
    {
        return;
    }
    for (const auto& [to, message] : m_unanswered)
    {
        FEVER_INVARIANT(message.view > m_view);
        Post(to, message);
    }
    m_environment.Broadcast(Seal(Carrying(STUCK, m_view, m_catchUp->proof)));
    SetAlarm(RETRANSMIT_TIMER, WaitToRetransmit(*m_p.retransmit, true));
}

Duration
Synchroniser::WaitToRetransmit(Duration period, bool /*again*/)
{
    return period;
}

// Rule 6. A replica that is further on answers with its catch-up message.
void
Synchroniser::OnStuck(NodeId from, View view)
{
    if (m_p.retransmit && view < m_catchUp->view)
    {
        m_context.Send(from, *m_catchUp);
    }
}

void
Synchroniser::SetCatchUp(Message message)
{
    m_catchUp = SealMoved(std::move(message));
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

// Restarts. The view is durable, so that it never goes back, and so is the message that lets others
// catch up. Whatever was being collected is lost, and comes again only with retransmission.

PacemakerState
Synchroniser::CommonState() const
{
    PacemakerState state{m_view};
    state.message = m_catchUp;
    return state;
}

void
Synchroniser::Resume(const PacemakerState& saved)
{
    if (saved.view == NO_VIEW)
    {
        Start();
        return;
    }
    m_catchUp = saved.message;
    OnResume(saved);
}

void
Synchroniser::OnResume(const PacemakerState& saved)
{
    Enter(saved.view, "restart");
    SetAlarm(0, m_p.gamma + TIE);
}

Duration
Synchroniser::LeadOf(LocalTime clock) const
{
    return clock - m_environment.TimeOfDay();
}

LocalTime
Synchroniser::ResumedClock(const PacemakerState& saved, Duration least) const
{
    return std::max(m_environment.TimeOfDay() + saved.clockLead, LocalTime::At(least));
}

// Views, leaders and time.

View
Synchroniser::CurrentView() const
{
    return m_view;
}

bool
Synchroniser::IsOpen(View view) const
{
    return view == m_view;
}

NodeId
Synchroniser::Leader(View view) const
{
    return m_context.GetIdentity().leaders->OfTurn(view / m_p.k);
}

const std::vector<NodeId>&
Synchroniser::LeadersFrom(View view, uint32_t count)
{
    if (view != m_leadersFromView || count != m_leaders.size())
    {
        m_leadersFromView = view;
        m_leaders.clear();
        std::vector<bool> seen(m_p.n);
        for (View next = view; m_leaders.size() < std::min(count, m_p.n); ++next)
        {
            if (const NodeId leader = Leader(next); !seen[leader])
            {
                seen[leader] = true;
                m_leaders.push_back(leader);
            }
        }
    }
    FEVER_INVARIANT(m_leaders.size() == std::min(count, m_p.n));
    return m_leaders;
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

// Signatures and certificates.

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

} // namespace ns3::fever
