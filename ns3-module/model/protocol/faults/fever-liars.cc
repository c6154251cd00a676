#include "fever-liars.h"

#include "ns3/fever-wire.h"

namespace ns3::fever
{
namespace
{

/// A view that no run reaches, but that can still be encoded.
constexpr View FAR_VIEW = MAX_VIEW / 2;

} // namespace

void
Liar::SetActive(bool active)
{
    Behaviour::SetActive(active);
    if (!m_ticking)
    {
        Tick();
    }
}

void
Liar::Start()
{
    Behaviour::Start();
    m_started = true;
    Tick();
}

void
Liar::Tick()
{
    m_ticking = m_started && IsActive();
    if (m_ticking)
    {
        Lie(m_round++);
        After(m_options.delay.value_or(m_p.delta), [this] { Tick(); });
    }
}

void
Liar::OnMessage(NodeId from, const MessagePtr& message)
{
    Study(message);
    Behaviour::OnMessage(from, message);
}

void
Liar::Notice(const MessagePtr& message)
{
    Study(message);
}

void
Liar::Study(const MessagePtr& message)
{
    const CertificatePtr& qc = message->CarriedQc();
    if (qc && qc->statement.view > m_qc->statement.view && m_identity.keys.Verify(*qc, m_p.quorum))
    {
        m_qc = qc;
    }
    if (!BelongsToPacemaker(message->type))
    {
        return;
    }
    if (message->share)
    {
        m_signed[message->type] = message;
    }
    else if (const CertificatePtr& proof = message->proof;
             proof && (m_identity.keys.Verify(*proof, m_p.weakQuorum) ||
                       m_identity.keys.Verify(*proof, m_p.quorum)))
    {
        m_certified[message->type] = message;
    }
}

void
Liar::Report(const Step& step)
{
    if (const auto* entered = std::get_if<Entered>(&step))
    {
        m_view = entered->view;
    }
    else if (const auto* proposed = std::get_if<Proposed>(&step))
    {
        m_lastLed = proposed->block.view;
    }
    Behaviour::Report(step);
}

View
Liar::TurnsAhead(View view, int64_t turns) const
{
    return (m_view / m_p.k + turns) * m_p.k + view % m_p.k;
}

void
Flooder::Lie(uint64_t round)
{
    // A far view, which has another leader in each round. All accomplices choose the same one.
    const View far = (FAR_VIEW / m_p.k + static_cast<View>(round)) * m_p.k;
    for (const auto& [type, model] : m_signed)
    {
        if (Plays("next", false))
        {
            SignFor(TurnsAhead(model->view, 1), *model);
        }
        if (Plays("views"))
        {
            SignFor(far + model->view % m_p.k, *model);
        }
    }
    if (Plays("proposals"))
    {
        TransmitToAll(ProposalOf(MakeBlock({far, m_qc, 0, 0, round})));
    }
    if (Plays("past") && m_lastLed != NO_VIEW)
    {
        const CertificatePtr& parent = m_qc->statement.view < m_lastLed ? m_qc : GenesisQc();
        TransmitToAll(ProposalOf(MakeBlock({m_lastLed, parent, 0, 0, round})));
    }
}

void
Flooder::SignFor(View view, const Message& model)
{
    const Statement statement{model.share.value_or(Share{}).statement.kind, view};
    TransmitToAll(Seal({model.type, view, m_identity.keys.Sign(statement), m_qc}));
}

void
Forger::Lie(uint64_t round)
{
    // Far enough ahead that a replica which believed it would break the clock condition.
    constexpr int64_t TURNS = 10;
    Forge(*AnnouncementOf(m_qc), &Message::qc, TurnsAhead(0, TURNS));
    for (const auto& [type, model] : m_certified)
    {
        Forge(*model, &Message::proof, TurnsAhead(model->proof->statement.view, TURNS));
    }
    if (Plays("garbage"))
    {
        SendGarbage(round);
    }
}

void
Forger::Forge(const Message& model, CertificatePtr Message::*slot, View view)
{
    Certificate relabelled = *(model.*slot);
    relabelled.statement.view = view;
    const Statement& statement = relabelled.statement;
    const Signature own = m_identity.keys.Sign(statement).signature;
    const auto send = [&](CertificatePtr forgery) {
        Message message = model;
        message.view = view;
        message.*slot = std::move(forgery);
        TransmitToAll(Seal(std::move(message)));
    };
    if (Plays("short"))
    {
        send(m_identity.keys.Combine(statement, {own}, 1));
    }
    if (Plays("repeat"))
    {
        send(std::make_shared<Certificate>(
            Certificate{statement, std::vector<Signature>(m_p.quorum, own)}));
    }
    if (Plays("relabel"))
    {
        send(std::make_shared<Certificate>(relabelled));
    }
}

void
Forger::SendGarbage(uint64_t round)
{
    // A genuine message cut short, or with a tail, gets furthest into a decoder.
    std::vector<uint8_t> bytes = Encode(*ProposalOf(MakeBlock({m_view + 1, m_qc})));
    const uint64_t random = Scramble(round, Self());
    if (round % 2 == 0)
    {
        bytes.resize(1 + random % (bytes.size() - 1));
    }
    else
    {
        bytes.resize(bytes.size() + 1 + random % 64, static_cast<uint8_t>(random));
    }
    TransmitToAll(Garbage(std::move(bytes)));
}

} // namespace ns3::fever
