#include "fever-rescue.h"

#include "ns3/fever-invariant.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

constexpr TimerId RESCUE_TIMER = 1;
/// How long a replica waits for QCs from t+1 different leaders, in ℓ.
constexpr int ELLS_FOR_LEADERS = 3;
/// doc/rescue.md adds this up.
constexpr uint32_t ELLS_TO_RECOVER = 24;

/// ℓ, in turns.
int64_t
TurnsInEll(const Identity& identity)
{
    return int64_t{identity.leaders->LongestRun(identity.parameters.t)} + 3;
}

} // namespace

PacemakerEntry
RescuePacemaker::Entry(PacemakerEntry fever)
{
    fever.make = [](Context& context) { return std::make_unique<RescuePacemaker>(context); };
    fever.messageNames.insert(fever.messageNames.end(), {"halt", "rescue"});
    fever.rescue = {HALT, RESCUE, ELLS_TO_RECOVER};
    return fever;
}

// A QC can come as late as the end of the turn after its own. With two turns more than ℓ, a clock
// does not stop before its replica has waited ℓ.
int64_t
RescuePacemaker::ReachOf(const Identity& identity)
{
    return TurnsInEll(identity) + 2;
}

RescuePacemaker::RescuePacemaker(Context& context)
    : FeverPacemaker(context),
      m_context(context),
      m_environment(context.GetEnvironment()),
      m_p(context.GetIdentity().parameters),
      m_reach(ReachOf(context.GetIdentity())),
      m_ell(Int128{TurnsInEll(context.GetIdentity())} * m_p.k * m_p.gamma)
{
}

// Definitions.

int64_t
RescuePacemaker::TurnOf(View view) const
{
    return std::max<View>(view, 0) / m_p.k;
}

int64_t
RescuePacemaker::Anchor() const
{
    return TurnOf(std::max(m_qc ? m_qc->statement.view : 0, m_rc ? m_rc->statement.view : 0));
}

bool
RescuePacemaker::IsTarget(View view) const
{
    return view > 0 && view % (2 * m_reach * m_p.k) == 0;
}

uint32_t
RescuePacemaker::SignersNeeded(StatementKind kind) const
{
    return kind == HALTED ? m_p.quorum : FeverPacemaker::SignersNeeded(kind);
}

void
RescuePacemaker::Start()
{
    Reassure();
    FeverPacemaker::Start();
}

// Rule 1. A replica halts when its clock reaches its horizon, M turns beyond its highest QC or RC.
// Rule 2. It also halts after ℓ without a new QC, or 3ℓ without QCs from t+1 different leaders.
// Fewer leaders might all be Byzantine, and form QCs only to put the rescue off.

void
RescuePacemaker::OnQc(const CertificatePtr& qc)
{
    FeverPacemaker::OnQc(qc);
    if (!m_qc || qc->statement.view > m_qc->statement.view)
    {
        m_qc = qc;
        m_lastQcAt = m_environment.Now();
        CountLeader(Leader(qc->statement.view));
        Rearm();
    }
}

void
RescuePacemaker::Rearm()
{
    if (!m_haltedAt)
    {
        StopClockAt(Anchor() + m_reach, /*wakes=*/true);
        m_environment.SetTimer(
            RESCUE_TIMER,
            std::min(m_lastQcAt + m_ell, m_reassuredAt + ELLS_FOR_LEADERS * m_ell));
    }
}

void
RescuePacemaker::OnTimer(TimerId timer)
{
    if (timer != RESCUE_TIMER)
    {
        FeverPacemaker::OnTimer(timer);
    }
    if (!m_haltedAt && (timer == RESCUE_TIMER || IsClockStopped()))
    {
        Halt();
    }
    else if (timer == RESCUE_TIMER)
    {
        RepeatHalt();
    }
}

// Rule 3. A halted replica's clock takes it into no further turn, though certificates still do.
// Once in each turn's time, it sends everyone a halt for the first target that is M turns or more
// beyond its horizon. The halt carries its highest QC and RC, so that all come to share a horizon.

void
RescuePacemaker::Halt()
{
    m_haltedAt = m_environment.Now();
    ForgetLeaders();
    StopClockAt(0, /*wakes=*/false);
    RepeatHalt();
}

void
RescuePacemaker::RepeatHalt()
{
    // A VC can take a replica beyond its own horizon.
    const int64_t least = std::max(Anchor() + m_reach, TurnOf(CurrentView())) + m_reach;
    const int64_t apart = 2 * m_reach;
    SendHalt(std::max((least + apart - 1) / apart * apart, m_signedFor));

    const LocalTime now = m_environment.Now();
    const LocalTime began = m_haltedAt.value_or(now);
    const Duration period = m_p.k * m_p.gamma;
    m_environment.SetTimer(RESCUE_TIMER, began + ((now - began) / period + 1) * period);
}

void
RescuePacemaker::SendHalt(int64_t target)
{
    FEVER_INVARIANT(target >= m_signedFor && TurnOf(CurrentView()) + m_reach <= target);
    m_signedFor = target;
    const View view = target * m_p.k;
    const Share share = m_context.GetIdentity().keys.Sign({HALTED, view});
    m_context.Broadcast({HALT, view, share, m_qc, m_rc});
}

// Rule 4. A replica that has signed for a target votes in none of the M-1 turns just before that
// target, or before any lower one. If an RC exists, those turns can then have no QC, so no horizon
// is beyond the RC's target.
bool
RescuePacemaker::MayVote() const
{
    const int64_t turn = TurnOf(CurrentView());
    return turn >= m_signedFor || turn % (2 * m_reach) <= m_reach;
}

// Rule 5. Halts from t+1 replicas include a correct one. A replica adds its own, once, if it is
// not too late for rule 4. Halts from a quorum make an RC.
void
RescuePacemaker::OnMessage(NodeId from, const Message& message)
{
    if (message.type != HALT)
    {
        FeverPacemaker::OnMessage(from, message);
        return;
    }
    const Statement statement{HALTED, message.view};
    if (!message.share || !(message.share->statement == statement) || !IsTarget(message.view) ||
        message.view <= CurrentView())
    {
        return;
    }
    const int64_t target = TurnOf(message.view);
    const uint32_t signers = m_halts.Add(message.view, message.share->signature);
    if (signers == m_p.weakQuorum && target > m_signedFor &&
        TurnOf(CurrentView()) + m_reach <= target)
    {
        SendHalt(target);
    }
    else if (signers == m_p.quorum)
    {
        const Keyring& keys = m_context.GetIdentity().keys;
        OnProof(keys.Combine(statement, m_halts.Signatures(message.view), m_p.quorum));
    }
}

// Rule 6. A replica passes a new RC on to all, and enters its target. It ignores an RC that the
// chain has left M turns behind.
void
RescuePacemaker::OnProof(const CertificatePtr& proof)
{
    if (proof->statement.kind != HALTED)
    {
        FeverPacemaker::OnProof(proof);
        return;
    }
    const View view = proof->statement.view;
    if ((m_rc && view <= m_rc->statement.view) || TurnOf(CurrentView()) >= TurnOf(view) + m_reach)
    {
        return;
    }
    m_rc = proof;
    m_halts.ForgetBelow(view + 1);
    m_context.Broadcast({RESCUE, view, std::nullopt, nullptr, proof});
    Enter(view, "rescue");
    Reassure();
}

// Rule 7. An RC ends a halt, and so do new QCs from t+1 different leaders.

void
RescuePacemaker::CountLeader(NodeId leader)
{
    if (!m_leaderSeen[leader])
    {
        m_leaderSeen[leader] = true;
        if (++m_leadersSeen == m_p.weakQuorum)
        {
            Reassure();
        }
    }
}

void
RescuePacemaker::Reassure()
{
    m_haltedAt.reset();
    m_lastQcAt = m_environment.Now();
    m_reassuredAt = m_lastQcAt;
    ForgetLeaders();
    Rearm();
}

void
RescuePacemaker::ForgetLeaders()
{
    m_leaderSeen.assign(m_p.n, false);
    m_leadersSeen = 0;
}

// Restarts. The promise of rule 4 is durable, and so are the certificates that set the horizon.

std::optional<PacemakerState>
RescuePacemaker::Save() const
{
    PacemakerState state = FeverPacemaker::Save().value_or(PacemakerState{});
    state.numbers = {m_signedFor, m_haltedAt ? 1 : 0};
    state.certificates = {m_qc, m_rc};
    return state;
}

void
RescuePacemaker::Resume(const PacemakerState& saved)
{
    m_signedFor = saved.numbers.at(0);
    const bool wasHalted = saved.numbers.at(1) != 0;
    m_qc = saved.certificates.at(0);
    m_rc = saved.certificates.at(1);
    // A replica that was down past its horizon has not seen the chain fail. A halt would cost the
    // chain its votes, by rule 4, so its clock goes on from its saved view instead.
    const int64_t horizon = Anchor() + m_reach;
    const bool isPast = m_environment.TimeOfDay() + saved.clockLead >=
                        LocalTime::At(Int128{horizon} * m_p.k * m_p.gamma);
    StopClockAt(wasHalted || isPast ? 0 : horizon, /*wakes=*/false);
    FeverPacemaker::Resume(saved);
    wasHalted ? Halt() : Reassure();
}

std::optional<MessageType>
RescuePacemaker::IdleBroadcast() const
{
    return HALT;
}

} // namespace ns3::fever
