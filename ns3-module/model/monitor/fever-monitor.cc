#include "fever-monitor.h"

#include <algorithm>

namespace ns3::fever
{

Monitor::Monitor(Premises premises)
    : m_premises(std::move(premises)),
      m_correct(m_p.n, true),
      m_viewOf(m_p.n, NO_VIEW),
      m_gap(m_p.t, m_p.gamma),
      m_withinDelta(m_p.n, m_p.delta),
      m_viewTime(m_p, m_premises.x, m_terms.LongestFaultyRun() + 3, m_keepsFeversLemmas),
      m_chain(m_p.n),
      m_recovery(m_p),
      m_progress(m_terms.progressBound,
                 Int128{m_p.k} * (m_terms.LongestFaultyRun() + 2) * m_p.gamma,
                 !m_keepsFeversLemmas),
      m_commitLimit(CommitWatch::LimitFor(m_p, m_keepsFeversLemmas, m_terms.worstProgressBound)),
      m_commitProgress(m_commitLimit, 2 * m_p.delta, CommitWatch::QcsToDecide(m_p)),
      m_catchUp(m_p, m_commitLimit),
      m_lemmas(m_terms),
      m_outcome(m_terms, m_chain)
{
    m_summary.parameters = m_p;
    m_summary.faulty = m_premises.faulty;
    for (const NodeId node : m_premises.faulty)
    {
        m_correct.at(node) = false;
    }

    if (m_terms.rescue)
    {
        m_rescue = std::make_unique<RescueWatch>(m_terms, *m_terms.rescue, m_gap);
    }
    if (m_premises.hasRestarts)
    {
        m_votes = std::make_unique<VoteWatch>();
    }
    m_recovery.OnStart(FaultyLeadersNow());
    if (m_premises.core.waits)
    {
        m_viewTime.AllowForLeadersWait(m_p);
    }
    if (!m_keepsFeversLemmas)
    {
        // A rival waits for no clock to reach 0, so its bounds run from the start.
        m_progress.OnFirstEntry({});
        m_outcome.OnFirstEntry({});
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
    m_outcome.Witness().OnStarted(node, started);
    if (m_correct[node])
    {
        if (m_keepsFeversLemmas)
        {
            m_gap.Add(node, {time, started.clock, started.drift});
        }
        m_startsMidway = m_startsMidway || started.clock > LocalTime{};
        m_chain.AddCorrectNode();
        m_viewTime.OnClock(time, node, started.drift, {});
        m_commitProgress.AddCorrectNode(node);
        m_catchUp.OnStarted(node, started);
        m_lemmas.OnClock(node, started.drift, {});
        if (m_rescue)
        {
            m_rescue->OnClock(time, node, {started.clock, started.drift, {}});
        }
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const Entered& entered)
{
    m_outcome.AdvanceTo(time);
    m_outcome.Witness().OnEntered(time, node, entered.view, m_correct[node]);
    if (!m_correct[node])
    {
        return;
    }
    if (m_highestView == NO_VIEW)
    {
        m_recovery.OnFirstEntry(time);
        m_progress.OnFirstEntry(time);
        m_outcome.OnFirstEntry(time);
    }
    // `view_order`: no correct node's view goes down.
    if (entered.view < m_viewOf[node] && m_viewOrder.status == Status::HELD)
    {
        m_viewOrder = Verdict::Violated(time,
                                        "node " + std::to_string(node) + " went back from view " +
                                            std::to_string(m_viewOf[node]) + " to view " +
                                            std::to_string(entered.view));
    }
    if (m_rescue)
    {
        m_rescue->OnEntered(time, node, entered);
    }
    m_viewOf[node] = entered.view;
    if (entered.view > m_highestView)
    {
        m_highestView = entered.view;
        if (m_keepsFeversLemmas)
        {
            const bool isWhole =
                !m_stretches.Cover(time) && !(m_startsMidway && time == GlobalTime{});
            m_lemmas.OnFirstEntry(time, entered.view, isWhole);
        }
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const Forwarded& forwarded)
{
    m_outcome.AdvanceTo(time);
    m_outcome.Witness().OnForwarded(node, forwarded);
    if (m_correct[node] && m_keepsFeversLemmas)
    {
        if (m_rescue && forwarded.to < forwarded.from)
        {
            m_rescue->OnIntervention(time);
        }
        m_gap.Jump(time, node, forwarded.to - forwarded.from);
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const Proposed& proposed)
{
    m_outcome.AdvanceTo(time);
    if (m_correct[node])
    {
        m_outcome.Witness().OnProposed(time, node, proposed.block.view);
    }
    else
    {
        m_catchUp.OnFaultyProposal();
    }
    m_chain.OnProposed(time, proposed.block);
}

void
Monitor::On(GlobalTime time, NodeId node, const QcFormed& qc)
{
    ++m_summary.qcs;
    m_outcome.AdvanceTo(time);
    m_outcome.Witness().OnQc(time, qc.block);
    if (!m_correct[node])
    {
        return;
    }
    m_recovery.OnQc(time);
    m_progress.OnCorrectQc(time);
    if (m_rescue)
    {
        m_rescue->OnQc(time);
    }
    if (!m_outcome.Pauses().IsInOutage())
    {
        m_chain.OnAnnounced(m_outcome.Pauses().CalmBy(time));
    }
    if (!m_stretches.Cover(time))
    {
        m_lemmas.OnQc(qc.block.view);
        if (m_commitProgress.OnQc(time, qc.block))
        {
            m_catchUp.OnDebtChanged(time);
        }
        m_catchUp.OnQc(time, m_commitProgress);
    }
}

void
Monitor::On(GlobalTime /*time*/, NodeId /*node*/, const VcFormed& /*vc*/)
{
}

void
Monitor::On(GlobalTime time, NodeId node, const Committed& commit)
{
    if (!m_correct[node])
    {
        return;
    }
    if (m_chain.OnCommitted(time, node, commit))
    {
        m_recovery.OnNewHeight(time);
        m_outcome.OnNewBlock(time, commit, m_chain.TopWasProposed());
    }
    m_catchUp.OnCommitted(node, commit);
    if (m_commitProgress.OnCommitted(time, node, commit.block.height))
    {
        m_catchUp.OnDebtChanged(time);
    }
    if (m_recovery.AwaitsCatchUp())
    {
        NoteLag(time);
    }
}

void
Monitor::NoteLag(GlobalTime time)
{
    const std::optional<ChainWatch::Lag> lag = m_chain.OldestLag();
    m_recovery.OnLag(time, lag ? std::optional(lag->committed) : std::nullopt);
}

void
Monitor::On(GlobalTime time, NodeId node, const WindowChanged& window)
{
    // The time that a faulty node is down excuses nothing.
    if (window.kind == WindowKind::RESTART && !m_correct[node])
    {
        return;
    }
    ExcuseMessages(time, node, window);
    m_outcome.OnWindow(time, window);
    m_commitProgress.OnDisturbed(time);
    m_catchUp.OnDebtChanged(time);
    m_lemmas.OnDisturbed();
    if (!m_stretches.Change(time, window.open))
    {
        return;
    }
    m_viewTime.OnSynchrony(time, !window.open);
    if (m_rescue)
    {
        m_rescue->OnSynchrony(time, !window.open);
    }
    if (window.open)
    {
        m_recovery.OnSynchronyEnds(time);
        m_progress.OnSynchronyEnds(time);
        return;
    }
    m_recovery.OnGst(time, m_gap.At(time), FaultyLeadersNow());
    if (m_outcome.Pauses().KeptGoing(time))
    {
        m_recovery.OnKeptGoing();
    }
    NoteLag(time);
    m_progress.OnGst(time);
}

void
Monitor::ExcuseMessages(GlobalTime time, NodeId node, const WindowChanged& window)
{
    const bool isRestart = window.kind == WindowKind::RESTART;
    const bool goesDown = isRestart && window.open;
    const bool heals = !isRestart && m_networkStretches.Change(time, window.open) && !window.open;
    for (Deadlines* const deadlines : {&m_withinDelta, m_withinViewTime})
    {
        if (deadlines != nullptr && (goesDown || heals))
        {
            goesDown ? deadlines->OnDown(time, node) : deadlines->OnGst(time);
        }
    }
    if (goesDown && m_needsEveryMessage && !m_lostMessage)
    {
        m_lostMessage =
            Verdict::Violated(time,
                              "node " + std::to_string(node) +
                                  " restarted, which loses messages, and this pacemaker "
                                  "assumes reliable links. Set protocol.retransmit");
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const Sent& sent)
{
    if (m_catchUp.HasAccounts())
    {
        m_catchUp.OnSent(sent);
    }
    if (!m_correct[node])
    {
        return;
    }
    ++m_summary.messages;
    m_summary.words += sent.words;
    m_summary.bytes += sent.bytes;
    m_recovery.OnSent(time, sent);
    if (m_rescue)
    {
        m_rescue->OnSent(time, sent);
    }
    if (m_votes && sent.code == MessageType::VOTE && sent.statement != nullptr)
    {
        m_votes->OnVote(time, node, *sent.statement);
    }

    if (m_needsEveryMessage && sent.dropped && sent.pacemakers && m_correct[sent.peer] &&
        !m_lostMessage)
    {
        NoteLoss(time, node, sent);
    }
    // Δ binds a message between correct nodes, unless a window dropped it.
    const bool binding = m_correct[sent.peer] && !sent.dropped;
    const bool inWindow = m_networkStretches.Cover(time);
    m_withinDelta.OnSent(time, node, sent, binding, inWindow);
    if (m_withinViewTime != nullptr)
    {
        m_withinViewTime->OnSent(time, node, sent, binding, inWindow);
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
    if (received.code == MessageType::VOTE)
    {
        m_outcome.Witness().OnVote(node, received.peer, received.view);
    }
    else if (received.code == MessageType::PROPOSAL)
    {
        m_outcome.OnProposalArrived(time, received);
    }
    else if (received.code == MessageType::BLOCKS)
    {
        m_commitProgress.OnReply(time, node);
    }
    if (m_catchUp.HasAccounts())
    {
        m_catchUp.OnReceived(time, node, received);
    }
    if (!m_correct[node] || !m_correct[received.peer])
    {
        return;
    }
    if (time - received.sent > m_summary.maxDelay && !m_networkStretches.Cover(received.sent))
    {
        m_summary.maxDelay = time - received.sent;
        m_withinDelta.OnSlowest(time, node, received);
    }
    m_withinDelta.OnReceived(time, received);
    if (m_withinViewTime != nullptr)
    {
        m_withinViewTime->OnReceived(time, received);
    }
}

void
Monitor::On(GlobalTime time, NodeId node, const ClockChanged& change)
{
    m_outcome.AdvanceTo(time);
    m_outcome.Witness().OnClockChanged(time, node, change);
    if (m_correct[node])
    {
        if (m_keepsFeversLemmas)
        {
            m_gap.Set(node, {time, change.clock, change.drift});
        }
        m_viewTime.OnClock(time, node, change.drift, change.step);
        m_catchUp.OnClockChanged(node, change);
        m_lemmas.OnClock(node, change.drift, change.step);
        if (m_rescue)
        {
            m_rescue->OnClock(time, node, change);
        }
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
    const int64_t mostTurns = 2 * int64_t{m_p.n}; // Ends the search if no leader will do.
    uint32_t faulty = 0;
    for (int64_t later = turn + 1; later <= turn + mostTurns && !m_correct[leaders.OfTurn(later)];
         ++later)
    {
        ++faulty;
    }
    for (int64_t earlier = turn; earlier >= std::max<int64_t>(0, turn - mostTurns); --earlier)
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

} // namespace ns3::fever
