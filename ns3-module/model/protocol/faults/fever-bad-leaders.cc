#include "fever-bad-leaders.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// Fever's VC, and whatever another pacemaker's leaders and relays send in its place.
bool
AnnouncesProof(const Message& message)
{
    return BelongsToPacemaker(message.type) && message.proof && !message.share;
}

} // namespace

void
SilentLeader::Filter(NodeId to, const MessagePtr& message)
{
    if (message->type != MessageType::PROPOSAL && message->type != MessageType::QC &&
        !AnnouncesProof(*message))
    {
        Transmit(to, message);
    }
}

void
SilentLeader::Report(const Step& step)
{
    const bool unsent =
        std::holds_alternative<Proposed>(step) || std::holds_alternative<VcFormed>(step);
    if (!IsActive() || !unsent)
    {
        Behaviour::Report(step);
    }
}

void
SlowLeader::Filter(NodeId to, const MessagePtr& message)
{
    if (message->type == MessageType::PROPOSAL && m_release > Now())
    {
        After(m_release - Now(), [this, to, message] { Transmit(to, message); });
    }
    else
    {
        Transmit(to, message);
    }
}

void
SlowLeader::Report(const Step& step)
{
    if (std::holds_alternative<Proposed>(step))
    {
        // A view lasts Γ. Keep back twice the time that votes take: once for the votes, and once
        // for the others to enter the view.
        const Duration margin = m_slowestQc ? 2 * *m_slowestQc : m_p.gamma / 2;
        const Duration hold = m_options.delay.value_or(std::max(m_p.gamma - margin, Duration{}));
        m_release = IsActive() ? Now() + hold : Now();
    }
    else if (std::holds_alternative<QcFormed>(step) && Now() - m_release < m_p.gamma)
    {
        m_slowestQc = std::max(m_slowestQc.value_or(Duration{}), Now() - m_release);
    }
    Behaviour::Report(step);
}

void
Withholder::Filter(NodeId to, const MessagePtr& message)
{
    if (m_targets[to] || IsAccomplice(to))
    {
        Transmit(to, message);
    }
    else if (!IsWithheld(*message))
    {
        Transmit(to, Censored(message));
    }
    else if (m_options.delay)
    {
        After(*m_options.delay, [this, to, message] { Transmit(to, message); });
    }
}

bool
Withholder::IsWithheld(const Message& message) const
{
    if (message.type == MessageType::PROPOSAL)
    {
        return m_proposals;
    }
    if (message.type == MessageType::QC && message.qc)
    {
        return message.qc->statement.kind == StatementKind::VOTE ? m_qcs : m_phases;
    }
    return message.share ? m_votes : m_vcs && AnnouncesProof(message);
}

MessagePtr
Withholder::Censored(const MessagePtr& message) const
{
    const bool hidesQc = m_qcs && message->qc && BelongsToPacemaker(message->type);
    const bool hidesProof = m_vcs && message->proof;
    if (!hidesQc && !hidesProof)
    {
        return message;
    }
    Message censored = *message;
    censored.qc = hidesQc ? GenesisQc() : message->qc;
    censored.proof = hidesProof ? nullptr : message->proof;
    if (hidesQc && censored.share &&
        censored.share->statement.kind == StatementKind::TIMED_OUT_WITH_QC)
    {
        censored.share = m_identity.keys.Sign({StatementKind::TIMED_OUT_WITH_QC, censored.view});
    }
    return Seal(std::move(censored));
}

} // namespace ns3::fever
