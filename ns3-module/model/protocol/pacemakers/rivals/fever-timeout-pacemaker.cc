#include "fever-timeout-pacemaker.h"

#include "ns3/fever-invariant.h"

#include <cmath>
#include <utility>

namespace ns3::fever
{

PacemakerEntry
TimeoutPacemaker::Entry()
{
    PacemakerEntry entry = EntryOf<TimeoutPacemaker>({"timeout"});
    entry.settings.insert(entry.settings.end(), {"lean", "backoff", "backoff_cap"});
    entry.listsHighQcs = true;
    entry.followsReputation = true;
    // Γ needs no allowance for entries: the timeouts have already told the leader the highest QCs,
    // and its proposal brings in whoever missed the TC. Only a core that waits needs Δ more.
    entry.gammaInDeltas = [](const CoreEntry& core) { return core.x + (core.waits ? 1 : 0); };
    // A replica that alone saw a QC brings the others along only when it times out.
    entry.progressBound = [](const Parameters& p, uint32_t /*f*/, uint32_t run) {
        // Under reputation the last bans may hold for a term, and a new ban shifts the turns.
        const View views = p.reputation
                               ? Reputation::LagOf(p) + Reputation::TERM + 2 * (2 * View{run} + 3)
                               : ViewsToProgress(p, run);
        return views * (2 * p.backoffCap.value_or(p.gamma) + 3 * p.delta);
    };
    entry.restartsItsTimers = true;
    return entry;
}

void
TimeoutPacemaker::Start()
{
    EnterIfLater(0, "start", nullptr);
}

// Rule 1. A QC or a timeout certificate (TC) ends its view. The replica enters the next view,
// starts its timer, and passes any TC on to the new leader.

void
TimeoutPacemaker::OnQc(const CertificatePtr& qc)
{
    if (!m_p.lean)
    {
        EnterIfLater(qc->statement.view + 1, "qc", nullptr);
    }
    else if (EnterByQc(qc))
    {
        m_tc = nullptr;
        m_timedOut = false;
        BeginView();
    }
}

// A TC that lists QCs is of use only with the highest of them, which a correct sender sends too.
void
TimeoutPacemaker::OnProof(const CertificatePtr& tc)
{
    if (tc->statement.block.parentView <= m_context.GetCore().HighQc()->statement.view)
    {
        EnterIfLater(tc->statement.view, "tc", tc);
    }
}

void
TimeoutPacemaker::EnterIfLater(View view, const char* cause, const CertificatePtr& tc)
{
    if (view <= CurrentView())
    {
        return;
    }
    // With `lean`, no timeout carries a TC. Those who missed the TC must make their own, and may
    // need this replica's timeout for that.
    const bool owesTimeout = m_p.lean && view > 0 && !(m_timedOut && view == CurrentView() + 1);
    m_tc = tc;
    m_timedOut = false;
    SetProofOfEntry(view, tc);
    SetCatchUp({REPORT, view, std::nullopt, m_context.GetCore().HighQc(), tc});
    Enter(view, cause);
    BeginView();
    if (owesTimeout)
    {
        m_context.Broadcast(TimeoutBefore(view));
    }
}

void
TimeoutPacemaker::BeginView()
{
    for (TimeoutTally& timeouts : m_timeouts)
    {
        timeouts.ForgetBelow(CurrentView() + 1);
    }
    SetAlarm(0, Timer() + TIE);
}

void
TimeoutPacemaker::SendReport(View view)
{
    m_context.Send(Leader(view), {REPORT, view, std::nullopt, m_context.GetCore().HighQc(), m_tc});
}

// Rule 2. When the timer ends, the replica gives up on its view: it votes there no more, and sends
// everyone a timeout with its highest QC.

void
TimeoutPacemaker::OnAlarm(TimerId /*timer*/)
{
    TimeOut();
}

void
TimeoutPacemaker::TimeOut()
{
    if (std::exchange(m_timedOut, true))
    {
        return;
    }
    // If votes go to the next leader, a leader who got this replica's vote may not be to blame.
    if (m_p.reputation && !(m_p.votesToNextLeader && StateOfCore().lastVote.view == CurrentView()))
    {
        m_reputation.OnFailed(CurrentView());
    }
    // The QC or the TC opened this view, so the message also brings in replicas that lag.
    FEVER_INVARIANT(!m_tc || m_tc->statement.view == CurrentView());
    Message timeout = TimeoutBefore(CurrentView() + 1);
    timeout.proof = m_p.lean ? nullptr : m_tc;
    Insist(EVERYONE, std::move(timeout));
}

Message
TimeoutPacemaker::TimeoutBefore(View next) const
{
    const CertificatePtr& highQc = m_context.GetCore().HighQc();
    Statement statement{KindOfTimeouts(), next};
    if (statement.kind == StatementKind::TIMED_OUT_WITH_QC)
    {
        statement.block.parentView = highQc->statement.view;
    }
    return {TIMEOUT, next, m_context.GetIdentity().keys.Sign(statement), highQc};
}

StatementKind
TimeoutPacemaker::KindOfTimeouts() const
{
    return m_p.votesToNextLeader ? StatementKind::TIMED_OUT_WITH_QC : TIMED_OUT;
}

bool
TimeoutPacemaker::MayVote() const
{
    return !m_timedOut;
}

// Rule 3. Timeouts from t+1 replicas include a correct one, so the replica gives up on that view
// too, even if it has to enter the view first. Timeouts from a quorum make a TC.

void
TimeoutPacemaker::Handle(NodeId from, const Message& message)
{
    const View next = message.view;
    if (message.type != TIMEOUT || !message.qc || next < CurrentView())
    {
        return;
    }
    // A timeout has its sender's highest QC, so it doubles as a report to the next leader.
    if (Leader(next) == m_context.Self())
    {
        CountReport(from, next);
    }
    // A sender may not claim a higher QC than it shows, or no leader could match the TC.
    const std::optional<Share>& share = message.share;
    if (next == CurrentView() || !share || share->statement.kind != KindOfTimeouts() ||
        share->statement.view != next ||
        share->statement.block.parentView > message.qc->statement.view)
    {
        return;
    }
    TimeoutTally& timeouts = m_timeouts[m_p.lean ? next % 2 : 0];
    const uint32_t signers = timeouts.Add(*share);
    if (signers == m_p.weakQuorum)
    {
        EnterIfLater(next - 1, "timeouts", nullptr);
        FEVER_INVARIANT(CurrentView() + 1 == next);
        TimeOut();
    }
    else if (signers == m_p.quorum)
    {
        OnProof(timeouts.Certify(m_context.GetIdentity().keys, share->statement, signers));
        FEVER_INVARIANT(CurrentView() == next);
    }
}

// Backing off. The timer is Γ, times the factor for each view since the last commit, beyond those
// that a commit always takes. A retransmission counts as a view and waits as long as one. That is
// how long QBFT waits, whose rounds go on without a quorum.

Duration
TimeoutPacemaker::Timer(View later) const
{
    if (m_p.backoff == 1)
    {
        return m_p.gamma;
    }
    const View failed = std::max<View>(CurrentView() - StateOfCore().committed.view - m_p.chain, 0);
    const Duration limit = m_p.backoffCap.value_or(std::max(m_p.gamma, Duration::Years(200)));
    const double nanos = static_cast<double>(m_p.gamma.ns) *
                         std::pow(m_p.backoff, static_cast<double>(failed + m_repeats + later));
    return nanos < static_cast<double>(limit.ns)
               ? Duration::Nanos(static_cast<Int128>(std::round(nanos)))
               : limit;
}

Duration
TimeoutPacemaker::WaitToRetransmit(Duration period, bool again)
{
    m_repeats += again ? 1 : 0;
    return m_p.backoff == 1 ? period : std::max(period, Timer(1));
}

CoreState
TimeoutPacemaker::StateOfCore() const
{
    return m_context.GetCore().Save().value_or(CoreState{});
}

// Leaders. Reputation has the rules.

NodeId
TimeoutPacemaker::Leader(View view) const
{
    return m_p.reputation ? m_reputation.Leader(view) : Synchroniser::Leader(view);
}

void
TimeoutPacemaker::OnCommitted(const Block& block, bool isLast)
{
    m_repeats = 0;
    if (m_p.reputation)
    {
        m_reputation.OnCommitted(block, isLast);
    }
}

std::vector<NodeId>
TimeoutPacemaker::FailedLeadersAfter(View view) const
{
    return m_reputation.FailedAfter(view);
}

// Restarts. A timeout promises to vote no more in its view, so it is durable.

std::optional<PacemakerState>
TimeoutPacemaker::Save() const
{
    PacemakerState state = CommonState();
    state.numbers = m_reputation.Save();
    state.numbers.insert(state.numbers.begin(), m_timedOut ? 1 : 0);
    state.certificates = {m_tc};
    return state;
}

void
TimeoutPacemaker::OnResume(const PacemakerState& saved)
{
    m_timedOut = saved.numbers.at(0) != 0;
    m_reputation.Restore({saved.numbers.begin() + 1, saved.numbers.end()});
    m_tc = saved.certificates.at(0);
    SetProofOfEntry(saved.view, m_tc);
    Synchroniser::OnResume(saved);
    if (std::exchange(m_timedOut, false))
    {
        TimeOut();
    }
}

uint32_t
TimeoutPacemaker::SignersNeeded(StatementKind kind) const
{
    return kind == KindOfTimeouts() ? m_p.quorum : 0;
}

} // namespace ns3::fever
