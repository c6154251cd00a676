#include "fever-saboteur.h"

#include "ns3/fever-rescue.h"

namespace ns3::fever
{

// `lull`: it keeps a stall going, with just enough QCs that no replica waits ℓ for one. It votes
// only for its accomplices, and as a leader it takes Γ over each QC, so that no slow clock is
// forwarded.
void
Saboteur::Filter(NodeId to, const MessagePtr& message)
{
    const bool isWithheld =
        message->type == MessageType::VOTE && Plays("lull") && !IsAccomplice(to);
    if (!isWithheld && message->type != RescuePacemaker::HALT &&
        message->type != RescuePacemaker::RESCUE)
    {
        Transmit(to, message);
    }
}

// `early`: it signs for the target that correct replicas would choose, though nothing is wrong.
void
Saboteur::Report(const Step& step)
{
    Behaviour::Report(step);
    const auto* entered = std::get_if<Entered>(&step);
    if (entered == nullptr || !IsActive() || !Plays("early"))
    {
        return;
    }
    const View apart = 2 * RescuePacemaker::ReachOf(m_identity) * m_p.k;
    if (const View view = (entered->view / apart + 2) * apart; view > m_signedEarly)
    {
        m_signedEarly = view;
        Show(Seal({RescuePacemaker::HALT, view, SignHalt(view)}));
    }
}

void
Saboteur::OnMessage(NodeId from, const MessagePtr& message)
{
    if (IsActive() && message->type == RescuePacemaker::HALT && message->share &&
        message->share->statement == Statement{RescuePacemaker::HALTED, message->view})
    {
        OnHalt(message);
    }
    if (IsActive() && message->type == RescuePacemaker::RESCUE && message->proof)
    {
        OnCertificate(message->proof);
    }
    if (IsActive() && message->type == MessageType::VOTE && Plays("lull"))
    {
        After(m_p.gamma, [this, from, message] { Behaviour::OnMessage(from, message); });
        return;
    }
    Behaviour::OnMessage(from, message);
}

// `echo`: it signs for whatever target another replica does, so that one halt draws in the rest.
// `hoard`: it makes certificates of its own, from halts that their signers may have left behind.
void
Saboteur::OnHalt(const MessagePtr& halt)
{
    const View view = halt->view;
    if (Plays("echo") && view > m_echoed)
    {
        m_echoed = view;
        Show(Seal({RescuePacemaker::HALT, view, SignHalt(view)}));
    }
    if (!Plays("hoard") || view <= m_certified || !halt->share)
    {
        return;
    }
    // Accomplices give their signatures to each other alone.
    Tally& tally = m_halts[view];
    if (const Share own = SignHalt(view); tally.Add(view, own.signature) > 0)
    {
        for (const NodeId node : m_options.accomplices)
        {
            if (IsAccomplice(node))
            {
                Transmit(node, Seal({RescuePacemaker::HALT, view, own}));
            }
        }
    }
    if (tally.Add(view, halt->share->signature) >= m_p.quorum)
    {
        if (const CertificatePtr rc =
                m_identity.keys.Combine(halt->share->statement, tally.Signatures(view), m_p.quorum))
        {
            OnCertificate(rc);
        }
    }
}

// `hoard` shows a certificate only after the delay. `replay` shows it again, at doubling intervals.
void
Saboteur::OnCertificate(const CertificatePtr& certificate)
{
    constexpr int REPLAYS = 5;
    const View view = certificate->statement.view;
    if (view <= m_certified)
    {
        return;
    }
    m_certified = view;
    m_halts.erase(m_halts.begin(), m_halts.upper_bound(view));
    const MessagePtr message =
        Seal({RescuePacemaker::RESCUE, view, std::nullopt, nullptr, certificate});
    for (int times = Plays("hoard") ? 0 : 1; times <= (Plays("replay") ? REPLAYS : 0); ++times)
    {
        After((1 << times) * m_delay, [this, message] { Show(message); });
    }
}

Share
Saboteur::SignHalt(View view) const
{
    return m_identity.keys.Sign({RescuePacemaker::HALTED, view});
}

void
Saboteur::Show(const MessagePtr& message)
{
    for (NodeId node = 0; node < m_p.n; ++node)
    {
        if (node != Self() && (m_targets[node] || IsAccomplice(node)))
        {
            Transmit(node, message);
        }
    }
}

} // namespace ns3::fever
