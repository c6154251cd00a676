#include "fever-pacemaker.h"

#include "ns3/fever-invariant.h"
#include "ns3/fever-pacemaker-keys.h"

#include <algorithm>

namespace ns3::fever
{

FeverPacemaker::FeverPacemaker(Context& context)
    : m_context(context),
      m_environment(context.GetEnvironment()),
      m_p(context.GetIdentity().parameters),
      m_leader(context.GetIdentity().leaders->OfTurn(0)),
      m_followsTimeOfDay(KeyOf<std::string>(m_p, "clock") == "time-of-day")
{
}

// The definitions of Algorithm 1. The view v is m_view.

// c(p): the node's clock, plus every jump that the rules below have made.
LocalTime
FeverPacemaker::Clock() const
{
    return m_environment.Now() + m_jumps;
}

// c_v = vΓ: the clock time at which view v is due.
LocalTime
FeverPacemaker::ClockTime(View view) const
{
    return LocalTime::At(view * m_p.gamma);
}

// lead(v): each leader has a turn of k views. The present turn's leader is kept at hand.
NodeId
FeverPacemaker::Leader(View view) const
{
    return IsInTurn(view) ? m_leader : m_context.GetIdentity().leaders->OfTurn(view / m_p.k);
}

bool
FeverPacemaker::IsInTurn(View view) const
{
    return view >= m_turn * m_p.k && view - m_turn * m_p.k < m_p.k;
}

// A view is initial if it is the first of its turn.
bool
FeverPacemaker::IsInitial(View view) const
{
    return view >= 0 && view % m_p.k == 0;
}

// The four rules of Algorithm 1.

void
FeverPacemaker::Start()
{
    // Whichever clock it follows later, c(p) starts as the time of day.
    m_jumps = m_environment.TimeOfDay() - m_environment.Now();
    OnTimer(0);
}

// Rule 1. When the clock reaches c_v for an initial view v, enter v and tell its leader.
void
FeverPacemaker::OnTimer(TimerId /*timer*/)
{
    // The view comes from the clock, not from the timer, which is late if the node was off.
    Enter(ViewOnClock(), "clock");
    ArmTimer();
}

View
FeverPacemaker::ViewOnClock() const
{
    const auto turn = static_cast<View>(Clock().SinceZero() / (m_p.k * m_p.gamma));
    return std::min(turn, m_stop - 1) * m_p.k;
}

// Rule 2. On a QC for the present view or a later one, enter the view after that.
void
FeverPacemaker::OnQc(const CertificatePtr& qc)
{
    m_completed = std::max(m_completed, qc->statement.view);
    Enter(qc->statement.view + 1, "qc");
    FEVER_INVARIANT(m_completed < m_view);
}

// Rule 3. On a VC for a later initial view, enter that view.
void
FeverPacemaker::OnProof(const CertificatePtr& vc)
{
    if (IsInitial(vc->statement.view))
    {
        Enter(vc->statement.view, "vc");
    }
}

// Rule 4. The leader of an initial view combines t+1 view messages for it into a VC, and sends the
// VC to all.
void
FeverPacemaker::OnMessage(NodeId /*from*/, const Message& message)
{
    const View view = message.view;
    if (message.type != VIEW_MESSAGE || !message.share || !message.qc || !IsInitial(view) ||
        view < LowestOpenView() || Leader(view) != m_context.Self())
    {
        return;
    }
    const Statement statement{IN_VIEW, view};
    if (!(message.share->statement == statement))
    {
        return;
    }

    const uint32_t signers = m_viewMessages.Add(view, message.share->signature);
    FEVER_INVARIANT(signers <= m_p.n);
    if (signers == m_p.weakQuorum && (!m_vc || m_vc->statement.view < view))
    {
        const Keyring& keys = m_context.GetIdentity().keys;
        m_vc = keys.Combine(statement, m_viewMessages.Signatures(view), m_p.weakQuorum);
        FEVER_INVARIANT(m_vc != nullptr);
        m_environment.Report(VcFormed{view});
        m_context.Broadcast({VC_MESSAGE, view, std::nullopt, nullptr, m_vc});
    }
    // Beyond Algorithm 1: the core may propose once a quorum has reported its highest QCs.
    if (signers == m_p.quorum)
    {
        m_context.GetCore().OnQuorumEntered(view);
    }
}

// What rules 1 to 3 share: a view is only ever raised, and a clock behind c_v jumps to c_v.
void
FeverPacemaker::Enter(View view, const char* cause)
{
    if (view <= m_view)
    {
        return;
    }
    m_view = view;
    if (!IsInTurn(view))
    {
        m_turn = view / m_p.k;
        m_leader = m_context.GetIdentity().leaders->OfTurn(m_turn);
    }
    const LocalTime before = Clock();
    const LocalTime clock = std::max(UpToStop(before), ClockTime(view));
    MoveClock(before, clock);
    m_stop = std::max(m_stop, m_turn + 1);
    FEVER_INVARIANT(IsInTurn(view));
    FEVER_COSTLY_INVARIANT(Clock() == clock && clock >= ClockTime(view));
    m_environment.Report(Entered{view, cause, clock});
    ArmTimer();
    m_viewMessages.ForgetBelow(LowestOpenView());

    // However the view was entered: its leader needs a quorum of these to learn the highest QC.
    if (IsInitial(view))
    {
        SendView(view);
    }
}

void
FeverPacemaker::MoveClock(LocalTime from, LocalTime to)
{
    if (to != from)
    {
        m_environment.Report(Forwarded{from, to});
        m_jumps = m_jumps + (to - from);
    }
}

void
FeverPacemaker::SendView(View view)
{
    FEVER_INVARIANT(view == m_view);
    const Share share = m_context.GetIdentity().keys.Sign({IN_VIEW, view});
    m_context.Send(Leader(view), {VIEW_MESSAGE, view, share, m_context.GetCore().HighQc()});
}

// Rule 1's timer. It runs on the interval clock, so the jumps are taken off.
void
FeverPacemaker::ArmTimer()
{
    const int64_t next = NextTurn();
    m_environment.SetTimer(0,
                           next < m_stop || m_wakesAtStop ? ClockTime(next * m_p.k) - m_jumps
                                                          : LocalTime::Never());
}

int64_t
FeverPacemaker::NextTurn() const
{
    return m_view == NO_VIEW ? 0 : m_turn + 1;
}

// The guard of rule 4.
View
FeverPacemaker::LowestOpenView() const
{
    if (!m_p.finishTurn)
    {
        return m_view; // Algorithm 1's guard, v' >= v.
    }
    // Lemma 5's O(delta) at f = 0 relies on a leader finishing the turn that its clock has left.
    return std::max((m_turn - 1) * m_p.k, m_completed + 1);
}

// Beyond the paper: real clocks, and restarts.

bool
FeverPacemaker::FollowsTimeOfDay() const
{
    return m_followsTimeOfDay;
}

void
FeverPacemaker::OnTimeOfDayStep(Duration by)
{
    m_jumps = m_jumps + by;
    ArmTimer();
}

// Lemma 1 needs a replica's clock to stay at or beyond each view that it has signed for. So the
// jumps are durable, with the view.
std::optional<PacemakerState>
FeverPacemaker::Save() const
{
    return PacemakerState{m_view, Clock() - m_environment.TimeOfDay()};
}

// The replica enters its view again, or a later one if its clock has got there meanwhile.
void
FeverPacemaker::Resume(const PacemakerState& saved)
{
    m_jumps = m_environment.TimeOfDay() + saved.clockLead - m_environment.Now();
    Enter(std::max(saved.view, ViewOnClock()), "restart");
    ArmTimer();
}

// A subclass may stop the clock; Fever itself never does. The reading runs on past the stop, and is
// set back when the stop is lifted.

void
FeverPacemaker::StopClockAt(int64_t turn, bool wakes)
{
    const LocalTime clock = Clock();
    MoveClock(clock, UpToStop(clock));
    m_stop = std::max(turn, NextTurn());
    m_wakesAtStop = wakes;
    ArmTimer();
}

bool
FeverPacemaker::IsClockStopped() const
{
    return m_stop != NO_STOP && Clock() >= ClockTime(m_stop * m_p.k);
}

LocalTime
FeverPacemaker::UpToStop(LocalTime clock) const
{
    return m_stop == NO_STOP ? clock : std::min(clock, ClockTime(m_stop * m_p.k));
}

// What the rest of the replica asks of any pacemaker.

View
FeverPacemaker::CurrentView() const
{
    return m_view;
}

bool
FeverPacemaker::IsOpen(View view) const
{
    return LowestOpenView() <= view && view <= m_view;
}

uint32_t
FeverPacemaker::SignersNeeded(StatementKind kind) const
{
    return kind == IN_VIEW ? m_p.weakQuorum : 0;
}

CertificatePtr
FeverPacemaker::ProofOfEntry(View view) const
{
    return m_vc && m_vc->statement.view == view ? m_vc : nullptr;
}

std::optional<Duration>
FeverPacemaker::IdlePeriod() const
{
    return m_p.k * m_p.gamma;
}

} // namespace ns3::fever
