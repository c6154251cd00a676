#include "fever-monitor.h"

#include <algorithm>

namespace ns3::fever
{
namespace
{

/// The recovery watch sees only the QCs that end a recovery, so it may believe that none came.
Verdict
AllowingForOtherQcs(const Verdict& verdict, const Summary& summary)
{
    if (verdict.status != Status::NOT_APPLICABLE || summary.qcs == 0)
    {
        return verdict;
    }
    return Verdict::NotApplicable(
        summary.recoveries.empty()
            ? "QCs came, but no correct leader's outside windows, and the run has no GST"
            : "QCs came, but no correct leader's after a GST, and synchrony ended within the "
              "bound");
}

void
LeaveOutWhatIsFevers(Summary& summary)
{
    for (Check& check : summary.checks)
    {
        if (check.name == "clock_gap" || check.name == "latency_bound" ||
            check.name == "word_bound")
        {
            check.verdict = Verdict::NotApplicable(check.guarantee ? "only Fever has this bound"
                                                                   : "only Fever assumes this");
            check.foreign = true;
        }
    }
    for (Recovery& recovery : summary.recoveries)
    {
        recovery.bounded = false;
    }
}

} // namespace

Monitor::Monitor(Premises premises)
    : m_premises(std::move(premises)),
      m_correct(m_p.n, true),
      m_viewOf(m_p.n, NO_VIEW),
      m_gap(m_p.t, m_p.gamma),
      m_withinDelta(m_p.n, m_p.delta),
      m_viewTime(m_p, m_premises.x, LongestFaultyRun() + 3, m_fevers),
      m_chain(m_p.n),
      m_recovery(m_p),
      m_progress(
          m_premises.pacemaker.ProgressBound(m_p,
                                             *m_premises.leaders,
                                             static_cast<uint32_t>(m_premises.faulty.size())),
          Int128{m_p.k} * (LongestFaultyRun() + 2) * m_p.gamma,
          !m_fevers)
{
    m_summary.parameters = m_p;
    m_summary.faulty = m_premises.faulty;
    for (const NodeId node : m_premises.faulty)
    {
        m_correct.at(node) = false;
    }

    m_recovery.OnStart(FaultyLeadersNow());
    if (!m_fevers)
    {
        m_progress.OnFirstEntry({}); // It waits for no clock, so entering no view is a stall.
    }
}

void
Monitor::OnEvent(const Event& event)
{
    std::visit([&](const auto& what) { On(event.time, event.node, what); }, event.what);
}

View
Monitor::HighestView() const
{
    return m_highestView;
}

void
Monitor::On(GlobalTime time, NodeId node, const Started& started)
{
    if (m_correct[node])
    {
        if (m_fevers)
        {
            m_gap.Add(node, {time, started.clock, started.drift});
        }
        m_chain.AddCorrectNode();
        m_viewTime.OnClock(time, node, started.drift, {});
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const Entered& entered)
{
    if (!m_correct[node])
    {
        return;
    }
    if (m_highestView == NO_VIEW)
    {
        m_recovery.OnFirstEntry(time);
        m_progress.OnFirstEntry(time);
    }
    if (entered.view < m_viewOf[node] && m_viewOrder.status == Status::HELD)
    {
        m_viewOrder = Verdict::Violated(time,
                                        "node " + std::to_string(node) + " went back from view " +
                                            std::to_string(m_viewOf[node]) + " to view " +
                                            std::to_string(entered.view));
    }
    m_viewOf[node] = entered.view;
    m_highestView = std::max(m_highestView, entered.view);
}

void
Monitor::On(GlobalTime time, NodeId node, const Forwarded& forwarded)
{
    if (m_correct[node] && m_fevers)
    {
        m_gap.Jump(time, node, forwarded.to - forwarded.from);
    }
}

void
Monitor::On(GlobalTime time, NodeId /*node*/, const Proposed& proposed)
{
    m_chain.OnProposed(time, proposed.block);
}

void
Monitor::On(GlobalTime time, NodeId node, const QcFormed& /*qc*/)
{
    ++m_summary.qcs;
    if (m_correct[node])
    {
        m_recovery.OnQc(time);
        m_progress.OnCorrectQc(time);
    }
}

void
Monitor::On(GlobalTime /*time*/, NodeId /*node*/, const VcFormed& /*vc*/)
{
}

void
Monitor::On(GlobalTime time, NodeId node, const Committed& commit)
{
    if (m_correct[node] && m_chain.OnCommitted(time, node, commit))
    {
        m_recovery.OnNewHeight(time);
    }
}

void
Monitor::On(GlobalTime time, NodeId /*node*/, const WindowChanged& window)
{
    if (!m_stretches.Change(time, window.open))
    {
        return;
    }
    m_viewTime.OnSynchrony(time, !window.open);
    if (window.open)
    {
        m_recovery.OnSynchronyEnds(time);
        m_progress.OnSynchronyEnds(time);
        return;
    }
    m_recovery.OnGst(time, m_gap.At(time), FaultyLeadersNow());
    m_progress.OnGst(time);
    m_withinDelta.OnGst(time);
    if (m_withinView != nullptr)
    {
        m_withinView->OnGst(time);
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const Sent& sent)
{
    if (!m_correct[node])
    {
        return;
    }
    ++m_summary.messages;
    m_summary.words += sent.words;
    m_summary.bytes += sent.bytes;
    m_recovery.OnSent(time, sent);

    if (m_needsEveryMessage && sent.dropped && sent.pacemakers && m_correct[sent.peer] &&
        !m_lostMessage)
    {
        NoteLoss(time, node, sent);
    }
    const bool binding = m_correct[sent.peer] && !sent.dropped;
    const bool inWindow = m_stretches.Cover(time);
    m_withinDelta.OnSent(time, node, sent, binding, inWindow);
    if (m_withinView != nullptr)
    {
        m_withinView->OnSent(time, node, sent, binding, inWindow);
    }
}

void
Monitor::NoteLoss(GlobalTime time, NodeId node, const Sent& sent)
{
    m_lostMessage =
        Verdict::Violated(time,
                          "a window dropped node " + std::to_string(node) + "'s " + sent.type +
                              " message to node " + std::to_string(sent.peer) +
                              ", and this pacemaker assumes reliable links. Set "
                              "protocol.retransmit, or have the window hold messages");
}

void
Monitor::On(GlobalTime time, NodeId node, const Received& received)
{
    if (!m_correct[node] || !m_correct[received.peer])
    {
        return;
    }
    if (time - received.sent > m_summary.maxDelay && !m_stretches.Cover(received.sent))
    {
        m_summary.maxDelay = time - received.sent;
    }
    m_withinDelta.OnReceived(time, received);
    if (m_withinView != nullptr)
    {
        m_withinView->OnReceived(time, received);
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const ClockChanged& change)
{
    if (m_correct[node])
    {
        if (m_fevers)
        {
            m_gap.Set(node, {time, change.clock, change.drift});
        }
        m_viewTime.OnClock(time, node, change.drift, change.step);
    }
}

void
Monitor::On(GlobalTime time, NodeId /*node*/, const Skipped& skipped)
{
    m_summary.skipped = m_summary.skipped + (skipped.to - time);
}

void
Monitor::On(GlobalTime /*time*/, NodeId node, const SentInSkip& sent)
{
    if (m_correct[node])
    {
        m_summary.messages += sent.messages;
        m_summary.words += sent.words;
        m_summary.bytes += sent.bytes;
    }
}

/// Lemma 5's f*: the faulty leaders between the last correct one before the most advanced node's
/// turn, and the first correct one after it.
uint32_t
Monitor::FaultyLeadersNow() const
{
    const LeaderSchedule& leaders = *m_premises.leaders;
    const int64_t turn = m_highestView == NO_VIEW ? -1 : m_highestView / m_p.k;
    const int64_t reach = 2 * int64_t{m_p.n}; // Ends the search if no leader will do.
    uint32_t faulty = 0;
    for (int64_t later = turn + 1; later <= turn + reach && !m_correct[leaders.OfTurn(later)];
         ++later)
    {
        ++faulty;
    }
    for (int64_t earlier = turn; earlier >= std::max<int64_t>(0, turn - reach); --earlier)
    {
        const NodeId leader = leaders.OfTurn(earlier);
        if (m_correct[leader] && leader != leaders.OfTurn(turn))
        {
            break;
        }
        faulty += m_correct[leader] ? 0 : 1;
    }
    return faulty;
}

uint32_t
Monitor::LongestFaultyRun() const
{
    return m_premises.leaders->LongestRun(
        std::min(m_p.t, static_cast<uint32_t>(m_premises.faulty.size())));
}

Verdict
Monitor::JudgeFaults() const
{
    const std::size_t f = m_premises.faulty.size();
    const std::string t = std::to_string(m_p.t);
    if (f <= m_p.t)
    {
        return Verdict::Held("f = " + std::to_string(f) + ", within t = " + t);
    }
    return Verdict::Violated(GlobalTime{},
                             std::to_string(f) + " nodes are faulty, and " + std::to_string(m_p.n) +
                                 " nodes tolerate t = " + t + "; that many faults need " +
                                 std::to_string(3 * f + 1) + " nodes");
}

Verdict
Monitor::JudgeDelays() const
{
    const std::string delta = "Δ = " + Describe(m_p.delta);
    const auto& miss = m_withinDelta.FirstMiss();
    if (m_lostMessage && (!miss || m_lostMessage->time <= miss->due))
    {
        return *m_lostMessage;
    }
    if (miss)
    {
        return Verdict::Violated(
            miss->due,
            "with " + delta + ", " + m_withinDelta.DescribeMisses() +
                ". Raise Δ, or look for loss, full links, or TCP's slow start and backoff");
    }
    if (!m_summary.maxDelay)
    {
        return Verdict::Held("no message was later than " + delta);
    }
    return Verdict::Held("the longest delay was " + Describe(*m_summary.maxDelay) + ", within " +
                         delta);
}

Summary
Monitor::Finish(GlobalTime end)
{
    m_recovery.OnSynchronyEnds(end);
    m_progress.OnSynchronyEnds(end);
    m_withinDelta.Finish(end);

    m_summary.duration = end.SinceZero();
    m_summary.maxGap = m_gap.Largest(end);
    m_summary.recoveries = m_recovery.Recoveries();
    m_summary.maxWait = m_progress.LongestWait();
    m_summary.progressBound = m_progress.Bound();
    m_chain.AddFigures(m_summary);

    const std::vector<std::string> all{"faults", "clock_gap", "delay_bound", "view_time"};
    m_summary.checks = {
        {"faults", false, {}, JudgeFaults()},
        {"clock_gap", false, {}, m_gap.Judge(end)},
        {"delay_bound", false, {}, JudgeDelays()},
        {"view_time", false, {}, m_viewTime.Judge(end)},
        {"agreement", true, {"faults"}, m_chain.JudgeAgreement()},
        {"view_order", true, {}, m_viewOrder},
        {"progress", true, all, m_progress.Judge()},
        {"latency_bound", true, all, AllowingForOtherQcs(m_recovery.JudgeLatency(), m_summary)},
        {"word_bound", true, all, AllowingForOtherQcs(m_recovery.JudgeWords(), m_summary)}};
    if (!m_fevers)
    {
        LeaveOutWhatIsFevers(m_summary);
    }
    return m_summary;
}

} // namespace ns3::fever
