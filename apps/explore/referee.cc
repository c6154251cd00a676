#include "referee.h"

#include "run/simulation.h"

#include "ns3/fever-commit-watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ns3::fever
{
namespace
{

/// Follows one run: it counts what the run reached, and ends the run once it has shown enough.
class Referee
{
  public:
    explicit Referee(const Trial& trial)
        : m_trial(trial),
          m_protocol(trial.scenario.protocol),
          m_calm(CalmFrom(trial.scenario).value_or(GlobalTime::Never())),
          m_correct(m_protocol.nodes),
          m_thinLinks(HasThinLinks(trial.scenario)),
          m_commits(CommitLimit(trial.scenario),
                    2 * m_protocol.delta,
                    CommitWatch::QcsToDecide(m_protocol.ForCommittee().ToParameters()))
    {
    }

    void OnEvent(const Event& event)
    {
        std::visit([&](const auto& what) { On(event, what); }, event.what);
    }

    Outcome Finish(const Summary& summary) const
    {
        Outcome outcome = OutcomeFromSummary(m_trial.scenario, summary);
        outcome.counts.insert(m_counts.begin(), m_counts.end());
        outcome.counts["forks_attempted"] = m_forkedViews.size();
        outcome.counts["thin_catch_ups"] = m_thinLinks && m_fetched && m_commitSinceCalm ? 1 : 0;
        if (AssumptionsHeld(summary))
        {
            outcome.counts["without_qc"] = m_qcSinceCalm ? 0 : 1;
            outcome.counts["without_commit"] = m_commitSinceCalm ? 0 : 1;
            outcome.counts["fully_judged"] = m_qcSinceCalm && m_commitSinceCalm ? 1 : 0;
        }
        if (PapersBoundsApply(summary))
        {
            outcome.NoteApproach("commit_progress", m_commits.LargestShare());
            outcome.NoteApproach("progress",
                                 m_longestWait.InSeconds() / summary.progressBound.InSeconds());
        }
        return outcome;
    }

    /// Whether the run may stop, because it has shown all that its trial asks.
    bool HasSeenEnough() const
    {
        return m_seenEnough;
    }

  private:
    template <typename What>
    void On(const Event& /*event*/, const What& /*what*/)
    {
    }

    void On(const Event& event, const Started& started)
    {
        m_correct[event.node] = !started.faulty;
        if (!started.faulty)
        {
            m_commits.AddCorrectNode(event.node);
        }
    }

    void On(const Event& event, const WindowChanged& window)
    {
        if (window.kind == WindowKind::RESTART && !m_correct[event.node])
        {
            return;
        }
        m_openWindows += window.open ? 1 : -1;
        m_waitingSince = event.time;
        m_commits.OnDisturbed(event.time);
    }

    void On(const Event& event, const Entered& entered)
    {
        if (!m_correct[event.node] || entered.view <= m_highestView)
        {
            return;
        }
        m_waitingSince = m_highestView == NO_VIEW ? event.time : m_waitingSince;
        m_highestView = entered.view;
        if (event.time < m_calm)
        {
            m_viewAtCalm = entered.view;
        }
        // Stop if a commit is overdue, unless thin links may have delayed it. Stop too after four
        // more rounds with no commit due: some pairs of pacemaker and core never get three QCs in a
        // row.
        if ((!m_thinLinks && m_commits.Overdue(event.time)) ||
            (HasLasted(4 * m_protocol.nodes) && m_qcSinceCalm && !m_commits.IsOwed()))
        {
            Stop();
        }
    }

    void On(const Event& /*event*/, const Proposed& proposed)
    {
        const BlockId& block = proposed.block;
        if (m_proposed.try_emplace(block.view, block.hash).first->second != block.hash)
        {
            m_forkedViews.insert(block.view);
        }
    }

    void On(const Event& event, const QcFormed& qc)
    {
        const BlockId& block = qc.block;
        m_counts["branches_certified"] += block.height <= m_certified.height ? 1 : 0;
        m_counts["views_skipped"] += std::max<View>(block.view - m_certified.view - 1, 0);
        m_certified = block.view > m_certified.view ? block : m_certified;
        if (!m_correct[event.node] || m_openWindows > 0)
        {
            return;
        }
        m_longestWait = std::max(m_longestWait, event.time - m_waitingSince);
        m_waitingSince = event.time;
        m_qcSinceCalm = m_qcSinceCalm || event.time >= m_calm || m_calm == GlobalTime::Never();
        if (m_commits.OnQc(event.time, block))
        {
            m_endsOnceAllCommit = HasLasted(0);
        }
    }

    void On(const Event& event, const Committed& commit)
    {
        if (m_correct[event.node] &&
            m_commits.OnCommitted(event.time, event.node, commit.block.height))
        {
            m_commitSinceCalm = m_commitSinceCalm || m_qcSinceCalm;
            if (m_endsOnceAllCommit)
            {
                Stop();
            }
        }
    }

    void On(const Event& event, const Sent& sent)
    {
        if (m_correct[event.node] && sent.code == MessageType::FETCH)
        {
            m_counts["fetches"] += 1;
            m_fetched = true;
        }
    }

    void On(const Event& event, const Received& received)
    {
        if (received.code == MessageType::BLOCKS)
        {
            m_commits.OnReply(event.time, event.node);
        }
    }

    /// Whether the trial's turns, and this many more, have passed since the calm began.
    bool HasLasted(uint32_t more) const
    {
        return m_trial.turns &&
               m_highestView - m_viewAtCalm > View{*m_trial.turns + more} * m_protocol.k;
    }

    void Stop()
    {
        m_seenEnough = m_trial.turns.has_value();
    }

    const Trial& m_trial;
    bool m_seenEnough = false;
    const ProtocolSettings& m_protocol;
    GlobalTime m_calm; ///< When the last window, fault or clock event is over.
    std::vector<bool> m_correct;
    bool m_thinLinks;
    bool m_fetched = false;
    int m_openWindows = 0;
    View m_highestView = NO_VIEW;
    View m_viewAtCalm = NO_VIEW;
    bool m_qcSinceCalm = false;
    bool m_commitSinceCalm = false;
    bool m_endsOnceAllCommit = false;

    CommitWatch m_commits;
    GlobalTime m_waitingSince;
    Duration m_longestWait;

    std::map<View, Hash> m_proposed;
    std::set<View> m_forkedViews;
    BlockId m_certified; ///< In the highest view.
    std::map<std::string, uint64_t> m_counts;
};

} // namespace

Outcome
Judge(const Trial& trial)
{
    Referee referee(trial);
    const Summary summary = Simulate(trial.scenario,
                                     {[&referee](const Event& event) { referee.OnEvent(event); },
                                      nullptr,
                                      nullptr,
                                      [&referee] { return referee.HasSeenEnough(); }});
    return referee.Finish(summary);
}

} // namespace ns3::fever
