#include "fever-equivocator.h"

#include <utility>

namespace ns3::fever
{
namespace
{

constexpr std::size_t QCS_REMEMBERED = 8;
constexpr int TIMES_ASKED_AGAIN = 5;

} // namespace

void
Equivocator::OnMessage(NodeId from, const MessagePtr& message)
{
    Remember(*message);
    if (IsActive())
    {
        VoteForAnything(from, *message);
        if (message->type == MessageType::VOTE && message->share)
        {
            CountVote(*message->share);
        }
    }
    Behaviour::OnMessage(from, message);
}

void
Equivocator::Remember(const Message& message)
{
    const CertificatePtr& qc = message.CarriedQc();
    if (!qc || m_recentQcs.count(qc->statement.view) != 0 ||
        (qc != GenesisQc() && !m_identity.keys.Verify(*qc, m_p.quorum)))
    {
        return;
    }
    m_recentQcs[qc->statement.view] = qc;
    if (m_recentQcs.size() > QCS_REMEMBERED)
    {
        m_recentQcs.erase(m_recentQcs.begin());
    }
}

void
Equivocator::VoteForAnything(NodeId from, const Message& message)
{
    const auto vote = [this, from](Statement statement, StatementKind kind) {
        statement.kind = kind;
        SendVote(from, statement);
    };
    if (message.type == MessageType::PROPOSAL && !message.blocks.empty())
    {
        // Sign both kinds of first vote, since cores differ in which they begin with.
        vote(message.blocks[0]->Vote(), StatementKind::VOTE);
        vote(message.blocks[0]->Vote(), StatementKind::PREPARE);
    }
    else if (message.type == MessageType::QC && message.qc &&
             message.qc->statement.kind != StatementKind::VOTE)
    {
        vote(message.qc->statement, PhaseAfter(message.qc->statement.kind));
    }
}

// Under reputation only the replica inside knows the next leader, so such a vote goes to all.
void
Equivocator::SendVote(NodeId proposer, const Statement& vote)
{
    const MessagePtr message = Seal({MessageType::VOTE, vote.view, m_identity.keys.Sign(vote)});
    m_p.votesToNextLeader ? TransmitToAll(message) : Transmit(proposer, message);
}

void
Equivocator::Report(const Step& step)
{
    if (const auto* proposed = std::get_if<Proposed>(&step))
    {
        m_proposed = proposed->block.hash;
    }
    Behaviour::Report(step);
}

void
Equivocator::Notice(const MessagePtr& message)
{
    Remember(*message);
    if (message->type != MessageType::PROPOSAL || message->blocks.empty() ||
        message->blocks[0]->info.hash != m_proposed)
    {
        return;
    }
    m_proposed.reset();
    m_unanswered = message;
    // The last rival may yet be certified too, and its branch would then be the one to extend.
    const bool undecided = m_rival && m_rival->view + 1 == message->view &&
                           !(m_rivalQc && m_rivalQc->statement.view == m_rival->view);
    After(undecided ? m_p.delta : Duration{}, [this, message] {
        if (m_unanswered == message)
        {
            ProposeRival();
        }
    });
}

void
Equivocator::Filter(NodeId to, const MessagePtr& message)
{
    const bool leads = message->type == MessageType::PROPOSAL || message->type == MessageType::QC;
    const bool otherSide = leads && m_targets[to] && !IsAccomplice(to);
    if (!otherSide && message->type != MessageType::VOTE)
    {
        Transmit(to, message);
    }
}

void
Equivocator::ProposeRival()
{
    const MessagePtr honest = std::exchange(m_unanswered, nullptr);
    if (!honest || !IsActive())
    {
        return;
    }
    const Block& block = *honest->blocks[0];
    const CertificatePtr parent = ChooseParent(block);
    Block draft{block.view, parent, 0, block.txSize, block.content + 1};
    // Under reputation it also tries to have correct leaders banned.
    for (NodeId node = 0; m_p.reputation && node < m_p.n && draft.failed.size() < m_p.t; ++node)
    {
        if (m_targets[node])
        {
            draft.failed.push_back(node);
        }
    }
    m_rival = MakeBlock(std::move(draft));
    m_votes.clear();
    Behaviour::Report(Proposed{m_rival->Id()});

    if (parent->statement.view < block.info.parentView)
    {
        SendToSide(true, AnnouncementOf(block.justify)); // It may be what opens the view.
    }
    const MessagePtr rival = ProposalOf(m_rival, honest->proof);
    SendToSide(true, rival);
    if (m_p.votesToNextLeader)
    {
        // The next leader counts only one of its votes.
        SendVote(Self(), Scramble(block.view, 2) % 3 == 0 ? block.Vote() : m_rival->Vote());
    }
    if (Plays("both", false))
    {
        SendToSide(false, rival);
        SendToSide(true, honest);
    }
    // A node that restarts within the view loses what was on its way, so it must be asked again.
    for (int times = 0; Plays("again", false) && times < TIMES_ASKED_AGAIN; ++times)
    {
        After((1 << times) * m_p.delta / 2, [this, honest, rival] {
            SendToSide(false, rival);
            SendToSide(true, honest);
        });
    }
}

CertificatePtr
Equivocator::ChooseParent(const Block& honest) const
{
    std::vector<CertificatePtr> older;
    for (const auto& [view, qc] : m_recentQcs)
    {
        if (view < honest.info.parentView)
        {
            older.push_back(qc);
        }
    }
    std::vector<CertificatePtr> choices;
    if (Plays("stale") && !older.empty())
    {
        choices.push_back(older.back());
    }
    if (Plays("ancient") && !older.empty())
    {
        choices.push_back(older[Scramble(honest.view, 0) % older.size()]);
    }
    if (Plays("fresh") || choices.empty())
    {
        const bool ownBranch = m_rivalQc && m_rivalQc->statement.view >= honest.info.parentView;
        choices.push_back(ownBranch ? m_rivalQc : honest.justify);
    }
    return choices[Scramble(honest.view, 1) % choices.size()];
}

void
Equivocator::CountVote(const Share& vote)
{
    const Statement& statement = vote.statement;
    if (!m_rival || !(statement == m_rival->Vote(statement.kind)) || !m_identity.keys.Verify(vote))
    {
        return;
    }
    Tally& tally = m_votes[statement.kind];
    tally.Add(statement.view, m_identity.keys.Sign(statement).signature);
    if (tally.Add(statement.view, vote.signature) != m_p.quorum)
    {
        return;
    }
    const CertificatePtr qc =
        m_identity.keys.Combine(statement, tally.Signatures(statement.view), m_p.quorum);
    SendToSide(true, AnnouncementOf(qc));
    if (statement.kind == StatementKind::VOTE)
    {
        OnRivalCertified(qc);
    }
}

void
Equivocator::OnRivalCertified(const CertificatePtr& qc)
{
    m_rivalQc = qc;
    Behaviour::Report(QcFormed{m_rival->Id()});
    // The replica inside moves on when it sees this QC, so its own block gets a chance first.
    After(m_p.delta, [this, qc, rival = m_rival] {
        Behaviour::OnMessage(Self(), ProposalOf(rival));
        Behaviour::OnMessage(Self(), AnnouncementOf(qc));
    });
    ProposeRival();
}

void
Equivocator::SendToSide(bool targets, const MessagePtr& message)
{
    for (NodeId to = 0; to < m_p.n; ++to)
    {
        if (to != Self() && (IsAccomplice(to) ? targets : m_targets[to] == targets))
        {
            Transmit(to, message);
        }
    }
}

} // namespace ns3::fever
